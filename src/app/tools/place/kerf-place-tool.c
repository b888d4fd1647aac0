#include "tools/place/kerf-place-tool.h"

#include "arrange/kerf-step-transform.h"
#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-number-row.h"

typedef enum
{
  SCALE_BY_FACTOR,
  SCALE_TO_SIZE,
  SCALE_TO_FIT
} ScaleMethod;

struct _KerfPlaceTool
{
  KerfTool parent_instance;
  GtkLabel *heading;
  GtkStack *pages;
  KerfNumberRow *move_x, *move_y, *move_z;
  KerfNumberRow *turn_x, *turn_y, *turn_z;
  KerfNumberRow *factor_x, *factor_y, *factor_z;
  KerfNumberRow *size_x, *size_y, *size_z;
  AdwComboRow *scale_method, *mirror_axis;
  GtkSwitch *proportional;
  GtkWidget *proportional_row;
  KerfFigureRow *parts, *result_size, *result_bottom;

  GPtrArray *targets;
  gboolean is_updating;
  gboolean is_spent; /* its step has been applied, and no setting touched since */
};

enum
{
  PROP_MODE = 1
};

G_DEFINE_FINAL_TYPE (KerfPlaceTool, kerf_place_tool, KERF_TYPE_TOOL)

const char *
kerf_place_tool_get_mode (KerfPlaceTool *self)
{
  return gtk_stack_get_visible_child_name (self->pages);
}

static gboolean
is_mode (KerfPlaceTool *self, const char *mode)
{
  return g_strcmp0 (kerf_place_tool_get_mode (self), mode) == 0;
}

static KerfVec3
read_rows (KerfNumberRow *x, KerfNumberRow *y, KerfNumberRow *z)
{
  return kerf_vec3 (kerf_number_row_get_value (x), kerf_number_row_get_value (y),
                    kerf_number_row_get_value (z));
}

static void
write_rows (KerfNumberRow *x, KerfNumberRow *y, KerfNumberRow *z, KerfVec3 values)
{
  kerf_number_row_set_value (x, values.x);
  kerf_number_row_set_value (y, values.y);
  kerf_number_row_set_value (z, values.z);
}

static KerfVec3
get_size (KerfPlaceTool *self)
{
  return self->targets->len > 0 ? kerf_box_size (kerf_bodies_get_box (self->targets)) : kerf_vec3 (0, 0, 0);
}

/* NULL where the settings would change nothing. */
static KerfStep *
new_step_unless (KerfTransformAction action, KerfVec3 vector, KerfVec3 neutral)
{
  return kerf_vec3_equal (vector, neutral) ? NULL : kerf_step_transform_new (action, vector);
}

static KerfStep *
new_step (KerfPlaceTool *self)
{
  const KerfVec3 zero = kerf_vec3 (0, 0, 0);
  KerfVec3 percentages = read_rows (self->factor_x, self->factor_y, self->factor_z);

  if (is_mode (self, "move"))
    return new_step_unless (KERF_TRANSFORM_MOVE, read_rows (self->move_x, self->move_y, self->move_z), zero);
  if (is_mode (self, "rotate"))
    return new_step_unless (KERF_TRANSFORM_ROTATE, read_rows (self->turn_x, self->turn_y, self->turn_z),
                            zero);
  if (is_mode (self, "mirror"))
    return kerf_step_transform_new (KERF_TRANSFORM_MIRROR,
                                    kerf_vec3_axis ((int) adw_combo_row_get_selected (self->mirror_axis)));
  switch (adw_combo_row_get_selected (self->scale_method))
    {
    case SCALE_BY_FACTOR:
      return new_step_unless (KERF_TRANSFORM_SCALE,
                              kerf_vec3 (percentages.x / 100, percentages.y / 100, percentages.z / 100),
                              kerf_vec3 (1, 1, 1));
    case SCALE_TO_SIZE:
      return new_step_unless (KERF_TRANSFORM_RESIZE, read_rows (self->size_x, self->size_y, self->size_z),
                              get_size (self));
    default:
      return kerf_step_transform_new (
          KERF_TRANSFORM_FIT,
          kerf_session_get_machine (kerf_tool_get_session (KERF_TOOL (self)))->build_volume);
    }
}

static void
show_scale_rows (KerfPlaceTool *self)
{
  ScaleMethod method = adw_combo_row_get_selected (self->scale_method);
  KerfNumberRow *factors[] = { self->factor_x, self->factor_y, self->factor_z };
  KerfNumberRow *sizes[] = { self->size_x, self->size_y, self->size_z };

  for (int axis = 0; axis < 3; axis++)
    {
      gtk_widget_set_visible (GTK_WIDGET (factors[axis]), method == SCALE_BY_FACTOR);
      gtk_widget_set_visible (GTK_WIDGET (sizes[axis]), method == SCALE_TO_SIZE);
    }
  gtk_widget_set_visible (self->proportional_row, method != SCALE_TO_FIT);
}

static void
preview (KerfPlaceTool *self)
{
  g_autoptr (KerfStep) step = NULL;

  show_scale_rows (self);
  if (self->is_updating || !kerf_tool_is_active (KERF_TOOL (self)))
    return;
  step = self->targets->len > 0 && !self->is_spent ? new_step (self) : NULL;
  if (step != NULL)
    kerf_step_set_targets (step, self->targets);
  kerf_tool_preview_step (KERF_TOOL (self), step);
}

static void
edited_cb (KerfPlaceTool *self)
{
  self->is_spent = FALSE;
  preview (self);
}

static void
show_factors (KerfPlaceTool *self, KerfVec3 factors, KerfNumberRow *typed)
{
  KerfVec3 size = get_size (self);
  double kept = typed != NULL ? kerf_number_row_get_value (typed) : 0;

  write_rows (self->factor_x, self->factor_y, self->factor_z, kerf_vec3_scale (factors, 100));
  write_rows (self->size_x, self->size_y, self->size_z,
              kerf_vec3 (size.x * factors.x, size.y * factors.y, size.z * factors.z));
  if (typed != NULL)
    kerf_number_row_set_value (typed, kept);
}

/* Keeps the factors and the sizes in step. */
static void
scale_edited_cb (KerfPlaceTool *self, KerfNumberRow *row)
{
  KerfNumberRow *sizes[] = { self->size_x, self->size_y, self->size_z };
  int axis = row == self->factor_x || row == self->size_x   ? 0
             : row == self->factor_y || row == self->size_y ? 1
                                                            : 2;
  double factor = kerf_number_row_get_value (row) / (row == sizes[axis] ? get_size (self).at[axis] : 100);
  KerfVec3 factors = kerf_vec3_scale (read_rows (self->factor_x, self->factor_y, self->factor_z), 0.01);

  factors.at[axis] = factor;
  if (isfinite (factor))
    show_factors (
        self, gtk_switch_get_active (self->proportional) ? kerf_vec3 (factor, factor, factor) : factors, row);
  edited_cb (self);
}

static void
clear_settings (KerfPlaceTool *self)
{
  write_rows (self->move_x, self->move_y, self->move_z, kerf_vec3 (0, 0, 0));
  write_rows (self->turn_x, self->turn_y, self->turn_z, kerf_vec3 (0, 0, 0));
  show_factors (self, kerf_vec3 (1, 1, 1), NULL);
}

static void
set_mode (KerfPlaceTool *self, const char *mode)
{
  GtkWidget *page = gtk_stack_get_child_by_name (self->pages, mode);

  if (page == NULL)
    return;
  gtk_stack_set_visible_child (self->pages, page);
  gtk_label_set_text (self->heading, gtk_stack_page_get_title (gtk_stack_get_page (self->pages, page)));
  edited_cb (self);
}

static void
kerf_place_tool_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfPlaceTool *self = KERF_PLACE_TOOL (tool);
  g_autoptr (GPtrArray) moved =
      stage != NULL ? kerf_stage_dup_targets (stage, NULL) : g_ptr_array_ref (self->targets);
  KerfBox box = moved != NULL ? kerf_bodies_get_box (moved) : kerf_box_empty ();
  const KerfBody *only = self->targets->len == 1 ? self->targets->pdata[0] : NULL;

  kerf_figure_row_take_text (self->parts,
                             only != NULL ? g_strdup (only->name)
                                          : kerf_quantity_format (KERF_QUANTITY_COUNT, self->targets->len));
  kerf_figure_row_take_text (
      self->result_size, kerf_box_is_empty (box) ? NULL : kerf_quantity_format_size (kerf_box_size (box)));
  kerf_figure_row_set_value (self->result_bottom, KERF_QUANTITY_LENGTH, box.min.z);
}

static void
kerf_place_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfPlaceTool *self = KERF_PLACE_TOOL (tool);

  kerf_discard_pointer (&self->targets, g_ptr_array_unref);
  self->targets = kerf_session_dup_targets (kerf_tool_get_session (tool));
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_SHOWN))
    {
      clear_settings (self);
      self->is_spent = !(what & KERF_CHANGE_SHOWN);
    }
  else
    show_factors (self, kerf_vec3_scale (read_rows (self->factor_x, self->factor_y, self->factor_z), 0.01),
                  NULL);
  preview (self);
}

static void
kerf_place_tool_deactivate (KerfTool *tool)
{
  KerfPlaceTool *self = KERF_PLACE_TOOL (tool);

  kerf_discard_pointer (&self->targets, g_ptr_array_unref);
  self->targets = kerf_bodies_new ();
}

static gboolean
kerf_place_tool_takes_step (KerfTool *tool, const KerfStep *step)
{
  return step->kind == &kerf_step_transform_kind
         && ((const KerfStepTransform *) step)->action <= KERF_TRANSFORM_MIRROR;
}

static void
load_scaling (KerfPlaceTool *self, const KerfStepTransform *step)
{
  KerfVec3 factors = step->action == KERF_TRANSFORM_SCALE ? step->vector : kerf_vec3 (1, 1, 1),
           size = get_size (self);

  for (int axis = 0; axis < 3 && step->action == KERF_TRANSFORM_RESIZE; axis++)
    factors.at[axis] = size.at[axis] > 0 ? step->vector.at[axis] / size.at[axis] : 1;
  show_factors (self, factors, NULL);
  gtk_switch_set_active (self->proportional,
                         fabs (factors.x / factors.y - 1) + fabs (factors.x / factors.z - 1) < 1e-9);
  adw_combo_row_set_selected (self->scale_method, step->action == KERF_TRANSFORM_SCALE    ? SCALE_BY_FACTOR
                                                  : step->action == KERF_TRANSFORM_RESIZE ? SCALE_TO_SIZE
                                                                                          : SCALE_TO_FIT);
}

static void
kerf_place_tool_load_step (KerfTool *tool, const KerfStep *step)
{
  KerfPlaceTool *self = KERF_PLACE_TOOL (tool);
  const KerfStepTransform *transform = (const KerfStepTransform *) step;
  const char *mode = "scale";

  self->is_updating = TRUE;
  if (transform->action == KERF_TRANSFORM_MOVE)
    {
      mode = "move";
      write_rows (self->move_x, self->move_y, self->move_z, transform->vector);
    }
  else if (transform->action == KERF_TRANSFORM_ROTATE)
    {
      mode = "rotate";
      write_rows (self->turn_x, self->turn_y, self->turn_z, transform->vector);
    }
  else if (transform->action == KERF_TRANSFORM_MIRROR)
    {
      mode = "mirror";
      adw_combo_row_set_selected (self->mirror_axis, kerf_vec3_longest_axis (transform->vector));
    }
  else
    load_scaling (self, transform);
  self->is_updating = FALSE;
  g_object_set (self, "mode", mode, NULL);
}

void
kerf_place_tool_focus_first_setting (KerfPlaceTool *self)
{
  gpointer rows[] = { self->move_x, self->turn_x,       self->factor_x,
                      self->size_x, self->scale_method, self->mirror_axis };

  for (size_t i = 0; i < G_N_ELEMENTS (rows); i++)
    if (gtk_widget_get_visible (rows[i])
        && gtk_widget_is_ancestor (rows[i], gtk_stack_get_visible_child (self->pages))
        && gtk_widget_grab_focus (rows[i]))
      return;
}

static void
kerf_place_tool_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_string (value, kerf_place_tool_get_mode (KERF_PLACE_TOOL (object)));
}

static void
kerf_place_tool_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  set_mode (KERF_PLACE_TOOL (object), g_value_get_string (value));
}

static void
kerf_place_tool_finalize (GObject *object)
{
  g_ptr_array_unref (KERF_PLACE_TOOL (object)->targets);
  G_OBJECT_CLASS (kerf_place_tool_parent_class)->finalize (object);
}

static void
kerf_place_tool_class_init (KerfPlaceToolClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);

  object_class->get_property = kerf_place_tool_get_property;
  object_class->set_property = kerf_place_tool_set_property;
  object_class->finalize = kerf_place_tool_finalize;
  g_object_class_install_property (
      object_class, PROP_MODE,
      g_param_spec_string ("mode", NULL, NULL, "move", G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));

  tool_class->name = "place";
  tool_class->preview_title = N_ ("Placing…");
  tool_class->refresh = kerf_place_tool_refresh;
  tool_class->deactivate = kerf_place_tool_deactivate;
  tool_class->previewed = kerf_place_tool_previewed;
  tool_class->takes_step = kerf_place_tool_takes_step;
  tool_class->load_step = kerf_place_tool_load_step;

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-place-tool.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, heading);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, pages);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, move_x);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, move_y);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, move_z);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, turn_x);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, turn_y);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, turn_z);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, factor_x);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, factor_y);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, factor_z);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, size_x);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, size_y);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, size_z);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, scale_method);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, mirror_axis);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, proportional);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, proportional_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, parts);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, result_size);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, result_bottom);
  gtk_widget_class_bind_template_callback (widget_class, edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, scale_edited_cb);
}

static void
kerf_place_tool_init (KerfPlaceTool *self)
{
  self->targets = kerf_bodies_new ();
  self->is_updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  self->is_updating = FALSE;
  set_mode (self, "move");
}
