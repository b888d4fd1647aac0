#include "tools/cut/kerf-plane-pages.h"

#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-form.h"
#include "widgets/kerf-number-row.h"

struct _KerfPlanePages
{
  GtkBox parent_instance;

  GtkWidget *position_page, *axis_buttons, *kind_buttons, *joint_rows, *dowel_rows;
  GtkWidget *refit_button, *respread_button;
  KerfNumberRow *position_row, *tilt_row, *turn_row, *direction_row;
  KerfFigureRow *glue_row, *flat_row;
  AdwActionRow *use_row;
  GtkSwitch *use_switch;

  KerfCutEditor *editor;
  KerfForm *joint_form, *dowel_form;
  KerfCut shown;    /* the forms' copy of the selected cut */
  KerfJoint fitted; /* its joint as the preview has it */
};

G_DEFINE_FINAL_TYPE (KerfPlanePages, kerf_plane_pages, GTK_TYPE_BOX)

static void
press_only (GtkWidget *buttons, int index)
{
  for (GtkWidget *button = gtk_widget_get_first_child (buttons); button != NULL;
       button = gtk_widget_get_next_sibling (button))
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (button), index-- == 0);
}

static int
get_index (GtkWidget *button)
{
  int index = 0;

  while ((button = gtk_widget_get_prev_sibling (button)) != NULL)
    index++;
  return index;
}

/* All but the row of @exception, which always shows. */
static void
set_rows_visible (KerfForm *form, const KerfParam *params, const char *exception, gboolean visible)
{
  for (const KerfParam *param = params; param->key != NULL; param++)
    if (kerf_form_get_row (form, param->key) != NULL && g_strcmp0 (param->key, exception) != 0)
      gtk_widget_set_visible (kerf_form_get_row (form, param->key), visible);
}

static gboolean
has_fixed_size (const KerfParam *params, const void *values)
{
  for (const KerfParam *param = params; param->key != NULL; param++)
    if (param->flags & KERF_PARAM_AUTO && kerf_param_get (param, values) != 0)
      return TRUE;
  return FALSE;
}

static void
show_position (KerfPlanePages *self, const KerfCut *cut)
{
  static const char *const titles[] = { N_ ("Distance"), N_ ("X position"), N_ ("Y position"),
                                        N_ ("Z position") };
  int axis = kerf_normal_get_axis (cut->plane.normal);
  double tilt, turn;

  kerf_normal_get_angles (cut->plane.normal, &tilt, &turn);
  gtk_widget_set_sensitive (self->position_page, !cut->locked);
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->position_row), _ (titles[axis + 1]));
  kerf_number_row_set_value (self->position_row, kerf_cut_get_position (cut));
  kerf_number_row_set_value (self->tilt_row, tilt);

  /* A level plane keeps the turn that its next tilt will have. */
  if (!isnan (turn))
    kerf_number_row_set_value (self->turn_row, turn);
  press_only (self->axis_buttons, axis);
}

static void
show_areas (KerfPlanePages *self, const KerfCutReport *report)
{
  g_autofree char *area = NULL;
  g_autofree char *ratio = NULL;

  kerf_figure_row_set_value (self->flat_row, KERF_QUANTITY_AREA, report != NULL ? report->flat_area : NAN);
  if (report == NULL || kerf_joint_is_flat (&report->joint) || report->flat_area <= 0)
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

static void
show_joint (KerfPlanePages *self, const KerfCutReport *report)
{
  KerfJoint *joint = &self->shown.joint;
  gboolean has_direction = kerf_vec3_length (joint->along) > 0, has_steps = !kerf_joint_is_flat (joint);

  self->fitted = report != NULL && report->joint.kind == joint->kind ? report->joint : *joint;
  if (joint->width == 0)
    joint->shift = self->fitted.shift;
  kerf_form_show (self->joint_form, &self->fitted);
  kerf_number_row_mark_automatic (kerf_form_get_row (self->joint_form, "shift"), joint->width == 0);
  adw_preferences_row_set_title (
      kerf_form_get_row (self->joint_form, "steps"),
      g_dpgettext2 (GETTEXT_PACKAGE, "of a joint", kerf_joint_get_shape (joint)->steps_title));
  kerf_number_row_mark_automatic (self->direction_row, !has_direction);
  kerf_number_row_set_value (self->direction_row,
                             kerf_normal_get_bearing (kerf_vec3_normalize (self->shown.plane.normal),
                                                      has_direction ? joint->along : self->fitted.along));
  press_only (self->kind_buttons, joint->kind);
  set_rows_visible (self->joint_form, kerf_joint_params, "clearance", has_steps);
  gtk_widget_set_visible (GTK_WIDGET (self->direction_row), has_steps);
  gtk_widget_set_visible (GTK_WIDGET (self->flat_row), has_steps);
  gtk_widget_set_sensitive (self->refit_button, has_fixed_size (kerf_joint_params, joint));
  show_areas (self, report);
}

static void
show_dowels (KerfPlanePages *self, const KerfCutReport *report)
{
  const KerfDowels *dowels = &self->shown.dowels;
  gboolean used = dowels->mode != KERF_DOWELS_NONE, placed = dowels->mode == KERF_DOWELS_PLACED;
  gboolean allowed = kerf_joint_get_shape (&self->shown.joint)->takes_dowels;
  gpointer count_row = kerf_form_get_row (self->dowel_form, "count");
  KerfDowels fitted = { 0 };

  if (report != NULL)
    fitted = (KerfDowels){ .count = placed ? 0 : report->n_dowels,
                           .diameter = report->dowel_diameter,
                           .depth = report->dowel_depth };
  kerf_form_show (self->dowel_form, &fitted);
  if (dowels->count == 0)
    kerf_number_row_set_value (count_row, fitted.count);
  if (placed)
    adw_action_row_set_subtitle (count_row, _ ("Placed by hand"));
  gtk_widget_set_sensitive (count_row, !placed);
  gtk_switch_set_active (self->use_switch, used);
  gtk_widget_set_sensitive (GTK_WIDGET (self->use_switch), allowed);
  adw_action_row_set_subtitle (self->use_row, allowed ? "" : _ ("Only for flat and stair joints"));
  set_rows_visible (self->dowel_form, kerf_dowel_params, NULL, used);
  gtk_widget_set_sensitive (self->respread_button,
                            used && (placed || has_fixed_size (kerf_dowel_params, dowels)));
}

void
kerf_plane_pages_show (KerfPlanePages *self, KerfCutEditor *editor)
{
  self->editor = editor;
  self->shown = *kerf_cut_plan_get_selected_cut (editor->plan);
  show_position (self, &self->shown);
  show_joint (self, kerf_cut_editor_get_selected_report (editor));
  show_dowels (self, kerf_cut_editor_get_selected_report (editor));
}

/* A row may report what was typed after its plane has gone. */
static gboolean
has_plane (KerfPlanePages *self)
{
  return self->editor != NULL && kerf_cut_plan_get_selected (self->editor->plan) >= 0;
}

static void
commit (KerfPlanePages *self)
{
  if (has_plane (self))
    kerf_cut_plan_set_selected_cut (self->editor->plan, &self->shown);
}

static void
position_edited_cb (KerfPlanePages *self)
{
  kerf_cut_set_position (&self->shown, kerf_number_row_get_value (self->position_row));
  commit (self);
}

static void
normal_edited_cb (KerfPlanePages *self, GtkWidget *source)
{
  KerfVec3 normal = GTK_IS_BUTTON (source)
                        ? kerf_vec3_axis (get_index (source))
                        : kerf_normal_from_angles (kerf_number_row_get_value (self->tilt_row),
                                                   kerf_number_row_get_value (self->turn_row));

  if (has_plane (self))
    kerf_cut_set_normal (
        &self->shown, normal,
        kerf_cut_editor_get_sheet (self->editor, kerf_cut_plan_get_selected (self->editor->plan)).pivot);
  commit (self);
}

static void
reset_joint_cb (KerfPlanePages *self, GtkWidget *button)
{
  KerfJointKind kind =
      button == self->refit_button ? self->shown.joint.kind : (KerfJointKind) get_index (button);

  if (kind != self->shown.joint.kind || button == self->refit_button)
    kerf_cut_reset_joint (&self->shown, kind);
  commit (self);
}

/* A size means something only along one direction, and the shift is fitted together with the width. */
static void
joint_edited_cb (gpointer panel, const KerfParam *param)
{
  KerfPlanePages *self = panel;
  KerfJoint *joint = &self->shown.joint;

  if (!kerf_param_is (param, "clearance") && kerf_vec3_length (joint->along) == 0)
    joint->along = self->fitted.along;
  if (kerf_param_is (param, "shift") && joint->width == 0)
    joint->width = self->fitted.width;
  commit (self);
}

static void
direction_edited_cb (KerfPlanePages *self)
{
  self->shown.joint.along = kerf_normal_follow_bearing (kerf_vec3_normalize (self->shown.plane.normal),
                                                        kerf_number_row_get_value (self->direction_row));
  commit (self);
}

static void
dowels_edited_cb (gpointer panel, const KerfParam *param)
{
  commit (panel);
}

static void
reset_dowels_cb (KerfPlanePages *self)
{
  self->shown.dowels =
      (KerfDowels){ .mode = gtk_switch_get_active (self->use_switch) ? KERF_DOWELS_SPREAD : KERF_DOWELS_NONE,
                    .min_wall = self->shown.dowels.min_wall };
  commit (self);
}

static void
dowels_switched_cb (KerfPlanePages *self)
{
  if (gtk_switch_get_active (self->use_switch) != (self->shown.dowels.mode != KERF_DOWELS_NONE))
    reset_dowels_cb (self);
}

static void
page_chosen_cb (KerfPlanePages *self)
{
  if (self->editor != NULL)
    kerf_cut_editor_set_mode (self->editor, KERF_CUT_MODE_PLANES);
}

static void
kerf_plane_pages_class_init (KerfPlanePagesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-plane-pages.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, axis_buttons);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, direction_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, dowel_rows);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, flat_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, glue_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, joint_rows);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, kind_buttons);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, position_page);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, position_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, refit_button);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, respread_button);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, tilt_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, turn_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, use_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanePages, use_switch);
  gtk_widget_class_bind_template_callback (widget_class, direction_edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, dowels_switched_cb);
  gtk_widget_class_bind_template_callback (widget_class, normal_edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, page_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, position_edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, reset_dowels_cb);
  gtk_widget_class_bind_template_callback (widget_class, reset_joint_cb);
}

static void
add_kind_button (KerfPlanePages *self, const KerfJointShape *shape)
{
  const char *title = _ (shape->choice.title);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", title, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", box, "hexpand", TRUE, "tooltip-text",
                                    _ (shape->help), NULL);

  gtk_widget_add_css_class (label, "caption");
  gtk_box_append (GTK_BOX (box), gtk_image_new_from_icon_name (shape->icon));
  gtk_box_append (GTK_BOX (box), label);
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (reset_joint_cb), self);
  gtk_box_append (GTK_BOX (self->kind_buttons), button);
}

static void
kerf_plane_pages_init (KerfPlanePages *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (const KerfJointShape *shape = kerf_joint_shapes; shape->choice.name != NULL; shape++)
    add_kind_button (self, shape);
  self->joint_form =
      kerf_form_new (self, self->joint_rows, kerf_joint_params, &self->shown.joint, joint_edited_cb);
  self->dowel_form =
      kerf_form_new (self, self->dowel_rows, kerf_dowel_params, &self->shown.dowels, dowels_edited_cb);

  /* Typing 0 makes the number automatic again. */
  kerf_number_row_set_range (kerf_form_get_row (self->dowel_form, "count"), 0, KERF_MAX_DOWELS);
}
