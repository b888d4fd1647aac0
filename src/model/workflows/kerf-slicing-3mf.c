/* The plan travels with each object, never as print settings: with a Metadata/Slic3r_PE.config, PrusaSlicer
 * takes the file for a project and replaces the person's printer with its factory defaults. */
#include "workflows/kerf-slicing-3mf.h"

#include "base/number.h"

#define DECIMALS 6
#define HALF_TICK (0.5 / KERF_TICKS_PER_MM)

/* Layers of one thickness, by their heights above an object's bottom. */
typedef struct
{
  double bottom, top, thickness;
} Run;

static KerfBox
get_box (const KerfSlicing *slicing, guint body)
{
  return ((const KerfBody *) slicing->bodies->pdata[body])->mesh->box;
}

/* They cover the body from its bottom to its top. */
static GArray *
find_runs (const KerfSlicing *slicing, guint body)
{
  const KerfPlan *plan = slicing->plan;
  const double *z = plan->boundaries;
  KerfBox box = get_box (slicing, body);
  double base = box.min.z - slicing->mesh->box.min.z, height = kerf_box_size (box).z;
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (Run));

  for (guint32 i = 0; i < plan->n_layers && (runs->len == 0 || z[i] - base < height - HALF_TICK); i++)
    {
      Run run = { runs->len > 0 ? z[i] - base : 0, height, z[i + 1] - z[i] };
      Run *last = runs->len > 0 ? &g_array_index (runs, Run, runs->len - 1) : NULL;

      if ((z[i + 1] <= base + HALF_TICK && i + 1 < plan->n_layers)
          || (last != NULL && fabs (run.thickness - last->thickness) < HALF_TICK))
        continue;
      if (last != NULL)
        last->top = run.bottom;
      g_array_append_val (runs, run);
    }
  g_assert (runs->len > 0);
  return runs;
}

static void
append_pair (GString *text, double z, double thickness)
{
  if (text->str[text->len - 1] != '|')
    g_string_append_c (text, ';');
  kerf_number_append (text, z, DECIMALS);
  g_string_append_c (text, ';');
  kerf_number_append (text, thickness, DECIMALS);
}

/* A profile is a list of heights with the thickness there. Slicers interpolate between them, so each run is
 * given at both its ends. They drop a profile that has fewer than three pairs or does not end at the top. */
static void
append_profile (GString *text, guint object, const GArray *runs)
{
  const Run *last = &g_array_index (runs, Run, runs->len - 1);

  g_string_append_printf (text, "object_id=%u|", object);
  for (const Run *run = &g_array_index (runs, Run, 0); run <= last; run++)
    {
      append_pair (text, run->bottom, run->thickness);
      append_pair (text, run->top, run->thickness);
    }
  append_pair (text, last->top, last->thickness);
  g_string_append_c (text, '\n');
}

/* OrcaSlicer and Bambu Studio drop a profile that does not start with their own first layer, and then go by
 * the height ranges. Extruder 0 is the object's own. */
static void
append_ranges (GString *text, guint object, const GArray *runs)
{
  g_string_append_printf (text, " <object id=\"%u\">\n", object);
  for (guint i = 0; i < runs->len; i++)
    {
      const Run *run = &g_array_index (runs, Run, i);

      kerf_number_append (g_string_append (text, "  <range min_z=\""), run->bottom, DECIMALS);
      kerf_number_append (g_string_append (text, "\" max_z=\""), run->top, DECIMALS);
      g_string_append (text, "\"><option opt_key=\"extruder\">0</option><option opt_key=\"layer_height\">");
      kerf_number_append (text, run->thickness, DECIMALS);
      g_string_append (text, "</option></range>\n");
    }
  g_string_append (text, " </object>\n");
}

gboolean
kerf_slicing_write_3mf (const KerfSlicing *slicing, const char *path, const KerfExportOptions *options,
                        const KerfJob *job, GError **error)
{
  g_autoptr (GString) profiles = g_string_new (NULL);
  g_autoptr (GString) ranges = g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<objects>\n");
  KerfExportOptions with_plan = *options;

  for (guint i = 0; i < slicing->bodies->len; i++)
    {
      g_autoptr (GArray) runs = find_runs (slicing, i);

      append_profile (profiles, i + 1, runs);
      append_ranges (ranges, i + 1, runs);
    }
  g_string_append (ranges, "</objects>\n");

  with_plan.compensation = slicing->settings.options.compensation;
  with_plan.attachments = (const KerfAttachment[]){
    { "Metadata/Slic3r_PE_layer_heights_profile.txt", profiles->str },
    { "Metadata/layer_heights_profile.txt", profiles->str },
    { "Metadata/layer_config_ranges.xml", ranges->str },
    { 0 },
  };
  return kerf_export_file (slicing->bodies, path, &with_plan, job, error);
}

GStrv
kerf_slicing_advise_on_3mf (const KerfSlicing *slicing)
{
  GPtrArray *advice = g_ptr_array_new ();
  double compensation = slicing->settings.options.compensation;
  gboolean has_raised = FALSE;

  for (guint i = 0; i < slicing->bodies->len; i++)
    has_raised |= get_box (slicing, i).min.z > slicing->mesh->box.min.z + HALF_TICK;

  g_ptr_array_add (
      advice,
      g_strdup_printf (
          _ ("In the slicer, set the first layer height to %s mm, or the layers will not lie as planned."),
          kerf_format_significant (slicing->plan->boundaries[1], DECIMALS).text));
  g_ptr_array_add (
      advice,
      g_strdup (_ (
          "PrusaSlicer, OrcaSlicer and Bambu Studio have a place for the plan; other slicers may take only the parts.")));
  if (compensation != 0)
    g_ptr_array_add (
        advice,
        g_strdup_printf (
            _ ("The compensation of %s mm is a setting of each object, not part of its shape. Check that the slicer kept it."),
            kerf_format_significant (compensation, DECIMALS).text));
  if (has_raised)
    g_ptr_array_add (
        advice,
        g_strdup (_ (
            "Some parts start above the bed. A slicer may lower them onto it, which shifts their layers.")));
  g_ptr_array_add (advice, NULL);
  return (GStrv) g_ptr_array_free (advice, FALSE);
}
