/* The plan travels with each object, never as print settings: with a Metadata/Slic3r_PE.config, PrusaSlicer
 * takes the file for a project and replaces the person's printer with its factory defaults. */
#include "workflows/kerf-slicing.h"

#include "base/number.h"
#include "document/kerf-body-group.h"

#define DECIMALS 6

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
 * given at both its ends. OrcaSlicer and Bambu Studio drop a profile that does not start with their own first
 * layer, and then go by the height ranges. Extruder 0 is the object's own. */
static void
append_run (GString *profile, GString *ranges, double bottom, double top, double thickness)
{
  append_pair (profile, bottom, thickness);
  append_pair (profile, top, thickness);
  kerf_number_append (g_string_append (ranges, "  <range min_z=\""), bottom, DECIMALS);
  kerf_number_append (g_string_append (ranges, "\" max_z=\""), top, DECIMALS);
  g_string_append (ranges, "\"><option opt_key=\"extruder\">0</option><option opt_key=\"layer_height\">");
  kerf_number_append (ranges, thickness, DECIMALS);
  g_string_append (ranges, "</option></range>\n");
}

/* The runs that cover object @number, which fills @box, by their heights above its bottom. */
static void
append_object (GString *profile, GString *ranges, const KerfSlicing *slicing, guint number, KerfBox box)
{
  const double *z = slicing->plan->boundaries;
  double base = box.min.z - slicing->mesh->box.min.z, height = kerf_box_size (box).z, bottom = 0, thickness;
  guint32 i = 0;

  g_string_append_printf (profile, "object_id=%u|", number);
  g_string_append_printf (ranges, " <object id=\"%u\">\n", number);
  while (i + 1 < slicing->plan->n_layers && z[i + 1] <= base + KERF_HALF_TICK)
    i++;
  for (thickness = z[i + 1] - z[i]; ++i < slicing->plan->n_layers && z[i] - base < height - KERF_HALF_TICK;)
    if (fabs (z[i + 1] - z[i] - thickness) >= KERF_HALF_TICK)
      {
        append_run (profile, ranges, bottom, z[i] - base, thickness);
        bottom = z[i] - base;
        thickness = z[i + 1] - z[i];
      }
  append_run (profile, ranges, bottom, height, thickness);
  /* Slicers drop a profile that has fewer than three pairs or does not end at the top. */
  append_pair (profile, height, thickness);
  g_string_append_c (profile, '\n');
  g_string_append (ranges, " </object>\n");
}

gboolean
kerf_slicing_write_3mf (const KerfSlicing *slicing, const char *path, const KerfExportOptions *options,
                        const KerfJob *job, GError **error)
{
  g_autoptr (GString) profiles = g_string_new (NULL);
  g_autoptr (GString) ranges = g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<objects>\n");
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (slicing->bodies);
  KerfExportOptions with_plan = *options;

  for (guint i = 0; i < groups->len; i++)
    append_object (profiles, ranges, slicing, i + 1, kerf_bodies_get_box (groups->pdata[i]));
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

static gboolean
mixes_nozzles (const GPtrArray *group)
{
  for (guint i = 1; i < group->len; i++)
    if (((const KerfBody *) group->pdata[i])->nozzle != ((const KerfBody *) group->pdata[0])->nozzle)
      return TRUE;
  return FALSE;
}

GStrv
kerf_slicing_advise_on_3mf (const KerfSlicing *slicing)
{
  g_autoptr (GStrvBuilder) advice = g_strv_builder_new ();
  double compensation = slicing->settings.options.compensation;
  g_autofree char *first_layer = g_strdup_printf (
      _ ("In the slicer, set the first layer height to %s mm, or the layers will not lie as planned."),
      kerf_format_significant (slicing->plan->boundaries[1], DECIMALS).text);
  g_autofree char *compensated = g_strdup_printf (
      _ ("The compensation of %s mm is a setting of each object, not part of its shape. Check that the slicer kept it."),
      kerf_format_significant (compensation, DECIMALS).text);
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (slicing->bodies);
  gboolean has_raised = FALSE, has_mixed = FALSE;

  for (guint i = 0; i < groups->len; i++)
    {
      has_raised |= kerf_bodies_get_box (groups->pdata[i]).min.z > slicing->mesh->box.min.z + KERF_HALF_TICK;
      has_mixed |= mixes_nozzles (groups->pdata[i]);
    }

  g_strv_builder_add (advice, first_layer);
  g_strv_builder_add (
      advice,
      has_mixed
          ? _ (
              "An object has parts for several nozzles, so only PrusaSlicer takes the plan. OrcaSlicer and Bambu Studio take the parts and their nozzles.")
          : _ (
              "PrusaSlicer, OrcaSlicer and Bambu Studio have a place for the plan; other slicers may take only the parts."));
  if (compensation != 0)
    g_strv_builder_add (advice, compensated);
  if (has_raised)
    g_strv_builder_add (
        advice,
        _ ("Some parts start above the bed. A slicer may lower them onto it, which shifts their layers."));
  return g_strv_builder_end (advice);
}
