/* Which pieces face each other, over what area, and how they can part. */
#include "cut/boxes.h"
#include "cut/cutting.h"
#include "cut/overlap.h"

/* Of a cosine: a direction this near to a face's plane slides along it. */
#define SLIDING 1e-6

typedef struct
{
  guint face;
  const KerfIsland *island;
} Site;

typedef struct
{
  KerfCutting *cutting;
  const KerfJob *job;
  KERF_ARRAY (Site) sites;
} Search;

static KerfBorder *
list_borders (const KerfCutting *cutting, Site site)
{
  const KerfFace *face = &cutting->faces.items[site.face];
  const KerfMesh *mesh = cutting->result->pieces[face->piece].mesh;
  KerfBorder *borders = kerf_new (KerfBorder, site.island->count);

  for (size_t i = 0; i < site.island->count; i++)
    {
      guint32 edge = face->rim.items[site.island->first + i];
      KerfVec2 from = kerf_face_flatten (cutting, face, mesh->vertices[mesh->corners[edge]]);
      KerfVec2 to = kerf_face_flatten (cutting, face, mesh->vertices[mesh->corners[kerf_edge_next (edge)]]);

      borders[i] = face->side > 0 ? (KerfBorder){ from, to } : (KerfBorder){ to, from };
    }
  return borders;
}

/* Adds a mate for what two islands share. Those of the same two faces are merged afterwards. */
static void
add_mate (guint32 first, guint32 second, void *data)
{
  const Search *search = data;
  KerfCutting *cutting = search->cutting;
  Site below = search->sites.items[first], above = search->sites.items[second];
  const KerfIsland *a = below.island, *b = above.island;
  KerfMate mate = { below.face, above.face, .low = { MAX (a->low.x, b->low.x), MAX (a->low.y, b->low.y) },
                    .high = { MIN (a->high.x, b->high.x), MIN (a->high.y, b->high.y) } };

  if (mate.low.x >= mate.high.x || mate.low.y >= mate.high.y)
    return;

  g_autofree KerfBorder *firsts = list_borders (cutting, below), *seconds = list_borders (cutting, above);
  double tolerance = cutting->cutters[cutting->faces.items[below.face].cut].tolerance;

  mate.area = kerf_measure_overlap (firsts, a->count, seconds, b->count, search->job);
  if (mate.area > KERF_CUTTER_MARGIN * tolerance * kerf_vec2_distance (mate.low, mate.high))
    kerf_array_push (&cutting->mates, mate);
}

static int
compare (guint a, guint b)
{
  return (a > b) - (a < b);
}

static int
compare_faces (const void *first, const void *second, void *data)
{
  const KerfFace *faces = data, *a = &faces[*(const guint32 *) first], *b = &faces[*(const guint32 *) second];

  return a->cut != b->cut ? compare (a->cut, b->cut) : compare (a->stretch, b->stretch);
}

static int
compare_contacts (const KerfMate *a, const KerfMate *b, const KerfFace *faces)
{
  if (faces[a->below].cut != faces[b->below].cut)
    return compare (faces[a->below].cut, faces[b->below].cut);
  if (faces[a->below].piece != faces[b->below].piece)
    return compare (faces[a->below].piece, faces[b->below].piece);
  return compare (faces[a->above].piece, faces[b->above].piece);
}

static int
compare_mates (const void *first, const void *second, void *data)
{
  const KerfMate *a = first, *b = second;
  const KerfFace *faces = data;
  int order = compare_contacts (a, b, faces);

  return order != 0 ? order : compare (faces[a->below].stretch, faces[b->below].stretch);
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
        kerf_bounds_widen (&kept->low, &kept->high, mates[m].low);
        kerf_bounds_widen (&kept->low, &kept->high, mates[m].high);
      }
    else
      mates[count++] = mates[m];
  cutting->mates.count = count;
}

static void
add_sites (Search *search, guint f, KerfItemBoxes *boxes)
{
  const KerfFace *face = &search->cutting->faces.items[f];

  for (size_t i = 0; i < face->islands.count; i++)
    {
      const KerfIsland *island = &face->islands.items[i];
      KerfBox box = { kerf_vec3 (island->low.x, island->low.y, 0),
                      kerf_vec3 (island->high.x, island->high.y, 0) };

      kerf_array_push (boxes, (KerfItemBox){ box, search->sites.count });
      kerf_array_push (&search->sites, (Site){ f, island });
    }
}

static void
find_mates (KerfCutting *cutting, const KerfJob *job)
{
  KerfFace *faces = cutting->faces.items;
  guint32 count = cutting->faces.count;
  g_autofree guint32 *order = kerf_new (guint32, count);
  g_auto (KerfItemBoxes) belows = { 0 }, aboves = { 0 };
  Search search = { cutting, job };

  for (guint32 f = 0; f < count; f++)
    order[f] = f;
  g_qsort_with_data (order, count, sizeof *order, compare_faces, faces);
  for (guint32 i = 0; i < count; i++)
    {
      add_sites (&search, order[i], faces[order[i]].side < 0 ? &belows : &aboves);
      if (i + 1 < count && compare_faces (&order[i], &order[i + 1], faces) == 0)
        continue;
      kerf_item_boxes_pair (&belows, &aboves, job, add_mate, &search);
      belows.count = aboves.count = search.sites.count = 0;
    }
  g_free (search.sites.items);
  merge_mates (cutting);
}

/* Returns how many there are, with @direction added unless it is among them or there is no room. */
static guint
add_direction (KerfVec3 *directions, guint count, guint room, KerfVec3 direction)
{
  for (guint i = 0; i < count; i++)
    if (kerf_vec3_distance (directions[i], direction) < SLIDING)
      return count;
  if (count < room)
    directions[count++] = direction;
  return count;
}

void
kerf_cutting_find_contacts (KerfCutting *cutting, const KerfJob *job)
{
  KerfCutResult *result = cutting->result;
  KerfFace *faces = cutting->faces.items;

  find_mates (cutting, job);
  result->contacts = kerf_new (KerfContact, cutting->mates.count);
  for (size_t m = 0; m < cutting->mates.count; m++)
    {
      KerfMate *mate = &cutting->mates.items[m];
      const KerfFace *face = &faces[mate->below];
      const KerfCutter *cutter = &cutting->cutters[face->cut];

      if (m == 0 || compare_contacts (mate - 1, mate, faces) != 0)
        result->contacts[result->n_contacts++] =
            (KerfContact){ face->cut, face->piece, faces[mate->above].piece, .normal = cutter->y,
                           .sweep = cutter->z };
      mate->contact = result->n_contacts - 1;

      KerfContact *contact = &result->contacts[mate->contact];

      contact->area += mate->area;
      contact->centre = kerf_vec3_lerp (
          contact->centre, kerf_face_lift (cutting, face, kerf_vec2_lerp (mate->low, mate->high, 0.5), 0),
          mate->area / contact->area);
      contact->n_normals = add_direction (contact->normals, contact->n_normals, KERF_MAX_CONTACT_NORMALS,
                                          kerf_cutter_get_normal (cutter, face->stretch));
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
