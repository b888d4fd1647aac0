#include "solid/kerf-step-combine.h"

#include "base/number.h"
#include "offset/offset.h"
#include "query/shells.h"

// clang-format off
static const KerfChoice OPERATIONS[] = {
  [KERF_OPERATION_UNION] = { "union", N_("Unite") },
  [KERF_OPERATION_SUBTRACT] = { "subtract", N_("Subtract") },
  [KERF_OPERATION_INTERSECT] = { "intersect", N_("Intersect") },
  { 0 },
};

static const KerfParam PARAMS[] = {
  KERF_CHOICE (KerfCombineOptions, operation, OPERATIONS, N_("Operation"), N_("Join the parts, take the others from the first, or leave what they all share"), .flags = KERF_PARAM_REQUIRED),
  KERF_LENGTH (KerfCombineOptions, clearance, N_("Clearance"), N_("The gap to leave on every side of what is subtracted"), .max = 100, .step = 0.05),
  KERF_FLAG (KerfCombineOptions, keep_tools, N_("Keep the tools"), N_("Leave the tools in the project as parts"), .flags = KERF_PARAM_NO_OPTION),
  { 0 },
};

static const KerfParam RESULTS[] = {
  KERF_NUMBER (KerfCombineReport, volume, VOLUME, N_("Volume")),
  KERF_NUMBER (KerfCombineReport, removed, VOLUME, N_("Removed"), NULL, .flags = KERF_PARAM_OPTIONAL),
  { 0 },
};
// clang-format on

typedef struct
{
  guint solids, cavities;
} ShellCount;

typedef struct
{
  const KerfCombineOptions *options;
  KerfStage *stage;
  KerfCombineReport *report;
  GPtrArray *operands; /* a list of bodies for each */
  GPtrArray *tools;    /* a mesh for each operand after the first */

  /* Over the kept bodies. */
  ShellCount before, after;
  gboolean has_removed;
} Combining;

static void
combining_clear (Combining *self)
{
  g_ptr_array_unref (self->operands);
  g_ptr_array_unref (self->tools);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Combining, combining_clear)

static void
report_free (gpointer data)
{
  g_autofree KerfCombineReport *report = data;

  g_array_unref (report->shells);
  g_ptr_array_unref (report->warnings);
}

static void
warn (Combining *self, char *sentence)
{
  g_ptr_array_add (self->report->warnings, sentence);
}

/* Adds them to @count, and returns how many there are. */
static guint32
count_shells (const KerfMesh *mesh, const KerfJob *job, ShellCount *count)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);
  g_autofree KerfShell *shells = n_shells > 1 ? kerf_mesh_measure_shells (mesh, labels, n_shells, job) : NULL;

  for (guint32 i = 0; i < n_shells; i++)
    if (shells != NULL && shells[i].volume < 0)
      count->cavities++;
    else
      count->solids++;
  return n_shells;
}

static KerfMesh *
dup_mesh (const GPtrArray *bodies)
{
  return bodies->len == 1 ? kerf_mesh_ref (((const KerfBody *) bodies->pdata[0])->mesh)
                          : kerf_bodies_merge_meshes (bodies);
}

/* A body is absent when the step that made it has been removed. */
static gboolean
find_operands (Combining *self, const GArray *members, GError **error)
{
  guint last = 0;

  g_ptr_array_add (self->operands, kerf_bodies_new ());
  for (guint i = 0; i < members->len; i++)
    {
      const KerfOperandBody *member = &g_array_index (members, KerfOperandBody, i);
      const KerfBody *body = kerf_stage_find (self->stage, member->body);

      if (body == NULL)
        continue;
      if (!kerf_mesh_is_closed (body->mesh))
        /* Translators: %s is a part's name. */
        return kerf_fail (error, KERF_ERROR_NOT_SOLID,
                          _ ("“%s” is an open surface, so it has no inside to combine."), body->name);
      if (member->operand != last)
        g_ptr_array_add (self->operands, kerf_bodies_new ());
      last = member->operand;
      g_ptr_array_add (self->operands->pdata[self->operands->len - 1], kerf_body_ref (body));
    }
  if (self->operands->len < 2 || ((const GPtrArray *) self->operands->pdata[0])->len == 0)
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                      _ ("Combining needs a part to keep and at least one more."));
  return TRUE;
}

static gboolean
make_tools (Combining *self, const KerfJob *job, GError **error)
{
  guint count = self->operands->len - 1;
  KerfOffsetOptions growing = { .distance = self->options->clearance };

  for (guint i = 0; i < count; i++)
    {
      KerfJob tool_job = kerf_job_stage (job, (double) i / count, (i + 1.0) / count);
      g_autoptr (KerfMesh) mesh = dup_mesh (self->operands->pdata[i + 1]);

      if (self->options->operation != KERF_OPERATION_SUBTRACT || growing.distance == 0)
        {
          g_ptr_array_add (self->tools, g_steal_pointer (&mesh));
          continue;
        }

      g_autoptr (KerfOffset) grown = kerf_offset_new (mesh, &growing, &tool_job, error);

      if (grown == NULL)
        return FALSE;
      g_ptr_array_add (self->tools, kerf_mesh_ref (grown->mesh));
    }
  return TRUE;
}

/* An empty result is no failure here: it leaves *@out_mesh NULL. */
static gboolean
operate (const KerfMesh *first, const GPtrArray *others, KerfOperation operation, const KerfJob *job,
         KerfMesh **out_mesh, GError **error)
{
  g_autofree const KerfMesh **meshes = kerf_new (const KerfMesh *, others->len + 1);
  g_autoptr (GError) failure = NULL;

  meshes[0] = first;
  for (guint i = 0; i < others->len; i++)
    meshes[i + 1] = others->pdata[i];
  *out_mesh = kerf_solid_combine (meshes, others->len + 1, operation, job, &failure);
  if (*out_mesh != NULL)
    return TRUE;
  if (!g_error_matches (failure, KERF_ERROR, KERF_ERROR_IMPOSSIBLE))
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }

  /* An operand without material fails alike. */
  for (guint i = 0; i <= others->len; i++)
    {
      g_autoptr (KerfMesh) solid = kerf_solid_mend (meshes[i], NULL, NULL, job, error);

      if (solid == NULL)
        return FALSE;
    }
  return TRUE;
}

/* Rounding may change a large part's volume by more than a small hole does. Then the intersection tells. */
static gboolean
note_removal (Combining *self, const KerfMesh *kept, double removed, double area, const KerfJob *job,
              GError **error)
{
  self->has_removed |= removed > area * kerf_box_epsilon (kept->box);
  for (guint i = 0; i < self->tools->len && !self->has_removed; i++)
    {
      const KerfMesh *tool = self->tools->pdata[i];
      g_autoptr (GPtrArray) one = g_ptr_array_new ();
      g_autoptr (KerfMesh) shared = NULL;

      g_ptr_array_add (one, self->tools->pdata[i]);
      if (kerf_box_overlaps (kept->box, tool->box)
          && !operate (kept, one, KERF_OPERATION_INTERSECT, job, &shared, error))
        return FALSE;
      self->has_removed = shared != NULL;
    }
  return TRUE;
}

/* Puts the result in place of the first of @bodies, and removes the others. */
static gboolean
combine_kept (Combining *self, const GPtrArray *bodies, const KerfJob *job, GError **error)
{
  const KerfBody *first = bodies->pdata[0];
  KerfJob ending = kerf_job_stage (job, 1, 1);
  g_autoptr (KerfMesh) kept = dup_mesh (bodies);
  g_autoptr (KerfMesh) mesh = NULL;
  KerfMeasures before = { 0 };

  if (!operate (kept, self->tools, self->options->operation, job, &mesh, error))
    return FALSE;
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      before.volume += body->measures.volume;
      before.area += body->measures.area;
      if (i > 0 || mesh == NULL)
        kerf_stage_remove (self->stage, body->id);
    }
  if (mesh == NULL)
    {
      /* Translators: %s is a part's name. */
      warn (self, g_strdup_printf (_ ("Nothing is left of “%s”."), first->name));
      self->report->removed += before.volume;
      self->has_removed = TRUE;
      return TRUE;
    }

  KerfBody *result = kerf_body_with_mesh (first, mesh);
  guint32 n_shells = count_shells (mesh, &ending, &self->after);
  double removed = MAX (before.volume - result->measures.volume, 0);

  self->report->volume += result->measures.volume;
  self->report->removed += removed;
  g_array_append_val (self->report->shells, n_shells);
  kerf_stage_replace (self->stage, result);

  /* One shell needs no explaining, so the usual case is spared this pass. */
  if (n_shells > 1)
    count_shells (kept, &ending, &self->before);
  else
    self->before.solids++;
  return self->options->operation != KERF_OPERATION_SUBTRACT
         || note_removal (self, kept, removed, before.area, &ending, error);
}

static gboolean
may_merge (const KerfBody *a, const KerfBody *b)
{
  return a->nozzle == b->nozzle && a->group == KERF_NO_GROUP && b->group == KERF_NO_GROUP;
}

/* Lists of the kept bodies, each of which becomes one body. Only a union joins the bodies of a group, or
 * those of different nozzles. */
static GPtrArray *
dup_kept_lists (const Combining *self, gboolean keeps_apart)
{
  const GPtrArray *kept = self->operands->pdata[0];
  GPtrArray *lists = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < kept->len; i++)
    {
      const KerfBody *body = kept->pdata[i];
      guint k = 0;

      while (k < lists->len && self->options->operation != KERF_OPERATION_UNION
             && (keeps_apart || !may_merge (((const GPtrArray *) lists->pdata[k])->pdata[0], body)))
        k++;
      if (k == lists->len)
        g_ptr_array_add (lists, kerf_bodies_new ());
      g_ptr_array_add (lists->pdata[k], kerf_body_ref (body));
    }
  return lists;
}

static void
warn_of_union (Combining *self, const KerfJob *job)
{
  const KerfBody *first = ((const GPtrArray *) self->operands->pdata[0])->pdata[0];
  gboolean mixes_nozzles = FALSE;

  for (guint i = 0; i < self->tools->len && self->after.solids + self->after.cavities > 1; i++)
    count_shells (self->tools->pdata[i], job, &self->before);
  /* Each tool that touches the rest makes at least one solid fewer. */
  if (self->after.solids > 1 && self->after.solids + self->tools->len > self->before.solids)
    warn (self, g_strdup (_ ("The parts do not all touch, so the result prints as loose pieces. Move them "
                             "together, or cut them without clearance.")));

  for (guint i = 0; i < self->operands->len; i++)
    {
      const GPtrArray *bodies = self->operands->pdata[i];

      for (guint k = 0; k < bodies->len; k++)
        mixes_nozzles |= ((const KerfBody *) bodies->pdata[k])->nozzle != first->nozzle;
    }
  if (mixes_nozzles)
    /* Translators: %s is a part's name. */
    warn (self, g_strdup_printf (_ ("The parts are for different nozzles. The result takes that of “%s”."),
                                 first->name));
}

static void
warn_of_result (Combining *self, const KerfJob *job)
{
  KerfOperation operation = self->options->operation;
  guint n_solids = self->after.solids;

  if (operation == KERF_OPERATION_UNION)
    warn_of_union (self, job);
  else if (operation == KERF_OPERATION_SUBTRACT && !self->has_removed)
    {
      warn (self, g_strdup (_ ("Nothing is removed, since no tool reaches into the part.")));
      self->report->removed = 0;
    }
  else if (n_solids > self->before.solids)
    warn (self, g_strdup_printf (
                    ngettext ("The result is %u loose piece.", "The result is %u loose pieces.", n_solids),
                    n_solids));
  if (self->after.cavities > self->before.cavities)
    warn (self, g_strdup (_ ("The result has a new sealed cavity, which traps resin or powder.")));
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfStepCombine *combine = (const KerfStepCombine *) step;
  KerfOperation operation = combine->options.operation;
  double share = operation == KERF_OPERATION_SUBTRACT && combine->options.clearance > 0 ? 0.6 : 0;
  KerfJob growing = kerf_job_stage (job, 0, share), working = kerf_job_stage (job, share, 1),
          ending = kerf_job_stage (job, 1, 1);
  g_auto (Combining) self = { .options = &combine->options,
                              .stage = stage,
                              .report = g_new0 (KerfCombineReport, 1),
                              .operands = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref),
                              .tools = kerf_mesh_array_new () };

  self.report->removed = operation == KERF_OPERATION_SUBTRACT ? 0 : NAN;
  self.report->shells = g_array_new (FALSE, FALSE, sizeof (guint32));
  self.report->warnings = g_ptr_array_new_with_free_func (g_free);
  kerf_stage_take_report (stage, self.report, report_free);
  if (!find_operands (&self, combine->bodies, error) || !make_tools (&self, &growing, error))
    return FALSE;

  g_autoptr (GPtrArray) kept = dup_kept_lists (&self, combine->keeps_apart);

  for (guint i = 0; i < kept->len; i++)
    {
      KerfJob body_job = kerf_job_stage (&working, (double) i / kept->len, (i + 1.0) / kept->len);

      if (!combine_kept (&self, kept->pdata[i], &body_job, error))
        return FALSE;
    }
  if (self.report->shells->len == 0)
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE, "%s",
                      operation == KERF_OPERATION_SUBTRACT
                          ? _ ("Nothing would be left, since the whole part lies inside what is subtracted.")
                          : _ ("Nothing would be left, since the parts share no material."));
  warn_of_result (&self, &ending);

  for (guint i = 1; i < self.operands->len; i++)
    {
      const GPtrArray *tools = self.operands->pdata[i];

      for (guint k = 0; k < tools->len && (operation == KERF_OPERATION_UNION || !combine->options.keep_tools);
           k++)
        kerf_stage_remove (stage, ((const KerfBody *) tools->pdata[k])->id);
    }
  return TRUE;
}

static void
init (KerfStep *step)
{
  ((KerfStepCombine *) step)->bodies = g_array_new (FALSE, FALSE, sizeof (KerfOperandBody));
}

static void
clear (KerfStep *step)
{
  g_array_unref (((KerfStepCombine *) step)->bodies);
}

static void
serialize_body (KerfRecord *record, void *value)
{
  KerfOperandBody *member = value;

  kerf_record_id (record, "body", &member->body);
  kerf_record_uint (record, "operand", &member->operand);
}

static void
serialize (KerfRecord *record, void *step)
{
  GArray *members = ((KerfStepCombine *) step)->bodies;
  g_autoptr (GHashTable) seen = g_hash_table_new (g_int64_hash, g_int64_equal);

  kerf_record_array (record, "bodies", serialize_body, members, NULL);
  kerf_record_flag (record, "keeps_apart", &((KerfStepCombine *) step)->keeps_apart);
  for (guint i = 0; i < members->len && kerf_record_is_reading (record); i++)
    {
      KerfOperandBody *member = &g_array_index (members, KerfOperandBody, i);

      /* Bodies that are gone share ids that no step made. */
      if ((kerf_body_id_get_serial (member->body) > 0 && !g_hash_table_add (seen, &member->body))
          || (i > 0 && member->operand < member[-1].operand))
        kerf_record_reject (record, "bodies");
    }
}

static void
map_ids (KerfStep *step, KerfIdFunc func, gpointer data)
{
  GArray *members = ((KerfStepCombine *) step)->bodies;

  for (guint i = 0; i < members->len; i++)
    g_array_index (members, KerfOperandBody, i).body =
        func (g_array_index (members, KerfOperandBody, i).body, data);
}

static char *
describe (const KerfStep *step)
{
  const KerfCombineOptions *options = kerf_step_get_options (step);

  if (options->operation != KERF_OPERATION_SUBTRACT || options->clearance == 0)
    return g_strdup (kerf_operation_get_title (options->operation));
  /* Translators: %s is a length in millimetres. */
  return g_strdup_printf (_ ("Subtract with %s mm clearance"),
                          kerf_format_significant (options->clearance, 6).text);
}

static KerfParamSet
find_unused (const void *values)
{
  KerfOperation operation = ((const KerfCombineOptions *) values)->operation;

  return (operation != KERF_OPERATION_SUBTRACT ? kerf_params_select (PARAMS, "clearance") : 0)
         | (operation == KERF_OPERATION_UNION ? kerf_params_select (PARAMS, "keep_tools") : 0);
}

static char *
dup_warning (const KerfStage *stage)
{
  const GPtrArray *warnings = ((const KerfCombineReport *) stage->report)->warnings;
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < warnings->len; i++)
    g_string_append_printf (text, i > 0 ? " %s" : "%s", (const char *) warnings->pdata[i]);
  return g_string_free (text, warnings->len == 0);
}

const KerfStepKind kerf_step_combine_kind = {
  .name = "combine",
  .format = 2,
  .size = sizeof (KerfStepCombine),
  .init = init,
  .clear = clear,
  .params = PARAMS,
  .options = offsetof (KerfStepCombine, options),
  .serialize = serialize,
  .describe = describe,
  .apply = apply,
  .map_ids = map_ids,
  .summary = N_ ("Unite, subtract or intersect parts"),
  .usage = "A B… --operation union|subtract|intersect -o OUT",
  .min_files = 2,
  .max_files = G_MAXUINT,
  .find_unused = find_unused,
  .results = RESULTS,
  .dup_warning = dup_warning,
};

void
kerf_step_combine_add_operand (KerfStep *step, const GPtrArray *bodies)
{
  GArray *members = ((KerfStepCombine *) step)->bodies;
  guint operand =
      members->len > 0 ? g_array_index (members, KerfOperandBody, members->len - 1).operand + 1 : 0;

  g_assert (step->kind == &kerf_step_combine_kind && step->targets->len == members->len);
  for (guint i = 0; i < bodies->len; i++)
    {
      KerfOperandBody member = { .body = ((const KerfBody *) bodies->pdata[i])->id, .operand = operand };

      g_array_append_val (members, member);
      g_array_append_val (step->targets, member.body);
    }
}

const char *
kerf_operation_get_title (KerfOperation operation)
{
  return _ (OPERATIONS[operation].title);
}
