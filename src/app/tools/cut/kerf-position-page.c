#include "tools/cut/kerf-position-page.h"

#include "cut/kerf-cut-pose.h"
#include "widgets/kerf-number-row.h"

#include <glib/gi18n-lib.h>

struct _KerfPositionPage
{
  AdwBin parent_instance;

  KerfNumberRow *position_row, *tilt_row, *turn_row;
  GtkToggleButton *x_button, *y_button, *z_button;

  KerfCutPlan *plan;
  KerfVec3 pivot;
};

G_DEFINE_FINAL_TYPE (KerfPositionPage, kerf_position_page, ADW_TYPE_BIN)

void
kerf_position_page_set_plan (KerfPositionPage *self, KerfCutPlan *plan)
{
  self->plan = plan;
}

void
kerf_position_page_update (KerfPositionPage *self, KerfVec3 pivot)
{
  static const char *const titles[] = { N_ ("Distance"), N_ ("X position"), N_ ("Y position"),
                                        N_ ("Z position") };
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);
  int axis = kerf_normal_get_axis (cut->plane.normal);
  double tilt, turn;

  self->pivot = pivot;
  kerf_normal_get_angles (cut->plane.normal, &tilt, &turn);
  gtk_widget_set_sensitive (GTK_WIDGET (self), !cut->locked);
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->position_row), _ (titles[axis + 1]));
  kerf_number_row_set_value (self->position_row, kerf_cut_get_position (cut));
  kerf_number_row_set_value (self->tilt_row, tilt);

  /* A level plane keeps the turn that its next tilt will have. */
  if (!isnan (turn))
    kerf_number_row_set_value (self->turn_row, turn);
  gtk_toggle_button_set_active (self->x_button, axis == 0);
  gtk_toggle_button_set_active (self->y_button, axis == 1);
  gtk_toggle_button_set_active (self->z_button, axis == 2);
}

static void
edited_cb (KerfPositionPage *self, gpointer source)
{
  const KerfCut *selected = kerf_cut_plan_get_selected_cut (self->plan);
  KerfCut cut;

  if (selected == NULL)
    return;

  cut = *selected;
  if (source == self->position_row)
    kerf_cut_set_position (&cut, kerf_number_row_get_value (self->position_row));
  else if (source == self->tilt_row || source == self->turn_row)
    kerf_cut_set_normal (&cut,
                         kerf_normal_from_angles (kerf_number_row_get_value (self->tilt_row),
                                                  kerf_number_row_get_value (self->turn_row)),
                         self->pivot);
  else
    kerf_cut_set_normal (
        &cut, kerf_vec3 (source == self->x_button, source == self->y_button, source == self->z_button),
        self->pivot);
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

static void
kerf_position_page_class_init (KerfPositionPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-position-page.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfPositionPage, position_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPositionPage, tilt_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPositionPage, turn_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPositionPage, x_button);
  gtk_widget_class_bind_template_child (widget_class, KerfPositionPage, y_button);
  gtk_widget_class_bind_template_child (widget_class, KerfPositionPage, z_button);
  gtk_widget_class_bind_template_callback (widget_class, edited_cb);
}

static void
kerf_position_page_init (KerfPositionPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
