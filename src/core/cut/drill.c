/* The drill is the cutter with a ring for its profile. Inside the ring the surface falls into patches,
 * one for each time that the tube enters or leaves material. Only those of one wall are dropped. */
#include "cut/drill.h"

#include "base/sets.h"
#include "cut/cap.h"
#include "mesh/finish.h"

#define N_SIDES 48

/* In tolerances. For a thinner drill the tolerance shrinks, to tell its sides apart. */
#define LEAST_DIAMETER 2000

typedef struct
{
  double from, to; /* depths along the drill */
  double shadow;   /* area seen along the drill, positive where it enters */
  gboolean is_dropped;
} Patch;

typedef struct
{
  double depth;
  gboolean enters;
  guint32 patch;
} Crossing;

/* Its members are the mesh's triangles, then the facets. */
typedef struct
{
  KerfFacets facets;
  guint32 *patch_of; /* for each member; KERF_NONE outside the ring */
  Patch *patches;
  guint32 n_patches;
  KERF_ARRAY (Crossing) crossings; /* of the axis */
} Bore;

static void
bore_clear (Bore *bore)
{
  kerf_facets_clear (&bore->facets);
  g_free (bore->patch_of);
  g_free (bore->patches);
  g_free (bore->crossings.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Bore, bore_clear)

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

static gboolean
is_inside (const KerfFacets *facets, guint32 member)
{
  guint32 n_triangles = facets->splice.mesh->n_triangles;

  return member < n_triangles ? facets->sides[member] == 1
                              : facets->facets.items[member - n_triangles].side >= 0;
}

static void
find_patches (Bore *bore)
{
  const KerfFacets *facets = &bore->facets;
  const KerfMesh *mesh = facets->splice.mesh;
  guint32 n_triangles = mesh->n_triangles, n_members = n_triangles + facets->facets.count;
  guint32 *sets = bore->patch_of = kerf_sets_new (n_members);

  for (guint32 member = 0; member < n_members; member++)
    if (is_inside (facets, member))
      {
        guint32 triangle =
            member < n_triangles ? member : facets->facets.items[member - n_triangles].triangle;

        /* Only an uncut triangle has neighbours that are no facets. */
        for (guint32 edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
          if (is_inside (facets, mesh->twins[edge] / 3))
            kerf_sets_join (sets, member, mesh->twins[edge] / 3);
      }
  for (const KerfFacetEdge *edge = facets->edges.items; edge < facets->edges.items + facets->edges.count;
       edge++)
    if (edge->twin != KERF_NONE)
      {
        guint32 own = n_triangles + edge->facet, other = n_triangles + facets->edges.items[edge->twin].facet;

        if (is_inside (facets, own) && is_inside (facets, other))
          kerf_sets_join (sets, own, other);
      }

  for (guint32 member = 0; member < n_members; member++)
    sets[member] = !is_inside (facets, member) ? KERF_NONE
                   : sets[member] == member    ? bore->n_patches++
                                               : sets[sets[member]];
}

static void
measure_triangle (Bore *bore, guint32 patch, const guint32 vertices[3], double diameter)
{
  const KerfCutter *cutter = bore->facets.cutter;
  Patch *measures = &bore->patches[patch];
  KerfVec2 points[3];
  double depths[3], shares[3], total = 0, depth = 0;

  /* A line just beside the axis, since the axis itself so often runs through an edge. */
  KerfVec2 probe = kerf_vec2 (0.00137 * diameter, 0.00059 * diameter);

  for (int k = 0; k < 3; k++)
    {
      KerfVec3 position = kerf_splice_position (&bore->facets.splice, vertices[k]);

      points[k] = kerf_vec2_sub (kerf_cutter_flatten (cutter, position), probe);
      depths[k] = kerf_cutter_get_z (cutter, position);
      measures->from = MIN (measures->from, depths[k]);
      measures->to = MAX (measures->to, depths[k]);
    }
  for (int k = 0; k < 3; k++)
    {
      shares[k] = kerf_vec2_cross (points[(k + 1) % 3], points[(k + 2) % 3]);
      total += shares[k];
      depth += shares[k] * depths[k];
    }
  measures->shadow -= total / 2;
  if (shares[0] * shares[1] > 0 && shares[1] * shares[2] > 0)
    kerf_array_push (&bore->crossings, (Crossing){ depth / total, total < 0, patch });
}

static void
measure_patches (Bore *bore, double diameter)
{
  const KerfFacets *facets = &bore->facets;
  const KerfFacetEdge *edges = facets->edges.items;
  const KerfMesh *mesh = facets->splice.mesh;

  bore->patches = kerf_new (Patch, bore->n_patches);
  for (guint32 p = 0; p < bore->n_patches; p++)
    bore->patches[p] = (Patch){ INFINITY, -INFINITY };
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (bore->patch_of[t] != KERF_NONE)
      measure_triangle (bore, bore->patch_of[t], mesh->corners + 3 * t, diameter);
  for (guint32 f = 0; f < facets->facets.count; f++)
    {
      guint32 first = facets->facets.items[f].edge, patch = bore->patch_of[mesh->n_triangles + f];

      for (guint32 e = edges[first].next; patch != KERF_NONE && edges[e].next != first; e = edges[e].next)
        measure_triangle (bore, patch,
                          (guint32[]){ edges[first].vertex, edges[e].vertex, edges[edges[e].next].vertex },
                          diameter);
    }
}

/* From where the axis enters, drops patches in order of depth until the whole tube is out in the open. */
static gboolean
choose_patches (Bore *bore, double diameter, GError **error)
{
  const Crossing *entry = NULL;

  for (size_t i = 0; i < bore->crossings.count; i++)
    if (bore->crossings.items[i].enters
        && (entry == NULL || fabs (bore->crossings.items[i].depth) < fabs (entry->depth)))
      entry = &bore->crossings.items[i];
  if (entry == NULL)
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                      _("The hole misses the part. Move it onto the surface."));

  double start = bore->patches[entry->patch].from, shadow = 0, exit = entry->depth;
  guint n_walls = 0;

  for (Patch *next = &bore->patches[entry->patch]; next != NULL;)
    {
      next->is_dropped = TRUE;
      shadow += next->shadow;
      for (size_t i = 0; i < bore->crossings.count; i++)
        if (&bore->patches[bore->crossings.items[i].patch] == next && !bore->crossings.items[i].enters
            && exit == entry->depth)
          exit = bore->crossings.items[i].depth;

      /* Once through, only a side wall that was grazed on the way is still to be opened. */
      double limit = fabs (shadow) > 1e-3 * diameter * diameter ? INFINITY : exit;

      next = NULL;
      for (Patch *patch = bore->patches; patch < bore->patches + bore->n_patches; patch++)
        if (!patch->is_dropped && patch->from >= start && patch->from < (next != NULL ? next->from : limit))
          next = patch;
    }

  for (size_t i = 0; i < bore->crossings.count; i++)
    n_walls += bore->patches[bore->crossings.items[i].patch].is_dropped && bore->crossings.items[i].enters;
  if (n_walls > 1 || fabs (shadow) > 1e-3 * diameter * diameter)
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        _("The hole would run along a wall and on through the next one. Move it, or make it smaller."));
  return TRUE;
}

KerfMesh *
kerf_mesh_drill (const KerfMesh *mesh, KerfDrill drill, const KerfJob *job, GError **error)
{
  double tolerance = kerf_box_rounding (mesh->box), area;
  g_auto (KerfCutter) cutter = { 0 };
  g_auto (Bore) bore = { 0 };

  if (!kerf_mesh_is_closed (mesh))
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_NOT_SOLID,
                   _("The part is not closed, so it cannot be drilled."));
      return NULL;
    }
  if (!(drill.diameter > 0 && drill.diameter <= KERF_MAX_JOINT_SIZE) || !kerf_vec3_is_finite (drill.point))
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_SETTING,
                   _("A hole needs a place, and a diameter above 0 and at most %g mm."),
                      KERF_MAX_JOINT_SIZE);
      return NULL;
    }

  init_cutter (&cutter, drill, MIN (tolerance, drill.diameter / LEAST_DIAMETER));
  if (!kerf_facets_init (&bore.facets, mesh, &cutter, job) && !kerf_job_check (job, error))
    return NULL;
  find_patches (&bore);
  measure_patches (&bore, drill.diameter);
  if (!choose_patches (&bore, drill.diameter, error))
    return NULL;

  for (guint32 member = 0; member < mesh->n_triangles + bore.facets.facets.count; member++)
    {
      gboolean goes = bore.patch_of[member] != KERF_NONE && bore.patches[bore.patch_of[member]].is_dropped;

      if (member < mesh->n_triangles)
        bore.facets.splice.dropped[member] = goes || bore.facets.sides[member] == KERF_IN_FACETS;
      else
        bore.facets.facets.items[member - mesh->n_triangles].side = goes ? 1 : -1;
    }
  if (!kerf_cap_facets (&bore.facets, -1, job, &area) && !kerf_job_check (job, error))
    return NULL;

  g_autoptr (KerfMesh) spliced = kerf_splice_finish (&bore.facets.splice);
  g_autoptr (KerfMesh) drilled = kerf_mesh_finish (spliced);

  if (!kerf_mesh_is_closed (drilled))
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
                   _("The hole would leave nothing of the part. Make it smaller."));
      return NULL;
    }
  return g_steal_pointer (&drilled);
}
