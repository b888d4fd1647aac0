/* Reads and writes mesh files. */
#pragma once

#include "io/kerf-format.h"
#include "mesh/mesh.h"
#include "repair/repair-report.h"

/* Limits on one file, with every copy of a 3MF component counted. */
#define KERF_FILE_MAX_TRIANGLES 100000000u
#define KERF_FILE_MAX_VERTICES (3 * KERF_FILE_MAX_TRIANGLES)
#define KERF_FILE_MAX_OBJECTS 100000u
#define KERF_FILE_MAX_POLYGON 1000000u /* corners */
#define KERF_FILE_MAX_COORDINATE 1e12

typedef struct
{
  char *name; /* UTF-8 */
  KerfMesh *mesh;
  guint32 colour; /* 0xRRGGBB */
  gboolean has_colour;
  char *material; /* NULL when unknown */
  guint extruder; /* from 1; 0 when unknown */
  guint group;    /* equal within a file for the bodies of one object; 0 for a body that stands alone */
  KerfRepairReport *repairs; /* writers ignore it */

  /* NULL, or the KerfObject elements that @mesh was made from, as they were read. At least one is not
   * negative. They have only a mesh, repairs and perhaps a name. */
  GArray *parts;
  gboolean is_negative; /* a part that is to be subtracted */
} KerfObject;

typedef struct
{
  GArray *objects;    /* of KerfObject; at least one */
  GPtrArray *notes;   /* translated sentences about what was left out or assumed */
  gboolean has_units; /* the file stated its unit, and the meshes are in millimetres for certain */
  double unit;        /* the millimetres that each of the file's numbers was taken for */
} KerfMeshFile;

/* A further entry of a 3MF package, such as "Metadata/Slic3r_PE_layer_heights_profile.txt". */
typedef struct
{
  const char *name;
  const char *text;
} KerfAttachment;

typedef struct
{
  gboolean ascii;                    /* STL only */
  const KerfAttachment *attachments; /* 3MF only; NULL, or a table that ends on { 0 } */
  double compensation;               /* 3MF only; by how much a slicer is to grow each layer */
} KerfWriteOptions;

static inline KerfFormat
kerf_mesh_format_for_path (const char *path)
{
  return kerf_format_for_path (path, KERF_USE_READ_MESH | KERF_USE_WRITE_MESH, FALSE);
}

/* Fails, and lists the extensions, when @path has none that can be written. */
gboolean kerf_mesh_file_check_extension (const char *path, GError **error);

/* An empty GArray that owns what its KerfObject elements hold. */
GArray *kerf_objects_new (void);

guint64 kerf_objects_count_triangles (const GArray *objects);

/* The part of @job for @mesh, when *@done triangles of @total come before it. Adds its own to *@done. */
KerfJob kerf_job_for_mesh (const KerfJob *job, const KerfMesh *mesh, guint64 *done, guint64 total);

/* Makes the present mesh the object's one part, unless it has parts already. */
void kerf_object_keep_parts (KerfObject *object);

/* Takes both, in place of the object's own. */
void kerf_object_take_mesh (KerfObject *object, KerfMesh *mesh, KerfRepairReport *repairs);

/* Makes the object as it was read: the shells of its parts side by side, without the negative ones. */
void kerf_object_merge_parts (KerfObject *object);

/* Tells the format by the content, then welds and repairs each object. It does not search for crossings. An
 * error names the file, the position and the cause. */
KerfMeshFile *kerf_mesh_file_read (const char *path, const KerfJob *job, GError **error);
void kerf_mesh_file_free (KerfMeshFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfMeshFile, kerf_mesh_file_free)

/* Writes the meshes as they are, in the format of @path's extension, replacing any file there whole or not
 * at all. An OBJ file gets a library of its colours beside it. A 3MF file has one object for each group
 * and each body that stands alone. Their ids and positions count from 1, in the order of their first bodies.
 */
gboolean kerf_mesh_file_write (const char *path, const GArray *objects, const KerfWriteOptions *options,
                               const KerfJob *job, GError **error);
