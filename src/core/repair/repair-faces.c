/* Triangles that are there twice, face the wrong way, or stick out of a surface. */
#include "base/sets.h"
#include "mesh/weld.h"
#include "repair/repair-private.h"

/* A scrap of this many triangles may be a fin whatever its shape. */
#define MAX_SCRAP_TRIANGLES 4

/* The triangles on the same three vertices. */
typedef struct
{
  guint32 count;
  gint32 balance;        /* those that face one way, less the others */
  guint32 first, second; /* the second faces the other way, if any does */
} Duplicates;

/* The edges around groups that adjoin each other, by how many single triangles they have. */
typedef struct
{
  guint32 odd, even, free;
  gboolean same_way, unbalanced;
} Rim;

/* See kerf_mender_label_sheets(). */
typedef struct
{
  KerfShell shell;
  KerfVec3 area_vector;
  gboolean has_free_edge;
} Sheet;

static gboolean
may_have_duplicate (const KerfMender *mender, guint32 triangle)
{
  guint32 mates[3];

  for (guint32 k = 0; k < 3; k++)
    {
      if (kerf_mender_edge (mender, 3 * triangle + k)->uses > 2)
        return TRUE;
      mates[k] = kerf_mender_mate (mender, 3 * triangle + k);
    }
  return mates[0] != KERF_NONE && mates[0] / 3 == mates[1] / 3;
}

static int
find_turn (const KerfMender *mender, guint32 triangle)
{
  return kerf_mender_direction (mender, 3 * triangle) + kerf_mender_direction (mender, 3 * triangle + 1)
         + kerf_mender_direction (mender, 3 * triangle + 2);
}

/* The welder numbers the groups, taking each triangle's sorted indices for a point. */
static Duplicates *
group_duplicates (const KerfMender *mender, KerfIndices *suspects, KerfIndices *group_of,
                  guint32 *out_n_groups)
{
  g_auto (KerfWelder) welder = { 0 };
  g_auto (KerfBuilder) keys = { 0 };

  for (guint32 t = 0; t < kerf_mender_count_triangles (mender) && !kerf_job_is_cancelled_at (mender->job, t);
       t++)
    if (may_have_duplicate (mender, t))
      {
        const guint32 *at = mender->faces->corners.items + 3 * t;
        guint32 least = MIN (at[0], MIN (at[1], at[2])), most = MAX (at[0], MAX (at[1], at[2])), number;
        KerfVec3 key = kerf_vec3 (least, at[0] ^ at[1] ^ at[2] ^ least ^ most, most);

        kerf_welder_add (&welder, &keys, &key, 1, &number);
        kerf_array_push (suspects, t);
        kerf_array_push (group_of, number);
      }

  Duplicates *groups = kerf_new0 (Duplicates, keys.vertices.count);

  for (size_t i = 0; i < suspects->count; i++)
    {
      Duplicates *group = &groups[group_of->items[i]];

      if (group->count == 0)
        group->first = suspects->items[i];
      else if (group->count == 1 || find_turn (mender, group->second) == find_turn (mender, group->first))
        group->second = suspects->items[i];
      group->count++;
      group->balance += find_turn (mender, suspects->items[i]);
    }
  *out_n_groups = keys.vertices.count;
  return groups;
}

/* Joins in @sets the groups that meet where there is no single triangle, and returns the rim of each set. */
static Rim *
count_rim_edges (const KerfMender *mender, const Duplicates *groups, guint32 n_groups, guint32 *sets)
{
  g_autofree guint32 *duplicate_uses = kerf_new0 (guint32, mender->edges.count);
  g_autofree guint32 *owners = kerf_new (guint32, mender->edges.count);
  Rim *rims = kerf_new0 (Rim, n_groups);

  for (guint32 s = 0; s < n_groups; s++)
    for (guint32 k = 0; k < 3 && groups[s].count > 1; k++)
      {
        duplicate_uses[mender->edge_of[3 * groups[s].first + k]] += groups[s].count;
        owners[mender->edge_of[3 * groups[s].first + k]] = s;
      }
  for (guint32 s = 0; s < n_groups; s++)
    for (guint32 k = 0; k < 3 && groups[s].count > 1; k++)
      {
        guint32 edge = mender->edge_of[3 * groups[s].first + k];

        if (duplicate_uses[edge] == mender->edges.items[edge].uses)
          kerf_sets_join (sets, s, owners[edge]);
      }
  for (guint32 s = 0; s < n_groups; s++)
    for (guint32 k = 0; k < 3 && groups[s].count > 1; k++)
      {
        guint32 edge = mender->edge_of[3 * groups[s].first + k], uses = mender->edges.items[edge].uses;
        guint32 singles = uses - duplicate_uses[edge];
        Rim *rim = &rims[kerf_sets_find (sets, s)];

        rim->odd += singles % 2;
        rim->even += singles > 0 && singles % 2 == 0;
        rim->free += uses == groups[s].count;
        rim->unbalanced |= mender->edges.items[edge].balance != 0;
        rim->same_way |= find_turn (mender, groups[s].first) == find_turn (mender, groups[s].second);
      }
  return rims;
}

/* Closed solids that share triangles need them all, unless a pair stands free as a fin. Beside open edges,
 * one triangle completes a surface that has an odd number at the rim, and two one that has an even number. A
 * closed double shell among single ones may be an inlay and its cavity, which classifying the shells will
 * tell. */
static guint
count_needed (const Duplicates *group, const Rim *rim, gboolean has_singles)
{
  if (!rim->unbalanced && rim->odd + rim->even > 0)
    return rim->free > 0 && group->balance == 0 ? 0 : group->count;
  if (rim->even > rim->odd)
    return rim->free > 0 ? 0 : 2;
  return rim->odd + rim->free == 0 && !rim->same_way && has_singles ? 2 : 1;
}

gboolean
kerf_mender_drop_duplicates (KerfMender *mender)
{
  if (!kerf_mender_find_edges (mender))
    return FALSE;

  g_auto (KerfIndices) suspects = { 0 };
  g_auto (KerfIndices) group_of = { 0 };
  guint32 n_groups, n_duplicates = 0, count = kerf_mender_count_triangles (mender);
  g_autofree Duplicates *groups = group_duplicates (mender, &suspects, &group_of, &n_groups);

  if (n_groups == suspects.count || kerf_job_is_cancelled (mender->job))
    return FALSE;

  g_autofree guint32 *sets = kerf_sets_new (n_groups);
  g_autofree Rim *rims = count_rim_edges (mender, groups, n_groups, sets);
  g_autofree guint8 *dropped = kerf_new0 (guint8, count);

  for (guint32 s = 0; s < n_groups; s++)
    n_duplicates += groups[s].count > 1 ? groups[s].count : 0;
  for (size_t i = 0; i < suspects.count; i++)
    {
      const Duplicates *group = &groups[group_of.items[i]];
      guint32 t = suspects.items[i];
      guint rank = t == group->first ? 0 : t == group->second ? 1 : 2;

      dropped[t] = group->count > 1
                   && rank >= count_needed (group, &rims[kerf_sets_find (sets, group_of.items[i])],
                                            n_duplicates < count);
    }
  return kerf_mender_drop (mender, dropped, KERF_FLAW_DUPLICATE);
}

static gboolean
is_balanced (const KerfMender *mender)
{
  for (size_t i = 0; i < mender->edges.count; i++)
    if (mender->edges.items[i].balance != 0)
      return FALSE;
  return TRUE;
}

/* Sheets turn as wholes, so that one bad edge cannot tear a seam through a sound surface. In the sets, 2s
 * stands for sheet s as it is and 2s + 1 for it turned; of each pair of sets, the one that turns less wins.
 */
void
kerf_mender_align_faces (KerfMender *mender)
{
  if (!kerf_mender_find_edges (mender) || is_balanced (mender))
    return;

  guint32 n_sheets, n_turned = 0, count = kerf_mender_count_triangles (mender);
  g_autofree guint32 *labels = kerf_mender_label_sheets (mender, &n_sheets);
  g_autofree guint32 *sets = kerf_sets_new (2 * n_sheets);
  g_autofree double *unturned_areas = kerf_new0 (double, 2 * (size_t) n_sheets);

  for (guint32 half = 0; half < 3 * count && !kerf_job_is_cancelled_at (mender->job, half); half++)
    if (kerf_mender_mate (mender, half) < half && kerf_mender_edge (mender, half)->balance != 0)
      {
        guint32 a = 2 * labels[half / 3], b = 2 * labels[kerf_mender_mate (mender, half) / 3];

        if (kerf_sets_find (sets, a) != kerf_sets_find (sets, b))
          {
            kerf_sets_join (sets, a, b + 1);
            kerf_sets_join (sets, a + 1, b);
          }
      }
  for (guint32 t = 0; t < count; t++)
    unturned_areas[kerf_sets_find (sets, 2 * labels[t])] += kerf_vec3_length (kerf_triangle_area_vector (
        kerf_mender_position (mender, 3 * t), kerf_mender_position (mender, 3 * t + 1),
        kerf_mender_position (mender, 3 * t + 2)));
  for (guint32 t = 0; t < count && !kerf_job_is_cancelled_at (mender->job, t); t++)
    {
      guint32 kept = kerf_sets_find (sets, 2 * labels[t]), turned = kerf_sets_find (sets, 2 * labels[t] + 1);

      if (unturned_areas[kept] != unturned_areas[turned] ? unturned_areas[kept] < unturned_areas[turned]
                                                         : turned < kept)
        {
          kerf_mender_flip (mender, t);
          kerf_mender_mark_triangle (mender, KERF_FLAW_FLIPPED, t);
          n_turned++;
        }
    }
  mender->report->counts[KERF_FLAW_FLIPPED] += n_turned;
  if (n_turned > 0)
    kerf_mender_forget_edges (mender);
}

static gboolean
is_flat (const Sheet *sheet, double thickness)
{
  return kerf_vec3_length (sheet->area_vector) > 0.5 * sheet->shell.area
         && fabs (sheet->shell.volume) <= thickness * sheet->shell.area;
}

static Sheet *
measure_sheets (const KerfMender *mender, const guint32 *labels, guint32 n_sheets)
{
  Sheet *sheets = kerf_new0 (Sheet, n_sheets);

  for (guint32 t = 0; t < kerf_mender_count_triangles (mender); t++)
    {
      Sheet *sheet = &sheets[labels[t]];

      sheet->area_vector =
          kerf_vec3_add (sheet->area_vector, kerf_mender_add_to_shell (mender, t, &sheet->shell));
      for (guint32 k = 0; k < 3; k++)
        sheet->has_free_edge |= kerf_mender_edge (mender, 3 * t + k)->uses == 1;
    }
  return sheets;
}

/* Takes the sheet off its @roots, which are chained, if it is one too many at each and leaves a surface. */
static gboolean
detach_fin (KerfMender *mender, guint32 first_root, const guint32 *roots, const guint32 *links)
{
  for (guint32 i = first_root; i != KERF_NONE; i = links[i])
    {
      const KerfEdge *edge = kerf_mender_edge (mender, roots[i]);

      if (edge->balance * kerf_mender_direction (mender, roots[i]) <= 0
          || edge->uses <= (guint32) ABS (edge->balance))
        return FALSE;
    }
  for (guint32 i = first_root; i != KERF_NONE; i = links[i])
    {
      kerf_mender_edge (mender, roots[i])->balance -= kerf_mender_direction (mender, roots[i]);
      kerf_mender_edge (mender, roots[i])->uses--;
    }
  return first_root != KERF_NONE;
}

/* A fin is a thin sheet rooted in edges that balance without it. An inner wall is one too. */
void
kerf_mender_drop_fins (KerfMender *mender)
{
  g_auto (KerfIndices) roots = { 0 };

  if (!kerf_mender_find_edges (mender) || is_balanced (mender))
    return;
  for (guint32 half = 0; half < mender->faces->corners.count; half++)
    if (kerf_mender_edge (mender, half)->uses > 2)
      kerf_array_push (&roots, half);
  if (roots.count == 0)
    return;

  guint32 n_sheets, count = kerf_mender_count_triangles (mender);
  g_autofree guint32 *labels = kerf_mender_label_sheets (mender, &n_sheets);
  g_autofree Sheet *sheets = measure_sheets (mender, labels, n_sheets);
  g_autofree guint32 *heads = kerf_new_indices (n_sheets);
  g_autofree guint32 *links = kerf_new (guint32, roots.count);
  g_autofree guint8 *is_fin = kerf_new0 (guint8, n_sheets);
  g_autofree guint8 *dropped = kerf_new (guint8, count);

  for (guint32 i = 0; i < roots.count; i++)
    {
      links[i] = heads[labels[roots.items[i] / 3]];
      heads[labels[roots.items[i] / 3]] = i;
    }

  /* Sheets that stand free go first, and flat walls second: a true face can look like either beside them. */
  for (int round = 0; round < 2; round++)
    for (guint32 s = 0; s < n_sheets; s++)
      {
        const Sheet *sheet = &sheets[s];
        gboolean suspect = round == 0 ? sheet->has_free_edge
                                            && (sheet->shell.n_triangles <= MAX_SCRAP_TRIANGLES
                                                || is_flat (sheet, mender->crack_width))
                                      : !sheet->has_free_edge && is_flat (sheet, mender->crack_width);

        if (suspect)
          is_fin[s] = detach_fin (mender, heads[s], roots.items, links);
      }
  for (guint32 t = 0; t < count; t++)
    dropped[t] = is_fin[labels[t]];
  kerf_mender_drop (mender, dropped, KERF_FLAW_STRAY);
}
