#include "workflows/kerf-splitting.h"

#include "document/kerf-body-group.h"
#include "drawing/kerf-guide.h"
#include "pack/fit.h"

KerfStepCut *
kerf_split_bodies (const GPtrArray *bodies, const KerfStepCut *draft, const KerfSplitOptions *options,
                   const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) chosen = kerf_step_dup_targets (&draft->step, bodies, error), targets = NULL;
  g_autofree guint32 *groups = NULL;
  g_autofree const KerfMesh **meshes = NULL;
  g_autoptr (GArray) cuts = NULL;
  KerfStepCut *step;

  if (!chosen)
    return NULL;
  targets = kerf_bodies_complete_groups (bodies, chosen);
  groups = kerf_bodies_number_groups (targets, NULL);
  meshes = kerf_bodies_list_meshes (targets);
  cuts = kerf_split_find_cuts (meshes, groups, targets->len, (const KerfCut *) draft->cuts->data,
                               draft->cuts->len, options, job, error);
  if (!cuts)
    return NULL;

  step = kerf_step_copy (&draft->step);
  g_array_append_vals (g_array_set_size (step->cuts, 0), cuts->data, cuts->len);
  if (targets->len > chosen->len)
    kerf_step_set_targets (&step->step, targets);
  step->pack = TRUE;
  step->packing = options->packing;
  return step;
}

gboolean
kerf_split_fits_whole (const GPtrArray *bodies, const KerfStepCut *found, const KerfJob *job)
{
  g_autoptr (GPtrArray) targets = kerf_step_dup_targets (&found->step, bodies, NULL);
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (targets);
  KerfVec3 room = kerf_usable_size (found->packing.build_volume, found->packing.margin);

  for (guint i = 0; i < groups->len; i++)
    {
      g_autoptr (KerfMesh) whole = kerf_bodies_merge_meshes (groups->pdata[i]);

      if (kerf_mesh_fit (whole, room, job, NULL, NULL) == KERF_FIT_NONE)
        return FALSE;
    }
  return TRUE;
}

const KerfStage *
kerf_document_find_cut (const KerfDocument *document)
{
  for (guint i = kerf_document_get_n_stages (document); i-- > 0;)
    if (kerf_document_get_stage (document, i)->step->kind == &kerf_step_cut_kind)
      return kerf_document_get_stage (document, i);
  return NULL;
}

const char *
kerf_document_get_cut_name (const KerfDocument *document, const KerfStage *cut)
{
  g_autoptr (GHashTable) after = kerf_bodies_index (cut->bodies);
  const GPtrArray *before = NULL;

  for (guint i = 0; i < kerf_document_get_n_stages (document) && kerf_document_get_stage (document, i) != cut;
       i++)
    before = kerf_document_get_stage (document, i)->bodies;
  for (guint i = 0; before && i < before->len; i++)
    if (!g_hash_table_contains (after, &((const KerfBody *) before->pdata[i])->id))
      return ((const KerfBody *) before->pdata[i])->name;
  return ((const KerfBody *) cut->bodies->pdata[0])->name;
}

static KerfGuidePiece
describe_body (const KerfBody *body)
{
  return (KerfGuidePiece){ .name = body->name,
                           .colour = body->colour,
                           .placement = { .build = body->build, .placement = body->placement },
                           .built = body->mesh };
}

gboolean
kerf_export_guide (const KerfStage *cut, const GPtrArray *bodies, const char *title, KerfVec3 build_volume,
                   const char *path, const KerfJob *job, GError **error)
{
  const KerfStepCutReport *report = cut->report;
  guint count = report->result->n_pieces;
  g_autofree KerfGuidePiece *pieces = g_new (KerfGuidePiece, count + bodies->len);
  g_autoptr (GHashTable) numbered = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autoptr (GHashTable) now = kerf_bodies_index (bodies), then = kerf_bodies_index (cut->bodies);
  g_autofree char *valid_title = g_utf8_make_valid (title, -1);

  for (guint i = 0; i < count; i++)
    {
      const KerfBody *current = g_hash_table_lookup (now, &report->pieces[i]);

      pieces[i] = describe_body (current ? current : g_hash_table_lookup (then, &report->pieces[i]));
      if (!current)
        pieces[i].placement.build = 0;
      g_hash_table_add (numbered, &report->pieces[i]);
    }
  for (guint i = 0; i < bodies->len; i++)
    if (!g_hash_table_contains (numbered, &((const KerfBody *) bodies->pdata[i])->id))
      pieces[count++] = describe_body (bodies->pdata[i]);
  return kerf_guide_write (
      &(KerfGuide){ valid_title, report->result, report->assembly, pieces, count, build_volume }, path, job,
      error);
}

GStrv
kerf_export_add_build_layers (KerfFolder *folder, const GPtrArray *bodies, const KerfSliceSettings *settings,
                              const KerfJob *job, GError **error)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();
  guint n_builds = kerf_bodies_count_builds (bodies);

  for (guint build = 1; build <= n_builds; build++)
    {
      g_autoptr (GPtrArray) placed = kerf_bodies_place_build (bodies, build);
      g_autofree char *name = g_strdup_printf ("build-%u.slc", build), *path = NULL;
      g_autoptr (KerfSlicing) slicing = NULL;
      KerfJob stage_job = kerf_job_stage (job, (build - 1.0) / n_builds, (double) build / n_builds);

      if (placed->len == 0)
        continue;
      path = kerf_folder_add (folder, name);
      slicing = kerf_slicing_export (placed, settings, NULL, path, &(KerfExportOptions){ .overwrite = TRUE },
                                     &stage_job, error);
      if (!slicing)
        {
          kerf_folder_blame (folder, error);
          return NULL;
        }
      g_strv_builder_add (names, name);
    }
  return g_strv_builder_end (names);
}

guint
kerf_bodies_count_builds (const GPtrArray *bodies)
{
  guint n_builds = 0;

  for (guint i = 0; i < bodies->len; i++)
    n_builds = MAX (n_builds, ((const KerfBody *) bodies->pdata[i])->build);
  return n_builds;
}
