/* Two pieces are the same if they come from the same body, lie on the same sides of the planes that both
 * steps have, and are alone among such pieces in overlapping each other. A plane that was moved, or
 * turned by less than 45°, is still the same plane. A separated shell is a piece with no planes, which
 * is also known by its share of the parent's area. Where that leaves any doubt, there is no match. */
#include "history/kerf-origin.h"

#include "base/box-tree.h"
#include "cut/kerf-step-cut.h"
#include "import/kerf-step-import.h"
#include "solid/kerf-step-separate.h"

#include <string.h>

/* Intersection over union of two boxes. Pieces that hardly changed are paired first, since their boxes may
 * well hold each other's. Slight overlaps come from joints, and tell nothing. */
static const double MIN_OVERLAPS[] = { 0.9, 1e-3 };

/* A plane that was not moved differs by rounding alone: in the cosine between the normals, and in mm. */
#define SAME_COSINE (1 - 1e-12)
#define SAME_DISTANCE 1e-6

/* Relative. Moving, turning, mirroring and scaling evenly change a shell's share by rounding alone. */
#define SAME_SHARE 1e-6

/* Of 45°, raised so that a turn by exactly that much never counts as less through rounding. */
#define MIN_COSINE (G_SQRT2 / 2 + 1e-9)

static void
origin_clear (gpointer data)
{
  KerfOrigin *origin = data;

  g_free (origin->name);
  g_free (origin->sides);
}

GArray *
kerf_origins_new (void)
{
  GArray *origins = g_array_new (FALSE, FALSE, sizeof (KerfOrigin));

  g_array_set_clear_func (origins, origin_clear);
  return origins;
}

void
kerf_origin_serialize (KerfRecord *record, void *value)
{
  KerfOrigin *origin = value;

  kerf_record_id (record, "id", &origin->id);
  kerf_record_id (record, "parent", &origin->parent);
  kerf_record_text (record, "name", &origin->name);
  kerf_record_text (record, "sides", &origin->sides);
  if (origin->name == NULL)
    kerf_record_reject (record, "name");
  if (origin->sides == NULL)
    return;
  kerf_record_vec3 (record, "min", &origin->box.min);
  kerf_record_vec3 (record, "max", &origin->box.max);
  if (origin->share > 0 || kerf_record_is_reading (record))
    kerf_record_number (record, "share", &origin->share);
}

static void
set_box (KerfOrigin *origin, KerfBox box, KerfBox whole)
{
  for (int axis = 0; axis < 3; axis++)
    {
      double size = MAX (kerf_box_size (whole).at[axis], kerf_box_epsilon (whole));

      origin->box.min.at[axis] = (box.min.at[axis] - whole.min.at[axis]) / size;
      origin->box.max.at[axis] = (box.max.at[axis] - whole.min.at[axis]) / size;
    }
}

static void
describe_piece (KerfOrigin *origin, const KerfPiece *piece, guint n_cuts, KerfBox whole)
{
  origin->sides = g_new0 (char, n_cuts + 1);
  for (guint c = 0; c < n_cuts; c++)
    origin->sides[c] = "-0+"[piece->sides[c] + 1];
  set_box (origin, piece->mesh->box, whole);
}

static void
describe_shell (KerfOrigin *origin, const KerfBody *shell, const KerfBody *parent)
{
  origin->sides = g_strdup ("");
  origin->share = parent->measures.area > 0 ? shell->measures.area / parent->measures.area : 0;
  set_box (origin, shell->mesh->box, parent->mesh->box);
}

void
kerf_stage_list_origins (const KerfStage *stage, const KerfStage *before, GArray *origins)
{
  if (before == NULL || stage->n_made == 0 || stage->step->kind == &kerf_step_import_kind)
    return;

  const KerfStepCutReport *report = stage->step->kind == &kerf_step_cut_kind ? stage->report : NULL;
  g_autoptr (GHashTable) parents = kerf_bodies_index (before->bodies);
  g_autoptr (GHashTable) pieces = g_hash_table_new (g_int64_hash, g_int64_equal);

  for (guint p = 0; report != NULL && p < report->result->n_pieces; p++)
    g_hash_table_insert (pieces, &report->pieces[p], &report->result->pieces[p]);
  for (guint i = 0; i < stage->bodies->len; i++)
    {
      const KerfBody *body = stage->bodies->pdata[i];

      if (kerf_body_id_get_serial (body->id) != stage->serial)
        continue;

      const KerfBody *parent = g_hash_table_lookup (parents, &body->parent);
      const KerfPiece *piece = g_hash_table_lookup (pieces, &body->id);
      KerfOrigin origin = { .id = body->id, .parent = body->parent, .name = g_strdup (body->name) };

      if (report != NULL && piece != NULL)
        describe_piece (&origin, piece, report->result->n_cuts, parent->mesh->box);
      else if (stage->step->kind == &kerf_step_separate_kind)
        describe_shell (&origin, body, parent);
      g_array_append_val (origins, origin);
    }
}

/* A plane that both steps have. */
typedef struct
{
  guint indices[2]; /* in the old step and in the new */
  gboolean is_reversed;
} CommonPlane;

static KerfPlane
get_plane (const GArray *cuts, guint index)
{
  KerfPlane plane = g_array_index (cuts, KerfCut, index).plane;

  return (KerfPlane){ plane.point, kerf_vec3_normalize (plane.normal) };
}

static gboolean
coincide (KerfPlane a, KerfPlane b)
{
  return fabs (kerf_vec3_dot (a.normal, b.normal)) > SAME_COSINE
         && fabs (kerf_plane_distance (a, b.point)) < SAME_DISTANCE;
}

static void
add_if_alike (GArray *common, const GArray *before, guint old_index, const GArray *after, guint new_index)
{
  double cosine = kerf_vec3_dot (get_plane (before, old_index).normal, get_plane (after, new_index).normal);

  if (fabs (cosine) > MIN_COSINE)
    g_array_append_vals (common,
                         &(CommonPlane){ .indices = { old_index, new_index }, .is_reversed = cosine < 0 }, 1);
}

/* Planes that stayed, and then the others in their order, unless some were added or removed. */
static void
find_common_planes (const GArray *before, const GArray *after, GArray *common)
{
  g_autofree gboolean *is_taken = kerf_new0 (gboolean, after->len);
  g_auto (KerfIndices) changed = { 0 };

  for (guint i = 0; i < before->len; i++)
    {
      guint k = 0;

      while (k < after->len && (is_taken[k] || !coincide (get_plane (before, i), get_plane (after, k))))
        k++;
      if (k == after->len)
        {
          kerf_array_push (&changed, i);
          continue;
        }
      is_taken[k] = TRUE;
      add_if_alike (common, before, i, after, k);
    }
  for (guint k = 0, next = 0; before->len == after->len && next < changed.count; k++)
    if (!is_taken[k])
      add_if_alike (common, before, changed.items[next++], after, k);
}

/* The old and the new bodies that only their boxes can tell apart. */
typedef struct
{
  KerfIndices members[2];
} Bucket;

static void
bucket_free (gpointer data)
{
  g_autofree Bucket *bucket = data;

  kerf_indices_clear (&bucket->members[0]);
  kerf_indices_clear (&bucket->members[1]);
}

static char *
dup_bucket_key (const KerfOrigin *origin, const GArray *planes, int version)
{
  GString *name = g_string_new (NULL);
  size_t n_sides = origin->sides != NULL ? strlen (origin->sides) : 0;

  g_string_printf (name, "%" G_GUINT64_FORMAT " ", origin->parent);
  for (guint i = 0; i < planes->len && origin->sides != NULL; i++)
    {
      const CommonPlane *plane = &g_array_index (planes, CommonPlane, i);
      char side = plane->indices[version] < n_sides ? origin->sides[plane->indices[version]] : '?';

      if (version == 1 && plane->is_reversed && side != '0')
        side = side == '+' ? '-' : '+';
      g_string_append_c (name, side);
    }
  return g_string_free (name, FALSE);
}

static double
measure_volume (KerfBox box)
{
  KerfVec3 size = kerf_vec3_max (kerf_vec3_sub (box.max, box.min), kerf_vec3 (0, 0, 0));

  return size.x * size.y * size.z;
}

static double
measure_overlap (KerfBox a, KerfBox b)
{
  double both = measure_volume (kerf_box_intersection (a, b));

  return both > 0 ? both / (measure_volume (a) + measure_volume (b) - both) : 0;
}

typedef struct
{
  const KerfOrigin *origins[2];
  KerfBodyId *matches; /* for each old one */
  gboolean *is_taken;  /* for each new one */
} Matching;

/* Pairs those that are left and overlap each other alone by more than @least. */
static void
pair_pieces (Matching *matching, const Bucket *bucket, double least)
{
  const KerfIndices *olds = &bucket->members[0], *news = &bucket->members[1];
  g_autofree guint *n_claims = kerf_new0 (guint, news->count);
  g_autofree guint32 *choices = kerf_new_indices (olds->count);
  g_auto (KerfIndices) near = { 0 };
  g_auto (KerfBoxTree) tree = { 0 };

  for (guint32 k = 0; k < news->count; k++)
    if (!matching->is_taken[news->items[k]])
      kerf_box_tree_add (&tree, matching->origins[1][news->items[k]].box, k);
  kerf_box_tree_build (&tree);

  for (size_t i = 0; i < olds->count; i++)
    {
      KerfBox box = matching->origins[0][olds->items[i]].box;
      guint n_choices = 0;

      if (matching->matches[olds->items[i]] != 0)
        continue;
      kerf_box_tree_list (&tree, box, &near);
      for (size_t k = 0; k < near.count; k++)
        if (measure_overlap (box, matching->origins[1][news->items[near.items[k]]].box) > least)
          {
            n_claims[near.items[k]]++;
            choices[i] = n_choices++ == 0 ? near.items[k] : KERF_NONE;
          }
    }

  for (size_t i = 0; i < olds->count; i++)
    if (choices[i] != KERF_NONE && n_claims[choices[i]] == 1)
      {
        matching->matches[olds->items[i]] = matching->origins[1][news->items[choices[i]]].id;
        matching->is_taken[news->items[choices[i]]] = TRUE;
      }
}

static gboolean
have_same_share (const KerfOrigin *a, const KerfOrigin *b)
{
  return fabs (a->share - b->share) < SAME_SHARE * a->share;
}

/* The index of the only one of @members that has the share of @origin, or KERF_NONE. */
static guint32
find_by_share (const KerfOrigin *origin, const KerfOrigin *origins, const KerfIndices *members)
{
  guint32 found = KERF_NONE;

  for (size_t i = 0; i < members->count; i++)
    if (have_same_share (origin, &origins[members->items[i]]))
      {
        if (found != KERF_NONE)
          return KERF_NONE;
        found = members->items[i];
      }
  return found;
}

/* A turned parent moves its shells to other boxes. A shell that its share and its box take for different ones
 * has no match. */
static void
pair_shells (Matching *matching, const Bucket *bucket)
{
  const KerfIndices *olds = &bucket->members[0], *news = &bucket->members[1];

  for (size_t i = 0; i < olds->count; i++)
    {
      const KerfOrigin *shell = &matching->origins[0][olds->items[i]];
      KerfBodyId *match = &matching->matches[olds->items[i]];
      guint32 alike = shell->share > 0 ? find_by_share (shell, matching->origins[1], news) : KERF_NONE;

      if (alike == KERF_NONE || *match == matching->origins[1][alike].id)
        continue;
      if (*match == 0 && !matching->is_taken[alike]
          && find_by_share (shell, matching->origins[0], olds) != KERF_NONE)
        *match = matching->origins[1][alike].id;
      else
        *match = 0;
    }
}

/* Copies and pins have no boxes, and so count as unchanged while their number is. */
static gboolean
is_unchanged (const Matching *matching, const Bucket *bucket)
{
  const KerfIndices *olds = &bucket->members[0], *news = &bucket->members[1];

  if (olds->count != news->count)
    return FALSE;
  for (size_t i = 0; i < olds->count; i++)
    {
      const KerfOrigin *a = &matching->origins[0][olds->items[i]], *b = &matching->origins[1][news->items[i]];

      if (a->sides != NULL
          && (kerf_vec3_distance (a->box.min, b->box.min) > SAME_DISTANCE
              || kerf_vec3_distance (a->box.max, b->box.max) > SAME_DISTANCE
              || (a->share > 0 && !have_same_share (a, b))))
        return FALSE;
    }
  return TRUE;
}

static void
match_bucket (gpointer name, gpointer value, gpointer data)
{
  const Bucket *bucket = value;
  const KerfIndices *olds = &bucket->members[0], *news = &bucket->members[1];
  Matching *matching = data;

  if (olds->count == 0 || news->count == 0)
    return;
  if (is_unchanged (matching, bucket))
    for (size_t i = 0; i < olds->count; i++)
      matching->matches[olds->items[i]] = matching->origins[1][news->items[i]].id;
  else if (matching->origins[0][olds->items[0]].sides != NULL)
    {
      for (size_t i = 0; i < G_N_ELEMENTS (MIN_OVERLAPS); i++)
        pair_pieces (matching, bucket, MIN_OVERLAPS[i]);
      pair_shells (matching, bucket);
    }
}

KerfBodyId *
kerf_origins_match (const KerfStep *old_step, const GArray *old_origins, const KerfStep *new_step,
                    const GArray *new_origins)
{
  g_autoptr (GArray) planes = g_array_new (FALSE, FALSE, sizeof (CommonPlane));
  g_autoptr (GHashTable) buckets = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, bucket_free);
  g_autofree gboolean *is_taken = kerf_new0 (gboolean, new_origins->len);
  Matching matching = { .origins = { (const KerfOrigin *) old_origins->data,
                                     (const KerfOrigin *) new_origins->data },
                        .matches = kerf_new0 (KerfBodyId, old_origins->len),
                        .is_taken = is_taken };

  if (old_step->kind == &kerf_step_cut_kind && new_step->kind == &kerf_step_cut_kind)
    find_common_planes (((const KerfStepCut *) old_step)->cuts, ((const KerfStepCut *) new_step)->cuts,
                        planes);
  for (int version = 0; version < 2; version++)
    for (guint32 i = 0; i < (version == 0 ? old_origins : new_origins)->len; i++)
      {
        g_autofree char *name = dup_bucket_key (&matching.origins[version][i], planes, version);
        Bucket *bucket = g_hash_table_lookup (buckets, name);

        if (bucket == NULL)
          {
            bucket = g_new0 (Bucket, 1);
            g_hash_table_insert (buckets, g_steal_pointer (&name), bucket);
          }
        kerf_array_push (&bucket->members[version], i);
      }
  g_hash_table_foreach (buckets, match_bucket, &matching);
  return matching.matches;
}
