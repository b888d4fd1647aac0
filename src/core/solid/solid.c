/* Mending and the Booleans are one operation with different rules for the winding number. Subtracting adds
 * the tools inside out, and an intersection of n solids is where the number reaches n.
 *
 * The work is done on a grid of integers whose step is that of float32 at the largest coordinate, so whatever
 * is clean on the grid is clean in a file. The arrangement is exact, but its new points must be rounded to
 * the grid, and that can make triangles cross again. So each result is searched, and united again until the
 * search finds nothing; before each round, the corners that offend attract what lies near them, from ever
 * farther. */
#include "solid/solid.h"

#include "mesh/measure.h"
#include "mesh/mesh-private.h"
#include "query/shells.h"
#include "solid/arrangement-private.h"
#include "solid/estimate-private.h"
#include "solid/exact-private.h"
#include "solid/flush-private.h"
#include "solid/rounding-private.h"

#define MAX_ROUNDS 40

/* Merging the faces of a knife edge only moves the edge, so after this many rounds it stays where it is. */
#define MERGING_ROUNDS 6

/* In the cutter's tolerances: how near the faces of two operands must lie to count as flush. Many programs
 * write six digits, which can part one plane's faces by this much. */
#define OPERAND_GAP 4

/* Of snapping, in grid steps. The greatest is 0.004 mm in a part of 256 mm. */
#define FIRST_RADIUS 4
#define RADIUS_GROWTH 1.5
#define MAX_RADIUS 256

typedef struct
{
  KerfMesh *mesh; /* on the grid */
  double step;    /* of the grid, in millimetres */
  double gap;     /* within which faces are flush, in steps */
  int round;
  KerfPairs pairs;
  KerfArrangementReport report;
} Work;

typedef struct
{
  KerfFault kind;
  KerfVec3 ends[2];
} Fault;

typedef KERF_ARRAY (Fault) Faults;

static void
faults_clear (Faults *faults)
{
  g_free (faults->items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Faults, faults_clear)

static void
work_clear (Work *work)
{
  g_clear_pointer (&work->mesh, kerf_mesh_unref);
  kerf_pairs_clear (&work->pairs);
  g_free (work->report.buried.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Work, work_clear)

/* Takes @mesh, which nothing else refers to, and multiplies its vertices by @factor, a power of two. */
static KerfMesh *
rescale (KerfMesh *mesh, double factor, gboolean rounds)
{
  KerfVec3 *vertices = (KerfVec3 *) mesh->vertices;

  mesh->box = kerf_box_empty ();
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      vertices[v] = kerf_vec3_scale (vertices[v], factor);
      if (rounds)
        vertices[v] = kerf_vec3_round (vertices[v]);
      mesh->box = kerf_box_include (mesh->box, vertices[v]);
    }
  return mesh;
}

static double
find_grid_step (KerfBox box)
{
  KerfVec3 extent = kerf_vec3_max (box.max, kerf_vec3_scale (box.min, -1));
  int exponent;

  frexp (extent.at[kerf_vec3_longest_axis (extent)], &exponent);
  return ldexp (1, exponent - KERF_GRID_BITS);
}

static Work
work_start (const KerfMesh *const *meshes, guint n_meshes, double tolerances)
{
  KerfMesh *mesh = n_meshes > 1 ? kerf_mesh_merge (meshes, n_meshes)
                                : kerf_mesh_transform (meshes[0], kerf_transform_identity ());
  double gap = tolerances * kerf_box_epsilon (mesh->box), step = find_grid_step (mesh->box);

  return (Work){ .mesh = rescale (mesh, 1 / step, TRUE), .step = step, .gap = gap / step };
}

static gboolean
fail_to_clean (GError **error)
{
  return kerf_fail (
      error, KERF_ERROR_NOT_SOLID,
      _ ("Some faces meet too closely to give a clean solid. Moving a part by 0.01 mm may help."));
}

/* Takes @mesh, which is NULL if @job was cancelled. */
static gboolean
adopt (Work *work, KerfMesh *mesh, const KerfJob *job, GError **error)
{
  g_clear_pointer (&work->mesh, kerf_mesh_unref);
  work->mesh = mesh;
  return kerf_job_check (job, error) && (mesh->n_open_edges == 0 || fail_to_clean (error));
}

/* Nothing else refers to the mesh, so its tags may change. */
static void
mark_settled (KerfMesh *mesh, const KerfPairs *pairs)
{
  guint32 *tags = mesh->tags != NULL ? (guint32 *) mesh->tags : kerf_new0 (guint32, mesh->n_triangles);

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    tags[t] |= KERF_TAG_SETTLED;
  for (const KerfPair *pair = pairs->items; pair != kerf_array_end (pairs); pair++)
    {
      tags[pair->first] &= ~KERF_TAG_SETTLED;
      tags[pair->second] &= ~KERF_TAG_SETTLED;
    }
  mesh->tags = tags;
}

/* Takes @mesh, which nothing else refers to, back to millimetres and to the tags that it came with. */
static KerfMesh *
hand_over (KerfMesh *mesh, double step)
{
  guint32 *tags = (guint32 *) mesh->tags, used = 0;

  for (guint32 t = 0; t < mesh->n_triangles && tags != NULL; t++)
    used |= tags[t] &= ~KERF_TAG_SETTLED;
  if (used == 0)
    g_free ((gpointer) g_steal_pointer (&mesh->tags));
  kerf_mesh_note_clean (rescale (mesh, step, FALSE));
  return mesh;
}

static gboolean
search (Work *work, const KerfJob *job, GError **error)
{
  if (!kerf_pairs_find (work->mesh, work->gap, &work->pairs, job, error))
    return FALSE;
  mark_settled (work->mesh, &work->pairs);
  return TRUE;
}

/* The worst way in which any pair intersects. */
static KerfIntersectionKind
get_worst (const KerfPairs *pairs)
{
  KerfIntersectionKind worst = KERF_INTERSECTION_NONE;

  for (size_t i = 0; i < pairs->count; i++)
    worst = MAX (worst, pairs->items[i].intersection.kind);
  return worst;
}

static gboolean
should_merge (const Work *work)
{
  return work->round < MERGING_ROUNDS && kerf_flush_exists (work->mesh, &work->pairs, work->gap);
}

/* One round, on a mesh that has been searched. */
static gboolean
extract (Work *work, KerfWindingRule rule, const KerfJob *job, GError **error)
{
  KerfJob merging = kerf_job_stage (job, 0, 0.3), dividing = kerf_job_stage (job, 0.3, 1),
          quiet = kerf_job_stage (job, 0, 0);

  if (should_merge (work)
      && !(adopt (work, kerf_flush_merge (work->mesh, &work->pairs, work->gap, &quiet), job, error)
           && search (work, &merging, error)))
    return FALSE;

  KerfMesh *mesh = kerf_arrangement_extract (work->mesh, &work->pairs, rule, &work->report, &dividing, error);

  return mesh != NULL && adopt (work, mesh, job, error)
         && adopt (work, kerf_rounding_drop_films (work->mesh, work->gap, &quiet), job, error);
}

/* The rounds after the first. Returns the result in millimetres; it may be empty. */
static KerfMesh *
make_clean (Work *work, const KerfJob *whole, GError **error)
{
  while (++work->round < MAX_ROUNDS)
    {
      KerfJob job = kerf_job_stage (whole, 1 - 1.0 / work->round, 1 - 1.0 / (work->round + 1));

      if (!search (work, &job, error))
        return NULL;

      KerfIntersectionKind worst = get_worst (&work->pairs);
      double radius = MIN (FIRST_RADIUS * pow (RADIUS_GROWTH, work->round - 1), MAX_RADIUS);

      if (worst <= KERF_INTERSECTION_EDGE && !should_merge (work))
        {
          KerfMesh *clean = worst == KERF_INTERSECTION_EDGE
                                ? kerf_rounding_part_edges (work->mesh, &work->pairs, work->gap, &job, error)
                                : g_steal_pointer (&work->mesh);

          return clean != NULL ? hand_over (clean, work->step) : NULL;
        }
      if (worst > KERF_INTERSECTION_EDGE
          && !(adopt (work, kerf_rounding_snap (work->mesh, &work->pairs, radius, &job), &job, error)
               && search (work, &job, error)))
        return NULL;
      if (!extract (work, (KerfWindingRule){ .min_winding = 1 }, &job, error))
        return NULL;
    }
  fail_to_clean (error);
  return NULL;
}

static KerfMesh *
refuse (const char *message, GError **error)
{
  g_set_error_literal (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE, message);
  return NULL;
}

/* Takes @mesh, which may be NULL, and refuses it if it is empty. */
static KerfMesh *
require_material (KerfMesh *mesh, const char *message, GError **error)
{
  if (mesh == NULL || mesh->n_triangles > 0)
    return mesh;
  kerf_mesh_unref (mesh);
  return refuse (message, error);
}

static Fault
describe_fault (const KerfMesh *mesh, const KerfPair *pair)
{
  Fault fault = { .kind = KERF_FAULT_CROSSING };

  if (pair->is_flush || pair->intersection.kind == KERF_INTERSECTION_OVERLAP)
    {
      gboolean is_first_smaller = kerf_vec3_length (kerf_mesh_area_vector (mesh, pair->first))
                                  < kerf_vec3_length (kerf_mesh_area_vector (mesh, pair->second));
      guint32 smaller = is_first_smaller ? pair->first : pair->second, k = (pair->first + pair->second) % 3;

      return (
          Fault){ KERF_FAULT_OVERLAP,
                  { kerf_mesh_corner (mesh, smaller, k), kerf_mesh_corner (mesh, smaller, (k + 1) % 3) } };
    }
  kerf_pair_estimate_ends (pair, mesh, fault.ends);
  return fault;
}

/* Where nothing crosses outright, surfaces pass through each other along the lines where they touch. */
static void
list_faults (Faults *faults, const KerfMesh *mesh, const KerfPairs *pairs, double scale,
             gboolean blames_touches)
{
  for (const KerfPair *pair = pairs->items; pair != kerf_array_end (pairs); pair++)
    if (pair->is_flush || pair->intersection.kind >= KERF_INTERSECTION_CROSS
        || (blames_touches && pair->intersection.kind == KERF_INTERSECTION_TOUCH
            && !pair->intersection.is_coplanar && pair->first != pair->second))
      {
        Fault fault = describe_fault (mesh, pair);

        kerf_array_push (faults, (Fault){ fault.kind,
                                          { kerf_vec3_scale (fault.ends[0], scale),
                                            kerf_vec3_scale (fault.ends[1], scale) } });
      }
}

static gboolean
is_one_outward_shell (const KerfMesh *mesh, const KerfJob *job)
{
  guint32 n_shells;

  g_free (kerf_mesh_label_shells (mesh, job, &n_shells));
  return n_shells == 1 && kerf_mesh_measure (mesh).volume > 0;
}

/* Triangles with no area are in no pair, so a needle made of them could pass through a face unseen. */
static gboolean
has_empty_shell (const KerfMesh *mesh, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);
  g_autofree KerfShell *shells = kerf_mesh_measure_shells (mesh, labels, n_shells, job);

  for (guint32 s = 0; s < n_shells; s++)
    if (2 * fabs (shells[s].volume) <= kerf_box_epsilon (mesh->box) * shells[s].area)
      return TRUE;
  return FALSE;
}

static KerfMesh *
keep_clean (const KerfMesh *mesh)
{
  kerf_mesh_note_clean (mesh);
  return kerf_mesh_ref (mesh);
}

KerfMesh *
kerf_solid_mend (const KerfMesh *mesh, KerfFaultFunc report, void *data, const KerfJob *job, GError **error)
{
  KerfJob searching = kerf_job_stage (job, 0, 0.25), snapping = kerf_job_stage (job, 0.25, 0.4);
  KerfJob extracting = kerf_job_stage (job, 0.4, 0.75), cleaning = kerf_job_stage (job, 0.75, 1);
  const char *no_material = _ ("The part’s surface encloses no material.");
  g_auto (KerfPairs) pairs = { 0 };
  g_auto (Faults) faults = { 0 };

  if (!kerf_mesh_is_closed (mesh))
    {
      g_set_error_literal (error, KERF_ERROR, KERF_ERROR_NOT_SOLID,
                           _ ("The part is an open surface, so it has no inside."));
      return NULL;
    }
  if (kerf_box_diagonal (mesh->box) == 0)
    return refuse (no_material, error);
  if (kerf_mesh_is_noted_clean (mesh))
    return kerf_mesh_ref (mesh);
  if (kerf_crossings_far_exceed_limit (mesh, find_grid_step (mesh->box), job))
    {
      kerf_fail_for_crossings (error);
      return NULL;
    }
  if (!kerf_pairs_find_until_crossing (mesh, kerf_box_epsilon (mesh->box), &pairs, &searching, error))
    return NULL;
  if (pairs.count == 0 && is_one_outward_shell (mesh, job))
    return kerf_job_check (job, error) ? keep_clean (mesh) : NULL;

  /* Touching is no fault in itself. Whether it hides one shows in what the arrangement drops. */
  gboolean is_tangled = get_worst (&pairs) >= KERF_INTERSECTION_CROSS
                        || kerf_flush_exists (mesh, &pairs, kerf_box_epsilon (mesh->box));
  g_auto (Work) work = work_start (&mesh, 1, 1);
  double negligible_area = work.gap * kerf_box_diagonal (work.mesh->box);

  if (!search (&work, &snapping, error))
    return NULL;

  /* The first search may have stopped early. The second shows the same faults, unless the grid has cured
   * them. */
  gboolean shows_faults = get_worst (&work.pairs) >= KERF_INTERSECTION_CROSS;

  if (shows_faults)
    list_faults (&faults, work.mesh, &work.pairs, work.step, FALSE);
  else if (is_tangled && !kerf_pairs_find (mesh, kerf_box_epsilon (mesh->box), &pairs, &snapping, error))
    return NULL;
  if (!extract (&work, (KerfWindingRule){ .min_winding = 1, .takes_negative = TRUE }, &extracting, error))
    return NULL;

  gboolean has_lost_faces = work.report.changed_area > negligible_area;
  size_t n_buried = work.report.buried.count / 2;

  if (!is_tangled && !has_lost_faces && n_buried == 0 && !work.report.has_turned_shell
      && work.mesh->n_triangles > 0 && !has_empty_shell (mesh, job))
    return kerf_job_check (job, error) ? keep_clean (mesh) : NULL;

  KerfMesh *solid = require_material (make_clean (&work, &cleaning, error), no_material, error);

  if (solid == NULL || report == NULL)
    return solid;
  if (!shows_faults)
    list_faults (&faults, mesh, &pairs, 1, !is_tangled && has_lost_faces);
  for (const Fault *fault = faults.items; fault != kerf_array_end (&faults); fault++)
    report (fault->kind, fault->ends[0], fault->ends[1], data);
  for (size_t i = 0; i < n_buried; i++)
    report (KERF_FAULT_BURIED, kerf_vec3_scale (work.report.buried.items[2 * i], work.step),
            kerf_vec3_scale (work.report.buried.items[2 * i + 1], work.step), data);
  return solid;
}

KerfMesh *
kerf_solid_combine (const KerfMesh *const *operands, guint n_operands, KerfOperation operation,
                    const KerfJob *job, GError **error)
{
  const char *const messages[] = {
    [KERF_OPERATION_UNION] = _ ("The part’s surface encloses no material."),
    [KERF_OPERATION_SUBTRACT] = _ ("The subtraction leaves nothing of the part."),
    [KERF_OPERATION_INTERSECT] = _ ("The parts have no material in common."),
  };
  KerfJob searching = kerf_job_stage (job, 0.25, 0.4), extracting = kerf_job_stage (job, 0.4, 0.75),
          cleaning = kerf_job_stage (job, 0.75, 1);
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new ();

  g_assert (n_operands > 0);
  for (guint i = 0; i < n_operands; i++)
    {
      KerfJob mending = kerf_job_stage (job, 0.25 * i / n_operands, 0.25 * (i + 1) / n_operands);
      g_autoptr (KerfMesh) solid = kerf_solid_mend (operands[i], NULL, NULL, &mending, error);

      if (solid == NULL)
        return NULL;
      g_ptr_array_add (solids, operation == KERF_OPERATION_SUBTRACT && i > 0 ? kerf_mesh_reverse (solid)
                                                                             : kerf_mesh_ref (solid));
    }

  g_auto (Work) work = work_start ((const KerfMesh *const *) solids->pdata, n_operands, OPERAND_GAP);
  KerfWindingRule rule = { .min_winding = operation == KERF_OPERATION_INTERSECT ? n_operands : 1 };

  g_ptr_array_set_size (solids, 0);
  if (!search (&work, &searching, error) || !extract (&work, rule, &extracting, error))
    return NULL;
  return require_material (make_clean (&work, &cleaning, error), messages[operation], error);
}
