/* Borders are found without pairing edges: each vertex sums a hash of its neighbours by exclusive or, so
 * that edges with two triangles cancel. */
#include "repair/groups.h"

#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/hash.h"
#include "base/sets.h"
#include "mesh/weld.h"
#include "repair/repair-private.h"

static void
toggle_edges (guint64 *sums, const guint32 *corners)
{
  for (int k = 0; k < 3; k++)
    {
      guint32 from = corners[k], to = corners[(k + 1) % 3];

      sums[from] ^= kerf_hash_number (to);
      sums[to] ^= kerf_hash_number (from);
    }
}

gboolean
kerf_faces_have_border (const KerfBuilder *faces)
{
  g_autofree guint64 *sums = kerf_new0 (guint64, faces->vertices.count);

  for (size_t first = 0; first < faces->corners.count; first += 3)
    toggle_edges (sums, faces->corners.items + first);
  for (size_t v = 0; v < faces->vertices.count; v++)
    if (sums[v] != 0)
      return TRUE;
  return FALSE;
}

static void
join_touching (const KerfBuilder *faces, const guint32 *labels, guint32 n_groups, const KerfJob *job,
               guint32 *sets)
{
  g_auto (KerfBuckets) groups = kerf_buckets_sort (labels, faces->corners.count / 3, n_groups);
  const guint32 *starts = groups.starts, *sorted = groups.items;
  g_autofree guint64 *sums = kerf_new0 (guint64, faces->vertices.count);
  g_auto (KerfIndices) border = { 0 };
  g_auto (KerfIndices) owners = { 0 };
  KerfBox box = kerf_box_empty ();

  for (guint32 group = 0; group < n_groups && !kerf_job_is_cancelled (job); group++)
    {
      for (guint32 i = starts[group]; i < starts[group + 1]; i++)
        toggle_edges (sums, faces->corners.items + 3 * sorted[i]);
      for (guint32 i = 3 * starts[group]; i < 3 * starts[group + 1]; i++)
        {
          guint32 vertex = faces->corners.items[3 * sorted[i / 3] + i % 3];

          box = kerf_box_include (box, faces->vertices.items[vertex]);
          if (sums[vertex] != 0)
            {
              sums[vertex] = 0;
              kerf_array_push (&border, vertex);
              kerf_array_push (&owners, group);
            }
        }
    }

  /* Within the wide distance, two sides of a crack may find different leaders. */
  const double widths[] = { kerf_box_crack_width (box), kerf_box_seam_width (box) };

  for (size_t k = 0; k < G_N_ELEMENTS (widths); k++)
    {
      g_autofree guint32 *leaders =
          kerf_weld_find_leaders (faces->vertices.items, border.items, border.count, widths[k], job);

      for (size_t i = 0; i < border.count; i++)
        kerf_sets_join (sets, owners.items[i], owners.items[leaders[i]]);
    }
}

static void
join_cavities (const KerfBuilder *faces, const guint32 *labels, guint32 n_groups, const KerfJob *job,
               guint32 *sets)
{
  g_autofree KerfShell *shells = kerf_new0 (KerfShell, n_groups);
  g_auto (KerfBoxTree) solids = { 0 };
  g_auto (KerfIndices) near = { 0 };

  for (size_t t = 0; t < faces->corners.count / 3; t++)
    kerf_shell_add_triangle (&shells[kerf_sets_find (sets, labels[t])], faces->vertices.items,
                             faces->corners.items + 3 * t);

  for (guint32 set = 0; set < n_groups; set++)
    if (shells[set].volume > 0)
      kerf_box_tree_add (&solids, shells[set].box, set);
  kerf_box_tree_build (&solids);
  for (guint32 set = 0; set < n_groups && !kerf_job_is_cancelled (job); set++)
    {
      guint32 host = KERF_NONE;

      if (shells[set].volume >= 0)
        continue;
      kerf_box_tree_list (&solids, (KerfBox){ shells[set].apex, shells[set].apex }, &near);
      for (size_t i = 0; i < near.count; i++)
        {
          guint32 solid = near.items[i];

          if (shells[solid].volume > -shells[set].volume
              && (host == KERF_NONE || shells[solid].volume < shells[host].volume)
              && kerf_box_contains (shells[solid].box, shells[set].box))
            host = solid;
        }
      if (host != KERF_NONE)
        kerf_sets_join (sets, set, host);
    }
}

guint32 *
kerf_groups_join (const KerfBuilder *faces, const guint32 *labels, guint32 n_groups, const KerfJob *job,
                  guint32 *out_n_bodies)
{
  guint32 *sets = kerf_sets_new (n_groups);

  if (n_groups > 1)
    {
      join_touching (faces, labels, n_groups, job, sets);
      join_cavities (faces, labels, n_groups, job, sets);
    }
  *out_n_bodies = kerf_sets_number (sets, n_groups);
  return sets;
}

KerfBuilder *
kerf_groups_separate (KerfBuilder *faces, const guint32 *labels, guint32 n_labels)
{
  KerfBuilder *parts = kerf_new0 (KerfBuilder, n_labels);

  if (n_labels == 1)
    {
      parts[0] = *faces;
      *faces = (KerfBuilder){ 0 };
      return parts;
    }

  g_auto (KerfBuckets) groups = kerf_buckets_sort (labels, faces->corners.count / 3, n_labels);
  const guint32 *starts = groups.starts, *sorted = groups.items;
  g_autofree guint32 *last_label = kerf_new_indices (faces->vertices.count);
  g_autofree guint32 *renumbered = kerf_new (guint32, faces->vertices.count);

  for (guint32 label = 0; label < n_labels; label++)
    {
      kerf_array_reserve (&parts[label].corners, 3 * (starts[label + 1] - starts[label]));
      for (guint32 i = 3 * starts[label]; i < 3 * starts[label + 1]; i++)
        {
          guint32 vertex = faces->corners.items[3 * sorted[i / 3] + i % 3];

          if (last_label[vertex] != label)
            renumbered[vertex] = kerf_builder_add_vertex (&parts[label], faces->vertices.items[vertex]);
          last_label[vertex] = label;
          kerf_array_push (&parts[label].corners, renumbered[vertex]);
        }
    }
  kerf_builder_clear (faces);
  return parts;
}
