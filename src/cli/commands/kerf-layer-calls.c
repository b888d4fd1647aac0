#include "commands/kerf-layer-calls.h"

#include "base/number.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"

#define MAX_RANGES_SAID 8

static void
say_marked (KerfCall *call, const KerfStack *stack, KerfMark mark)
{
  g_autoptr (GString) list = g_string_new (NULL);
  guint n_ranges = 0;

  for (size_t i = 0; i < stack->marked.count && n_ranges <= MAX_RANGES_SAID; i++)
    if (stack->marked.items[i].mark == mark)
      {
        g_autofree char *range = kerf_marked_range_describe (stack->marked.items[i]);

        g_string_append_printf (list, "%s%s", n_ranges ? ", " : "", n_ranges < MAX_RANGES_SAID ? range : "…");
        n_ranges++;
      }
  if (n_ranges > 0)
    /* Translators: a problem such as "Gap bridged", and a list of layer numbers such as "3, 7–12". */
    kerf_call_say (call, _ ("  %s: %s"), _ (kerf_marks[mark].title), list->str);
}

void
kerf_report_stack (KerfCall *call, const KerfStack *stack)
{
  kerf_report_int (call, "layers", stack->layers.count);
  kerf_report_int (call, "contours", stack->n_contours);
  kerf_report_begin_array (call, "boundaries");
  kerf_report_number (call, NULL, stack->layers.items[0].bottom);
  for (size_t i = 0; i < stack->layers.count; i++)
    kerf_report_number (call, NULL, stack->layers.items[i].top);
  kerf_report_end_array (call);

  kerf_report_begin_array (call, "problems");
  for (size_t i = 0; i < stack->marked.count; i++)
    {
      kerf_report_begin_object (call, NULL);
      kerf_report_text (call, "kind", kerf_marks[stack->marked.items[i].mark].name);
      kerf_report_int (call, "first", stack->marked.items[i].first + 1);
      kerf_report_int (call, "last", stack->marked.items[i].last + 1);
      kerf_report_end_object (call);
    }
  kerf_report_end_array (call);

  if (stack->marked.count > 0)
    kerf_call_say (call, _ ("Layers to look at"));
  for (KerfMark mark = 0; mark < KERF_N_MARKS; mark++)
    say_marked (call, stack, mark);
}

void
kerf_report_layer_notes (KerfCall *call, char **notes, guint count)
{
  kerf_report_begin_array (call, "notes");
  for (guint i = 0; i < count; i++)
    {
      kerf_report_text (call, NULL, notes[i]);
      kerf_call_warn (call, "%s", notes[i]);
    }
  kerf_report_end_array (call);
}

static void
report_file (KerfCall *call, const KerfLayerFile *file, KerfFormat format)
{
  const KerfStack *stack = file->stack;
  KerfBox box = kerf_stack_get_box (stack);
  KerfVec3 size = kerf_box_size (box);
  guint64 n_hatches = kerf_layer_format_holds_hatches (format) ? stack->n_hatches : 0;

  kerf_report_text (call, "format", kerf_format_get_key (format));
  kerf_report_int (call, "open_lines", stack->n_open_lines);
  kerf_report_int (call, "hatches", n_hatches);
  kerf_report_number (call, "volume", kerf_stack_get_volume (stack));
  kerf_report_numbers (call, "min", box.min.at, 3);
  kerf_report_numbers (call, "max", box.max.at, 3);
  kerf_report_layer_notes (call, (char **) file->notes->pdata, file->notes->len);

  kerf_call_say (call, "%s", kerf_format_get_title (format));
  kerf_call_say (call, _ ("  Size:       %s mm"), kerf_call_size (call, size, 6));
  kerf_call_say (call, _ ("  Volume:     %s mm³"),
                 kerf_format_significant (kerf_stack_get_volume (stack), 6).text);
  kerf_call_say (call, _ ("  Layers:     %lld"), (long long) stack->layers.count);
  kerf_call_say (call, _ ("  Contours:   %lld"), (long long) stack->n_contours);
  if (stack->n_open_lines > 0)
    kerf_call_say (call, _ ("  Open lines: %lld"), (long long) stack->n_open_lines);
  if (n_hatches > 0)
    kerf_call_say (call, _ ("  Hatches:    %lld"), (long long) n_hatches);
  kerf_report_stack (call, stack);
}

static KerfLayerFile *
load (KerfCall *call, const KerfJob *job, GError **error)
{
  if (call->has_scale)
    kerf_call_reject (call, _ ("A layer file has its own unit, so --units and --scale do not apply to it."));
  return kerf_call_check (call, error) ? kerf_layer_file_read (call->files[0], job, error) : NULL;
}

gboolean
kerf_call_layer_info (KerfCall *call, GError **error)
{
  g_autoptr (KerfLayerFile) file = load (call, &call->job, error);

  if (file)
    report_file (call, file, file->format);
  return file != NULL;
}

gboolean
kerf_call_layer_convert (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.6), writing = kerf_job_stage (&call->job, 0.6, 1);
  KerfFormat format = kerf_layer_format_for_path (call->files[1], kerf_call_has (call, "ascii"));
  g_autofree char *known = kerf_formats_list_extensions (KERF_USE_WRITE_LAYERS);
  g_autoptr (KerfLayerFile) file = NULL;

  if (!kerf_path_is_layer_file (call->files[0]))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A mesh becomes layers through “kerf-cli slice”."));
  if (!format)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("Layers can be written only to a name that ends in %s."),
                      known);
  if (!kerf_call_check_file (call, call->files[1], error))
    return FALSE;
  file = load (call, &loading, error);
  if (!file)
    return FALSE;

  g_autofree char *second = kerf_layer_file_dup_second_path (file->stack, call->files[1], format);
  g_autofree char *changes = kerf_layer_file_describe_changes (file->stack, call->files[1], format);

  if ((second && !kerf_call_check_file (call, second, error))
      || !kerf_layer_file_write (file->stack, call->files[1], format, &writing, error))
    return FALSE;
  if (changes)
    kerf_call_warn (call, "%s", changes);
  if (second)
    {
      g_autofree char *name = g_filename_display_name (second);

      kerf_report_text (call, "second_file", name);
    }
  report_file (call, file, format);
  return TRUE;
}
