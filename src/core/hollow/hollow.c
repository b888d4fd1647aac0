#include "hollow/hollow.h"

#include "base/number.h"
#include "offset/offset.h"
#include "offset/solid-private.h"
#include "query/oriented-tree-private.h"
#include "query/shells.h"
#include "solid/solid.h"

/* What most printers build soundly. */
#define USUAL_WALL 2.0
#define USUAL_DRAIN 3.0

/* A cavity is a sliver when it holds less than a cube of the wall's thickness, or when its mean thickness is
 * under this fraction of the wall. It would save nothing, and could not be emptied. */
#define SLIVER_THICKNESS 0.15

// clang-format off
const KerfParam kerf_hollow_params[] = {
  KERF_LENGTH (KerfHollowOptions, wall, N_("Wall"), N_("The thickness of the wall"),
               .flags = KERF_PARAM_REQUIRED | KERF_PARAM_NOT_ZERO, .max = KERF_OFFSET_MAX_DISTANCE, .step = 0.5, .digits = 3),
  KERF_LENGTH (KerfHollowOptions, tolerance, N_("Tolerance"), N_("How far the surface may stray from the wall thickness"),
               .flags = KERF_PARAM_AUTO, .max = INFINITY, .step = 0.01, .digits = 3),
  KERF_FLAG (KerfHollowOptions, auto_drain, N_("At lowest points"), N_("Drain each cavity at its lowest point"), .flags = KERF_PARAM_NO_OPTION),
  KERF_LENGTH (KerfHollowOptions, drain_diameter, N_("Diameter"), N_("The diameter of the drains"),
               .flags = KERF_PARAM_NOT_ZERO, .max = KERF_OFFSET_MAX_DISTANCE, .step = 0.5),
  { 0 },
};
// clang-format on

double
kerf_hollow_default_drain_diameter (double wall)
{
  return MIN (MAX (USUAL_DRAIN, wall), 2 * wall);
}

KerfHollowOptions
kerf_hollow_options_default (KerfMeasures measures)
{
  double mean_half_thickness = measures.volume > 0 ? measures.volume / measures.area : USUAL_WALL;

  /* A large part needs a thicker wall, and a thin one must still have a cavity. */
  double wall =
      kerf_round_length (MIN (MAX (USUAL_WALL, sqrt (measures.area) / 150), 0.7 * mean_half_thickness));

  return (KerfHollowOptions){ .wall = wall,
                              .auto_drain = TRUE,
                              .drain_diameter = kerf_hollow_default_drain_diameter (wall) };
}

gboolean
kerf_hollow_options_check (const KerfHollowOptions *options, const KerfDrain *drains, guint n_drains,
                           GError **error)
{
  KerfHollowOptions used = *options;

  /* Only automatic drains use this diameter. */
  if (!options->auto_drain)
    used.drain_diameter = USUAL_DRAIN;
  if (!kerf_params_check (kerf_hollow_params, &used, error))
    return FALSE;
  if (n_drains > KERF_HOLLOW_MAX_DRAINS)
    return kerf_fail (error, KERF_ERROR_LIMIT, _ ("A part can have at most %d drains."),
                      KERF_HOLLOW_MAX_DRAINS);
  for (guint i = 0; i < n_drains; i++)
    if (!(drains[i].diameter > 0 && drains[i].diameter <= KERF_OFFSET_MAX_DISTANCE))
      /* Translators: %g is a length in millimetres. */
      return kerf_fail (error, KERF_ERROR_SETTING,
                        _ ("A drain’s diameter must be above zero, and at most %g mm."),
                        KERF_OFFSET_MAX_DISTANCE);
  return TRUE;
}

static double
tolerance_of (const KerfMesh *mesh, const KerfHollowOptions *options)
{
  return options->tolerance > 0 ? options->tolerance
                                : kerf_offset_default_tolerance (mesh->box, -options->wall);
}

/* The largest cavity always stays: it is what was asked for. */
static KerfMesh *
drop_slivers (const KerfMesh *inside, double wall, const KerfJob *job, guint *out_n_slivers)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_separate_solids (inside, job);
  g_autoptr (GPtrArray) kept = g_ptr_array_new ();
  const KerfMesh *largest = inside;
  double most = 0;

  for (guint i = 0; i < solids->len; i++)
    {
      KerfMeasures measures = kerf_mesh_measure (solids->pdata[i]);

      if (measures.volume >= wall * wall * wall
          && 2 * measures.volume >= SLIVER_THICKNESS * wall * measures.area)
        g_ptr_array_add (kept, solids->pdata[i]);
      if (measures.volume > most)
        {
          most = measures.volume;
          largest = solids->pdata[i];
        }
    }
  if (!g_ptr_array_find (kept, largest, NULL))
    g_ptr_array_add (kept, (gpointer) largest);
  *out_n_slivers = solids->len - kept->len;
  return kerf_mesh_merge ((const KerfMesh *const *) kept->pdata, kept->len);
}

KerfCavities *
kerf_cavities_new (const KerfMesh *mesh, const KerfHollowOptions *options, const KerfJob *job, GError **error)
{
  KerfJob uniting = kerf_job_stage (job, 0, 0.02), indexing = kerf_job_stage (job, 0.02, 0.05),
          building = kerf_job_stage (job, 0.05, 0.95), measuring = kerf_job_stage (job, 0.95, 1);

  if (!kerf_hollow_options_check (options, NULL, 0, error))
    return NULL;
  if (!kerf_mesh_is_closed (mesh))
    {
      g_set_error_literal (error, KERF_ERROR, KERF_ERROR_NOT_SOLID,
                           _ ("The part is an open surface, so it has no inside to hollow."));
      return NULL;
    }

  g_autoptr (KerfMesh) solid = kerf_solid_mend (mesh, NULL, NULL, &uniting, error);
  double tolerance = tolerance_of (mesh, options);

  if (solid == NULL)
    return NULL;
  kerf_mesh_get_oriented_tree (solid, &indexing);

  g_autoptr (KerfMesh) inside = kerf_job_check (job, error)
                                    ? kerf_solid_offset (solid, -options->wall, tolerance, &building, error)
                                    : NULL;

  if (inside && inside->n_triangles == 0)
    {
      double thickest = kerf_solid_offset_deepest (solid, tolerance, &building);

      if (kerf_job_check (job, error))
        /* Translators: both are lengths in millimetres. */
        g_set_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
                     _ ("A wall of %s mm fills the whole part. The thickest that leaves a cavity is %s mm."),
                     kerf_format_significant (options->wall, 6).text,
                     kerf_format_significant (thickest, 6).text);
    }
  if (!inside || inside->n_triangles == 0)
    return NULL;

  g_autoptr (KerfCavities) cavities = g_atomic_rc_box_new0 (KerfCavities);

  cavities->source = kerf_mesh_ref (mesh);
  cavities->solid = kerf_mesh_ref (solid);
  cavities->wall = options->wall;
  cavities->tolerance = tolerance;
  cavities->surface = drop_slivers (inside, options->wall, job, &cavities->n_slivers);
  cavities->deviation = kerf_deviation_measure (solid, cavities->surface, -options->wall, &measuring);

  g_autoptr (KerfMesh) lining = kerf_mesh_reverse (cavities->surface);

  cavities->sealed = kerf_mesh_merge ((const KerfMesh *[]){ solid, lining }, 2);
  kerf_validate (kerf_mesh_is_valid (cavities->sealed));
  return kerf_job_check (job, error) ? g_steal_pointer (&cavities) : NULL;
}

KerfCavities *
kerf_cavities_ref (const KerfCavities *cavities)
{
  return g_atomic_rc_box_acquire ((KerfCavities *) cavities);
}

static void
clear_cavities (gpointer data)
{
  KerfCavities *cavities = data;

  kerf_mesh_unref (cavities->source);
  kerf_mesh_unref (cavities->solid);
  kerf_mesh_unref (cavities->surface);
  kerf_mesh_unref (cavities->sealed);
}

void
kerf_cavities_unref (KerfCavities *cavities)
{
  g_atomic_rc_box_release_full (cavities, clear_cavities);
}

gboolean
kerf_cavities_match (const KerfCavities *cavities, const KerfMesh *mesh, const KerfHollowOptions *options)
{
  return cavities->source == mesh && cavities->wall == options->wall
         && cavities->tolerance == tolerance_of (mesh, options);
}
