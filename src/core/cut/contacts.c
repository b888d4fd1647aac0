/* Which pieces face each other, over what area, and how they can part. */
#include "cut/cutting.h"
#include "cut/spans.h"

/* Of a cosine: a direction this near to a face's plane slides along it. */
#define SLIDING 1e-6

/* An edge of a face's rim, from its lesser x to its greater. */
typedef struct
{
  KerfVec2 left, right;
  int sign; /* 1 where the face lies under it, −1 where over */
} Slope;

typedef struct
{
  Slope *slopes[2];
  double area;
} Overlap;

typedef struct
{
  KerfCutting *cutting;
  const KerfJob *job;
} Search;

static inline double
height_at (const Slope *slope, double x)
{
  return slope->left.y
         + (slope->right.y - slope->left.y) * ((x - slope->left.x) / (slope->right.x - slope->left.x));
}

/* A face is the signed sum of the areas under its edges, so two faces share the signed sum of what each
 * two edges have under both. Edges that coincide need no special case. */
static void
add_shared_area (guint32 first, guint32 second, void *data)
{
  Overlap *overlap = data;
  const Slope *a = &overlap->slopes[0][first], *b = &overlap->slopes[1][second];
  double from = MAX (a->left.x, b->left.x), to = MIN (a->right.x, b->right.x);

  if (from >= to)
    return;

  double a_from = height_at (a, from), a_to = height_at (a, to);
  double start = a_from - height_at (b, from), end = a_to - height_at (b, to), peak = MAX (start, end);
  double excess = start * end < 0 ? peak * peak / fabs (start - end) : MAX (0, start + end);

  overlap->area += a->sign * b->sign * (to - from) * (a_from + a_to - excess) / 2;
}

static Slope *
list_slopes (const KerfCutting *cutting, const KerfFace *face, const KerfMate *mate, KerfSpans *spans)
{
  const KerfMesh *mesh = cutting->result->pieces[face->piece].mesh;
  Slope *slopes = kerf_new (Slope, face->rim.count);

  for (guint32 i = 0; i < face->rim.count; i++)
    {
      guint32 edge = face->rim.items[i];
      KerfVec2 from =
          kerf_vec2_sub (kerf_face_flatten (cutting, face, mesh->vertices[mesh->corners[edge]]), mate->low);
      KerfVec2 to = kerf_vec2_sub (
          kerf_face_flatten (cutting, face, mesh->vertices[mesh->corners[kerf_edge_next (edge)]]), mate->low);

      slopes[i] = from.x < to.x ? (Slope){ from, to, -face->side } : (Slope){ to, from, face->side };
      if (from.x != to.x && slopes[i].right.x > 0 && slopes[i].left.x < mate->high.x - mate->low.x)
        kerf_array_push (spans, (KerfSpan){ slopes[i].left.x, slopes[i].right.x, i });
    }
  return slopes;
}

static void
add_mate (guint32 below, guint32 above, void *data)
{
  const Search *search = data;
  KerfCutting *cutting = search->cutting;
  const KerfFace *a = &cutting->faces.items[below], *b = &cutting->faces.items[above];
  KerfMate mate = { below, above, .low = { MAX (a->low.x, b->low.x), MAX (a->low.y, b->low.y) },
                    .high = { MIN (a->high.x, b->high.x), MIN (a->high.y, b->high.y) } };

  if (mate.low.x >= mate.high.x || mate.low.y >= mate.high.y)
    return;

  g_auto (KerfSpans) firsts = { 0 }, seconds = { 0 };
  Overlap overlap = { { list_slopes (cutting, a, &mate, &firsts),
                        list_slopes (cutting, b, &mate, &seconds) } };

  kerf_spans_pair (&firsts, &seconds, search->job, add_shared_area, &overlap);
  g_free (overlap.slopes[0]);
  g_free (overlap.slopes[1]);
  mate.area = overlap.area;
  if (mate.area
      > KERF_CUTTER_MARGIN * cutting->cutters[a->cut].tolerance * kerf_vec2_distance (mate.low, mate.high))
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
compare_mates (const void *first, const void *second, void *data)
{
  const KerfMate *a = first, *b = second;
  const KerfFace *faces = data;

  if (faces[a->below].cut != faces[b->below].cut)
    return compare (faces[a->below].cut, faces[b->below].cut);
  if (faces[a->below].piece != faces[b->below].piece)
    return compare (faces[a->below].piece, faces[b->below].piece);
  return compare (faces[a->above].piece, faces[b->above].piece);
}

static void
find_mates (KerfCutting *cutting, const KerfJob *job)
{
  KerfFace *faces = cutting->faces.items;
  guint32 count = cutting->faces.count;
  g_autofree guint32 *order = kerf_new (guint32, count);
  g_auto (KerfSpans) belows = { 0 }, aboves = { 0 };

  for (guint32 f = 0; f < count; f++)
    order[f] = f;
  g_qsort_with_data (order, count, sizeof *order, compare_faces, faces);
  for (guint32 i = 0; i < count; i++)
    {
      const KerfFace *face = &faces[order[i]];

      kerf_array_push (face->side < 0 ? &belows : &aboves, (KerfSpan){ face->low.x, face->high.x, order[i] });
      if (i + 1 < count && compare_faces (&order[i], &order[i + 1], faces) == 0)
        continue;
      kerf_spans_pair (&belows, &aboves, job, add_mate, &(Search){ cutting, job });
      belows.count = aboves.count = 0;
    }
  g_qsort_with_data (cutting->mates.items, cutting->mates.count, sizeof (KerfMate), compare_mates, faces);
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

      if (m == 0 || compare_mates (mate - 1, mate, faces) != 0)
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
