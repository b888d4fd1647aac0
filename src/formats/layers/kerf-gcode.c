#include "layers/kerf-gcode.h"

#include "base/number.h"
#include "io/kerf-format.h"
#include "io/kerf-output.h"

/* A tenth of the finest tolerance. */
#define DECIMALS 4

/* GRBL takes 80 characters a line. */
#define LONGEST_TITLE 60

gboolean
kerf_gcode_check_extension (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_basename (path),
                  *known = kerf_formats_list_extensions (KERF_USE_TOOLPATH);

  return kerf_format_for_path (path, KERF_USE_TOOLPATH, FALSE)
         || kerf_fail (error, KERF_ERROR_SETTING, _ ("The program “%s” must end in %s."), name, known);
}

/* A bracket would end the comment, and GRBL obeys !, ?, ~ and any byte above 127 even inside one. LinuxCNC
 * obeys a comment that starts with a keyword, which the word before the title rules out. */
static void
append_title (GString *text, const char *title)
{
  g_autofree char *valid = g_utf8_make_valid (title, -1);
  g_autofree char *ascii = g_str_to_ascii (valid, "C");

  g_string_append (text, "(Part: ");
  for (size_t i = 0; ascii[i] != '\0' && i < LONGEST_TITLE; i++)
    g_string_append_c (text,
                       g_ascii_isalnum (ascii[i]) || strchr (" +-._", ascii[i]) != NULL ? ascii[i] : '_');
  g_string_append (text, ")\n");
}

static void
append_word (GString *text, const char *prefix, double value)
{
  g_string_append (text, prefix);
  kerf_number_append (text, value, DECIMALS);
}

static void
append_point (GString *text, const char *motion, KerfVec2 point)
{
  g_string_append (text, motion);
  append_word (text, " X", point.x);
  append_word (text, " Y", point.y);
}

static void
append_opening (GString *text, const KerfToolpath *toolpath, const char *title)
{
  append_word (text, "(Waterline path by Kerf for the tip of a ", toolpath->options.tool_diameter);
  g_string_append (text, " mm ball-end cutter)\n");
  append_title (text, title);

  /* Without G61, LinuxCNC blends moves and rounds corners into the part. G49 and G54 are left out: they
   * would undo the tool length and the work offset that the operator has set. */
  g_string_append (text, "G61 G80\nG17 G21 G40 G90 G94");
  append_word (text, "\nG0 Z", toolpath->safe_z);
  append_word (text, "\nM3 S", round (toolpath->options.spindle_speed));

  /* Three seconds for the spindle to reach its speed. */
  g_string_append (text, "\nG4 P3\n");
}

static void
append_outline (GString *text, const KerfToolpath *toolpath, const KerfToolpathOutline *outline)
{
  append_point (text, "G0", outline->points[0]);
  if (toolpath->entry_z < toolpath->safe_z)
    append_word (text, "\nG0 Z", toolpath->entry_z);
  append_word (text, "\nG1 Z", outline->z);
  append_word (text, " F", toolpath->options.plunge_feed);
  for (size_t i = 1; i <= outline->n_points; i++)
    {
      append_point (text, "\nG1", outline->points[i % outline->n_points]);
      if (i == 1)
        append_word (text, " F", toolpath->options.feed);
    }
  append_word (text, "\nG0 Z", toolpath->safe_z);
  g_string_append_c (text, '\n');
}

gboolean
kerf_gcode_write (const char *path, const KerfToolpath *toolpath, const char *title, const KerfJob *job,
                  GError **error)
{
  g_autoptr (KerfOutput) output =
      kerf_gcode_check_extension (path, error) ? kerf_output_new (path, error) : NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  if (output == NULL)
    return FALSE;

  append_opening (text, toolpath, title);
  for (size_t i = 0;
       i < toolpath->n_outlines && !kerf_job_is_cancelled (job) && !kerf_output_has_failed (output); i++)
    {
      const KerfToolpathOutline *outline = &toolpath->outlines[i];

      if (i == 0 || outline->level != outline[-1].level)
        g_string_append_printf (text, "(Level %u of %u)\n", outline->level + 1, toolpath->n_levels);
      append_outline (text, toolpath, outline);
      kerf_output_drain (output, text);
      kerf_job_report (job, (i + 1.0) / toolpath->n_outlines);
    }
  g_string_append (text, "M5\nM2\n");
  kerf_output_drain (output, text);
  return kerf_job_check (job, error) && kerf_output_commit (output, error);
}
