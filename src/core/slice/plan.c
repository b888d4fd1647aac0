#include "slice/plan.h"

#include "base/number.h"

/* Three steps of float32 relative to the coordinate, but well inside the thinnest layer. */
#define RELATIVE_BIAS 4e-7
#define MAX_BIAS 1e-4

KerfPlan *
kerf_plan_new (guint32 n_layers)
{
  KerfPlan *plan = g_new0 (KerfPlan, 1);

  plan->n_layers = n_layers;
  plan->boundaries = kerf_new0 (double, n_layers + 1);
  return plan;
}

void
kerf_plan_free (KerfPlan *plan)
{
  if (plan)
    g_free (plan->boundaries);
  g_free (plan);
}

double
kerf_plan_get_cut_bias (const KerfMesh *mesh)
{
  return MIN (RELATIVE_BIAS * MAX (fabs (mesh->box.min.z), fabs (mesh->box.max.z)), MAX_BIAS);
}

gboolean
kerf_thickness_check (double thickness, GError **error)
{
  if (!(thickness >= KERF_MIN_THICKNESS && thickness <= KERF_MAX_THICKNESS))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A layer must be from %g to %g mm thick."),
                      KERF_MIN_THICKNESS, KERF_MAX_THICKNESS);
  return TRUE;
}

gboolean
kerf_plan_check_thickness (const KerfMesh *mesh, double thickness, GError **error)
{
  double height = mesh->n_triangles ? kerf_box_size (mesh->box).z : 0;

  if (!kerf_thickness_check (thickness, error))
    return FALSE;
  if (height / thickness > KERF_MAX_LAYERS)
    /* Translators: the part's height, a layer's thickness, and a number of layers. */
    return kerf_fail (
        error, KERF_ERROR_LIMIT,
        _ ("A part %s mm high in layers of %s mm would pass the limit of %d layers. Use thicker layers, or check the part’s units."),
        kerf_format_significant (height, 6).text, kerf_format_significant (thickness, 6).text,
        KERF_MAX_LAYERS);
  if (height - kerf_plan_get_cut_bias (mesh) <= thickness / 2)
    /* Translators: the part's height, and a layer's thickness. */
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        _ ("The part is %s mm high, which does not reach the middle of a %s mm layer. Use thinner layers, or check the part’s units."),
        kerf_format_significant (height, 6).text, kerf_format_significant (thickness, 6).text);
  return TRUE;
}

KerfPlan *
kerf_plan_new_uniform (const KerfMesh *mesh, double thickness, GError **error)
{
  double ticks = round (thickness * KERF_TICKS_PER_MM), height;
  KerfPlan *plan;

  if (!kerf_plan_check_thickness (mesh, thickness, error))
    return NULL;
  height = (kerf_box_size (mesh->box).z - kerf_plan_get_cut_bias (mesh)) * KERF_TICKS_PER_MM;
  plan = kerf_plan_new (MAX (ceil (height / ticks - 0.5), 1));
  for (guint32 i = 1; i <= plan->n_layers; i++)
    plan->boundaries[i] = i * ticks / KERF_TICKS_PER_MM;
  return plan;
}

gboolean
kerf_plan_is_valid (const KerfPlan *plan)
{
  for (guint32 i = 0; i < plan->n_layers; i++)
    {
      double thickness = plan->boundaries[i + 1] - plan->boundaries[i];

      if (!(thickness > KERF_MIN_THICKNESS - KERF_HALF_TICK
            && thickness < KERF_MAX_THICKNESS + KERF_HALF_TICK))
        return FALSE;
    }
  return plan->n_layers > 0 && plan->boundaries[0] == 0;
}

guint32
kerf_plan_count_runs (const KerfPlan *plan)
{
  const double *z = plan->boundaries;
  guint32 n_runs = 1;

  for (guint32 i = 1; i < plan->n_layers; i++)
    n_runs += fabs (z[i + 1] - 2 * z[i] + z[i - 1]) > KERF_HALF_TICK;
  return n_runs;
}
