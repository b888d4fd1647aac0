#include "gl/kerf-lookup.h"

#define LOOKUP_SIZE 2048

static void
fill_lookup (const KerfPaint *paint, KerfColour *colours)
{
  size_t size = 0;
  gconstpointer data = paint->data != NULL ? g_bytes_get_data (paint->data, &size) : NULL;
  const KerfBand *bands = data;
  const KerfSides *sides = data;
  size_t n_bands = size / sizeof *bands, band = 0;

  for (int i = 0; i < LOOKUP_SIZE; i++)
    {
      double fraction = (i + 0.5) / LOOKUP_SIZE;

      if (paint->kind == KERF_PAINT_SIDES && sides != NULL)
        colours[i] = sides->colours[i % G_N_ELEMENTS (sides->colours)];
      else if (paint->kind == KERF_PAINT_BANDS && bands != NULL)
        {
          while (band + 1 < n_bands
                 && bands[band].top < paint->low + fraction * (bands[n_bands - 1].top - paint->low))
            band++;
          colours[i] = bands[band].colour;
        }
      else
        colours[i] = kerf_scale_colour (paint->scale, fraction);
      colours[i] = GUINT32_TO_BE (colours[i] << 8 | 0xff);
    }
}

void
kerf_lookup_bind (KerfLookup *lookup, const KerfPaint *paint)
{
  gboolean has_table = paint->kind == KERF_PAINT_BANDS || paint->kind == KERF_PAINT_SIDES;
  KerfPaint key = { paint->kind, has_table ? paint->data : NULL, has_table ? paint->low : 0, 0,
                    paint->scale };
  KerfColour colours[LOOKUP_SIZE];

  if (lookup->texture == 0)
    glGenTextures (1, &lookup->texture);
  glBindTexture (GL_TEXTURE_2D, lookup->texture);
  if (key.kind == lookup->paint.kind && key.data == lookup->paint.data && key.low == lookup->paint.low
      && key.scale == lookup->paint.scale)
    return;

  if (key.data != NULL)
    g_bytes_ref (key.data);
  g_bytes_unref (lookup->paint.data);
  lookup->paint = key;
  fill_lookup (&key, colours);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA8, LOOKUP_SIZE, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, colours);
}

void
kerf_lookup_clear (KerfLookup *lookup)
{
  glDeleteTextures (1, &lookup->texture);
  g_bytes_unref (lookup->paint.data);
  *lookup = (KerfLookup){ 0 };
}
