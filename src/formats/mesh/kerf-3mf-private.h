/* A 3MF package as it is parsed, before its build is turned into objects. Lengths are millimetres. */
#pragma once

#include "base/map.h"
#include "io/kerf-xml-private.h"
#include "mesh/kerf-mesh-file-private.h"

#define KERF_3MF_APPLICATION "Kerf"
#define KERF_3MF_ROOT_MODEL "3D/3dmodel.model"
#define KERF_3MF_RELATIONSHIPS "_rels/.rels"
#define KERF_3MF_MODEL_TYPE "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"
#define KERF_3MF_PRUSA_SETTINGS "Metadata/Slic3r_PE_model.config"
#define KERF_3MF_BAMBU_SETTINGS "Metadata/model_settings.config"

#define KERF_3MF_MAX_NESTING 32

/* Objects, colour groups, components, items and slicers' parts, all together. */
#define KERF_3MF_MAX_RECORDS 1000000u

typedef enum
{
  KERF_3MF_SOLID,
  KERF_3MF_NEGATIVE,
  KERF_3MF_MODIFIER,
  KERF_3MF_SUPPORT,
  KERF_3MF_UNBUILT,
} Kerf3mfRole;

/* A component or a build item. */
typedef struct
{
  int model; /* the index in the archive of the model file that holds the object */
  guint32 object_id;
  KerfTransform transform;
  guint64 line;
  gboolean is_switched_off; /* only an item can be */
} Kerf3mfUse;

/* The triangles from @first on have this entry of this group; KERF_NONE for no group. */
typedef struct
{
  guint32 first;
  guint32 group_id, index;
} Kerf3mfPaint;

typedef struct
{
  const char *entry; /* its model file */
  int model;
  guint32 id;
  const char *name;
  Kerf3mfRole role;
  guint extruder;
  Kerf3mfPaint default_paint;
  KerfBuilder faces;
  KERF_ARRAY (Kerf3mfPaint) paints;
  KERF_ARRAY (Kerf3mfUse) components;

  /* With its components expanded; known once @height is above 0. */
  guint height;
  guint64 n_leaves, n_triangles, n_vertices;
} Kerf3mfObject;

/* What a slicer says about an object, or about a part of one. */
typedef struct
{
  const char *name;
  guint extruder;
  Kerf3mfRole role;
  guint32 first, last; /* triangles of the object's mesh, or KERF_NONE */
  guint32 object_id;   /* of the component, or KERF_NONE */
  guint64 line;
  GArray *parts; /* of these; NULL in a part */
} Kerf3mfSettings;

/* Objects or colour groups. Ids are unique only within one model file, so the key is the pair of both. */
typedef struct
{
  KerfMap indices;
  GPtrArray *items;
} Kerf3mfResources;

typedef struct
{
  KerfReading *reading;
  KerfZipReader *zip;
  guint64 budget; /* bytes that may still be unpacked */
  guint n_records;
  guint64 n_triangles, n_vertices;
  GStringChunk *strings;

  int root_model;
  GTree *wanted_models;      /* from a model file's index to its name */
  GArray *items;             /* of Kerf3mfUse */
  Kerf3mfResources objects;  /* of Kerf3mfObject */
  Kerf3mfResources palettes; /* each a GArray of KerfObjectHeader */

  const char *settings_entry;
  GHashTable *settings; /* by the id of an object in the root model */
  guint n_plates;       /* those with something on them */
} Kerf3mfPackage;

/* NULL if there is none. */
static inline gpointer
kerf_3mf_find_resource (const Kerf3mfResources *resources, int model, guint32 id)
{
  guint32 index = kerf_map_lookup (&resources->indices, kerf_map_pair (model, id));

  return index != KERF_NONE ? resources->items->pdata[index] : NULL;
}

gboolean kerf_3mf_count_record (Kerf3mfPackage *package, KerfXml *xml);

/* The name under which the archive has the part at @uri, or NULL. The package owns it. */
const char *kerf_3mf_find_part (Kerf3mfPackage *package, const char *uri);

gboolean kerf_3mf_parse_model (Kerf3mfPackage *package, const char *entry, const KerfJob *job,
                               GError **error);

/* Reads PrusaSlicer's or Bambu Studio's names, extruders, modifiers and plates, if there are any. */
gboolean kerf_3mf_parse_settings (Kerf3mfPackage *package, GError **error);

/* Adds an object to the reading for each solid and negative part that the build uses. */
gboolean kerf_3mf_expand_build (Kerf3mfPackage *package, const char *root_entry, const KerfJob *job,
                                GError **error);
