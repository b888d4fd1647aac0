#include "tools/place/kerf-place-tool.h"

#include "arrange/kerf-step-transform.h"
#include "document/kerf-body-group.h"
#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-form.h"

/* Relative. Factors that were worked out from sizes differ by rounding. */
#define SAME_FACTOR 1e-9

typedef enum
{
  SCALE_BY_FACTOR,
  SCALE_TO_SIZE,
  SCALE_TO_FIT
} ScaleMethod;

typedef struct
{
  KerfVec3 move, turn, factor, size; /* the factors are percentages, and are kept in step with the sizes */
  ScaleMethod scale_method;
  gboolean proportional;
  guint mirror_axis;
} Settings;

struct _KerfPlaceTool
{
  KerfTool parent_instance;
  GtkLabel *heading;
  GtkStack *pages;
  KerfFigureRow *parts, *result_size, *result_bottom;
  KerfForm *form;

  Settings settings;
  GPtrArray *targets; /* with their whole groups */
  guint n_chosen;     /* of them, by the person */
  gboolean is_spent;  /* its step has been applied, and no setting touched since */
};

// clang-format off
static const KerfChoice methods[] = { { "factor", N_("By a factor") }, { "size", N_("To a size") }, { "fit", N_("To fit the machine") }, { 0 } };
static const KerfChoice axes[] = { { "x", N_("Along X") }, { "y", N_("Along Y") }, { "z", N_("Along Z") }, { 0 } };

#define AXES(field, quantity, x_title, y_title, z_title, ...) \
  KERF_PARAM_AS (#field "_x", Settings, field.x, DOUBLE, quantity, x_title, NULL, __VA_ARGS__), \
  KERF_PARAM_AS (#field "_y", Settings, field.y, DOUBLE, quantity, y_title, NULL, __VA_ARGS__), \
  KERF_PARAM_AS (#field "_z", Settings, field.z, DOUBLE, quantity, z_title, NULL, __VA_ARGS__)

static const KerfParam params[] = {
  AXES (move, LENGTH, N_("Along X"), N_("Along Y"), N_("Along Z"), .min = -1e6, .max = 1e6),
  AXES (turn, ANGLE, N_("About X"), N_("About Y"), N_("About Z"), .min = -360, .max = 360, .step = 15),
  AXES (factor, PERCENT, N_("Along X"), N_("Along Y"), N_("Along Z"), .min = 1e-4, .max = 1e8, .step = 10),
  AXES (size, LENGTH, N_("Width (X)"), N_("Depth (Y)"), N_("Height (Z)"), .max = 1e7),
  KERF_CHOICE (Settings, scale_method, methods, N_("Method"), NULL),
  KERF_CHOICE (Settings, mirror_axis, axes, N_("Reverse"), NULL),
  KERF_FLAG (Settings, proportional, N_("Keep proportions"), NULL),
  { 0 },
};
// clang-format on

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
  const Settings *settings = &self->settings;
  KerfVec3 zero = kerf_vec3 (0, 0, 0), factor = settings->factor;

  if (is_mode (self, "move"))
    return new_step_unless (KERF_TRANSFORM_MOVE, settings->move, zero);
  if (is_mode (self, "rotate"))
    return new_step_unless (KERF_TRANSFORM_ROTATE, settings->turn, zero);
  if (is_mode (self, "mirror"))
    return kerf_step_transform_new (KERF_TRANSFORM_MIRROR, kerf_vec3_axis ((int) settings->mirror_axis));
  if (settings->scale_method == SCALE_BY_FACTOR)
    return new_step_unless (KERF_TRANSFORM_SCALE, kerf_vec3 (factor.x / 100, factor.y / 100, factor.z / 100),
                            kerf_vec3 (1, 1, 1));
  if (settings->scale_method == SCALE_TO_SIZE)
    return new_step_unless (KERF_TRANSFORM_RESIZE, settings->size, get_size (self));
  return kerf_step_transform_new (
      KERF_TRANSFORM_FIT, kerf_session_get_machine (kerf_tool_get_session (KERF_TOOL (self)))->build_volume);
}

static void
preview (KerfPlaceTool *self)
{
  ScaleMethod method = self->settings.scale_method;
  g_autoptr (KerfStep) step = NULL;

  kerf_form_show (self->form, NULL);
  for (const KerfParam *param = params; param->key != NULL; param++)
    if (g_str_has_prefix (param->key, "factor") || g_str_has_prefix (param->key, "size"))
      gtk_widget_set_visible (kerf_form_get_row (self->form, param->key),
                              g_str_has_prefix (param->key, methods[method].name));
  gtk_widget_set_visible (kerf_form_get_row (self->form, "proportional"), method != SCALE_TO_FIT);
  if (!kerf_tool_is_active (KERF_TOOL (self)))
    return;
  step = self->targets->len > 0 && !self->is_spent ? new_step (self) : NULL;
  if (step != NULL)
    kerf_step_set_targets (step, self->targets);
  kerf_tool_preview_step (KERF_TOOL (self), step);
}

static void
set_factors (KerfPlaceTool *self, KerfVec3 factors)
{
  KerfVec3 size = get_size (self);

  self->settings.factor = kerf_vec3_scale (factors, 100);
  self->settings.size = kerf_vec3 (size.x * factors.x, size.y * factors.y, size.z * factors.z);
}

static void
edited_cb (gpointer tool, const KerfParam *param)
{
  KerfPlaceTool *self = tool;
  gboolean is_size = g_str_has_prefix (param->key, "size");

  if (kerf_param_is (param, "proportional"))
    return;
  if (is_size || g_str_has_prefix (param->key, "factor"))
    {
      int axis = strchr (param->key, '_')[1] - 'x';
      double typed = kerf_param_get (param, &self->settings),
             factor = typed / (is_size ? get_size (self).at[axis] : 100);
      KerfVec3 factors = kerf_vec3_scale (self->settings.factor, 0.01);

      factors.at[axis] = factor;
      if (isfinite (factor))
        set_factors (self, self->settings.proportional ? kerf_vec3 (factor, factor, factor) : factors);

      /* The way through a factor may have rounded it. */
      kerf_param_set (param, &self->settings, typed);
    }
  self->is_spent = FALSE;
  preview (self);
}

static void
set_mode (KerfPlaceTool *self, const char *mode)
{
  GtkWidget *page = gtk_stack_get_child_by_name (self->pages, mode);

  if (page == NULL)
    return;
  gtk_stack_set_visible_child (self->pages, page);
  gtk_label_set_text (self->heading, gtk_stack_page_get_title (gtk_stack_get_page (self->pages, page)));
  self->is_spent = FALSE;
  preview (self);
}

static char *
describe_targets (KerfPlaceTool *self)
{
  if (self->targets->len == 1)
    return g_strdup (((const KerfBody *) self->targets->pdata[0])->name);
  if (self->targets->len > self->n_chosen)
    /* Translators: how many parts move, which are more than were selected. */
    return g_strdup_printf (_ ("%u, kept together"), self->targets->len);
  return kerf_quantity_format (KERF_QUANTITY_COUNT, self->targets->len);
}

static void
kerf_place_tool_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfPlaceTool *self = KERF_PLACE_TOOL (tool);
  g_autoptr (GPtrArray) moved =
      stage != NULL
          ? kerf_step_transform_dup_moved ((const KerfStepTransform *) stage->step, stage->bodies, NULL)
          : g_ptr_array_ref (self->targets);
  KerfBox box = moved != NULL ? kerf_bodies_get_box (moved) : kerf_box_empty ();

  kerf_figure_row_take_text (self->parts, describe_targets (self));
  kerf_figure_row_take_text (
      self->result_size, kerf_box_is_empty (box) ? NULL : kerf_quantity_format_size (kerf_box_size (box)));
  kerf_figure_row_set_value (self->result_bottom, KERF_QUANTITY_LENGTH, box.min.z);
}

static void
kerf_place_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfPlaceTool *self = KERF_PLACE_TOOL (tool);
  KerfSession *session = kerf_tool_get_session (tool);
  g_autoptr (GPtrArray) chosen = kerf_session_dup_targets (session);

  kerf_discard_pointer (&self->targets, g_ptr_array_unref);
  self->targets = kerf_bodies_complete_groups (kerf_session_get_bodies (session), chosen);
  self->n_chosen = chosen->len;
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_SHOWN))
    {
      self->settings.move = self->settings.turn = kerf_vec3 (0, 0, 0);
      set_factors (self, kerf_vec3 (1, 1, 1));
      self->is_spent = !(what & KERF_CHANGE_SHOWN);
    }
  else
    set_factors (self, kerf_vec3_scale (self->settings.factor, 0.01));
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
  set_factors (self, factors);
  self->settings.proportional =
      fabs (factors.x / factors.y - 1) + fabs (factors.x / factors.z - 1) < SAME_FACTOR;
  self->settings.scale_method = step->action == KERF_TRANSFORM_SCALE    ? SCALE_BY_FACTOR
                                : step->action == KERF_TRANSFORM_RESIZE ? SCALE_TO_SIZE
                                                                        : SCALE_TO_FIT;
}

static void
kerf_place_tool_load_step (KerfTool *tool, const KerfStep *step)
{
  static const char *const modes[] = {
    "move", "rotate", "scale", "scale", "scale", "mirror"
  }; /* by action */
  KerfPlaceTool *self = KERF_PLACE_TOOL (tool);
  const KerfStepTransform *transform = (const KerfStepTransform *) step;

  g_assert (transform->action < G_N_ELEMENTS (modes));
  if (transform->action == KERF_TRANSFORM_MOVE)
    self->settings.move = transform->vector;
  else if (transform->action == KERF_TRANSFORM_ROTATE)
    self->settings.turn = transform->vector;
  else if (transform->action == KERF_TRANSFORM_MIRROR)
    self->settings.mirror_axis = kerf_vec3_longest_axis (transform->vector);
  else
    load_scaling (self, transform);
  g_object_set (self, "mode", modes[transform->action], NULL);
}

void
kerf_place_tool_focus_first_setting (KerfPlaceTool *self)
{
  for (const KerfParam *param = params; param->key != NULL; param++)
    {
      GtkWidget *row = kerf_form_get_row (self->form, param->key);

      if (gtk_widget_get_visible (row)
          && gtk_widget_is_ancestor (row, gtk_stack_get_visible_child (self->pages))
          && gtk_widget_grab_focus (row))
        return;
    }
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
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, parts);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, result_size);
  gtk_widget_class_bind_template_child (widget_class, KerfPlaceTool, result_bottom);
}

static void
kerf_place_tool_init (KerfPlaceTool *self)
{
  self->targets = kerf_bodies_new ();
  self->settings = (Settings){ .factor = kerf_vec3 (100, 100, 100), .proportional = TRUE };
  gtk_widget_init_template (GTK_WIDGET (self));
  self->form = kerf_form_new (self, NULL, params, &self->settings, edited_cb);
  set_mode (self, "move");
}
