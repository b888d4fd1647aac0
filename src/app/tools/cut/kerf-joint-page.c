#include "tools/cut/kerf-joint-page.h"

#include "cut/kerf-cut-pose.h"
#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-number-row.h"

#include <glib/gi18n-lib.h>

struct _KerfJointPage
{
  AdwBin parent_instance;

  GtkToggleButton *flat_button, *stair_button, *teeth_button, *dovetail_button;
  KerfNumberRow *steps_row, *width_row, *height_row, *direction_row, *shift_row, *clearance_row;
  KerfFigureRow *glue_row, *flat_row;
  GtkWidget *refit_button;

  KerfCutPlan *plan;
  KerfJoint fitted;
};

G_DEFINE_FINAL_TYPE (KerfJointPage, kerf_joint_page, ADW_TYPE_BIN)

void
kerf_joint_page_set_plan (KerfJointPage *self, KerfCutPlan *plan)
{
  self->plan = plan;
  kerf_number_row_set_range (self->steps_row, 1, KERF_MAX_JOINT_STEPS);
  kerf_number_row_set_range (self->width_row, KERF_MIN_JOINT_SIZE, KERF_MAX_JOINT_SIZE);
  kerf_number_row_set_range (self->height_row, KERF_MIN_JOINT_SIZE, KERF_MAX_JOINT_SIZE);
}

static GtkToggleButton *
get_kind_button (KerfJointPage *self, KerfJointKind kind)
{
  return (GtkToggleButton *[]){ self->flat_button, self->stair_button, self->teeth_button,
                                self->dovetail_button }[kind];
}

static void
show_areas (KerfJointPage *self, const KerfCutReport *report)
{
  g_autofree char *area = NULL;
  g_autofree char *ratio = NULL;

  kerf_figure_row_set_value (self->flat_row, KERF_QUANTITY_AREA, report != NULL ? report->flat_area : NAN);
  if (report == NULL || report->joint.kind == KERF_JOINT_FLAT || report->flat_area <= 0)
    {
      kerf_figure_row_set_value (self->glue_row, KERF_QUANTITY_AREA,
                                 report != NULL ? report->glue_area : NAN);
      return;
    }

  area = kerf_quantity_format (KERF_QUANTITY_AREA, report->glue_area);
  ratio = kerf_quantity_format_exact (KERF_QUANTITY_PERCENT, 100 * report->glue_area / report->flat_area, 0);
  /* Translators: an area, and the percentage that it is of a flat cut's. */
  kerf_figure_row_take_text (self->glue_row, g_strdup_printf (C_ ("glue area", "%s (%s)"), area, ratio));
}

void
kerf_joint_page_update (KerfJointPage *self, const KerfCutReport *report)
{
  const char *step_titles[] = {
    [KERF_JOINT_FLAT] = C_ ("of a joint", "Steps"), C_ ("of a joint", "Steps"), _ ("Teeth"), _ ("Tails")
  };
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);
  const KerfJoint *joint = &cut->joint;
  gboolean aimed = kerf_vec3_length (joint->along) > 0, shaped = joint->kind != KERF_JOINT_FLAT;
  gpointer shape_rows[] = { self->steps_row,     self->width_row, self->height_row,
                            self->direction_row, self->shift_row, self->flat_row };

  self->fitted = report != NULL && report->joint.kind == joint->kind ? report->joint : *joint;
  for (KerfJointKind kind = KERF_JOINT_FLAT; kind <= KERF_JOINT_DOVETAIL; kind++)
    gtk_toggle_button_set_active (get_kind_button (self, kind), kind == joint->kind);
  for (guint i = 0; i < G_N_ELEMENTS (shape_rows); i++)
    gtk_widget_set_visible (shape_rows[i], shaped);
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->steps_row), step_titles[joint->kind]);

  kerf_number_row_show_fitted (self->steps_row, joint->steps, self->fitted.steps);
  kerf_number_row_show_fitted (self->width_row, joint->width, self->fitted.width);
  kerf_number_row_show_fitted (self->height_row, joint->height, self->fitted.height);
  kerf_number_row_mark_automatic (self->direction_row, !aimed);
  kerf_number_row_set_value (self->direction_row,
                             kerf_normal_get_bearing (kerf_vec3_normalize (cut->plane.normal),
                                                      aimed ? joint->along : self->fitted.along));
  kerf_number_row_mark_automatic (self->shift_row, joint->width == 0);
  kerf_number_row_set_value (self->shift_row, joint->width == 0 ? self->fitted.shift : joint->shift);
  kerf_number_row_set_value (self->clearance_row, joint->clearance);
  gtk_widget_set_sensitive (self->refit_button,
                            aimed || joint->steps != 0 || joint->width != 0 || joint->height != 0);
  show_areas (self, report);
}

static void
reset_cb (KerfJointPage *self, gpointer button)
{
  KerfCut cut = *kerf_cut_plan_get_selected_cut (self->plan);
  KerfJointKind kind = cut.joint.kind;

  for (KerfJointKind other = KERF_JOINT_FLAT; other <= KERF_JOINT_DOVETAIL; other++)
    if (button == get_kind_button (self, other))
      kind = other;
  if (kind != cut.joint.kind || button == self->refit_button)
    kerf_cut_reset_joint (&cut, kind);
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

static void
edited_cb (KerfJointPage *self, KerfNumberRow *row)
{
  const KerfCut *selected = kerf_cut_plan_get_selected_cut (self->plan);
  double value = kerf_number_row_get_value (row);
  KerfJoint *joint;
  KerfCut cut;

  if (selected == NULL)
    return;

  cut = *selected;
  joint = &cut.joint;

  /* A size means something only along one direction, and the shift is fitted together with the width. */
  if (row != self->clearance_row && kerf_vec3_length (joint->along) == 0)
    joint->along = self->fitted.along;
  if ((row == self->width_row || row == self->shift_row) && joint->width == 0)
    {
      joint->width = self->fitted.width;
      joint->shift = self->fitted.shift;
    }

  if (row == self->steps_row)
    joint->steps = lround (value);
  else if (row == self->width_row)
    joint->width = value;
  else if (row == self->height_row)
    joint->height = value;
  else if (row == self->direction_row)
    joint->along = kerf_normal_follow_bearing (kerf_vec3_normalize (cut.plane.normal), value);
  else if (row == self->shift_row)
    joint->shift = value;
  else
    joint->clearance = value;
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

static void
kerf_joint_page_class_init (KerfJointPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-joint-page.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, clearance_row);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, direction_row);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, dovetail_button);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, flat_button);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, flat_row);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, glue_row);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, height_row);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, refit_button);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, shift_row);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, stair_button);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, steps_row);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, teeth_button);
  gtk_widget_class_bind_template_child (widget_class, KerfJointPage, width_row);
  gtk_widget_class_bind_template_callback (widget_class, edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, reset_cb);
}

static void
kerf_joint_page_init (KerfJointPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
