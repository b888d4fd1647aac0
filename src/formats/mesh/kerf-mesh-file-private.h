/* What the readers and writers of the mesh formats share. A reader's errors give the position and the cause,
 * but not the file's name. */
#pragma once

#include "io/kerf-output.h"
#include "io/kerf-text-private.h"
#include "mesh/builder.h"
#include "mesh/kerf-mesh-file.h"

/* What a file says about a set of triangles. The strings are borrowed, and may be NULL or in any encoding. */
typedef struct
{
  const char *name;
  const char *material;
  guint32 colour;
  gboolean has_colour;
  guint extruder;
  gboolean is_negative;
  const char *group; /* only tells headers apart */
} KerfObjectHeader;

/* Numbers distinct headers. Start it as { 0 }. Strings are compared by address, so they must be interned. */
typedef struct
{
  KerfObjectHeader *items;
  size_t count, capacity;
  GHashTable *numbers;
} KerfHeaderTable;

void kerf_header_table_clear (KerfHeaderTable *table);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfHeaderTable, kerf_header_table_clear)

guint32 kerf_header_table_add (KerfHeaderTable *table, const KerfObjectHeader *header);

struct KerfReading
{
  const KerfSource *source;
  KerfJob job;
  KerfMeshFile *file;     /* its objects have no meshes yet */
  GArray *faces;          /* a KerfBuilder for each object */
  GPtrArray *group_names; /* of the groups from 1 on; each may be NULL */
  gboolean is_own;        /* Kerf wrote the file, so each part of an object was a body */
};

struct KerfWriting
{
  const char *path;
  KerfOutput *output;
  KerfOutput *sidecar; /* a second file that the writer may start; it is committed after the first */
  const GArray *objects;
  const KerfWriteOptions *options;
  const KerfJob *job;
};

/* Adds an object, unless welded @faces is empty, and leaves @faces empty. */
gboolean kerf_reading_add (KerfReading *reading, KerfBuilder *faces, const KerfObjectHeader *header,
                           GError **error);

/* Adds an object for each body that kerf_groups_join() finds, with the header of its largest group. Triangle
 * t is in group @groups[t]. A body whose groups differ in name gets none. */
gboolean kerf_reading_add_groups (KerfReading *reading, KerfBuilder *faces, const guint32 *groups,
                                  const KerfObjectHeader *headers, guint32 n_groups, GError **error);

/* Says that the objects from @first on are the parts of one, whose @name may be NULL. */
void kerf_reading_group (KerfReading *reading, guint first, const char *name);

/* Replaces the repaired objects of each group by the bodies that they make. */
gboolean kerf_reading_gather_parts (KerfReading *reading, const KerfJob *job, GError **error);

/* Drops a sentence that it has already. */
void kerf_reading_note (KerfReading *reading, const char *format, ...) G_GNUC_PRINTF (2, 3);

gboolean kerf_reading_check_objects (guint64 count, GError **error);
gboolean kerf_reading_check_size (guint64 n_triangles, guint64 n_vertices, GError **error);
gboolean kerf_reading_fail_polygon (const KerfText *text, GError **error);

static inline gboolean
kerf_coordinate_is_valid (double value)
{
  return fabs (value) <= KERF_FILE_MAX_COORDINATE;
}

/* The cause to give when kerf_coordinate_is_valid() says no. */
const char *kerf_coordinate_get_complaint (void);

#define KERF_STL_HEADER_BYTES 84
#define KERF_STL_RECORD_BYTES 50

/* Whether the size or the first triangles show a binary STL file. Its header may say anything. */
gboolean kerf_stl_is_surely_binary (const KerfSource *source);

/* These fail, with the remedy, for a format that Kerf knows but does not read. */
gboolean kerf_foreign_check_content (const KerfText *text, GError **error);
gboolean kerf_foreign_check_name (const char *path, GError **error);
gboolean kerf_foreign_fail_unknown (GError **error);

gboolean kerf_stl_read_binary (KerfReading *reading, GError **error);
gboolean kerf_stl_read_text (KerfReading *reading, KerfText *text, GError **error);
gboolean kerf_obj_read (KerfReading *reading, KerfText *text, GError **error);
gboolean kerf_3mf_read (KerfReading *reading, GError **error);

/* What Blender writes after "usemtl" for none. */
#define KERF_OBJ_NO_MATERIAL "(null)"

/* These stop early when the job is cancelled or a write fails; the caller checks both. */
gboolean kerf_stl_write_binary (KerfWriting *writing, GError **error);
gboolean kerf_stl_write_text (KerfWriting *writing, GError **error);
gboolean kerf_obj_write (KerfWriting *writing, GError **error);
gboolean kerf_3mf_write (KerfWriting *writing, GError **error);
