/* The drill is the cutter with a ring for its profile. Capping everything inside the ring gives a plug for
 * each wall on the way. Only the plug at the drill's point is taken out. */
#include "cutter/drill.h"

#include "base/sets.h"
#include "cutter/cap-private.h"
#include "mesh/float32.h"
#include "planar/predicates-private.h"

#define N_SIDES 48

/* In tolerances. For a thinner drill the tolerance shrinks, to tell its sides apart. */
#define MIN_DIAMETER 2000

/* Of the axis through the surface. */
typedef struct
{
  double depth;
  gboolean enters;
  guint32 vertex; /* of the triangle there */
} Crossing;

typedef struct
{
  KerfFacets facets;
  guint32 *plugs; /* sets of vertices */
  KERF_ARRAY (Crossing) crossings;
} Drilling;

static void
drilling_clear (Drilling *drilling)
{
  kerf_facets_clear (&drilling->facets);
  g_free (drilling->plugs);
  g_free (drilling->crossings.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Drilling, drilling_clear)

static void
init_cutter (KerfCutter *cutter, KerfDrill drill, double tolerance)
{
  KerfVec3 along = kerf_vec3_perpendicular (drill.direction);
  KerfVec2 ring[N_SIDES];

  /* Its corners lie a little outside the circle, so that the hole has the circle's area. */
  double step = 2 * G_PI / N_SIDES, radius = drill.diameter / 2 * sqrt (step / sin (step));

  for (int i = 0; i < N_SIDES; i++)
    ring[i] = kerf_vec2 (radius * cos (i * step), radius * sin (i * step));
  kerf_cutter_init (cutter, (KerfPlane){ drill.point, kerf_vec3_cross (drill.direction, along) }, along, ring,
                    N_SIDES, TRUE, tolerance);
}

static void
join_triangle (Drilling *drilling, const guint32 vertices[3], double diameter)
{
  const KerfCutter *cutter = drilling->facets.cutter;
  KerfVec2 points[3];
  double depths[3], weights[3], total = 0, depth = 0;

  /* A line just beside the axis, since the axis itself so often runs through an edge. */
  KerfVec2 probe = kerf_vec2 (0.00137 * diameter, 0.00059 * diameter);

  for (int k = 0; k < 3; k++)
    {
      KerfVec3 position = kerf_splice_position (&drilling->facets.splice, vertices[k]);

      points[k] = kerf_vec2_sub (kerf_cutter_flatten (cutter, position), probe);
      depths[k] = kerf_cutter_get_z (cutter, position);
      kerf_sets_join (drilling->plugs, vertices[0], vertices[k]);
    }
  for (int k = 0; k < 3; k++)
    {
      weights[k] = kerf_orient2d (points[(k + 1) % 3], points[(k + 2) % 3], kerf_vec2 (0, 0));
      total += weights[k];
      depth += weights[k] * depths[k];
    }
  if (weights[0] * weights[1] > 0 && weights[1] * weights[2] > 0)
    kerf_array_push (&drilling->crossings, (Crossing){ depth / total, total < 0, vertices[0] });
}

static void
find_plugs (Drilling *drilling, double diameter, const KerfJob *job)
{
  KerfFacets *facets = &drilling->facets;
  KerfSplice *splice = &facets->splice;
  const KerfMesh *mesh = splice->mesh;
  double area;

  for (guint32 f = 0; f < facets->facets.count; f++)
    if (facets->facets.items[f].side == 0)
      facets->facets.items[f].side = 1;
  kerf_facets_keep (facets, 1, job);
  kerf_cap_facets (facets, -1, job, &area);

  drilling->plugs = kerf_sets_new (mesh->n_vertices + splice->vertices.count);
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (facets->sides[t] == 1)
      join_triangle (drilling, mesh->corners + 3 * t, diameter);
  for (size_t i = 0; i < splice->corners.count; i += 3)
    join_triangle (drilling, splice->corners.items + i, diameter);
  splice->corners.count = 0;
}

/* A bubble that lies wholly in the plug would be left afloat. */
static void
join_bubbles (Drilling *drilling, const Crossing *entry, double exit)
{
  const KerfFacets *facets = &drilling->facets;
  const KerfMesh *mesh = facets->splice.mesh;
  g_autofree guint8 *meets_ring = g_new0 (guint8, mesh->n_vertices + facets->splice.vertices.count);

  for (const KerfFacetEdge *edge = facets->edges.items; edge < facets->edges.items + facets->edges.count;
       edge++)
    if (facets->facets.items[edge->facet].side < 0)
      meets_ring[kerf_sets_find (drilling->plugs, edge->vertex)] = TRUE;
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (facets->sides[t] == 1)
      {
        guint32 vertex = mesh->corners[3 * t];
        double depth = kerf_cutter_get_z (facets->cutter, mesh->vertices[vertex]);

        if (depth > entry->depth && depth < exit && !meets_ring[kerf_sets_find (drilling->plugs, vertex)])
          kerf_sets_join (drilling->plugs, vertex, entry->vertex);
      }
}

/* Finds the root of the plug that the axis enters nearest to the drill's point. */
static gboolean
choose_plug (Drilling *drilling, guint32 *out_plug, GError **error)
{
  const Crossing *crossings = drilling->crossings.items, *entry = NULL;
  double exit = INFINITY;

  for (size_t i = 0; i < drilling->crossings.count; i++)
    if (crossings[i].enters && (entry == NULL || fabs (crossings[i].depth) < fabs (entry->depth)))
      entry = &crossings[i];
  if (entry == NULL)
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                      _ ("The hole misses the part. Move it onto the surface."));

  *out_plug = kerf_sets_find (drilling->plugs, entry->vertex);
  for (size_t i = 0; i < drilling->crossings.count; i++)
    if (!crossings[i].enters && kerf_sets_find (drilling->plugs, crossings[i].vertex) == *out_plug)
      exit = MIN (exit, crossings[i].depth);
  for (size_t i = 0; i < drilling->crossings.count; i++)
    if (crossings[i].enters && crossings[i].depth > exit
        && kerf_sets_find (drilling->plugs, crossings[i].vertex) == *out_plug)
      return kerf_fail (
          error, KERF_ERROR_IMPOSSIBLE,
          _ ("The hole would run along a wall and on through the next one. Move it, or make it smaller."));
  join_bubbles (drilling, entry, exit);
  *out_plug = kerf_sets_find (drilling->plugs, entry->vertex);
  return TRUE;
}

static void
drop_plug (Drilling *drilling, guint32 plug)
{
  KerfFacets *facets = &drilling->facets;
  const KerfMesh *mesh = facets->splice.mesh;

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    facets->splice.dropped[t] =
        facets->sides[t] == KERF_IN_FACETS
        || (facets->sides[t] == 1 && kerf_sets_find (drilling->plugs, mesh->corners[3 * t]) == plug);
  for (KerfFacet *facet = facets->facets.items; facet < facets->facets.items + facets->facets.count; facet++)
    if (kerf_sets_find (drilling->plugs, facets->edges.items[facet->edge].vertex) != plug)
      facet->side = -1;
}

KerfMesh *
kerf_mesh_drill (const KerfMesh *mesh, KerfDrill drill, const KerfJob *job, GError **error)
{
  double tolerance = kerf_box_epsilon (mesh->box), area;
  g_auto (KerfCutter) cutter = { 0 };
  g_auto (Drilling) drilling = { 0 };
  guint32 plug;

  if (!kerf_mesh_is_closed (mesh))
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_NOT_SOLID,
                   _ ("The part is not closed, so it cannot be drilled."));
      return NULL;
    }
  if (!(drill.diameter > 0 && drill.diameter <= KERF_MAX_JOINT_SIZE) || !kerf_vec3_is_finite (drill.point))
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_SETTING,
                   _ ("A hole needs a place, and a diameter above 0 and at most %g mm."),
                   KERF_MAX_JOINT_SIZE);
      return NULL;
    }

  init_cutter (&cutter, drill, MIN (tolerance, drill.diameter / MIN_DIAMETER));
  if (kerf_facets_init (&drilling.facets, mesh, &cutter, job))
    find_plugs (&drilling, drill.diameter, job);
  if (!kerf_job_check (job, error) || !choose_plug (&drilling, &plug, error))
    return NULL;
  drop_plug (&drilling, plug);
  kerf_facets_keep (&drilling.facets, -1, job);
  kerf_cap_facets (&drilling.facets, -1, job, &area);

  g_autoptr (KerfMesh) spliced = kerf_splice_build (&drilling.facets.splice, job);
  g_autoptr (KerfMesh) drilled = spliced != NULL ? kerf_mesh_round_to_float32 (spliced, job) : NULL;

  if (!kerf_job_check (job, error))
    return NULL;
  g_assert (drilled != NULL);
  if (!kerf_mesh_is_closed (drilled))
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
                   _ ("The hole would leave nothing of the part. Make it smaller."));
      return NULL;
    }
  return g_steal_pointer (&drilled);
}
