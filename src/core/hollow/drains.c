/* Aims each drain from the part's surface at a cavity, and drills it. */
#include "base/number.h"
#include "hollow/drains-private.h"
#include "hollow/hollow.h"
#include "query/bvh.h"
#include "query/shells.h"

/* In walls: how long a hole may be to run square to the surface or straight down, and how long at all. */
#define PREFERRED_LENGTH 1.5
#define MAX_LENGTH 4

/* An automatic drain tries a few points, and then the same points with a narrower drill. */
#define MAX_OUTLETS 3
#define MAX_HALVINGS 2

/* In walls. A basin that holds less than a cube of this side is not worth a hole in the part. */
#define LEAST_BASIN 3

/* In the rounding. A void smaller than a cube of this side is noise in the mesh. */
#define LEAST_VOID 100

typedef struct
{
  KerfHollow *hollow;
  const KerfCavities *cavities;
  const KerfBvh *part, *lining;
  KerfDrainHole *given;
  guint n_given;
  double diameter;    /* of automatic drains */
  guint n_tries_left; /* of basins */
} Draining;

/* The shells of @mesh that enclose empty space. Once @job is cancelled, it finds none. */
static GPtrArray *
find_sealed (const KerfMesh *mesh, const KerfJob *job)
{
  guint32 n_shells, n_sealed = 0;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);
  g_autofree KerfShell *shells = kerf_mesh_measure_shells (mesh, labels, n_shells, job);
  g_autofree guint32 *numbers = kerf_new (guint32, n_shells);
  double least = pow (LEAST_VOID * kerf_box_epsilon (mesh->box), 3);

  if (kerf_job_is_cancelled (job))
    return kerf_mesh_array_new ();
  for (guint32 i = 0; i < n_shells; i++)
    numbers[i] = shells[i].volume < -least ? n_sealed++ : KERF_NONE;
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    labels[t] = numbers[labels[t]];
  return kerf_mesh_partition (mesh, labels, n_sealed);
}

static KerfDrainHole
hole_between (KerfVec3 outside, KerfVec3 inside, double diameter)
{
  return (KerfDrainHole){ { outside, kerf_vec3_normalize (kerf_vec3_sub (inside, outside)), diameter },
                          kerf_vec3_distance (outside, inside) };
}

/* A hole runs square to the surface where that leads to a cavity, and otherwise the shortest way to one. */
static gboolean
aim_drain (const Draining *draining, KerfDrain drain, KerfDrainHole *out_hole, GError **error)
{
  const KerfCavities *cavities = draining->cavities;
  KerfHit outside, inside;

  if (!kerf_bvh_nearest (draining->part, drain.point, 2 * MAX (cavities->wall, drain.diameter), &outside))
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE, _ ("It is not on the surface of the part."));

  KerfVec3 inward = kerf_vec3_scale (kerf_mesh_normal (cavities->solid, outside.triangle), -1);

  if (!kerf_bvh_raycast (draining->lining, outside.point, inward, PREFERRED_LENGTH * cavities->wall, &inside)
      && !kerf_bvh_nearest (draining->lining, outside.point, MAX_LENGTH * cavities->wall, &inside))
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                      _ ("There is no cavity behind the wall there. Move it to a thicker place."));
  *out_hole = hole_between (outside.point, inside.point, drain.diameter);
  return TRUE;
}

static void
keep_hole (KerfHollow *hollow, KerfDrainHole hole, KerfMesh **mesh, KerfMesh *drilled)
{
  kerf_mesh_unref (*mesh);
  *mesh = drilled;
  g_array_append_val (hollow->holes, hole);
}

static KerfHollow *
fail_for_drain (KerfDrain drain, const GError *cause, const KerfJob *job, GError **error)
{
  if (kerf_job_check (job, error))
    /* Translators: three coordinates in millimetres, then a sentence that gives the cause. */
    g_set_error (
        error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE, _ ("The drain at (%s; %s; %s) cannot be drilled. %s"),
        kerf_format_significant (drain.point.x, 4).text, kerf_format_significant (drain.point.y, 4).text,
        kerf_format_significant (drain.point.z, 4).text, cause->message);
  return NULL;
}

/* Whether a given drain already opens into @basin as low down as an automatic one would. */
static gboolean
is_served (const Draining *draining, const KerfMesh *basin, const KerfJob *job)
{
  double slack = 2 * draining->cavities->tolerance;
  KerfJob quiet = kerf_job_stage (job, 0, 0);
  KerfHit hit;

  for (guint i = 0; i < draining->n_given; i++)
    {
      KerfDrill drill = draining->given[i].drill;
      KerfVec3 mouth = kerf_vec3_step (drill.point, drill.direction, draining->given[i].length);

      if (mouth.z - drill.diameter / 2 > basin->box.min.z + slack)
        continue;

      const KerfBvh *bvh = kerf_mesh_get_bvh (basin, &quiet);

      if (bvh && kerf_bvh_nearest (bvh, mouth, slack, &hit))
        return TRUE;
    }
  return FALSE;
}

/* Of a closed mesh. Each way through a wall lowers it by two. */
static gint64
euler_characteristic (const KerfMesh *mesh)
{
  return (gint64) mesh->n_vertices - mesh->n_triangles / 2;
}

/* Returns FALSE, and leaves @solid as it is, if @basin takes no drain. */
static gboolean
drill_basin (Draining *draining, KerfMesh **solid, const KerfMesh *basin, const KerfJob *job)
{
  if (draining->n_tries_left == 0)
    return FALSE;
  draining->n_tries_left--;

  KerfVec3 outlets[MAX_OUTLETS];
  guint n_outlets = kerf_outlets_find (basin, draining->diameter, 2 * draining->cavities->tolerance, outlets,
                                       MAX_OUTLETS, job);

  for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++)
    for (guint i = 0; i < n_outlets && !kerf_job_is_cancelled (job); i++)
      {
        KerfHit outside;

        /* Straight down where the wall below is thin, and otherwise the shortest way out. */
        if (!kerf_bvh_raycast (draining->part, outlets[i], kerf_vec3 (0, 0, -1),
                               MAX_LENGTH * draining->cavities->wall, &outside))
          kerf_bvh_nearest (draining->part, outlets[i], INFINITY, &outside);

        KerfDrainHole hole = hole_between (outside.point, outlets[i], ldexp (draining->diameter, -halvings));
        g_autoptr (KerfMesh) drilled =
            hole.length > 0 ? kerf_mesh_drill (*solid, hole.drill, job, NULL) : NULL;

        if (drilled && euler_characteristic (drilled) < euler_characteristic (*solid))
          {
            hole.is_automatic = TRUE;
            keep_hole (draining->hollow, hole, solid, g_steal_pointer (&drilled));
            return TRUE;
          }
      }
  return FALSE;
}

/* @floors are cavities or basins. */
static void
list_undrained (KerfHollow *hollow, const GPtrArray *floors, const KerfJob *job)
{
  for (guint i = 0; i < floors->len && !kerf_job_is_cancelled (job); i++)
    {
      KerfVec3 lowest;

      if (kerf_outlets_find (floors->pdata[i], hollow->cavities->wall, 2 * hollow->cavities->tolerance,
                             &lowest, 1, job)
          > 0)
        g_array_append_val (hollow->undrained, lowest);
    }
}

static void
drill_cavity (Draining *draining, KerfMesh **solid, const KerfMesh *cavity, const KerfJob *job)
{
  double wall = draining->cavities->wall;
  g_autoptr (GPtrArray) basins = kerf_basins_find (cavity, wall, pow (LEAST_BASIN * wall, 3), job);
  g_autoptr (GPtrArray) full = g_ptr_array_new ();

  for (guint i = 0; i < basins->len && !kerf_job_is_cancelled (job); i++)
    {
      KerfJob stage = kerf_job_stage (job, (double) i / basins->len, (i + 1.0) / basins->len);

      if (!is_served (draining, basins->pdata[i], &stage)
          && !drill_basin (draining, solid, basins->pdata[i], &stage))
        g_ptr_array_add (full, basins->pdata[i]);
    }

  /* A cavity that stays sealed is listed once, at the end. */
  if (full->len < basins->len)
    list_undrained (draining->hollow, full, job);
}

/* A hole costs as much as the mesh that it is drilled in, so each solid is drilled apart. */
static void
drill_sealed (Draining *draining, const KerfJob *job)
{
  KerfHollow *hollow = draining->hollow;
  KerfJob quiet = kerf_job_stage (job, 0, 0);
  g_autoptr (GPtrArray) solids = kerf_mesh_separate_solids (hollow->mesh, &quiet);

  for (guint i = 0; i < solids->len && draining->n_tries_left > 0 && !kerf_job_is_cancelled (job); i++)
    {
      KerfJob stage = kerf_job_stage (job, (double) i / solids->len, (i + 1.0) / solids->len);
      g_autoptr (GPtrArray) sealed = find_sealed (solids->pdata[i], &stage);

      for (guint k = 0; k < sealed->len && draining->n_tries_left > 0 && !kerf_job_is_cancelled (job); k++)
        {
          KerfJob part = kerf_job_stage (&stage, (double) k / sealed->len, (k + 1.0) / sealed->len);

          drill_cavity (draining, (KerfMesh **) &solids->pdata[i], sealed->pdata[k], &part);
        }
    }
  if (kerf_job_is_cancelled (job))
    return;
  kerf_mesh_unref (hollow->mesh);
  hollow->mesh = kerf_mesh_merge ((const KerfMesh *const *) solids->pdata, solids->len);
}

KerfHollow *
kerf_hollow_new (const KerfCavities *cavities, const KerfHollowOptions *options, const KerfDrain *drains,
                 guint n_drains, const KerfJob *job, GError **error)
{
  if (!kerf_hollow_options_check (options, drains, n_drains, error))
    return NULL;

  g_autoptr (KerfHollow) hollow = g_new0 (KerfHollow, 1);
  g_autofree KerfDrainHole *given_holes = kerf_new (KerfDrainHole, n_drains);
  Draining draining = { .hollow = hollow,
                        .cavities = cavities,
                        .given = given_holes,
                        .n_given = n_drains,
                        .diameter = options->drain_diameter,
                        .n_tries_left = KERF_HOLLOW_MAX_DRAINS - n_drains };
  g_autoptr (GError) cause = NULL;
  g_autoptr (GPtrArray) sealed = find_sealed (cavities->sealed, job);
  KerfJob indexing = kerf_job_stage (job, 0, 0.1), automatic = kerf_job_stage (job, 0.1, 0.5),
          given = kerf_job_stage (job, 0.5, 1);

  hollow->cavities = kerf_cavities_ref (cavities);
  hollow->mesh = kerf_mesh_ref (cavities->sealed);
  hollow->n_cavities = sealed->len;
  hollow->holes = g_array_new (FALSE, FALSE, sizeof (KerfDrainHole));
  hollow->undrained = g_array_new (FALSE, FALSE, sizeof (KerfVec3));
  if (n_drains > 0 || options->auto_drain)
    {
      draining.part = kerf_mesh_get_bvh (cavities->solid, &indexing);
      draining.lining = kerf_mesh_get_bvh (cavities->surface, &indexing);
    }
  if (!kerf_job_check (job, error))
    return NULL;

  /* The given drains are aimed first, since a basin that one of them serves needs no automatic drain. */
  for (guint i = 0; i < n_drains; i++)
    if (!aim_drain (&draining, drains[i], &given_holes[i], &cause))
      return fail_for_drain (drains[i], cause, job, error);
  if (options->auto_drain)
    drill_sealed (&draining, &automatic);
  for (guint i = 0; i < n_drains; i++)
    {
      KerfJob stage = kerf_job_stage (&given, (double) i / n_drains, (i + 1.0) / n_drains);
      KerfMesh *drilled = kerf_mesh_drill (hollow->mesh, given_holes[i].drill, &stage, &cause);

      if (!drilled)
        return fail_for_drain (drains[i], cause, job, error);
      keep_hole (hollow, given_holes[i], &hollow->mesh, drilled);
    }
  kerf_validate (kerf_mesh_is_valid (hollow->mesh));

  g_autoptr (GPtrArray) still_sealed = find_sealed (hollow->mesh, job);

  list_undrained (hollow, still_sealed, job);
  return kerf_job_check (job, error) ? g_steal_pointer (&hollow) : NULL;
}

void
kerf_hollow_free (KerfHollow *hollow)
{
  kerf_cavities_unref (hollow->cavities);
  kerf_mesh_unref (hollow->mesh);
  g_array_unref (hollow->holes);
  g_array_unref (hollow->undrained);
  g_free (hollow);
}
