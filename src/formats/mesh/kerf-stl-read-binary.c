/* Threads read chunks of the file, and weld each against a small cache of recent corners. That leaves about
 * a fifth of the corners for the one table of the whole mesh, which a single thread fills in the file's order
 * while the others read on. */
#include "base/parallel.h"
#include "mesh/kerf-mesh-file-private.h"
#include "mesh/weld.h"
#include "repair/groups.h"

#include <string.h>

#define CHUNK_TRIANGLES 16384
#define READ_TRIANGLES 1024
#define BATCH_CHUNKS 8
#define CACHE_BITS 13
#define SAMPLE_TRIANGLES 64

/* For telling records from other bytes. Exporters round their normals, and small whole numbers or padding
 * read as floats span far less area than any real triangle. */
#define NORMAL_TOLERANCE 0.01
#define MIN_AREA 1e-20

/* The bits of three float32. */
typedef struct
{
  guint32 at[3];
} Corner;

/* Boyer and Moore's vote for a majority. */
typedef struct
{
  guint16 attribute;
  gint64 lead;
} Vote;

typedef struct
{
  size_t first, count; /* triangles */
  Corner *corners;
  guint32 n_corners;
  Vote vote;
  GError *error;
} Chunk;

typedef struct
{
  const KerfSource *source;
  KerfBuilder *faces;
  KerfWelder welder;
  Vote vote;
  Chunk *reading, *merging;
  size_t n_reading, n_merging;
  GError *error;
} Loader;

static guint32
get_stated_count (const char *header)
{
  guint32 count;

  memcpy (&count, header + 80, sizeof count);
  return GUINT32_FROM_LE (count);
}

static inline void
add_votes (Vote *vote, guint16 attribute, gint64 count)
{
  vote->lead += attribute == vote->attribute ? count : -count;
  if (vote->lead < 0)
    *vote = (Vote){ .attribute = attribute, .lead = -vote->lead };
}

static inline guint32
add_corner (Corner *corners, guint32 *n_corners, guint16 *cache, const guint8 *bytes)
{
  guint64 xy, known_xy;
  guint32 z;

  memcpy (&xy, bytes, sizeof xy);
  memcpy (&z, bytes + sizeof xy, sizeof z);

  guint16 *slot =
      &cache[((xy ^ xy >> 29) * 0x9e3779b97f4a7c15 + z * 0xd6e8feb86659fd93) >> (64 - CACHE_BITS)];
  guint32 known = *slot;

  /* Whether a corner is new cannot be predicted, so there is no branch on it. */
  memcpy (&corners[*n_corners], bytes, sizeof (Corner));
  memcpy (&known_xy, &corners[known], sizeof known_xy);

  guint32 is_new = ((known_xy ^ xy) | (corners[known].at[2] ^ z)) != 0;

  *slot = known ^ ((known ^ *n_corners) & -is_new);
  *n_corners += is_new;
  return *slot;
}

static void
read_chunk (const Loader *loader, Chunk *chunk)
{
  guint8 bytes[READ_TRIANGLES * KERF_STL_RECORD_BYTES];
  guint16 cache[1 << CACHE_BITS] = { 0 };
  guint32 *indices = loader->faces->corners.items + 3 * chunk->first;
  guint32 n_corners = 1;
  Vote vote = { 0 };

  for (size_t done = 0; done < chunk->count; done += READ_TRIANGLES)
    {
      size_t size = MIN (READ_TRIANGLES, chunk->count - done) * KERF_STL_RECORD_BYTES;

      if (!kerf_source_read (loader->source,
                             KERF_STL_HEADER_BYTES + (guint64) (chunk->first + done) * KERF_STL_RECORD_BYTES,
                             bytes, size, &chunk->error))
        return;
      /* The empty cache points at corner 0. */
      if (done == 0)
        memcpy (chunk->corners, bytes + 12, sizeof (Corner));
      for (const guint8 *record = bytes; record < bytes + size; record += KERF_STL_RECORD_BYTES)
        {
          for (int k = 1; k <= 3; k++)
            *indices++ = add_corner (chunk->corners, &n_corners, cache, record + 12 * k);
          add_votes (&vote, record[48] | record[49] << 8, 1);
        }
    }
  chunk->n_corners = n_corners;
  chunk->vote = vote;
}

static inline gboolean
decode_corner (Corner corner, KerfVec3 *out_point)
{
  gboolean valid = TRUE;

  for (int axis = 0; axis < 3; axis++)
    {
      guint32 bits = GUINT32_FROM_LE (corner.at[axis]);
      float value;

      memcpy (&value, &bits, sizeof value);
      out_point->at[axis] = value;
      valid &= kerf_coordinate_is_valid (value);
    }
  return valid;
}

/* A triangle with some area, whose normal is of unit length or left at zero. */
static gboolean
is_plausible_record (const char *record)
{
  KerfVec3 vectors[4];

  for (int k = 0; k < 4; k++)
    {
      Corner corner;

      memcpy (&corner, record + k * sizeof corner, sizeof corner);
      if (!decode_corner (corner, &vectors[k]))
        return FALSE;
    }

  double length = kerf_vec3_length (vectors[0]);
  KerfVec3 across =
      kerf_vec3_cross (kerf_vec3_sub (vectors[2], vectors[1]), kerf_vec3_sub (vectors[3], vectors[1]));

  return (length == 0 || fabs (length - 1) < NORMAL_TOLERANCE) && kerf_vec3_length (across) > MIN_AREA;
}

gboolean
kerf_stl_is_surely_binary (const KerfSource *source)
{
  char sample[KERF_STL_HEADER_BYTES + SAMPLE_TRIANGLES * KERF_STL_RECORD_BYTES];
  size_t size = MIN (sizeof sample, source->size), n_plausible = 0;

  if (size < KERF_STL_HEADER_BYTES || !kerf_source_read (source, 0, sample, size, NULL))
    return FALSE;

  guint64 stated = get_stated_count (sample);
  size_t n_records = (size - KERF_STL_HEADER_BYTES) / KERF_STL_RECORD_BYTES,
         count = stated > 0 ? MIN (stated, n_records) : n_records;

  if (source->size == KERF_STL_HEADER_BYTES + stated * KERF_STL_RECORD_BYTES)
    return TRUE;
  for (size_t i = 0; i < count; i++)
    n_plausible += is_plausible_record (sample + KERF_STL_HEADER_BYTES + i * KERF_STL_RECORD_BYTES);
  return 2 * n_plausible > count;
}

static gboolean
fail_at_corner (const Loader *loader, const Chunk *chunk, guint32 corner, GError **error)
{
  size_t index = 3 * chunk->first;

  while (loader->faces->corners.items[index] != corner)
    index++;
  /* Translators: %s is a sentence that says what is wrong there. */
  return kerf_fail (error, KERF_ERROR_FORMAT, _ ("Triangle %zu, at byte %llu: %s"), index / 3 + 1,
                    KERF_STL_HEADER_BYTES + index / 3 * (unsigned long long) KERF_STL_RECORD_BYTES
                        + 12 * (index % 3 + 1),
                    kerf_coordinate_get_complaint ());
}

static gboolean
merge_chunk (Loader *loader, Chunk *chunk, GError **error)
{
  guint32 *indices = loader->faces->corners.items + 3 * chunk->first;
  guint32 welded[3 * CHUNK_TRIANGLES];
  KerfVec3 points[512];

  if (chunk->error != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&chunk->error));
      return FALSE;
    }
  for (guint32 first = 0; first < chunk->n_corners; first += G_N_ELEMENTS (points))
    {
      guint32 count = MIN (G_N_ELEMENTS (points), chunk->n_corners - first);

      for (guint32 i = 0; i < count; i++)
        if (!decode_corner (chunk->corners[first + i], &points[i]))
          return fail_at_corner (loader, chunk, first + i, error);
      kerf_welder_add (&loader->welder, loader->faces, points, count, welded + first);
    }
  for (size_t i = 0; i < 3 * chunk->count; i++)
    indices[i] = welded[indices[i]];
  add_votes (&loader->vote, chunk->vote.attribute, chunk->vote.lead);
  return TRUE;
}

static void
work (size_t task, size_t end, void *data)
{
  Loader *loader = data;

  if (task > 0)
    read_chunk (loader, &loader->reading[task - 1]);
  else
    for (size_t i = 0; i < loader->n_merging && merge_chunk (loader, &loader->merging[i], &loader->error);
         i++)
      continue;
}

static gboolean
load (const KerfReading *reading, size_t count, KerfBuilder *faces, guint16 *out_attribute, GError **error)
{
  Chunk chunks[2 * BATCH_CHUNKS] = { 0 };
  Loader loader = {
    .source = reading->source, .faces = faces, .reading = chunks, .merging = chunks + BATCH_CHUNKS
  };
  size_t next = 0;

  /* A closed surface has half as many vertices as triangles. */
  kerf_builder_clear (faces);
  kerf_welder_reserve (&loader.welder, faces, count / 2);
  kerf_array_reserve (&faces->vertices, count / 2 + count / 16 + 1024);
  kerf_array_reserve (&faces->corners, 3 * count);
  faces->corners.count = 3 * count;

  while ((next < count || loader.n_merging > 0) && loader.error == NULL
         && kerf_job_check (&reading->job, &loader.error))
    {
      Chunk *read = loader.reading;

      for (loader.n_reading = 0; loader.n_reading < BATCH_CHUNKS && next < count; loader.n_reading++)
        {
          Chunk *chunk = &read[loader.n_reading];

          chunk->first = next;
          chunk->count = MIN (CHUNK_TRIANGLES, count - next);
          if (chunk->corners == NULL)
            chunk->corners = kerf_new (Corner, 3 * chunk->count + 1);
          next += chunk->count;
        }
      kerf_parallel_for (1 + loader.n_reading, 1, NULL, work, &loader);
      /* A cracked surface has up to six times as many. Its first batch tells, while growing is still cheap.
       */
      if (loader.n_merging > 0 && loader.merging[0].first == 0)
        kerf_welder_reserve (&loader.welder, faces,
                             faces->vertices.count * count / (BATCH_CHUNKS * CHUNK_TRIANGLES));
      loader.reading = loader.merging;
      loader.merging = read;
      loader.n_merging = loader.n_reading;
      kerf_job_report (&reading->job, (double) next / count);
    }

  for (size_t i = 0; i < G_N_ELEMENTS (chunks); i++)
    {
      g_free (chunks[i].corners);
      g_clear_error (&chunks[i].error);
    }
  kerf_welder_clear (&loader.welder);
  *out_attribute = loader.vote.attribute;
  if (loader.error != NULL)
    g_propagate_error (error, loader.error);
  return loader.error == NULL;
}

static guint32
widen_channel (guint bits)
{
  return (bits & 31) * 255 / 31;
}

/* Materialise's convention if the header gives a default colour, and otherwise VisCAM's. */
static KerfObjectHeader
find_colour (const char *header, guint16 attribute)
{
  const guchar *tag = memmem (header, 77, "COLOR=", 6);
  guint32 low = widen_channel (attribute), green = widen_channel (attribute >> 5),
          high = widen_channel (attribute >> 10);
  gboolean flag = attribute >> 15;

  if (tag == NULL)
    return (KerfObjectHeader){ .colour = high << 16 | green << 8 | low, .has_colour = flag };
  if (flag || attribute == 0)
    return (KerfObjectHeader){ .colour = tag[6] << 16 | tag[7] << 8 | tag[8], .has_colour = TRUE };
  return (KerfObjectHeader){ .colour = low << 16 | green << 8 | high, .has_colour = TRUE };
}

static gboolean
fail_as_short (const KerfSource *source, guint32 stated, GError **error)
{
  unsigned long long whole = (source->size - KERF_STL_HEADER_BYTES) / KERF_STL_RECORD_BYTES;

  return kerf_fail (
      error, KERF_ERROR_FORMAT,
      _ ("It is cut short, or is no STL file: it ends at byte %llu, after %llu of the %u triangles that its header promises."),
      (unsigned long long) source->size, whole, stated);
}

gboolean
kerf_stl_read_binary (KerfReading *reading, GError **error)
{
  const KerfSource *source = reading->source;
  g_auto (KerfBuilder) faces = { 0 };
  char header[KERF_STL_HEADER_BYTES];
  guint16 attribute;

  if (source->size < sizeof header)
    return kerf_fail (error, KERF_ERROR_FORMAT,
                      _ ("It is cut short, or is no STL file: it ends at byte %llu, inside the header."),
                      (unsigned long long) source->size);
  if (!kerf_source_read (source, 0, header, sizeof header, error))
    return FALSE;

  guint32 stated = get_stated_count (header);
  guint64 n_records = (source->size - sizeof header) / KERF_STL_RECORD_BYTES;
  gboolean whole_records = (source->size - sizeof header) % KERF_STL_RECORD_BYTES == 0;
  guint64 count = whole_records || stated == 0 ? n_records : stated;

  if (count > n_records || (count == 0 && stated > 0))
    return fail_as_short (source, stated, error);
  if (stated == 0 && !whole_records)
    return kerf_foreign_fail_unknown (error);
  if (!kerf_reading_check_size (count, 0, error))
    return FALSE;

  /* What follows the stated count may be more triangles, or anything else. */
  gboolean may_retry = stated > 0 && stated < count;

  if (!load (reading, count, &faces, &attribute, may_retry ? NULL : error))
    {
      count = stated;
      if (!may_retry || !load (reading, count, &faces, &attribute, error))
        return FALSE;
    }

  /* A file cut between two triangles looks like one with a wrong count, but its surface is torn. */
  if (stated > count && kerf_faces_have_border (&faces))
    return fail_as_short (source, stated, error);
  if (stated != count)
    kerf_reading_note (
        reading,
        _ ("The header gives the number of triangles as %u, but the file holds %u. All of them were read."),
        stated, (guint) count);
  else if (source->size > sizeof header + count * KERF_STL_RECORD_BYTES)
    kerf_reading_note (reading, _ ("The bytes after the last triangle were ignored."));

  KerfObjectHeader object = find_colour (header, attribute);

  return kerf_reading_add (reading, &faces, &object, error);
}
