/* A named solid of the document. Whoever makes one may fill it in; once a stage holds it, it never
 * changes, so threads share it. */
#pragma once

#include "mesh/measure.h"
#include "repair/repair-report.h"

/* Stays the same when a body is moved, renamed or offset. */
typedef guint64 KerfBodyId;

/* Bodies with the same one move as one: the materials of a part, or the links of a chain. */
typedef guint64 KerfGroupId;

#define KERF_NO_GROUP 0

typedef struct
{
  KerfBodyId id;     /* 0 until a stage takes the body */
  KerfBodyId parent; /* in the stage that made it: the body that it was cut or copied from, or 0 */
  char *name;
  KerfMesh *mesh;
  KerfMeasures measures;

  guint32 colour;          /* 0xRRGGBB */
  gboolean has_own_colour; /* from its file; otherwise a stage picks one */
  char *material;          /* NULL when unknown */
  guint nozzle;            /* 0 for the left or only one */

  /* Copies and new shapes inherit it. Set it to KERF_NO_GROUP to free a body: no later step binds it again
   * for where it lies. */
  KerfGroupId group;

  KerfRepairReport
      *repairs; /* from loading; NULL when there is nothing to tell, or the shape has changed since */

  /* Set by a cut, and dropped when the mesh is replaced. */
  KerfVec3 explode;        /* how far the piece moves in a fully exploded view */
  guint build;             /* from 1; 0 when not packed */
  KerfTransform placement; /* from the model into its build */
} KerfBody;

KerfBody *kerf_body_new (const char *name, const KerfMesh *mesh);

/* A changeable copy with the same id. */
KerfBody *kerf_body_copy (const KerfBody *body);

/* A changeable copy with the same id, name, material and group, but another shape. */
KerfBody *kerf_body_with_mesh (const KerfBody *body, const KerfMesh *mesh);

/* As kerf_body_with_mesh() with the mesh moved, but it keeps the repair report. */
KerfBody *kerf_body_transform (const KerfBody *body, KerfTransform transform);

/* Any bytes will do: the name is made valid UTF-8 without control characters. */
void kerf_body_set_name (KerfBody *body, const char *name);

KerfBody *kerf_body_ref (const KerfBody *body);
void kerf_body_unref (KerfBody *body);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfBody, kerf_body_unref)

/* "Bodies" are a GPtrArray that owns its KerfBody elements. */
GPtrArray *kerf_bodies_new (void);
const KerfBody *kerf_bodies_find (const GPtrArray *bodies, KerfBodyId id);
KerfBox kerf_bodies_get_box (const GPtrArray *bodies);
KerfBox kerf_bodies_box_after (const GPtrArray *bodies, KerfTransform transform);
KerfMesh *kerf_bodies_merge_meshes (const GPtrArray *bodies);

/* A new array of the meshes, which it borrows. */
const KerfMesh **kerf_bodies_list_meshes (const GPtrArray *bodies);

/* A table from the address of an id to its body, which it borrows. */
GHashTable *kerf_bodies_index (const GPtrArray *bodies);

/* A GArray of KerfBodyId. */
GArray *kerf_bodies_dup_ids (const GPtrArray *bodies);
gboolean kerf_ids_equal (const GArray *a, const GArray *b);

/* Colour number @index, as 0xRRGGBB, of a cycle that colour-blind people can tell apart. */
guint32 kerf_palette_colour (guint index);
