/* Which pieces move as one. A cut parts each group by its sides, and on each side only the pieces that still
 * touch or hold each other stay together. So two pieces with a joint between them are never in one group. */
#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/sets.h"
#include "cut/cutting-private.h"
#include "query/captive.h"
#include "query/meeting.h"

typedef struct
{
  const KerfPiece *pieces;
  const KerfIndices *members;
  guint32 *sets; /* over the members */
  const KerfJob *job;
} Side;

/* Pieces of one source that touch are only neighbours: it would be one solid if they belonged together. */
static void
join_touching (const Side *side)
{
  const guint32 *members = side->members->items;
  g_auto (KerfBoxTree) earlier = { 0 };
  g_auto (KerfIndices) near = { 0 };
  guint last_source = side->pieces[members[side->members->count - 1]].source;

  for (guint32 i = 0; side->pieces[members[i]].source != last_source; i++)
    kerf_box_tree_add (&earlier, side->pieces[members[i]].mesh->box, i);
  kerf_box_tree_build (&earlier);
  for (guint32 i = 0; i < side->members->count; i++)
    {
      const KerfPiece *piece = &side->pieces[members[i]];

      kerf_box_tree_list (&earlier, kerf_box_grow (piece->mesh->box, KERF_MATERIAL_GAP), &near);
      for (size_t k = 0; k < near.count && !kerf_job_is_cancelled (side->job); k++)
        {
          const KerfPiece *other = &side->pieces[members[near.items[k]]];

          if (other->source != piece->source
              && kerf_sets_find (side->sets, i) != kerf_sets_find (side->sets, near.items[k])
              && kerf_solids_touch (piece->mesh, other->mesh, KERF_MATERIAL_GAP, side->job))
            kerf_sets_join (side->sets, i, near.items[k]);
        }
    }
}

/* Joins, in @sets over all the pieces, those of @members that touch or hold each other. */
static void
join_held (const KerfPiece *pieces, const KerfIndices *members, guint32 *sets, const KerfJob *job)
{
  if (members->count < 2)
    return;

  g_autofree guint32 *own = kerf_sets_new (members->count);
  g_autofree const KerfMesh **meshes = kerf_new (const KerfMesh *, members->count);

  for (size_t i = 0; i < members->count; i++)
    meshes[i] = pieces[members->items[i]].mesh;
  join_touching (&(Side){ pieces, members, own, job });
  kerf_solids_join_captive (meshes, members->count, FALSE, own, job);
  for (guint32 i = 0; i < members->count; i++)
    kerf_sets_join (sets, members->items[i], members->items[kerf_sets_find (own, i)]);
}

void
kerf_cut_result_regroup (KerfCutResult *result, guint cut, gboolean were_pieces, const KerfJob *job)
{
  KerfPiece *pieces = result->pieces;
  KerfJob quiet = kerf_job_stage (job, 0, 0);
  g_autofree guint32 *sets = kerf_sets_new (result->n_pieces), *labels = kerf_new (guint32, result->n_pieces);

  for (guint p = 0; p < result->n_pieces; p++)
    labels[p] = pieces[p].group;

  g_auto (KerfBuckets) groups = kerf_buckets_sort (labels, result->n_pieces, result->n_groups);

  for (guint g = 0; g < result->n_groups; g++)
    {
      const guint32 *members = groups.items + groups.starts[g];
      guint32 count = kerf_buckets_count (&groups, g);
      KerfIndices sides[3] = { 0 };
      gboolean stays =
          count > 0 && (were_pieces || pieces[members[0]].source != pieces[members[count - 1]].source);

      for (guint32 i = 0; i < count; i++)
        kerf_array_push (&sides[cut != KERF_NONE ? pieces[members[i]].sides[cut] + 1 : 1], members[i]);
      for (int side = 0; side < 3; side++)
        {
          if (stays && sides[side].count == count)
            for (guint32 i = 1; i < count; i++)
              kerf_sets_join (sets, members[0], members[i]);
          else
            join_held (pieces, &sides[side], sets, &quiet);
          kerf_indices_clear (&sides[side]);
        }
    }
  result->n_groups = kerf_sets_number (sets, result->n_pieces);
  for (guint p = 0; p < result->n_pieces; p++)
    pieces[p].group = sets[p];
}

GPtrArray *
kerf_cut_result_merge_groups (const KerfCutResult *result)
{
  g_autofree guint32 *labels = kerf_new (guint32, result->n_pieces);
  g_autofree const KerfMesh **sorted = kerf_new (const KerfMesh *, result->n_pieces);
  GPtrArray *meshes = kerf_mesh_array_new ();

  for (guint p = 0; p < result->n_pieces; p++)
    labels[p] = result->pieces[p].group;

  g_auto (KerfBuckets) groups = kerf_buckets_sort (labels, result->n_pieces, result->n_groups);

  for (guint p = 0; p < result->n_pieces; p++)
    sorted[p] = result->pieces[groups.items[p]].mesh;
  for (guint g = 0; g < result->n_groups; g++)
    g_ptr_array_add (meshes, kerf_mesh_merge (sorted + groups.starts[g], kerf_buckets_count (&groups, g)));
  return meshes;
}

const gint8 *
kerf_cut_result_get_sides (const KerfCutResult *result, guint group)
{
  guint p = group;

  g_assert (group < result->n_groups);
  while (result->pieces[p].group != group)
    p++;
  return result->pieces[p].sides;
}
