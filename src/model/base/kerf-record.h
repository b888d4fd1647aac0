/* Moves plain values to or from a JSON object. The same calls do either, so one function describes a
 * struct for saving, loading and copying, and the directions cannot drift apart.
 *
 * In reading, a missing key leaves the value as it was, which is how a later version adds a setting.
 * The first value of the wrong kind or outside its range is kept as the error. */
#pragma once

#include "base/param.h"
#include "base/transform.h"
#include "mesh/mesh.h"

#include <json-glib/json-glib.h>

typedef struct KerfRecord KerfRecord;

typedef void (*KerfSerializeFunc) (KerfRecord *record, void *value);

/* Meshes are too big for JSON, which holds their indices in @meshes, a kerf_mesh_array_new() or NULL. */
JsonObject *kerf_record_write (KerfSerializeFunc serialize, const void *value, GPtrArray *meshes);
gboolean kerf_record_read (KerfSerializeFunc serialize, void *value, JsonObject *object, GPtrArray *meshes,
                           GError **error);

gboolean kerf_record_is_reading (const KerfRecord *record);

/* Both are for reading; the second for checks of the caller's own. */
gboolean kerf_record_has (const KerfRecord *record, const char *key);
void kerf_record_reject (KerfRecord *record, const char *key);

/* Every field of @values that @params describes. Ranges are checked when the values are used. */
void kerf_record_params (KerfRecord *record, const KerfParam *params, void *values);

void kerf_record_number (KerfRecord *record, const char *key, double *value);
void kerf_record_int (KerfRecord *record, const char *key, int *value);
void kerf_record_uint (KerfRecord *record, const char *key, guint *value);
void kerf_record_flag (KerfRecord *record, const char *key, gboolean *value);
void kerf_record_vec3 (KerfRecord *record, const char *key, KerfVec3 *value);
void kerf_record_transform (KerfRecord *record, const char *key, KerfTransform *value);
void kerf_record_id (KerfRecord *record, const char *key, guint64 *value);

/* Writes @least numbers, or reads from @least to @most. Returns how many it has read. */
guint kerf_record_numbers (KerfRecord *record, const char *key, double *numbers, guint least, guint most);

/* These two own their value, and leave out a NULL. */
void kerf_record_text (KerfRecord *record, const char *key, char **value);
void kerf_record_mesh (KerfRecord *record, const char *key, KerfMesh **value);

/* A struct within the struct. */
void kerf_record_object (KerfRecord *record, const char *key, KerfSerializeFunc serialize, void *value);

/* Elements of @array, which reading appends. Each starts as a copy of @blank, or as zeros if that is
 * NULL. For an array of plain values, @serialize passes NULL as the key. */
void kerf_record_array (KerfRecord *record, const char *key, KerfSerializeFunc serialize, GArray *array,
                        const void *blank);
