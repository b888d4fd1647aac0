/* The cap's outline is exactly the kept facets' unmatched edges, so the piece closes whatever their
 * geometry. The cutter is laid flat to fill it, with its folds as creases. */
#include "cutter/cap-private.h"

#include "base/compare.h"
#include "planar/triangulate.h"

#include <stdlib.h>

/* Where a point of the outline lies on the cutter. */
typedef struct
{
  guint32 point, stretch;
  double travel; /* exactly 0 on the fold where the stretch starts */
  double z;
} Place;

typedef struct
{
  KerfFacets *facets;
  guint32 *numbers;     /* for each vertex its point, from 1; 0 for none */
  KerfIndices vertices; /* for each point */
  KerfSegments edges;
  KerfIndices kept_edges, creases;
} Cap;

static void
cap_clear (Cap *cap)
{
  kerf_indices_clear (&cap->vertices);
  kerf_indices_clear (&cap->kept_edges);
  kerf_indices_clear (&cap->creases);
  g_free (cap->edges.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Cap, cap_clear)

static guint32
point_for (Cap *cap, guint32 vertex)
{
  if (cap->numbers[vertex] == 0)
    {
      kerf_array_push (&cap->vertices, vertex);
      cap->numbers[vertex] = cap->vertices.count;
    }
  return cap->numbers[vertex] - 1;
}

static gboolean
lies_on_cutter (const KerfCutter *cutter, KerfVec2 from, KerfVec2 to)
{
  guint k;

  kerf_cutter_find_nearest (cutter, kerf_vec2_lerp (from, to, 0.5), cutter->tolerance, &k);
  return k != KERF_NONE && fabs (kerf_stretch_height (&cutter->stretches[k], from)) <= cutter->tolerance
         && fabs (kerf_stretch_height (&cutter->stretches[k], to)) <= cutter->tolerance;
}

/* Besides the outline, the cap takes two kinds of edge from the surface. One is the bottom of a groove that
 * touches it, so that the groove's two sides come apart. The other belongs to a facet that lay on the
 * cutter, which may be any earlier joint's and must not share a triangle with another joint. */
static void
gather_outline (Cap *cap, int side, const KerfJob *job)
{
  const KerfFacetEdge *edges = cap->facets->edges.items;
  const KerfFacet *facets = cap->facets->facets.items;

  for (guint32 e = 0; e < cap->facets->edges.count && !kerf_job_is_cancelled_at (job, e); e++)
    {
      const KerfFacetEdge *edge = &edges[e], *next = &edges[edge->next];

      if (edge->twin == KERF_NONE)
        continue;

      int own = facets[edge->facet].side, other = facets[edges[edge->twin].facet].side;
      gboolean is_open = own == side && other != side;
      gboolean is_groove = own == side && other == side && e < edge->twin
                           && lies_on_cutter (cap->facets->cutter, edge->point, next->point);
      gboolean is_flush = own == 0 && (other == -side || (other == 0 && e < edge->twin));

      if (!is_open && !is_groove && !is_flush)
        continue;

      guint32 from = point_for (cap, next->vertex), to = point_for (cap, edge->vertex);

      if (is_open)
        kerf_array_push (&cap->edges, (KerfSegment){ from, to });
      else
        for (int i = 0; i < 3; i++)
          kerf_array_push (&cap->kept_edges, (guint32[]){ from, to, KERF_NONE }[i]);
    }
}

static Place
locate (const Cap *cap, guint32 index)
{
  const KerfCutter *cutter = cap->facets->cutter;
  KerfVec3 position = kerf_splice_position (&cap->facets->splice, cap->vertices.items[index]);
  KerfVec2 point = kerf_cutter_flatten (cutter, position);
  guint k, count = cutter->n_stretches;

  kerf_cutter_find_nearest (cutter, point, KERF_CUTTER_MARGIN * cutter->tolerance, &k);
  if (k == KERF_NONE)
    kerf_cutter_find_nearest (cutter, point, INFINITY, &k);

  const KerfProfileSegment *stretch = &cutter->stretches[k];
  Place place = { index, k, kerf_stretch_travel (stretch, point), kerf_cutter_get_z (cutter, position) };
  gboolean near_end = place.travel > stretch->length / 2;
  guint neighbour = (near_end ? k + 1 : k + count - 1) % count;

  if (!cutter->is_ring && k == (near_end ? count - 1 : 0))
    return place;
  if (place.travel > 0 && place.travel < stretch->length
      && fabs (kerf_stretch_height (&cutter->stretches[neighbour], point)) > cutter->tolerance)
    return place;
  return (Place){ index, near_end ? neighbour : k, 0, place.z };
}

/* An edge that stepped over a fold would shut out its crease, and let triangles cut the corner. It can
 * only do so by a hair, so its nearer end counts as on the fold. */
static void
stop_at_fold (const KerfCutter *cutter, Place *before, Place *after)
{
  if (after->stretch == before->stretch || after->stretch != (before->stretch + 1) % cutter->n_stretches
      || after->travel == 0)
    return;

  Place *nearer = cutter->stretches[before->stretch].length - before->travel < after->travel ? before : after;

  nearer->stretch = after->stretch;
  nearer->travel = 0;
}

static int
compare_places (const void *first, const void *second)
{
  const Place *a = first, *b = second;

  if (a->stretch != b->stretch)
    return KERF_COMPARE (a->stretch, b->stretch);
  return a->z != b->z ? KERF_COMPARE (a->z, b->z) : KERF_COMPARE (a->point, b->point);
}

/* Uses up @places. */
static void
list_creases (Cap *cap, Place *places)
{
  size_t count = 0;

  for (size_t p = 0; p < cap->vertices.count; p++)
    if (places[p].travel == 0)
      places[count++] = places[p];
  qsort (places, count, sizeof *places, compare_places);
  for (size_t i = 0; i < count; i++)
    {
      kerf_array_push (&cap->creases, places[i].point);
      if (i + 1 == count || places[i + 1].stretch != places[i].stretch)
        kerf_array_push (&cap->creases, KERF_NONE);
    }
  for (size_t i = 0; i < cap->kept_edges.count; i++)
    kerf_array_push (&cap->creases, cap->kept_edges.items[i]);
}

/* An open cutter unrolls. A ring is seen in perspective from inside one end, which keeps lines straight
 * and makes the tube a flat ring. Either way the cap's outside faces the viewer. */
static KerfVec2 *
lay_flat (Cap *cap, int side)
{
  const KerfCutter *cutter = cap->facets->cutter;
  KerfVec2 *points = kerf_new (KerfVec2, cap->vertices.count);
  g_autofree Place *places = kerf_new (Place, cap->vertices.count);
  double near = -INFINITY, far = INFINITY;

  for (size_t p = 0; p < cap->vertices.count; p++)
    {
      places[p] = locate (cap, p);
      near = MAX (near, places[p].z);
      far = MIN (far, places[p].z);
    }
  for (size_t i = 0; i < cap->edges.count; i++)
    {
      stop_at_fold (cutter, &places[cap->edges.items[i].from], &places[cap->edges.items[i].to]);
      stop_at_fold (cutter, &places[cap->edges.items[i].to], &places[cap->edges.items[i].from]);
    }
  for (size_t p = 0; p < cap->vertices.count; p++)
    {
      const KerfProfileSegment *stretch = &cutter->stretches[places[p].stretch];

      if (cutter->is_ring)
        points[p] = kerf_vec2_scale (
            kerf_vec2_lerp (stretch->start, stretch->end, places[p].travel / stretch->length),
            1 / (2 * near - far + cutter->tolerance - places[p].z));
      else
        points[p] = kerf_vec2 (stretch->arc + places[p].travel, side * places[p].z);
    }
  list_creases (cap, places);
  return points;
}

gboolean
kerf_cap_facets (KerfFacets *facets, int side, const KerfJob *job, double *out_area)
{
  KerfSplice *splice = &facets->splice;
  g_autofree guint32 *numbers = g_new0 (guint32, splice->mesh->n_vertices + splice->vertices.count);
  g_auto (Cap) cap = { facets, numbers };
  g_auto (KerfIndices) corners = { 0 };

  gather_outline (&cap, side, job);
  *out_area = 0;
  if (kerf_job_is_cancelled (job))
    return FALSE;

  g_autofree KerfVec2 *points = lay_flat (&cap, side);
  KerfOutline outline = { points,          cap.vertices.count, cap.edges.items,
                          cap.edges.count, cap.creases.items,  cap.creases.count };
  gboolean done = kerf_triangulate (&outline, job, &corners);

  g_assert (corners.count == 0 || cap.vertices.items != NULL);
  for (size_t i = 0; i < corners.count; i += 3)
    {
      const guint32 *at = corners.items + i, *vertices = cap.vertices.items;

      *out_area += kerf_vec2_cross (kerf_vec2_sub (points[at[1]], points[at[0]]),
                                    kerf_vec2_sub (points[at[2]], points[at[0]]))
                   / 2;
      kerf_splice_add_triangle (splice, vertices[at[0]], vertices[at[1]], vertices[at[2]]);
    }
  return done;
}

/* The area of a polygon around @middle if it lies on the cutter with material on @side, or else 0. */
static double
measure_if_flush (const KerfCutter *cutter, KerfVec2 middle, KerfVec3 area_vector, int side)
{
  guint stretch;

  kerf_cutter_find_nearest (cutter, middle, 2 * cutter->tolerance, &stretch);
  return stretch == KERF_NONE
             ? 0
             : fmax (0, -side * kerf_vec3_dot (area_vector, kerf_cutter_get_normal (cutter, stretch)));
}

double
kerf_cutter_measure_cap (const KerfCutter *cutter, const KerfMesh *piece, int side)
{
  double area = 0;

  for (guint32 t = 0; t < piece->n_triangles; t++)
    area += measure_if_flush (cutter, kerf_cutter_flatten (cutter, kerf_mesh_triangle_centre (piece, t)),
                              kerf_mesh_area_vector (piece, t), side);
  return area;
}

/* The area of the part's own faces that the cap replaces. */
static double
measure_flush_faces (const KerfFacets *facets, int side)
{
  double area = 0;

  for (guint32 facet = 0; facet < facets->facets.count; facet++)
    if (facets->facets.items[facet].side == 0)
      area += measure_if_flush (facets->cutter, kerf_facets_get_middle (facets, facet),
                                kerf_facets_get_area_vector (facets, facet), side);
  return area;
}

KerfMesh *
kerf_cutter_trim (const KerfCutter *cutter, const KerfMesh *mesh, int side, const KerfJob *job,
                  double *out_glue_area)
{
  int box_side = kerf_cutter_get_box_side (cutter, mesh->box);
  g_auto (KerfFacets) facets = { 0 };
  guint32 n_kept = 0;
  double cap_area;

  *out_glue_area = 0;
  if (box_side != 0)
    return box_side == side ? kerf_mesh_ref (mesh) : NULL;
  if (!kerf_facets_init (&facets, mesh, cutter, job) || !kerf_cap_facets (&facets, side, job, &cap_area))
    return NULL;
  kerf_facets_keep (&facets, side, job);
  if (kerf_job_is_cancelled (job))
    return NULL;
  *out_glue_area = MAX (0, cap_area - measure_flush_faces (&facets, side));

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      facets.splice.dropped[t] = facets.sides[t] != side;
      n_kept += facets.sides[t] == side;
    }
  if (n_kept == mesh->n_triangles)
    return kerf_mesh_ref (mesh);
  return n_kept + facets.splice.corners.count > 0 ? kerf_splice_finish (&facets.splice, job) : NULL;
}
