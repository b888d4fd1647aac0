#include "slice/plan.h"

#include "base/number.h"

#define LONGEST_TIME 86400.0

/* Three steps of float32, as a share of the coordinate. */
#define LIFT_SHARE 4e-7
#define MAX_LIFT 1e-4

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
kerf_plan_get_lift (const KerfMesh *mesh)
{
  return MIN (LIFT_SHARE * MAX (fabs (mesh->box.min.z), fabs (mesh->box.max.z)), MAX_LIFT);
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
  if (height - kerf_plan_get_lift (mesh) <= thickness / 2)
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
  double ticks = round (thickness * KERF_TICKS_PER_MM), reach;
  KerfPlan *plan;

  if (!kerf_plan_check_thickness (mesh, thickness, error))
    return NULL;
  reach = (kerf_box_size (mesh->box).z - kerf_plan_get_lift (mesh)) * KERF_TICKS_PER_MM;
  plan = kerf_plan_new (MAX (ceil (reach / ticks - 0.5), 1));
  for (guint32 i = 1; i <= plan->n_layers; i++)
    plan->boundaries[i] = i * ticks / KERF_TICKS_PER_MM;
  return plan;
}

guint32
kerf_plan_count_runs (const KerfPlan *plan)
{
  const double *z = plan->boundaries;
  guint32 n_runs = 1;

  for (guint32 i = 1; i < plan->n_layers; i++)
    n_runs += fabs (z[i + 1] - 2 * z[i] + z[i - 1]) > 0.5 / KERF_TICKS_PER_MM;
  return n_runs;
}

gboolean
kerf_timing_check (const KerfTiming *timing, GError **error)
{
  const double terms[] = { timing->per_layer, timing->per_area, timing->per_length };

  for (size_t i = 0; i < G_N_ELEMENTS (terms); i++)
    if (!(terms[i] >= 0 && terms[i] <= LONGEST_TIME))
      return kerf_fail (error, KERF_ERROR_SETTING,
                        _ ("The times per layer, per area and per length must each be from 0 to %g seconds."),
                        LONGEST_TIME);
  return TRUE;
}

char *
kerf_duration_describe (double seconds)
{
  double whole = MAX (ceil (seconds - 1e-6), 0) + 0.0;
  double hours = floor (whole / 3600), minutes = floor (fmod (whole, 3600) / 60), rest = fmod (whole, 60);
  GString *text = g_string_new (NULL);

  if (hours > 0)
    g_string_append_printf (text, " %.0f h", hours);
  if (minutes > 0 || (hours > 0 && rest > 0))
    g_string_append_printf (text, " %.0f min", minutes);
  if (rest > 0 || text->len == 0)
    g_string_append_printf (text, " %.0f s", rest);
  return g_strchug (g_string_free (text, FALSE));
}

gboolean
kerf_duration_parse (const char *text, double *out_seconds)
{
  static const struct
  {
    const char *symbol;
    double seconds;
  } units[] = { { "d", 86400 }, { "h", 3600 }, { "min", 60 }, { "ms", 0.001 }, { "m", 60 }, { "s", 1 } };
  const char *end = text + strlen (text);
  double total = 0, previous = INFINITY;

  if (kerf_number_parse (text, out_seconds))
    return TRUE;
  do
    {
      size_t unit = 0;
      double number;

      text = kerf_number_scan (text + strspn (text, " "), end, TRUE, &number);
      if (!text || number < 0)
        return FALSE;
      text += strspn (text, " ");
      while (unit < G_N_ELEMENTS (units)
             && g_ascii_strncasecmp (text, units[unit].symbol, strlen (units[unit].symbol)) != 0)
        unit++;
      if (unit == G_N_ELEMENTS (units) || units[unit].seconds >= previous)
        return FALSE;
      previous = units[unit].seconds;
      total += number * previous;
      text += strlen (units[unit].symbol);
      text += strspn (text, " ");
    }
  while (text < end);
  *out_seconds = total;
  return TRUE;
}
