/* Fits a stack to what a format holds, and tells what that changes.
 *
 * SLC has no hatches. Those of a part with contours only fill it, and are left out; those of a part without
 * any are all there is of it, and become open lines. A binary SLC file has one type, so open lines beside
 * closed contours go into a second file. */
#include "layers/kerf-layer-private.h"

typedef struct
{
  GHashTable *parts; /* from a part's number to whether it has a contour */
  guint64 n_hatch_lines;
  gboolean has_closed, has_lines;
} PathSummary;

static void
summary_clear (PathSummary *summary)
{
  g_hash_table_unref (summary->parts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (PathSummary, summary_clear)

static gboolean
is_slc (KerfFormat format)
{
  return format == KERF_FORMAT_SLC || format == KERF_FORMAT_SLC_TEXT;
}

static gboolean
is_bare_hatching (const PathSummary *summary, const KerfPath *path)
{
  return path->kind == KERF_PATH_HATCHES
         && !g_hash_table_lookup (summary->parts, GINT_TO_POINTER (path->part));
}

static PathSummary
summarise_paths (const KerfStack *stack)
{
  PathSummary summary = { .parts = g_hash_table_new (NULL, NULL) };
  const KerfLayer *layers = stack->layers.items;

  for (size_t i = 0; i < stack->layers.count; i++)
    for (size_t k = 0; k < layers[i].paths.count; k++)
      {
        const KerfPath *path = &layers[i].paths.items[k];
        gpointer part = GINT_TO_POINTER (path->part);

        if (!g_hash_table_lookup (summary.parts, part))
          g_hash_table_insert (summary.parts, part, GINT_TO_POINTER (kerf_path_is_closed (path)));
      }
  for (size_t i = 0; i < stack->layers.count; i++)
    for (size_t k = 0; k < layers[i].paths.count; k++)
      if (is_bare_hatching (&summary, &layers[i].paths.items[k]))
        summary.n_hatch_lines += layers[i].paths.items[k].n_points / 2;
  summary.has_closed = stack->n_contours > stack->n_open_lines;
  summary.has_lines = stack->n_open_lines + summary.n_hatch_lines > 0;
  return summary;
}

static gboolean
needs_second_file (const PathSummary *summary, const KerfStack *stack, KerfFormat format)
{
  return format == KERF_FORMAT_SLC && stack->role != KERF_ROLE_WEB && summary->has_closed
         && summary->has_lines;
}

static void
convert_layer (const PathSummary *summary, const KerfLayer *layer, KerfConvertedStacks *converted)
{
  KerfLayer *closed = kerf_stack_add_layer (converted->main, layer->bottom, layer->top);
  KerfLayer *open =
      converted->web ? kerf_stack_add_layer (converted->web, layer->bottom, layer->top) : closed;

  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];
      const KerfVec2 *points = kerf_layer_get_points (layer, path);

      if (path->kind != KERF_PATH_HATCHES)
        kerf_layer_add_path (kerf_path_is_closed (path) ? closed : open, points, path->n_points, path->kind,
                             path->part);
      else if (is_bare_hatching (summary, path))
        for (guint32 k = 0; k + 1 < path->n_points; k += 2)
          kerf_layer_add_path (open, points + k, 2, KERF_PATH_OPEN, path->part);
    }
}

KerfConvertedStacks
kerf_stack_convert (const KerfStack *stack, KerfFormat format, const KerfJob *job)
{
  guint64 n_paths = 0;

  for (size_t i = 0; i < stack->layers.count; i++)
    n_paths += stack->layers.items[i].paths.count;
  if (!is_slc (format) || n_paths == stack->n_contours - stack->n_open_lines)
    return (KerfConvertedStacks){ .main = kerf_stack_ref (stack) };

  g_auto (PathSummary) summary = summarise_paths (stack);
  KerfConvertedStacks converted = { .main = kerf_stack_new (),
                                    .web = needs_second_file (&summary, stack, format) ? kerf_stack_new ()
                                                                                       : NULL };

  converted.main->role = stack->role;
  if (summary.has_lines)
    (converted.web ? converted.web : converted.main)->role = KERF_ROLE_WEB;
  for (size_t i = 0; i < stack->layers.count; i++)
    convert_layer (&summary, &stack->layers.items[i], &converted);
  kerf_stack_finish (converted.main, job);
  if (converted.web)
    kerf_stack_finish (converted.web, job);
  return converted;
}

void
kerf_converted_stacks_clear (KerfConvertedStacks *converted)
{
  g_clear_pointer (&converted->main, kerf_stack_unref);
  g_clear_pointer (&converted->web, kerf_stack_unref);
}

gboolean
kerf_layer_format_holds_hatches (KerfFormat format)
{
  return !is_slc (format);
}

char *
kerf_layer_file_dup_second_path (const KerfStack *stack, const char *path, KerfFormat format)
{
  g_auto (PathSummary) summary = summarise_paths (stack);
  const char *dot = strrchr (path, '.');

  if (!needs_second_file (&summary, stack, format))
    return NULL;
  if (!dot || strchr (dot, '/'))
    dot = path + strlen (path);
  return g_strdup_printf ("%.*s_s%s", (int) (dot - path), path, dot);
}

char *
kerf_layer_file_describe_changes (const KerfStack *stack, const char *path, KerfFormat format)
{
  g_auto (PathSummary) summary = summarise_paths (stack);
  g_autofree char *second = kerf_layer_file_dup_second_path (stack, path, format);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  if (is_slc (format) && stack->n_hatches > summary.n_hatch_lines)
    g_strv_builder_add (builder, _ ("SLC files have no hatches, so those were left out."));
  if (is_slc (format) && summary.n_hatch_lines > 0)
    g_strv_builder_add (builder,
                        _ ("The hatches of a part without closed contours were written as open lines."));
  if (second)
    {
      g_autofree char *name = g_filename_display_basename (second);
      g_autofree char *sentence = g_strdup_printf (
          _ ("An SLC file of a part holds only closed contours, so the open lines are in “%s”."), name);

      g_strv_builder_add (builder, sentence);
    }
  if (format != KERF_FORMAT_SLC && stack->role != KERF_ROLE_PART)
    g_strv_builder_add (builder, _ ("This format cannot say that the layers are supports."));
  if (format != KERF_FORMAT_CLI && format != KERF_FORMAT_CLI_TEXT && g_hash_table_size (summary.parts) > 1)
    g_strv_builder_add (builder,
                        _ ("This format has no part numbers, so the parts can no longer be told apart."));

  g_auto (GStrv) sentences = g_strv_builder_end (builder);

  return sentences[0] ? g_strjoinv (" ", sentences) : NULL;
}
