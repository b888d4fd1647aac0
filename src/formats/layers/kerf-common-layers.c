/* Common Layer Interface 2.0: a text header, then layers, polylines and hatches as text or binary records.
 * A layer's height is that of its top. */
#include "layers/kerf-layer-private.h"

typedef enum
{
  RECORD_LAYER_LONG = 127,
  RECORD_LAYER_SHORT,
  RECORD_POLYLINE_SHORT,
  RECORD_POLYLINE_LONG,
  RECORD_HATCHES_SHORT,
  RECORD_HATCHES_LONG,
} Record;

/* A polyline's direction is 0 for clockwise, 1 for counter-clockwise and 2 for open. */
static const KerfPathKind kinds[] = { KERF_PATH_HOLE, KERF_PATH_OUTLINE, KERF_PATH_OPEN };
static const int directions[] = { [KERF_PATH_HOLE] = 0, [KERF_PATH_OUTLINE] = 1, [KERF_PATH_OPEN] = 2 };

#define MAX_LABELS 100000
#define MAX_LABEL_BYTES 255      /* read */
#define MAX_LABEL_CHARACTERS 100 /* written */

typedef struct
{
  gboolean is_text, is_binary, is_aligned, has_units;
  gboolean is_signed; /* short coordinates; only the box tells */
  double n_layers;    /* negative when not stated */
} Header;

static gboolean
is_at (const KerfLayerReader *reader, const char *text)
{
  return kerf_layer_reader_has (reader, strlen (text)) && memcmp (reader->at, text, strlen (text)) == 0;
}

/* A comment lies between two "//". One that is never closed ends at a line that starts a command. */
static void
skip_space (KerfLayerReader *reader)
{
  for (;;)
    {
      while (reader->at < reader->end && g_ascii_isspace (*reader->at))
        reader->at++;
      if (!is_at (reader, "//"))
        return;
      for (reader->at += 2; reader->at < reader->end && !is_at (reader, "//") && !is_at (reader, "\n$$");)
        reader->at++;
      if (is_at (reader, "//"))
        reader->at += 2;
    }
}

static void
skip_to_command (KerfLayerReader *reader)
{
  for (skip_space (reader); reader->at < reader->end && !is_at (reader, "$$"); skip_space (reader))
    reader->at++;
}

/* Takes "$$NAME", and the slash before its parameters. */
static gboolean
take_command (KerfLayerReader *reader, const char *name)
{
  size_t length = 2 + strlen (name);

  if (!kerf_layer_reader_has (reader, length) || !is_at (reader, "$$")
      || g_ascii_strncasecmp (reader->at + 2, name, length - 2) != 0)
    return FALSE;
  /* Binary data follows the header's end at once, and never starts with a letter. */
  if (kerf_layer_reader_has (reader, length + 1)
      && (g_ascii_isalnum (reader->at[length]) || reader->at[length] == '_'))
    return FALSE;
  reader->at += length;
  reader->at += is_at (reader, "/") && !is_at (reader, "//");
  return TRUE;
}

/* Takes a number and the comma after it. */
static gboolean
try_number (KerfLayerReader *reader, double *out_value)
{
  const char *after;

  skip_space (reader);
  after = kerf_number_scan (reader->at, reader->end, FALSE, out_value);
  if (!after)
    return FALSE;
  reader->at = after;
  skip_space (reader);
  reader->at += is_at (reader, ",");
  return TRUE;
}

static gboolean
take_number (KerfLayerReader *reader, double *out_value)
{
  if (try_number (reader, out_value))
    return TRUE;
  if (reader->at == reader->end)
    return kerf_layer_reader_fail_short (reader);
  return kerf_layer_reader_fail (reader, is_at (reader, "$$")
                                             ? _ ("A command has fewer numbers than it should.")
                                             : _ ("There is text where a number should be."));
}

static gboolean
take_integer (KerfLayerReader *reader, gint32 least, gint32 *out_value)
{
  double value = 0;

  if (!take_number (reader, &value))
    return FALSE;
  if (value != floor (value) || value < least || value > G_MAXINT32)
    return kerf_layer_reader_fail (reader, _ ("A count or a part’s number is not a whole number in range."));
  *out_value = value;
  return TRUE;
}

static void
read_label (KerfLayerReader *reader)
{
  g_autofree char *name = NULL;
  const char *start;
  double part;

  if (!try_number (reader, &part) || fabs (part) > G_MAXINT32 || reader->stack->labels.count >= MAX_LABELS)
    return;
  for (start = reader->at; reader->at < reader->end && !strchr ("\r\n", *reader->at) && !is_at (reader, "$$")
                           && !is_at (reader, "//");)
    reader->at++;
  name = g_strndup (start, MIN (reader->at - start, MAX_LABEL_BYTES));
  kerf_stack_add_label (reader->stack, part, g_strstrip (g_strdelimit (name, "\"", ' ')));
}

/* The data may be binary, so only its length tells where it ends. */
static gboolean
skip_user_data (KerfLayerReader *reader)
{
  const char *comma = memchr (reader->at, ',', reader->end - reader->at);
  double length = 0;

  if (!comma)
    return kerf_layer_reader_fail_short (reader);
  reader->at = comma + 1;
  if (!take_number (reader, &length))
    return FALSE;
  if (length < 0 || length > reader->end - reader->at)
    return kerf_layer_reader_fail_short (reader);
  reader->at += (size_t) length;
  return TRUE;
}

static gboolean
read_header_command (KerfLayerReader *reader, Header *header)
{
  double x, y;

  if (take_command (reader, "ASCII"))
    header->is_text = TRUE;
  else if (take_command (reader, "BINARY"))
    header->is_binary = TRUE;
  else if (take_command (reader, "ALIGN"))
    header->is_aligned = TRUE;
  else if (take_command (reader, "LAYERS"))
    try_number (reader, &header->n_layers);
  else if (take_command (reader, "LABEL"))
    read_label (reader);
  else if (take_command (reader, "DIMENSION"))
    header->is_signed = try_number (reader, &x) && try_number (reader, &y) && (x < 0 || y < 0);
  else if (take_command (reader, "USERDATA"))
    return skip_user_data (reader);
  else if (take_command (reader, "UNITS"))
    {
      header->has_units = TRUE;
      if (!try_number (reader, &reader->scale) || reader->scale <= 0)
        return kerf_layer_reader_fail (reader, _ ("Its unit is not a length above 0."));
    }
  else
    reader->at += 2;
  return TRUE;
}

static gboolean
read_header (KerfLayerReader *reader, Header *header)
{
  for (skip_to_command (reader); !take_command (reader, "HEADEREND"); skip_to_command (reader))
    {
      if (reader->at == reader->end)
        return kerf_layer_reader_fail (reader, _ ("Its header does not end."));
      if (!read_header_command (reader, header))
        return FALSE;
    }
  reader->quirks[KERF_QUIRK_NO_UNIT] = !header->has_units;
  if (header->is_text == header->is_binary)
    return kerf_layer_reader_fail (reader,
                                   _ ("Its header does not say whether the layers are text or binary."));
  return TRUE;
}

static gboolean
begin_layer (KerfLayerReader *reader, double z)
{
  KerfStack *stack = reader->stack;
  double below = stack->layers.count ? kerf_layer_reader_get_layer (reader)->top : -INFINITY;

  if (stack->layers.count == 1 && stack->layers.items[0].paths.count == 0)
    reader->n_uncounted = 1;
  if (!kerf_layer_reader_begin_layer (reader, z))
    return FALSE;
  if (kerf_layer_reader_get_layer (reader)->top < below)
    return kerf_layer_reader_fail (reader, _ ("It is not above the layer before it."));
  /* The same height again continues that layer. */
  stack->layers.count -= kerf_layer_reader_get_layer (reader)->top == below;
  return TRUE;
}

static gboolean
end_path (KerfLayerReader *reader, gboolean is_hatches, gint32 part, guint32 direction)
{
  if (direction >= G_N_ELEMENTS (kinds))
    return kerf_layer_reader_fail (reader, _ ("A contour’s direction is none of 0, 1 and 2."));
  return kerf_layer_reader_end_path (reader, is_hatches ? KERF_PATH_HATCHES : kinds[direction], part);
}

static gboolean
read_text_path (KerfLayerReader *reader, gboolean is_hatches)
{
  gint32 part = 0, direction = 0, count = 0;
  double x = 0, y = 0;

  if (!take_integer (reader, G_MININT32, &part)
      || (!is_hatches && !take_integer (reader, G_MININT32, &direction)) || !take_integer (reader, 0, &count))
    return FALSE;
  for (gint64 i = is_hatches ? 2 * (gint64) count : count; i > 0; i--)
    if (!take_number (reader, &x) || !take_number (reader, &y) || !kerf_layer_reader_add_point (reader, x, y))
      return FALSE;
  if (try_number (reader, &x))
    return kerf_layer_reader_fail (reader, _ ("A command has more numbers than it should."));
  return end_path (reader, is_hatches, part, direction);
}

static gboolean
read_text (KerfLayerReader *reader)
{
  for (skip_to_command (reader); !take_command (reader, "GEOMETRYEND"); skip_to_command (reader))
    {
      gboolean is_read = TRUE;
      double z = 0;

      if (reader->at == reader->end)
        return kerf_layer_reader_fail_short (reader);
      if (take_command (reader, "POLYLINE"))
        is_read = read_text_path (reader, FALSE);
      else if (take_command (reader, "HATCHES"))
        is_read = read_text_path (reader, TRUE);
      else if (take_command (reader, "LAYER"))
        is_read = begin_layer (reader, try_number (reader, &z) ? z : NAN);
      else if (!take_command (reader, "GEOMETRYSTART"))
        {
          reader->quirks[KERF_QUIRK_UNKNOWN_COMMAND] = TRUE;
          reader->at += 2;
        }
      if (!is_read)
        return FALSE;
    }
  return TRUE;
}

static void
align (KerfLayerReader *reader, const Header *header)
{
  while (header->is_aligned && reader->at < reader->end && (reader->at - reader->start) % 4 != 0)
    reader->at++;
}

static double
take_coordinate (KerfLayerReader *reader, const Header *header, int width)
{
  if (width == 4)
    return kerf_layer_reader_take_float (reader);
  return header->is_signed ? (gint16) kerf_layer_reader_take (reader, 2)
                           : (double) kerf_layer_reader_take (reader, 2);
}

static gboolean
read_binary_path (KerfLayerReader *reader, const Header *header, int width, gboolean is_hatches)
{
  guint32 part, direction;
  guint64 n_points;

  if (!kerf_layer_reader_has (reader, (is_hatches ? 2 : 3) * width))
    return kerf_layer_reader_fail_short (reader);
  part = kerf_layer_reader_take (reader, width);
  direction = is_hatches ? 0 : kerf_layer_reader_take (reader, width);
  n_points = (guint64) kerf_layer_reader_take (reader, width) * (is_hatches ? 2 : 1);
  if (!kerf_layer_reader_has (reader, 2 * n_points * width))
    return kerf_layer_reader_fail (reader, _ ("A contour has more points than the rest of the file holds."));
  for (guint64 i = 0; i < n_points; i++)
    {
      double x = take_coordinate (reader, header, width);

      if (!kerf_layer_reader_add_point (reader, x, take_coordinate (reader, header, width)))
        return FALSE;
    }
  return end_path (reader, is_hatches, part, direction);
}

static gboolean
read_record (KerfLayerReader *reader, const Header *header)
{
  guint id;
  int width;

  if (!kerf_layer_reader_has (reader, 2))
    return kerf_layer_reader_fail_short (reader);
  id = kerf_layer_reader_take (reader, 2);
  if (id < RECORD_LAYER_LONG || id > RECORD_HATCHES_LONG)
    return kerf_layer_reader_fail (reader, _ ("It holds a record of an unknown kind."));
  width = id == RECORD_LAYER_LONG || id == RECORD_POLYLINE_LONG || id == RECORD_HATCHES_LONG ? 4 : 2;
  if (width == 4)
    align (reader, header);

  if (id >= RECORD_POLYLINE_SHORT)
    return read_binary_path (reader, header, width, id >= RECORD_HATCHES_SHORT);
  if (!kerf_layer_reader_has (reader, width))
    return kerf_layer_reader_fail_short (reader);
  return begin_layer (reader, width == 4 ? kerf_layer_reader_take_float (reader)
                                         : kerf_layer_reader_take (reader, 2));
}

/* No record starts with a line end or a zero, which some programs put before or after the records. */
static gboolean
is_padding (const char *at, const char *end)
{
  while (at < end && strchr ("\r\n", *at))
    at++;
  return at == end;
}

static gboolean
read_binary (KerfLayerReader *reader, const Header *header)
{
  while (reader->at < reader->end && is_padding (reader->at, reader->at + 1))
    reader->at++;
  for (align (reader, header); !is_padding (reader->at, reader->end); align (reader, header))
    if (!read_record (reader, header))
      return FALSE;

  /* There is no end marker, so only the count shows a file that was cut between two records. */
  return reader->n_begun >= header->n_layers || kerf_layer_reader_fail_short (reader);
}

/* An empty first layer only tells where the next one starts. Without one, the first is as thick as the
 * second, or as the height above the platform allows. */
static void
set_boundaries (KerfLayerReader *reader)
{
  KerfStack *stack = reader->stack;
  KerfLayer *layers = stack->layers.items;

  if (layers[0].paths.count > 0 && layers[0].top == 0)
    {
      /* The heights are the bottoms of the layers. */
      kerf_layer_reader_set_tops (reader, NAN);
      reader->quirks[KERF_QUIRK_ON_PLATFORM] = TRUE;
      return;
    }
  for (size_t i = 1; i < stack->layers.count; i++)
    layers[i].bottom = layers[i - 1].top;
  if (layers[0].paths.count == 0)
    {
      memmove (layers, layers + 1, --stack->layers.count * sizeof *layers);
      return;
    }
  layers[0].bottom -=
      stack->layers.count > 1 ? layers[1].top - layers[0].top : kerf_layer_reader_guess_thickness (reader);
  if (layers[0].top > 0)
    layers[0].bottom = MAX (layers[0].bottom, 0);
}

gboolean
kerf_common_layers_read (KerfLayerReader *reader, gboolean *out_is_text)
{
  Header header = { .n_layers = -1 };

  if (!read_header (reader, &header))
    return FALSE;
  *out_is_text = header.is_text;
  if (!(header.is_text ? read_text (reader) : read_binary (reader, &header)))
    return FALSE;
  reader->quirks[KERF_QUIRK_MISCOUNTED] =
      header.n_layers >= 0 && header.n_layers != reader->n_begun && header.n_layers + 1 != reader->n_begun;
  if (reader->stack->layers.count > 0)
    set_boundaries (reader);
  return TRUE;
}

static void
append_text_layer (GString *text, const KerfLayer *layer, size_t index)
{
  kerf_append_number (text, "$$LAYER/", layer->top);
  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];

      if (path->kind == KERF_PATH_HATCHES)
        g_string_append_printf (text, "\n$$HATCHES/%d,%u", path->part, path->n_points / 2);
      else
        g_string_append_printf (text, "\n$$POLYLINE/%d,%d,%u", path->part, directions[path->kind],
                                kerf_path_count_written (path));
      kerf_append_path_text (text, layer, path, ",", ",", "");
    }
  g_string_append_c (text, '\n');
}

static void
append_binary_layer (GString *bytes, const KerfLayer *layer, size_t index)
{
  kerf_append_uint (bytes, RECORD_LAYER_LONG, 2);
  kerf_append_f32 (bytes, layer->top);
  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];
      gboolean is_hatches = path->kind == KERF_PATH_HATCHES;

      kerf_append_uint (bytes, is_hatches ? RECORD_HATCHES_LONG : RECORD_POLYLINE_LONG, 2);
      kerf_append_uint (bytes, path->part, 4);
      if (!is_hatches)
        kerf_append_uint (bytes, directions[path->kind], 4);
      kerf_append_uint (bytes, is_hatches ? path->n_points / 2 : kerf_path_count_written (path), 4);
      kerf_append_path_floats (bytes, layer, path, FALSE);
    }
}

/* The format has no escapes, so whatever could start a command, a comment or a parameter is replaced. */
static void
append_label (GString *text, const KerfPartLabel *label)
{
  const char *at = label->name;

  g_string_append_printf (text, "$$LABEL/%d,", label->part);
  for (int i = 0; *at && i < MAX_LABEL_CHARACTERS; i++, at = g_utf8_next_char (at))
    g_string_append_unichar (text, strchr ("$/,\"", *at) || !g_unichar_isprint (g_utf8_get_char (at))
                                       ? '_'
                                       : g_utf8_get_char (at));
  g_string_append_c (text, '\n');
}

void
kerf_common_layers_write (KerfOutput *output, const KerfStack *stack, gboolean as_text, const KerfJob *job)
{
  g_autoptr (GString) bytes = g_string_new (NULL);
  KerfLayerFunc append_layer = as_text ? append_text_layer : append_binary_layer;
  KerfBox extents = kerf_stack_get_box (stack);

  g_string_printf (bytes, "$$HEADERSTART\n$$%s\n$$UNITS/1.0\n$$VERSION/200\n", as_text ? "ASCII" : "BINARY");
  for (size_t i = 0; i < stack->labels.count; i++)
    append_label (bytes, &stack->labels.items[i]);
  for (int i = 0; i < 6; i++)
    kerf_append_number (bytes, i == 0 ? "$$DIMENSION/" : ",",
                        i < 3 ? extents.min.at[i] : extents.max.at[i - 3]);
  g_string_append_printf (bytes, "\n$$LAYERS/%zu\n$$HEADEREND%s", stack->layers.count + 1,
                          as_text ? "\n$$GEOMETRYSTART\n" : "");

  /* An empty layer gives the lowest one its thickness. */
  append_layer (bytes, &(KerfLayer){ .top = extents.min.z }, 0);
  kerf_output_drain (output, bytes);
  kerf_write_layers (output, stack, append_layer, job);
  if (as_text)
    kerf_output_drain (output, g_string_append (bytes, "$$GEOMETRYEND\n"));
}
