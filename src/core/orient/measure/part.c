#include "orient/measure/part.h"

#include "base/error.h"
#include "base/parallel.h"
#include "mesh/builder.h"
#include "mesh/cluster-private.h"
#include "mesh/hull-private.h"
#include "mesh/measure.h"
#include "orient/measure/pose.h"
#include "query/bvh.h"

/* The hull of a fine mesh is that of its farthest vertex in each of 6 × SECTORS² directions. */
#define SECTORS 48

/* About how many points on the whole surface are asked whether they lie against another solid. */
#define CONTACT_SAMPLES 40000

/* Millimetres. Solids this close are built as one. */
#define TOUCHING 0.01

/* The fraction of the size by which a vertex of the proxy may move: a third of the rays' spacing. */
#define MAX_PROXY_SHIFT (1.0 / 300)
#define MAX_PROXY_CHANGE 5e-4      /* of volume or area; more means that thin walls have closed up */
#define MIN_PROXY_TRIANGLES 100000 /* a smaller mesh is quick enough as it is */
#define N_PROXY_ATTEMPTS 3

#define SAME_SIDE 0.06     /* degrees */
#define REVERSIBLE_FLATS 6 /* the largest are also tried facing up, where they are as smooth */
#define FIT_TOLERANCE 5e-7 /* half of KERF_FIT_TOLERANCE, so that what fits here can be packed */

typedef struct
{
  KerfPart *part;
  const KerfBvh *bvh; /* NULL for a single solid */
} FacetTask;

static void
merge_solids (KerfPart *part, const KerfPartSolid *solids, guint n_solids)
{
  g_autofree const KerfMesh **meshes = kerf_new (const KerfMesh *, n_solids);
  guint count = 0;

  for (guint i = 0; i < n_solids; i++)
    if (solids[i].nozzle == 0)
      {
        meshes[count++] = solids[i].mesh;
        part->second_material += solids[i].mesh->n_triangles;
      }
  for (guint i = 0; i < n_solids; i++)
    if (solids[i].nozzle != 0)
      meshes[count++] = solids[i].mesh;
  part->mesh = n_solids == 1 ? kerf_mesh_ref (meshes[0]) : kerf_mesh_merge (meshes, n_solids);
}

/* The fraction of @triangle that faces the air, from points spread over it by the golden ratio. */
static double
exposed_fraction (const FacetTask *task, guint32 triangle, KerfVec3 normal, double area)
{
  const KerfMesh *mesh = task->part->mesh;
  guint n_samples = 1 + (guint) (CONTACT_SAMPLES * area / task->part->area), n_exposed = 0;

  for (guint i = 0; i < n_samples; i++)
    {
      KerfVec3 far =
          kerf_vec3_lerp (kerf_mesh_corner (mesh, triangle, 1), kerf_mesh_corner (mesh, triangle, 2),
                          fmod (0.5 + i * 0.6180339887498949, 1));
      KerfVec3 point =
          kerf_vec3_lerp (kerf_mesh_corner (mesh, triangle, 0), far, sqrt ((i + 0.5) / n_samples));

      n_exposed += kerf_bvh_winding (task->bvh, kerf_vec3_step (point, normal, TOUCHING)) <= 0;
    }
  return (double) n_exposed / n_samples;
}

static void
describe_facets (size_t begin, size_t end, void *data)
{
  const FacetTask *task = data;

  for (size_t t = begin; t < end; t++)
    {
      KerfVec3 vector = kerf_mesh_area_vector (task->part->mesh, t), normal = kerf_vec3_normalize (vector);
      double area = kerf_vec3_length (vector);

      if (task->bvh != NULL)
        area *= exposed_fraction (task, t, normal, area);
      task->part->facets[t] = (KerfPartFacet){ .normal = { normal.x, normal.y, normal.z }, .area = area };
    }
}

static void
find_facets (KerfPart *part, gboolean several_solids, const KerfJob *job)
{
  KerfJob indexing = kerf_job_stage (job, 0, 0.3), describing = kerf_job_stage (job, 0.3, 1);
  FacetTask task = { .part = part, .bvh = several_solids ? kerf_mesh_get_bvh (part->mesh, &indexing) : NULL };

  part->facets = kerf_new (KerfPartFacet, part->mesh->n_triangles);
  kerf_parallel_for (part->mesh->n_triangles, 2048, &describing, describe_facets, &task);
}

/* Keeps the farthest vertex of each sector, which at a sharp corner is the corner itself. */
static void
thin_vertices (KerfPart *part)
{
  const KerfMesh *mesh = part->mesh;
  g_autofree guint32 *farthest = kerf_new_indices (6 * SECTORS * SECTORS);
  g_autofree double *squares = kerf_new0 (double, 6 * SECTORS * SECTORS);

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      KerfVec3 away = kerf_vec3_sub (mesh->vertices[v], part->centroid);
      double square = kerf_vec3_dot (away, away);
      guint32 sector = square > 0 ? kerf_direction_find_cell (away, SECTORS) : 0;

      if (square > squares[sector])
        {
          squares[sector] = square;
          farthest[sector] = v;
        }
    }

  part->corners = kerf_new (KerfVec3, 6 * SECTORS * SECTORS);
  for (guint32 sector = 0; sector < 6 * SECTORS * SECTORS; sector++)
    if (farthest[sector] != KERF_NONE)
      part->corners[part->n_corners++] = mesh->vertices[farthest[sector]];

  /* A sector's diagonal, at half the size from the centroid, on both sides of the part. */
  part->corner_slack = part->size * 2 * G_SQRT2 / SECTORS;
}

static void
add_side (KerfPart *part, const KerfFlat *flat, double sign)
{
  KerfVec3 up = kerf_vec3_scale (flat->normal, sign);

  for (guint i = 0; i < part->n_sides; i++)
    if (kerf_directions_are_within (part->sides[i], up, SAME_SIDE))
      return;
  if (flat->area >= KERF_MIN_FLAT_FRACTION * part->area)
    part->sides[part->n_sides++] = up;
}

/* Needs the flats of the surface and of @hull, which is NULL for a part with no volume. */
static void
find_sides (KerfPart *part, const KerfMesh *hull)
{
  KerfFlat hull_flats[KERF_PART_MAX_FLATS];
  guint n_hull_flats = hull != NULL ? kerf_mesh_find_flats (hull, NULL, hull_flats, KERF_PART_MAX_FLATS) : 0;

  for (guint i = 0; i < part->n_flats; i++)
    add_side (part, &part->flats[i], -1);
  for (guint i = 0; i < n_hull_flats; i++)
    add_side (part, &hull_flats[i], -1);
  for (guint i = 0; i < MIN (part->n_flats, REVERSIBLE_FLATS); i++)
    add_side (part, &part->flats[i], 1);
}

static void
find_hull (KerfPart *part, const KerfJob *job)
{
  if (part->mesh->n_vertices > 6 * SECTORS * SECTORS)
    thin_vertices (part);
  else
    {
      part->n_corners = part->mesh->n_vertices;
      part->corners = kerf_copy (KerfVec3, part->mesh->vertices, part->n_corners);
    }

  g_autoptr (KerfMesh) hull = kerf_convex_hull (part->corners, part->n_corners, job);

  find_sides (part, hull);
  if (hull == NULL)
    return;
  g_free (part->corners);
  part->n_corners = hull->n_vertices;
  part->corners = kerf_copy (KerfVec3, hull->vertices, hull->n_vertices);
}

/* NULL unless at least half of the triangles go. Lists the others in @sources. */
static KerfMesh *
decimate (const KerfMesh *mesh, double cell, KerfIndices *sources, const KerfJob *job)
{
  g_auto (KerfClusters) clusters = kerf_clusters_new (mesh);
  g_auto (KerfBuilder) builder = { 0 };

  kerf_clusters_merge (&clusters, mesh, cell, job);
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      const guint32 *corners = mesh->corners + 3 * t;

      kerf_builder_add_triangle (&builder, clusters.roots[corners[0]], clusters.roots[corners[1]],
                                 clusters.roots[corners[2]]);
      if (builder.corners.count > 3 * sources->count)
        kerf_array_push (sources, t);
      if (sources->count > mesh->n_triangles / 2 || kerf_job_is_cancelled_at (job, t))
        return NULL;
    }
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    kerf_builder_add_vertex (&builder, mesh->vertices[v]);
  return kerf_builder_build (&builder);
}

/* A long sliver costs a span for each row of rays, though hardly any ray meets it. Collapsing the edges that
 * are far shorter than the rays are apart removes most slivers, and keeps the surface closed. */
static void
find_proxy (KerfPart *part, const KerfJob *job)
{
  for (int i = 0; i < N_PROXY_ATTEMPTS && part->mesh->n_triangles >= MIN_PROXY_TRIANGLES; i++)
    {
      g_auto (KerfIndices) sources = { 0 };
      g_autoptr (KerfMesh) proxy =
          decimate (part->mesh, ldexp (MAX_PROXY_SHIFT * part->size / sqrt (3), -i), &sources, job);

      if (proxy == NULL)
        break;

      KerfMeasures measures = kerf_mesh_measure (proxy);

      if (fabs (fabs (measures.volume) - part->volume) <= MAX_PROXY_CHANGE * part->volume
          && fabs (measures.area - part->area) <= MAX_PROXY_CHANGE * part->area)
        {
          part->proxy = g_steal_pointer (&proxy);
          part->proxy_sources = g_steal_pointer (&sources.items);
          return;
        }
    }
  part->proxy = kerf_mesh_ref (part->mesh);
}

static void
measure_whole (KerfPart *part)
{
  KerfMeasures measures = kerf_mesh_measure (part->mesh);
  gboolean is_inside = kerf_box_contains (part->mesh->box, (KerfBox){ measures.centroid, measures.centroid });

  /* An open surface has no volume to speak of, and its centroid may lie anywhere. */
  part->volume = fabs (measures.volume);
  part->area = measures.area;
  part->centroid = is_inside ? measures.centroid : kerf_box_centre (part->mesh->box);
  for (guint32 v = 0; v < part->mesh->n_vertices; v++)
    part->size = fmax (part->size, 2 * kerf_vec3_distance (part->mesh->vertices[v], part->centroid));
}

KerfPart *
kerf_part_new (const KerfPartSolid *solids, guint n_solids, const KerfJob *job, GError **error)
{
  g_autoptr (KerfPart) part = g_new0 (KerfPart, 1);
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure);

  job = &guarded;
  merge_solids (part, solids, n_solids);
  measure_whole (part);
  if (!(part->area > 0))
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_NOT_SOLID, _ ("The part has no surface to turn."));
      return NULL;
    }

  find_facets (part, n_solids > 1, job);
  part->n_flats = kerf_mesh_find_flats (part->mesh, job, part->flats, KERF_PART_MAX_FLATS);
  if (!kerf_job_is_cancelled (job))
    find_hull (part, job);
  if (!kerf_job_is_cancelled (job))
    find_proxy (part, job);
  return kerf_job_check (job, error) ? g_steal_pointer (&part) : NULL;
}

void
kerf_part_free (KerfPart *part)
{
  kerf_mesh_unref (part->mesh);
  g_free (part->facets);
  g_clear_pointer (&part->proxy, kerf_mesh_unref);
  g_free (part->proxy_sources);
  g_free (part->corners);
  g_free (part);
}

static KerfBox
measure_points (const KerfVec3 *points, guint32 n_points, const KerfTransform *rotation)
{
  KerfBox box = kerf_box_empty ();

  for (guint32 i = 0; i < n_points; i++)
    box = kerf_box_include (box, kerf_transform_direction (rotation, points[i]));
  return box;
}

KerfBox
kerf_part_estimate_box (const KerfPart *part, const KerfTransform *rotation)
{
  return measure_points (part->corners, part->n_corners, rotation);
}

/* By how much @box exceeds @max_size along its tightest axis. */
static double
measure_excess (KerfBox box, KerfVec3 max_size)
{
  KerfVec3 excess = kerf_vec3_sub (kerf_box_size (box), kerf_vec3_scale (max_size, 1 + FIT_TOLERANCE));

  return fmax (excess.x, fmax (excess.y, excess.z));
}

gboolean
kerf_part_fits (const KerfPart *part, const KerfTransform *rotation, KerfVec3 max_size)
{
  if (part->size <= fmin (max_size.x, fmin (max_size.y, max_size.z)))
    return TRUE;

  double excess = measure_excess (kerf_part_estimate_box (part, rotation), max_size);

  if (excess <= 0 && excess > -part->corner_slack)
    excess =
        measure_excess (measure_points (part->mesh->vertices, part->mesh->n_vertices, rotation), max_size);
  return excess <= 0;
}

KerfVec3
kerf_part_snap_up (const KerfPart *part, KerfVec3 up)
{
  KerfVec3 snapped = up;

  for (guint i = part->n_sides; i-- > 0;)
    {
      if (kerf_directions_are_within (part->sides[i], up, SAME_SIDE))
        return part->sides[i];
      if (kerf_directions_are_within (part->sides[i], up, KERF_SNAP_ANGLE))
        snapped = part->sides[i];
    }
  return snapped;
}
