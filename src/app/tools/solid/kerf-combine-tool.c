#include "tools/solid/kerf-combine-tool.h"

#include "document/kerf-body-group.h"
#include "solid/kerf-step-combine.h"
#include "widgets/kerf-figure-row.h"

#define TOOL_OPACITY 0.3

/* More tools are only counted, and get no label. */
#define MAX_NAMED_TOOLS 3

/* Vertices that are tried as the place of a label. */
#define LABEL_SAMPLES 500

struct _KerfCombineTool
{
  KerfStepTool parent_instance;
  GtkWidget *parts_group;
  AdwComboRow *kept_row;
  KerfFigureRow *tools_row;

  GPtrArray *operands; /* lists of bodies, as kept_row offers them */
  guint kept;          /* an index there */
  gboolean is_applied; /* nothing is being combined until the next preview */
};

G_DEFINE_FINAL_TYPE (KerfCombineTool, kerf_combine_tool, KERF_TYPE_STEP_TOOL)

static KerfOperation
get_operation (KerfCombineTool *self)
{
  return ((const KerfCombineOptions *) kerf_step_tool_get_options (KERF_STEP_TOOL (self)))->operation;
}

static const KerfBody *
get_first_body (KerfCombineTool *self, guint operand)
{
  return ((const GPtrArray *) self->operands->pdata[operand])->pdata[0];
}

/* The number of operands if it is in none. */
static guint
find_operand (KerfCombineTool *self, KerfBodyId id)
{
  guint index = 0;

  while (index < self->operands->len && kerf_bodies_find (self->operands->pdata[index], id) == NULL)
    index++;
  return index;
}

static void
add_to_operand (KerfCombineTool *self, guint operand, const KerfBody *body)
{
  if (operand == self->operands->len)
    g_ptr_array_add (self->operands, kerf_bodies_new ());
  g_ptr_array_add (self->operands->pdata[operand], kerf_body_ref (body));
}

/* Bodies that move as one are one operand, unless nothing else is to be combined. */
static void
list_operands (KerfCombineTool *self, const GPtrArray *targets)
{
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (targets);

  for (guint i = 0; i < groups->len; i++)
    {
      const GPtrArray *group = groups->pdata[i];

      for (guint k = 0; k < group->len; k++)
        add_to_operand (self, groups->len > 1 ? i : k, group->pdata[k]);
    }
}

static void
load_operands (KerfCombineTool *self, const GArray *members, const GPtrArray *targets)
{
  guint last = G_MAXUINT;

  for (guint i = 0; i < members->len; i++)
    {
      const KerfOperandBody *member = &g_array_index (members, KerfOperandBody, i);
      const KerfBody *body = kerf_bodies_find (targets, member->body);

      if (body == NULL)
        continue;
      add_to_operand (self, self->operands->len - (self->operands->len > 0 && member->operand == last), body);
      last = member->operand;
    }
}

static char *
dup_operand_name (KerfCombineTool *self, guint operand)
{
  guint count = ((const GPtrArray *) self->operands->pdata[operand])->len;

  return count == 1 ? g_strdup (get_first_body (self, operand)->name)
                    : g_strdup_printf (ngettext ("%u part", "%u parts", count), count);
}

static void
show_roles (KerfCombineTool *self)
{
  guint n_tools = MAX (self->operands->len, 1) - 1;
  GString *names = g_string_new (NULL);

  for (guint i = 0; i < self->operands->len && n_tools <= MAX_NAMED_TOOLS; i++)
    if (i != self->kept)
      {
        g_autofree char *name = dup_operand_name (self, i);

        g_string_append_printf (names, names->len > 0 ? ", %s" : "%s", name);
      }
  if (n_tools > MAX_NAMED_TOOLS)
    g_string_printf (names, ngettext ("%u part", "%u parts", n_tools), n_tools);
  kerf_figure_row_take_text (self->tools_row, g_string_free (names, n_tools == 0));
  gtk_widget_set_visible (self->parts_group, n_tools > 0);
  kerf_step_tool_set_heading (KERF_STEP_TOOL (self), kerf_operation_get_title (get_operation (self)));
}

static void
kept_changed_cb (KerfCombineTool *self)
{
  guint selected = adw_combo_row_get_selected (self->kept_row);

  if (selected == self->kept || selected >= self->operands->len)
    return;
  self->kept = selected;
  kerf_step_tool_preview (KERF_STEP_TOOL (self));
}

static void
swap_cb (KerfCombineTool *self)
{
  adw_combo_row_set_selected (self->kept_row, (self->kept + 1) % self->operands->len);
}

static void
show_operands (KerfCombineTool *self)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);

  for (guint i = 0; i < self->operands->len; i++)
    gtk_string_list_take (names, dup_operand_name (self, i));
  g_signal_handlers_block_by_func (self->kept_row, kept_changed_cb, self);
  adw_combo_row_set_model (self->kept_row, G_LIST_MODEL (names));
  adw_combo_row_set_selected (self->kept_row, self->kept);
  g_signal_handlers_unblock_by_func (self->kept_row, kept_changed_cb, self);
  show_roles (self);
}

/* The part that was kept stays so while it is among the targets. Otherwise the oldest is. */
static void
kerf_combine_tool_reset (KerfStepTool *tool, const KerfStep *loaded)
{
  KerfCombineTool *self = KERF_COMBINE_TOOL (tool);
  KerfBodyId kept_id = loaded == NULL && self->operands->len > 1 ? get_first_body (self, self->kept)->id : 0;

  kerf_discard_pointer (&self->operands, g_ptr_array_unref);
  self->operands = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  if (loaded != NULL)
    load_operands (self, ((const KerfStepCombine *) loaded)->bodies, kerf_step_tool_get_targets (tool));
  else
    list_operands (self, kerf_step_tool_get_targets (tool));
  self->kept = find_operand (self, kept_id) % MAX (self->operands->len, 1);
  show_operands (self);
}

/* Every operand but the last is kept, so that a hole goes through all the pieces of a cut. */
static void
keep_all_but_last_cb (KerfCombineTool *self)
{
  if (self->operands->len < 2)
    return;
  while (self->operands->len > 2)
    g_ptr_array_extend_and_steal (self->operands->pdata[0], g_ptr_array_steal_index (self->operands, 1));
  self->kept = 0;
  show_operands (self);
  kerf_step_tool_preview (KERF_STEP_TOOL (self));
}

static void
kerf_combine_tool_prepare (KerfStepTool *tool, KerfStep *step)
{
  KerfCombineTool *self = KERF_COMBINE_TOOL (tool);

  self->is_applied = FALSE;
  ((KerfStepCombine *) step)->keeps_apart = TRUE;
  g_array_set_size (step->targets, 0);
  kerf_step_combine_add_operand (step, self->operands->pdata[self->kept]);
  for (guint i = 0; i < self->operands->len; i++)
    if (i != self->kept)
      kerf_step_combine_add_operand (step, self->operands->pdata[i]);
  show_roles (self);
  kerf_tool_queue_scene (KERF_TOOL (tool));
}

static void
kerf_combine_tool_refresh (KerfTool *tool, KerfChange what)
{
  if (what & KERF_CHANGE_APPLIED)
    KERF_COMBINE_TOOL (tool)->is_applied = TRUE;
  KERF_TOOL_CLASS (kerf_combine_tool_parent_class)->refresh (tool, what);
}

static void
kerf_combine_tool_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfCombineTool *self = KERF_COMBINE_TOOL (tool);

  KERF_TOOL_CLASS (kerf_combine_tool_parent_class)->previewed (tool, stage);
  if (self->operands->len < 2 && !self->is_applied)
    kerf_tool_set_problem (tool, KERF_SEVERITY_HINT,
                           _ ("Select at least two parts. Hold Ctrl to add one to the selection."));
}

/* On a vertex far from the other side, where it is plain which part is meant. */
static void
add_label (KerfCombineTool *self, KerfScene *scene, guint operand, const char *text, KerfColour colour)
{
  const KerfMesh *mesh = get_first_body (self, operand)->mesh;
  guint other = operand != self->kept ? self->kept : self->kept == 0;
  KerfVec3 avoided = kerf_box_centre (get_first_body (self, other)->mesh->box), point = mesh->vertices[0];
  KerfLabel *label;

  for (guint32 v = 0; v < mesh->n_vertices; v += 1 + mesh->n_vertices / LABEL_SAMPLES)
    if (mesh->vertices[v].z >= avoided.z
        && (point.z < avoided.z
            || kerf_vec3_distance (mesh->vertices[v], avoided) > kerf_vec3_distance (point, avoided)))
      point = mesh->vertices[v];
  label = kerf_scene_add_label (scene, point, text);
  label->colour = colour;
  label->offset = kerf_vec2 (0, -12);
}

static void
kerf_combine_tool_fill_scene (KerfTool *tool, KerfScene *scene)
{
  KerfCombineTool *self = KERF_COMBINE_TOOL (tool);
  const GPtrArray *bodies = kerf_session_get_bodies (kerf_tool_get_session (tool));
  const KerfStage *preview = kerf_tool_get_preview (tool);
  g_autoptr (GHashTable) results = kerf_bodies_index (preview != NULL ? preview->bodies : bodies);
  g_autoptr (GHashTable) tools = g_hash_table_new (g_int64_hash, g_int64_equal);
  gboolean is_combining = self->operands->len > 1 && !self->is_applied;

  for (guint i = 0; i < self->operands->len && is_combining; i++)
    {
      const GPtrArray *operand = self->operands->pdata[i];

      for (guint k = 0; k < operand->len && i != self->kept; k++)
        g_hash_table_add (tools, &((KerfBody *) operand->pdata[k])->id);
      if (i == self->kept)
        add_label (self, scene, i, _ ("Kept"), KERF_COLOUR_ACCENT);
      else if (self->operands->len <= MAX_NAMED_TOOLS + 1)
        add_label (self, scene, i, _ ("Tool"), KERF_COLOUR_PAPER);
    }
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i], *result = g_hash_table_lookup (results, &body->id);
      gboolean is_tool = g_hash_table_contains (tools, &body->id);
      KerfItem *item = NULL;

      /* The tools of a union are in its result. */
      if (is_tool && (preview == NULL || get_operation (self) != KERF_OPERATION_UNION))
        item = kerf_tool_add_body (tool, scene, body);
      else if (!is_tool && result != NULL)
        kerf_tool_add_body (tool, scene, result);
      if (item != NULL)
        {
          item->opacity = TOOL_OPACITY;
          item->selected = FALSE;
        }
    }
}

void
kerf_combine_tool_set_operation (KerfCombineTool *self, KerfOperation operation)
{
  kerf_step_tool_choose (KERF_STEP_TOOL (self),
                         kerf_params_select (kerf_step_combine_kind.params, "operation"),
                         &(KerfCombineOptions){ .operation = operation });
  show_roles (self);
  kerf_step_tool_preview (KERF_STEP_TOOL (self));
}

static void
kerf_combine_tool_finalize (GObject *object)
{
  g_ptr_array_unref (KERF_COMBINE_TOOL (object)->operands);
  G_OBJECT_CLASS (kerf_combine_tool_parent_class)->finalize (object);
}

static void
kerf_combine_tool_class_init (KerfCombineToolClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);
  KerfStepToolClass *step_class = KERF_STEP_TOOL_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = kerf_combine_tool_finalize;
  tool_class->name = kerf_step_combine_kind.name;
  tool_class->title = N_ ("Combine");
  tool_class->preview_title = N_ ("Combining…");
  tool_class->refresh = kerf_combine_tool_refresh;
  tool_class->previewed = kerf_combine_tool_previewed;
  tool_class->fill_scene = kerf_combine_tool_fill_scene;
  step_class->kind = &kerf_step_combine_kind;
  step_class->reset = kerf_combine_tool_reset;
  step_class->prepare = kerf_combine_tool_prepare;

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-combine-tool.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfCombineTool, parts_group);
  gtk_widget_class_bind_template_child (widget_class, KerfCombineTool, kept_row);
  gtk_widget_class_bind_template_child (widget_class, KerfCombineTool, tools_row);
  gtk_widget_class_bind_template_callback (widget_class, kept_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, swap_cb);
}

static void
kerf_combine_tool_init (KerfCombineTool *self)
{
  g_autoptr (GSimpleAction) action = g_simple_action_new ("keep-all-but-last", NULL);

  kerf_connect (action, "activate", keep_all_but_last_cb, self);
  g_action_map_add_action (kerf_tool_get_actions (KERF_TOOL (self)), G_ACTION (action));
  self->operands = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  kerf_step_tool_set_heading (KERF_STEP_TOOL (self), kerf_operation_get_title (KERF_OPERATION_UNION));
}
