/* The cap's outline is exactly the kept facets' unmatched edges, so the piece closes whatever their
 * geometry. The cutter is laid flat to fill it, with its folds as creases. */
#include "cutter/cap-private.h"

#include "base/compare.h"
#include "planar/triangulate.h"

#include <stdlib.h>

/* Where a point of the outline lies on the cutter. */
typedef struct
{
  guint32 point, segment;
  double travel; /* exactly 0 on the fold where the segment starts */
  double z;
} Location;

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
  return k != KERF_NONE && fabs (kerf_profile_height (&cutter->segments[k], from)) <= cutter->tolerance
         && fabs (kerf_profile_height (&cutter->segments[k], to)) <= cutter->tolerance;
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

static Location
locate (const Cap *cap, guint32 index)
{
  const KerfCutter *cutter = cap->facets->cutter;
  KerfVec3 position = kerf_splice_position (&cap->facets->splice, cap->vertices.items[index]);
  KerfVec2 point = kerf_cutter_flatten (cutter, position);
  guint k, count = cutter->n_segments;

  kerf_cutter_find_nearest (cutter, point, KERF_CUTTER_MARGIN * cutter->tolerance, &k);
  if (k == KERF_NONE)
    kerf_cutter_find_nearest (cutter, point, INFINITY, &k);

  const KerfProfileSegment *segment = &cutter->segments[k];
  Location location = { index, k, kerf_profile_travel (segment, point),
                        kerf_cutter_get_z (cutter, position) };
  gboolean near_end = location.travel > segment->length / 2;
  guint neighbour = (near_end ? k + 1 : k + count - 1) % count;

  if (!cutter->is_ring && k == (near_end ? count - 1 : 0))
    return location;
  if (location.travel > 0 && location.travel < segment->length
      && fabs (kerf_profile_height (&cutter->segments[neighbour], point)) > cutter->tolerance)
    return location;
  return (Location){ index, near_end ? neighbour : k, 0, location.z };
}

/* An edge that stepped over a fold would shut out its crease, and let triangles cut the corner. It can
 * only do so by a hair, so its nearer end counts as on the fold. */
static void
stop_at_fold (const KerfCutter *cutter, Location *before, Location *after)
{
  if (after->segment == before->segment || after->segment != (before->segment + 1) % cutter->n_segments
      || after->travel == 0)
    return;

  Location *nearer =
      cutter->segments[before->segment].length - before->travel < after->travel ? before : after;

  nearer->segment = after->segment;
  nearer->travel = 0;
}

static int
compare_locations (const void *first, const void *second)
{
  const Location *a = first, *b = second;

  if (a->segment != b->segment)
    return KERF_COMPARE (a->segment, b->segment);
  return a->z != b->z ? KERF_COMPARE (a->z, b->z) : KERF_COMPARE (a->point, b->point);
}

/* Uses up @locations. */
static void
list_creases (Cap *cap, Location *locations)
{
  size_t count = 0;

  for (size_t p = 0; p < cap->vertices.count; p++)
    if (locations[p].travel == 0)
      locations[count++] = locations[p];
  qsort (locations, count, sizeof *locations, compare_locations);
  for (size_t i = 0; i < count; i++)
    {
      kerf_array_push (&cap->creases, locations[i].point);
      if (i + 1 == count || locations[i + 1].segment != locations[i].segment)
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
  g_autofree Location *locations = kerf_new (Location, cap->vertices.count);
  double near = -INFINITY, far = INFINITY;

  for (size_t p = 0; p < cap->vertices.count; p++)
    {
      locations[p] = locate (cap, p);
      near = MAX (near, locations[p].z);
      far = MIN (far, locations[p].z);
    }
  for (size_t i = 0; i < cap->edges.count; i++)
    {
      stop_at_fold (cutter, &locations[cap->edges.items[i].from], &locations[cap->edges.items[i].to]);
      stop_at_fold (cutter, &locations[cap->edges.items[i].to], &locations[cap->edges.items[i].from]);
    }
  for (size_t p = 0; p < cap->vertices.count; p++)
    {
      const KerfProfileSegment *segment = &cutter->segments[locations[p].segment];

      if (cutter->is_ring)
        points[p] = kerf_vec2_scale (
            kerf_vec2_lerp (segment->start, segment->end, locations[p].travel / segment->length),
            1 / (2 * near - far + cutter->tolerance - locations[p].z));
      else
        points[p] = kerf_vec2 (segment->arc + locations[p].travel, side * locations[p].z);
    }
  list_creases (cap, locations);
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
  guint segment;

  kerf_cutter_find_nearest (cutter, middle, 2 * cutter->tolerance, &segment);
  return segment == KERF_NONE
             ? 0
             : fmax (0, -side * kerf_vec3_dot (area_vector, kerf_cutter_get_normal (cutter, segment)));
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
  return n_kept + facets.splice.corners.count > 0 ? kerf_splice_build (&facets.splice, job) : NULL;
}
