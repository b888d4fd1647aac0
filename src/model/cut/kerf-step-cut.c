#include "cut/kerf-step-cut.h"

#include "arrange/kerf-step-pack.h"
#include "base/parallel.h"
#include "document/kerf-grouping.h"
#include "machine/kerf-machine.h"

/* mm between the part and its pins, and between two pins. */
#define PIN_SPACING 5.0

/* Keep the warning about groups to a few lines. */
#define MOST_GROUPS_TOLD 3
#define MOST_LIST_BYTES 60

// clang-format off
const KerfParam kerf_step_cut_params[] = {
  KERF_FLAG (KerfStepCut, engrave, N_("Engrave numbers"), N_("Sink each piece’s number into a hidden joint face")),
  KERF_FLAG (KerfStepCut, pins, N_("Pins as parts"), N_("Add a matching pin for each dowel to the parts")),
  KERF_FLAG (KerfStepCut, pack, N_("Lay out in builds"), N_("Pack the pieces onto as few beds as will hold them"),
             .flags = KERF_PARAM_NO_OPTION | KERF_PARAM_NO_ROW),
  { 0 },
};
// clang-format on

typedef struct
{
  const GPtrArray *targets;
  const KerfStepCutReport *report;
  KerfBody **bodies;
  KerfGroupId first_group;
} Naming;

KerfCut
kerf_step_cut_propose (const GPtrArray *bodies)
{
  KerfBox box = kerf_bodies_get_box (bodies);
  KerfPlane plane = { kerf_box_centre (box), kerf_vec3_axis (kerf_vec3_longest_axis (kerf_box_size (box))) };

  return kerf_cut_default (plane, KERF_JOINT_FLAT);
}

static void
init (KerfStep *step)
{
  KerfStepCut *self = (KerfStepCut *) step;

  self->cuts = g_array_new (FALSE, TRUE, sizeof (KerfCut));
  self->packing = kerf_pack_options_default (kerf_machine_preset (0).build_volume);
}

static void
clear (KerfStep *step)
{
  g_array_unref (((KerfStepCut *) step)->cuts);
}

static void
serialize_joint (KerfRecord *record, void *joint)
{
  kerf_record_params (record, kerf_joint_params, joint);
}

static void
serialize_point (KerfRecord *record, void *point)
{
  kerf_record_vec3 (record, NULL, point);
}

static void
serialize_dowels (KerfRecord *record, void *value)
{
  KerfDowels *dowels = value;
  g_autoptr (GArray) points = g_array_new (FALSE, TRUE, sizeof (KerfVec3));

  kerf_record_params (record, kerf_dowel_params, dowels);
  if (dowels->mode != KERF_DOWELS_PLACED)
    return;
  if (!kerf_record_is_reading (record))
    g_array_append_vals (points, dowels->places, MIN (dowels->count, KERF_MAX_DOWELS));
  kerf_record_array (record, "places", serialize_point, points, NULL);
  if (!kerf_record_is_reading (record))
    return;
  if (points->len > KERF_MAX_DOWELS)
    kerf_record_reject (record, "places");
  for (dowels->count = 0; dowels->count < MIN (points->len, KERF_MAX_DOWELS); dowels->count++)
    dowels->places[dowels->count] = g_array_index (points, KerfVec3, dowels->count);
}

static void
serialize_scope (KerfRecord *record, void *value)
{
  KerfScope *scope = value;

  kerf_record_int (record, "side", &scope->side);
  kerf_record_uint (record, "parent", &scope->parent);
  kerf_record_flag (record, "only_nearest", &scope->only_nearest);
  kerf_record_vec3 (record, "point", &scope->point);
  if (kerf_record_is_reading (record))
    scope->without_group = scope->only_nearest;
  kerf_record_flag (record, "without_group", &scope->without_group);
}

void
kerf_cut_serialize (KerfRecord *record, void *value)
{
  KerfCut *cut = value;

  kerf_record_vec3 (record, "point", &cut->plane.point);
  kerf_record_vec3 (record, "normal", &cut->plane.normal);
  kerf_record_object (record, "joint", serialize_joint, &cut->joint);
  kerf_record_object (record, "dowels", serialize_dowels, &cut->dowels);
  kerf_record_object (record, "scope", serialize_scope, &cut->scope);
  kerf_record_flag (record, "locked", &cut->locked);
}
static void
serialize (KerfRecord *record, void *step)
{
  KerfStepCut *self = step;
  KerfCut blank = kerf_cut_default ((KerfPlane){ .normal = kerf_vec3_axis (2) }, KERF_JOINT_FLAT);

  kerf_record_array (record, "cuts", kerf_cut_serialize, self->cuts, &blank);
  kerf_record_object (record, "packing", kerf_pack_options_serialize, &self->packing);
}

static char *
describe (const KerfStep *step)
{
  guint count = ((const KerfStepCut *) step)->cuts->len;

  if (count == 0)
    return g_strdup (_ ("Separate into pieces"));
  return g_strdup_printf (ngettext ("Cut by %u plane", "Cut by %u planes", count), count);
}

static void
report_free (gpointer data)
{
  KerfStepCutReport *report = data;

  g_clear_pointer (&report->assembly, kerf_assembly_free);
  kerf_cut_result_unref (report->result);
  g_free (report->pieces);
  g_array_unref (report->pins);
  g_ptr_array_unref (report->warnings);
  g_free (report);
}

/* A body that comes through whole stays itself. A piece bears the number that is engraved on it. */
static void
make_bodies (size_t begin, size_t end, void *data)
{
  const Naming *naming = data;

  for (size_t p = begin; p < end; p++)
    {
      const KerfPiece *piece = &naming->report->result->pieces[p];
      const KerfBody *whole = naming->targets->pdata[piece->source];
      KerfBody *body =
          piece->mesh == whole->mesh ? kerf_body_copy (whole) : kerf_body_with_mesh (whole, piece->mesh);

      if (piece->mesh != whole->mesh)
        {
          g_autofree char *name = g_strdup_printf ("%s-%zu", whole->name, p + 1);

          kerf_body_set_name (body, name);
        }
      body->explode = naming->report->assembly->explode[p];
      body->group = naming->first_group + piece->group;
      naming->bodies[p] = body;
    }
}

static void
replace_targets (KerfStage *stage, const GPtrArray *targets, KerfStepCutReport *report, GPtrArray *made)
{
  const KerfCutResult *result = report->result;
  g_autofree KerfBody **bodies = kerf_new (KerfBody *, result->n_pieces);

  kerf_parallel_for (
      result->n_pieces, 1, NULL, make_bodies,
      &(Naming){ targets, report, bodies, kerf_stage_reserve_groups (stage, result->n_groups) });
  for (guint t = 0, p = 0; t < targets->len; t++)
    {
      const KerfBody *whole = targets->pdata[t];
      gboolean stays = FALSE;

      for (; p < result->n_pieces && result->pieces[p].source == t; p++)
        {
          stays = bodies[p]->mesh == whole->mesh;
          if (stays)
            kerf_stage_replace (stage, bodies[p]);
          else
            kerf_stage_add (stage, bodies[p], whole->id);
          report->pieces[p] = bodies[p]->id;
          g_ptr_array_add (made, kerf_body_ref (bodies[p]));
        }
      if (!stays)
        kerf_stage_remove (stage, whole->id);
    }
}

/* In a row for each cut, in front of the bodies. */
static void
add_pins (KerfStage *stage, KerfStepCutReport *report, GPtrArray *made)
{
  KerfVec3 row = kerf_bodies_get_box (stage->bodies).min;

  for (const KerfCutReport *cut = report->result->cuts; cut < report->result->cuts + report->result->n_cuts;
       cut++)
    {
      double pitch = cut->dowel_diameter + PIN_SPACING;
      g_autoptr (KerfMesh) pin = NULL;

      for (guint d = 0, column = 0; d < cut->n_dowels; d++)
        {
          if (cut->dowels[d].state != KERF_DOWEL_SOUND)
            continue;
          if (pin == NULL)
            {
              pin = kerf_cut_report_make_pin (cut);
              row.y -= pitch;
            }

          g_autofree char *name = g_strdup_printf ("pin-%u", report->pins->len + 1);
          g_autoptr (KerfMesh) mesh = kerf_mesh_transform (
              pin, kerf_transform_translation (kerf_vec3 (row.x + pitch * (column++ + 0.5), row.y, row.z)));
          KerfBody *body = kerf_body_new (name, mesh);

          kerf_stage_add (stage, body, 0);
          g_array_append_val (report->pins, body->id);
          g_ptr_array_add (made, kerf_body_ref (body));
        }
    }
}

char *
kerf_step_cut_describe_idle (const KerfCutReport *cut, guint number)
{
  if (cut->only_touches)
    return g_strdup_printf (_ ("Plane %u only touches the surface, and divides nothing. Move it inward."),
                            number);
  if (cut->glue_area == 0)
    return g_strdup_printf (
        _ ("Plane %u passes between the parts, and cuts nothing. Move it into the material."), number);
  return NULL;
}

static void
warn_about_cut (GPtrArray *warnings, guint number, const KerfCut *wanted, const KerfCutReport *cut)
{
  char *idle = kerf_step_cut_describe_idle (cut, number);

  if (idle != NULL)
    {
      g_ptr_array_add (warnings, idle);
      return;
    }
  if (cut->joint.kind != wanted->joint.kind)
    g_ptr_array_add (
        warnings,
        g_strdup_printf (
            _ ("Plane %u gets a flat joint, because no joint of the chosen kind suits the part there. Move the plane, or set the joint’s height."),
            number));
  if (wanted->dowels.mode == KERF_DOWELS_SPREAD && cut->n_dowels == 0)
    g_ptr_array_add (
        warnings,
        g_strdup_printf (
            _ ("Plane %u has no room for a dowel. Make the dowels smaller or their wall thinner."), number));
  else if (cut->n_dowels_missing > 0)
    /* Translators: the number of a plane, then a count. */
    g_ptr_array_add (
        warnings,
        g_strdup_printf (
            ngettext (
                "At plane %u, %u dowel has no room and is left out. Use fewer or smaller dowels, or move them.",
                "At plane %u, %u dowels have no room and are left out. Use fewer or smaller dowels, or move them.",
                cut->n_dowels_missing),
            number, cut->n_dowels_missing));
}

/* The pieces of the first few groups by their numbers, and the other groups by their count. */
static void
tell_of_groups (const KerfCutResult *result, GPtrArray *warnings)
{
  g_autofree guint *sizes = kerf_new0 (guint, result->n_groups),
                   *members = kerf_new (guint, result->n_pieces);
  guint n_groups = 0;

  for (guint p = 0; p < result->n_pieces; p++)
    sizes[result->pieces[p].group]++;
  for (guint g = 0; g < result->n_groups; g++)
    {
      if (sizes[g] < 2 || ++n_groups > MOST_GROUPS_TOLD)
        continue;
      for (guint p = 0, count = 0; p < result->n_pieces; p++)
        if (result->pieces[p].group == g)
          members[count++] = p;

      g_autofree char *list = kerf_assembly_list_pieces (
          &(KerfAssembly){ .n_pieces = result->n_pieces, .order = members }, 0, sizes[g]);
      const char *end = strlen (list) > MOST_LIST_BYTES ? strchr (list + MOST_LIST_BYTES, ',') : NULL;
      g_autofree char *pieces =
          end != NULL ? g_strdup_printf ("%.*s, …", (int) (end - list), list) : g_strdup (list);

      /* Translators: the pieces' numbers, such as "1–3, 7". */
      g_ptr_array_add (
          warnings,
          g_strdup_printf (
              _ ("Pieces %s are kept together, because they hold each other or are materials of one part. Print them as they lie in each other."),
              pieces));
    }
  if (n_groups > MOST_GROUPS_TOLD)
    g_ptr_array_add (warnings, g_strdup_printf (ngettext ("%u more group of pieces is kept together.",
                                                          "%u more groups of pieces are kept together.",
                                                          n_groups - MOST_GROUPS_TOLD),
                                                n_groups - MOST_GROUPS_TOLD));
}

static void
add_warnings (const KerfStepCut *self, KerfStepCutReport *report)
{
  char *lock = kerf_assembly_describe_lock (report->assembly);
  guint n_blank = 0;

  for (guint c = 0; c < self->cuts->len; c++)
    warn_about_cut (report->warnings, c + 1, &g_array_index (self->cuts, KerfCut, c),
                    &report->result->cuts[c]);
  for (guint p = 0; p < report->result->n_pieces && self->engrave && self->cuts->len > 0; p++)
    n_blank += !report->result->pieces[p].engraved;
  if (n_blank > 0)
    g_ptr_array_add (
        report->warnings,
        g_strdup_printf (ngettext ("%u piece has no joint face with room for its number.",
                                   "%u pieces have no joint face with room for their numbers.", n_blank),
                         n_blank));
  if (lock != NULL)
    g_ptr_array_add (report->warnings, lock);
  tell_of_groups (report->result, report->warnings);
}

static KerfCutResult *
cut_targets (const KerfStepCut *self, const GPtrArray *targets, const KerfJob *job, GError **error)
{
  g_autofree const KerfMesh **meshes = kerf_bodies_list_meshes (targets);
  g_autofree guint32 *groups = kerf_bodies_number_groups (targets, NULL);

  for (guint t = 0; t < targets->len; t++)
    {
      const KerfBody *body = targets->pdata[t];

      if (!kerf_mesh_is_closed (body->mesh))
        {
          g_set_error (
              error, KERF_ERROR, KERF_ERROR_NOT_SOLID,
              _ ("“%s” is an open surface, so it has no inside to cut. Close it in the program that made it."),
              body->name);
          return NULL;
        }
    }
  return kerf_cut_meshes (meshes, groups, targets->len, (const KerfCut *) self->cuts->data, self->cuts->len,
                          self->engrave, job, error);
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfStepCut *self = (const KerfStepCut *) step;
  double fraction = self->pack ? 0.5 : 0.95;
  KerfJob cutting = kerf_job_stage (job, 0, fraction),
          planning = kerf_job_stage (job, fraction, fraction + 0.05);
  KerfJob packing = kerf_job_stage (job, fraction + 0.05, 1);
  g_autoptr (GPtrArray) targets = kerf_stage_dup_targets (stage, error), made = kerf_bodies_new ();
  KerfCutResult *result = targets != NULL ? cut_targets (self, targets, &cutting, error) : NULL;

  if (result == NULL)
    return FALSE;

  KerfStepCutReport *report = g_new0 (KerfStepCutReport, 1);

  report->result = result;
  report->assembly = kerf_assembly_plan (result, &planning);
  report->pieces = kerf_new (KerfBodyId, result->n_pieces);
  report->pins = g_array_new (FALSE, FALSE, sizeof (KerfBodyId));
  report->warnings = g_ptr_array_new_with_free_func (g_free);
  kerf_stage_take_report (stage, report, report_free);
  if (!kerf_job_check (job, error))
    return FALSE;

  replace_targets (stage, targets, report, made);
  if (self->pins)
    add_pins (stage, report, made);
  add_warnings (self, report);
  return !self->pack || kerf_stage_pack (stage, made, &self->packing, &packing, error);
}

static void
freeze_auto_values (KerfStep *step, const KerfStage *stage)
{
  const KerfCutResult *result = ((const KerfStepCutReport *) stage->report)->result;

  for (guint c = 0; c < result->n_cuts; c++)
    {
      KerfCut *cut = &g_array_index (((KerfStepCut *) step)->cuts, KerfCut, c);

      cut->joint = result->cuts[c].joint;
      if (cut->dowels.mode == KERF_DOWELS_NONE)
        continue;
      kerf_dowels_freeze_auto_values (&cut->dowels, &result->cuts[c]);
      cut->dowels.diameter = result->cuts[c].dowel_diameter;
      cut->dowels.depth = result->cuts[c].dowel_depth;
    }
}

const KerfStepKind kerf_step_cut_kind = {
  .name = "cut",
  .size = sizeof (KerfStepCut),
  .params = kerf_step_cut_params,
  .init = init,
  .clear = clear,
  .serialize = serialize,
  .describe = describe,
  .apply = apply,
  .freeze_auto_values = freeze_auto_values,
};
