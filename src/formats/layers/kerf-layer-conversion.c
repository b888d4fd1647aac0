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
} Census;

static void
census_clear (Census *census)
{
  g_hash_table_unref (census->parts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Census, census_clear)

static gboolean
is_slc (KerfLayerFormat format)
{
  return format == KERF_LAYER_FORMAT_SLC || format == KERF_LAYER_FORMAT_SLC_TEXT;
}

static gboolean
is_bare_hatching (const Census *census, const KerfPath *path)
{
  return path->kind == KERF_PATH_HATCHES
         && !g_hash_table_lookup (census->parts, GINT_TO_POINTER (path->part));
}

static Census
take_census (const KerfStack *stack)
{
  Census census = { g_hash_table_new (NULL, NULL) };
  const KerfLayer *layers = stack->layers.items;

  for (size_t i = 0; i < stack->layers.count; i++)
    for (size_t k = 0; k < layers[i].paths.count; k++)
      {
        const KerfPath *path = &layers[i].paths.items[k];
        gpointer part = GINT_TO_POINTER (path->part);

        if (!g_hash_table_lookup (census.parts, part))
          g_hash_table_insert (census.parts, part, GINT_TO_POINTER (kerf_path_is_closed (path)));
      }
  for (size_t i = 0; i < stack->layers.count; i++)
    for (size_t k = 0; k < layers[i].paths.count; k++)
      if (is_bare_hatching (&census, &layers[i].paths.items[k]))
        census.n_hatch_lines += layers[i].paths.items[k].n_points / 2;
  census.has_closed = stack->n_contours > stack->n_open_lines;
  census.has_lines = stack->n_open_lines + census.n_hatch_lines > 0;
  return census;
}

static gboolean
needs_second_file (const Census *census, const KerfStack *stack, KerfLayerFormat format)
{
  return format == KERF_LAYER_FORMAT_SLC && stack->role != KERF_ROLE_WEB && census->has_closed
         && census->has_lines;
}

static void
add_path (KerfLayer *layer, const KerfVec2 *points, guint32 n_points, KerfPathKind kind, gint32 part)
{
  for (guint32 i = 0; i < n_points; i++)
    kerf_array_push (&layer->points, points[i]);
  kerf_layer_end_path (layer, kind, part);
}

static void
share_layer (const Census *census, const KerfLayer *layer, KerfLayerShares *shares)
{
  KerfLayer *closed = kerf_stack_add_layer (shares->main, layer->bottom, layer->top);
  KerfLayer *open = shares->web ? kerf_stack_add_layer (shares->web, layer->bottom, layer->top) : closed;

  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];
      const KerfVec2 *points = kerf_layer_get_points (layer, path);

      if (path->kind != KERF_PATH_HATCHES)
        add_path (kerf_path_is_closed (path) ? closed : open, points, path->n_points, path->kind, path->part);
      else if (is_bare_hatching (census, path))
        for (guint32 k = 0; k + 1 < path->n_points; k += 2)
          add_path (open, points + k, 2, KERF_PATH_OPEN, path->part);
    }
}

KerfLayerShares
kerf_layer_shares_make (const KerfStack *stack, KerfLayerFormat format, const KerfJob *job)
{
  guint64 n_paths = 0;

  for (size_t i = 0; i < stack->layers.count; i++)
    n_paths += stack->layers.items[i].paths.count;
  if (!is_slc (format) || n_paths == stack->n_contours - stack->n_open_lines)
    return (KerfLayerShares){ kerf_stack_ref (stack) };

  g_auto (Census) census = take_census (stack);
  KerfLayerShares shares = { kerf_stack_new (),
                             needs_second_file (&census, stack, format) ? kerf_stack_new () : NULL };

  shares.main->role = stack->role;
  if (census.has_lines)
    (shares.web ? shares.web : shares.main)->role = KERF_ROLE_WEB;
  for (size_t i = 0; i < stack->layers.count; i++)
    share_layer (&census, &stack->layers.items[i], &shares);
  kerf_stack_finish (shares.main, job);
  if (shares.web)
    kerf_stack_finish (shares.web, job);
  return shares;
}

void
kerf_layer_shares_clear (KerfLayerShares *shares)
{
  g_clear_pointer (&shares->main, kerf_stack_unref);
  g_clear_pointer (&shares->web, kerf_stack_unref);
}

gboolean
kerf_layer_format_holds_hatches (KerfLayerFormat format)
{
  return !is_slc (format);
}

char *
kerf_layer_file_dup_second_path (const KerfStack *stack, const char *path, KerfLayerFormat format)
{
  g_auto (Census) census = take_census (stack);
  const char *dot = strrchr (path, '.');

  if (!needs_second_file (&census, stack, format))
    return NULL;
  if (!dot || strchr (dot, '/'))
    dot = path + strlen (path);
  return g_strdup_printf ("%.*s_s%s", (int) (dot - path), path, dot);
}

char *
kerf_layer_file_describe_changes (const KerfStack *stack, const char *path, KerfLayerFormat format)
{
  g_auto (Census) census = take_census (stack);
  g_autofree char *second = kerf_layer_file_dup_second_path (stack, path, format);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  if (is_slc (format) && stack->n_hatches > census.n_hatch_lines)
    g_strv_builder_add (builder, _ ("SLC files have no hatches, so those were left out."));
  if (is_slc (format) && census.n_hatch_lines > 0)
    g_strv_builder_add (builder,
                        _ ("The hatches of a part without closed contours were written as open lines."));
  if (second)
    {
      g_autofree char *name = g_filename_display_basename (second);
      g_autofree char *sentence = g_strdup_printf (
          _ ("An SLC file of a part holds only closed contours, so the open lines are in “%s”."), name);

      g_strv_builder_add (builder, sentence);
    }
  if (format != KERF_LAYER_FORMAT_SLC && stack->role != KERF_ROLE_PART)
    g_strv_builder_add (builder, _ ("This format cannot say that the layers are supports."));
  if (format != KERF_LAYER_FORMAT_CLI && format != KERF_LAYER_FORMAT_CLI_TEXT
      && g_hash_table_size (census.parts) > 1)
    g_strv_builder_add (builder,
                        _ ("This format has no part numbers, so the parts can no longer be told apart."));

  g_auto (GStrv) sentences = g_strv_builder_end (builder);

  return sentences[0] ? g_strjoinv (" ", sentences) : NULL;
}
