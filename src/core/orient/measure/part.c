#include "orient/measure/part.h"

#include "base/error.h"
#include "base/parallel.h"
#include "mesh/hull-private.h"
#include "mesh/measure.h"
#include "query/bvh.h"

/* The hull of a fine mesh is that of its farthest vertex in each of 6 × SECTORS² directions. */
#define SECTORS 48

/* About how many points on the whole surface are asked whether they lie against another solid. */
#define CONTACT_SAMPLES 40000

/* Millimetres. Solids this close are built as one. */
#define TOUCHING 0.01

/* The share of the size by which a vertex may slide along the surface for the rays: a third of their spacing.
 */
#define TARGET_REACH (1.0 / 300)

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

/* The share of @triangle that faces the air, from points spread over it by the golden ratio. */
static double
exposed_share (const FacetTask *task, guint32 triangle, KerfVec3 normal, double area)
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
        area *= exposed_share (task, t, normal, area);
      task->part->facets[t] = (KerfFlatFace){ { normal.x, normal.y, normal.z }, area };
    }
}

static void
find_facets (KerfPart *part, gboolean several_solids, const KerfJob *job)
{
  KerfJob indexing = kerf_job_stage (job, 0, 0.3), describing = kerf_job_stage (job, 0.3, 1);
  g_autoptr (KerfBvh) bvh = several_solids ? kerf_bvh_new (part->mesh, &indexing) : NULL;
  FacetTask task = { part, bvh };

  part->facets = kerf_new (KerfFlatFace, part->mesh->n_triangles);
  kerf_parallel_for (part->mesh->n_triangles, 2048, &describing, describe_facets, &task);
}

/* Keeps the farthest vertex of each sector, which at a sharp corner is the corner itself. */
static void
thin_vertices (KerfPart *part)
{
  const KerfMesh *mesh = part->mesh;
  g_autofree guint32 *farthest = kerf_new_indices (6 * SECTORS * SECTORS);
  g_autofree double *reach = kerf_new0 (double, 6 * SECTORS * SECTORS);

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      KerfVec3 away = kerf_vec3_sub (mesh->vertices[v], part->centroid);
      double square = kerf_vec3_dot (away, away);
      guint32 sector = square > 0 ? kerf_direction_find_cell (away, SECTORS) : 0;

      if (square > reach[sector])
        {
          reach[sector] = square;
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

  if (hull == NULL)
    return;
  g_free (part->corners);
  part->n_corners = hull->n_vertices;
  part->corners = kerf_copy (KerfVec3, hull->vertices, hull->n_vertices);
  part->n_hull_flats = kerf_mesh_find_flats (hull, NULL, part->hull_flats, KERF_PART_MAX_FLATS);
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
    kerf_target_init (&part->target, part->mesh, TARGET_REACH * part->size, job);
  return kerf_job_check (job, error) ? g_steal_pointer (&part) : NULL;
}

void
kerf_part_free (KerfPart *part)
{
  kerf_mesh_unref (part->mesh);
  g_free (part->facets);
  kerf_target_clear (&part->target);
  g_free (part->corners);
  g_free (part);
}

/* By how much the points exceed @room along its tightest axis. */
static double
measure_excess (const KerfVec3 *points, guint32 n_points, const KerfTransform *rotation, KerfVec3 room)
{
  KerfBox box = kerf_box_empty ();

  for (guint32 i = 0; i < n_points; i++)
    box = kerf_box_include (box, kerf_transform_direction (rotation, points[i]));

  /* A part that is as large as the room but for rounding fits. */
  KerfVec3 excess = kerf_vec3_sub (kerf_box_size (box), kerf_vec3_scale (room, 1 + 5e-7));

  return fmax (excess.x, fmax (excess.y, excess.z));
}

gboolean
kerf_part_fits (const KerfPart *part, const KerfTransform *rotation, KerfVec3 room)
{
  if (part->size <= fmin (room.x, fmin (room.y, room.z)))
    return TRUE;

  double excess = measure_excess (part->corners, part->n_corners, rotation, room);

  if (excess <= 0 && excess > -part->corner_slack)
    excess = measure_excess (part->mesh->vertices, part->mesh->n_vertices, rotation, room);
  return excess <= 0;
}
