/* Which pieces lie against each other, over what area, and how they can part. The islands on one segment
 * of a cut are paired across the gap by their bounds. Their overlaps add up to a mate for each two joint
 * faces, and the mates to a contact for each two pieces. */
#include "base/box-tree.h"
#include "base/compare.h"
#include "base/sets.h"
#include "cut/cutting-private.h"
#include "cut/overlap-private.h"

/* Of a cosine: a direction this near to a face's plane slides along it. */
#define SLIDING 1e-6

/* An island whose rim is this many times longer than another's may have very many such mates. */
#define FAR_LONGER 16

typedef struct
{
  guint face;
  const KerfIsland *island;
  KerfBoxTree triangles; /* built when first needed */
} FaceIsland;

typedef KERF_ARRAY (KerfBorder) Borders;

static KerfBorder
get_border (const KerfCutting *cutting, const KerfJointFace *face, guint32 edge)
{
  const KerfMesh *mesh = cutting->result->pieces[face->piece].mesh;
  KerfVec2 from = kerf_face_flatten (cutting, face, mesh->vertices[mesh->corners[edge]]);
  KerfVec2 to = kerf_face_flatten (cutting, face, mesh->vertices[mesh->corners[kerf_edge_next (edge)]]);

  return face->side > 0 ? (KerfBorder){ from, to } : (KerfBorder){ to, from };
}

static void
build_tree (const KerfCutting *cutting, FaceIsland *own)
{
  const KerfJointFace *face = &cutting->faces.items[own->face];

  for (size_t i = 0; i < own->island->n_triangles; i++)
    {
      guint32 triangle = face->island_triangles.items[own->island->first_triangle + i];
      KerfRect bounds = kerf_rect_empty ();

      for (guint32 k = 0; k < 3; k++)
        bounds = kerf_rect_include (bounds, get_border (cutting, face, 3 * triangle + k).from);
      kerf_box_tree_add (&own->triangles, kerf_rect_to_box (bounds), triangle);
    }
  kerf_box_tree_build (&own->triangles);
}

/* A figure that is the island wherever @other is: its rim, or its triangles there if those are fewer. */
static Borders
list_borders (const KerfCutting *cutting, FaceIsland *own, const KerfIsland *other)
{
  const KerfJointFace *face = &cutting->faces.items[own->face];
  gboolean by_triangles = own->island->count > FAR_LONGER * other->count;
  g_auto (KerfIndices) near = { 0 };
  Borders borders = { 0 };

  if (by_triangles)
    {
      if (own->triangles.boxes.count == 0)
        build_tree (cutting, own);
      kerf_box_tree_list (&own->triangles, kerf_rect_to_box (other->bounds), &near);
      by_triangles = 3 * near.count < own->island->count;
    }
  for (size_t i = 0; i < (by_triangles ? 3 * near.count : own->island->count); i++)
    kerf_array_push (&borders, get_border (cutting, face,
                                           by_triangles ? 3 * near.items[i / 3] + i % 3
                                                        : face->rim.items[own->island->first + i]));
  return borders;
}

/* Adds a mate for what two islands have in common. Those of the same two faces are merged afterwards. */
static void
add_mate (KerfCutting *cutting, FaceIsland *below, FaceIsland *above)
{
  const KerfIsland *a = below->island, *b = above->island;
  KerfMate mate = {
    .below = below->face,
    .above = above->face,
    .bounds = { { MAX (a->bounds.min.x, b->bounds.min.x), MAX (a->bounds.min.y, b->bounds.min.y) },
                { MIN (a->bounds.max.x, b->bounds.max.x), MIN (a->bounds.max.y, b->bounds.max.y) } }
  };

  if (mate.bounds.min.x >= mate.bounds.max.x || mate.bounds.min.y >= mate.bounds.max.y)
    return;

  Borders firsts = list_borders (cutting, below, b), seconds = list_borders (cutting, above, a);
  double tolerance = cutting->cutters[cutting->faces.items[below->face].cut].tolerance;

  mate.area = kerf_measure_overlap (firsts.items, firsts.count, seconds.items, seconds.count, cutting->job);
  g_free (firsts.items);
  g_free (seconds.items);
  if (mate.area > KERF_CUTTER_MARGIN * tolerance * kerf_rect_diagonal (mate.bounds))
    kerf_array_push (&cutting->mates, mate);
}

static int
compare_faces (const void *first, const void *second, void *data)
{
  const KerfJointFace *faces = data, *a = &faces[*(const guint32 *) first],
                      *b = &faces[*(const guint32 *) second];

  return a->cut != b->cut ? KERF_COMPARE (a->cut, b->cut) : KERF_COMPARE (a->segment, b->segment);
}

static int
compare_contacts (const KerfMate *a, const KerfMate *b, const KerfJointFace *faces)
{
  if (faces[a->below].cut != faces[b->below].cut)
    return KERF_COMPARE (faces[a->below].cut, faces[b->below].cut);
  if (faces[a->below].piece != faces[b->below].piece)
    return KERF_COMPARE (faces[a->below].piece, faces[b->below].piece);
  return KERF_COMPARE (faces[a->above].piece, faces[b->above].piece);
}

static int
compare_mates (const void *first, const void *second, void *data)
{
  const KerfMate *a = first, *b = second;
  const KerfJointFace *faces = data;
  int order = compare_contacts (a, b, faces);

  return order != 0 ? order : KERF_COMPARE (faces[a->below].segment, faces[b->below].segment);
}

static void
merge_mates (KerfCutting *cutting)
{
  KerfMate *mates = cutting->mates.items;
  size_t count = 0;

  g_qsort_with_data (mates, cutting->mates.count, sizeof *mates, compare_mates, cutting->faces.items);
  for (size_t m = 0; m < cutting->mates.count; m++)
    if (count > 0 && mates[count - 1].below == mates[m].below && mates[count - 1].above == mates[m].above)
      {
        KerfMate *kept = &mates[count - 1];

        kept->area += mates[m].area;
        kept->bounds = kerf_rect_union (kept->bounds, mates[m].bounds);
      }
    else
      mates[count++] = mates[m];
  cutting->mates.count = count;
}

/* @group lists the @count faces that lie on one segment. */
static void
mate_faces (KerfCutting *cutting, const guint32 *group, guint32 count)
{
  const KerfJointFace *faces = cutting->faces.items;
  KERF_ARRAY (FaceIsland) islands = { 0 };
  g_auto (KerfBoxTree) aboves = { 0 };
  g_auto (KerfIndices) near = { 0 };

  for (const guint32 *f = group; f < group + count; f++)
    for (size_t i = 0; i < faces[*f].islands.count; i++)
      {
        const KerfIsland *island = &faces[*f].islands.items[i];

        if (faces[*f].side > 0)
          kerf_box_tree_add (&aboves, kerf_rect_to_box (island->bounds), islands.count);
        kerf_array_push (&islands, (FaceIsland){ *f, island });
      }
  kerf_box_tree_build (&aboves);
  for (size_t s = 0; s < islands.count; s++)
    {
      FaceIsland *below = &islands.items[s];

      if (faces[below->face].side > 0)
        continue;
      kerf_box_tree_list (&aboves, kerf_rect_to_box (below->island->bounds), &near);
      for (size_t i = 0; i < near.count && !kerf_job_is_cancelled (cutting->job); i++)
        add_mate (cutting, below, &islands.items[near.items[i]]);
    }
  for (size_t s = 0; s < islands.count; s++)
    kerf_box_tree_clear (&islands.items[s].triangles);
  g_free (islands.items);
}

static void
find_mates (KerfCutting *cutting)
{
  KerfJointFace *faces = cutting->faces.items;
  guint32 count = cutting->faces.count;
  g_autofree guint32 *order = kerf_sets_new (count);

  g_qsort_with_data (order, count, sizeof *order, compare_faces, faces);
  for (guint32 first = 0, end = 1; end <= count; end++)
    if (end == count || compare_faces (&order[first], &order[end], faces) != 0)
      {
        mate_faces (cutting, order + first, end - first);
        first = end;
      }
  merge_mates (cutting);
}

/* Returns how many there are, with @direction added unless it is among them or @capacity is used up. */
static guint
add_direction (KerfVec3 *directions, guint count, guint capacity, KerfVec3 direction)
{
  for (guint i = 0; i < count; i++)
    if (kerf_vec3_distance (directions[i], direction) < SLIDING)
      return count;
  if (count < capacity)
    directions[count++] = direction;
  return count;
}

void
kerf_cutting_find_contacts (KerfCutting *cutting)
{
  KerfCutResult *result = cutting->result;
  KerfJointFace *faces = cutting->faces.items;

  find_mates (cutting);
  result->contacts = kerf_new (KerfContact, cutting->mates.count);
  for (size_t m = 0; m < cutting->mates.count; m++)
    {
      KerfMate *mate = &cutting->mates.items[m];
      const KerfJointFace *face = &faces[mate->below];
      const KerfCutter *cutter = &cutting->cutters[face->cut];

      if (m == 0 || compare_contacts (mate - 1, mate, faces) != 0)
        result->contacts[result->n_contacts++] = (KerfContact){ .cut = face->cut,
                                                                .below = face->piece,
                                                                .above = faces[mate->above].piece,
                                                                .normal = cutter->y,
                                                                .sweep = cutter->z };
      mate->contact = result->n_contacts - 1;

      KerfContact *contact = &result->contacts[mate->contact];

      contact->area += mate->area;
      contact->centre =
          kerf_vec3_lerp (contact->centre, kerf_face_lift (cutting, face, kerf_rect_centre (mate->bounds), 0),
                          mate->area / contact->area);
      contact->n_normals = add_direction (contact->normals, contact->n_normals, KERF_MAX_CONTACT_NORMALS,
                                          kerf_cutter_get_normal (cutter, face->segment));
    }
}

gboolean
kerf_contact_allows (const KerfContact *contact, KerfVec3 direction)
{
  for (guint i = 0; i < contact->n_normals; i++)
    if (kerf_vec3_dot (direction, contact->normals[i]) < -SLIDING)
      return FALSE;
  return contact->n_dowels == 0 || kerf_vec3_dot (direction, contact->normal) > 1 - SLIDING;
}

guint
kerf_contact_list_directions (const KerfContact *contact, KerfVec3 directions[KERF_MAX_CONTACT_DIRECTIONS])
{
  KerfVec3 along = kerf_vec3_cross (contact->normal, contact->sweep);
  KerfVec3 tries[] = { contact->normal, contact->sweep, kerf_vec3_scale (contact->sweep, -1), along,
                       kerf_vec3_scale (along, -1) };
  guint count = 0;

  for (guint i = 0; i < G_N_ELEMENTS (tries) + contact->n_normals; i++)
    {
      KerfVec3 direction = i < G_N_ELEMENTS (tries) ? tries[i] : contact->normals[i - G_N_ELEMENTS (tries)];

      if (kerf_contact_allows (contact, direction))
        count = add_direction (directions, count, KERF_MAX_CONTACT_DIRECTIONS, direction);
    }
  return count;
}
