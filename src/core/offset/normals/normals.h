/* Offsets that move each vertex along its normals: the three methods compared by Kim and Yang, "Offset of
 * STL Model Generated from Solid Model". They take time linear in the triangles and keep the surface closed,
 * but it passes through itself wherever the part is concave. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* An offset that would have more triangles is refused before it is built. */
#define KERF_NORMALS_MAX_TRIANGLES 40000000u

typedef enum
{
  KERF_NORMALS_MULTIPLE, /* as few normals for each vertex as the tolerance allows, and blends between them */
  KERF_NORMALS_FACE,     /* each triangle along its own normal, and blends at every bent edge */
  KERF_NORMALS_VERTEX,   /* one mean normal for each vertex: no blends, and no regard for the tolerance */
} KerfNormalsMethod;

typedef struct
{
  KerfVec3 origin;    /* a vertex of the part */
  KerfVec3 direction; /* unit, out of the part whatever the sign of the distance */
} KerfVertexNormal;

static inline KerfVec3
kerf_vertex_normal_reach (const KerfVertexNormal *normal, double distance)
{
  return kerf_vec3_step (normal->origin, normal->direction, distance);
}

typedef struct
{
  /* Triangle t below first_blend is the part's triangle t, moved. The others are blends. */
  KerfMesh *mesh;
  guint32 first_blend;

  guint32 n_gaps; /* edges of the part whose two triangles came apart */

  KerfVertexNormal *normals;
  guint32 n_normals;
} KerfNormalsOffset;

/* Offsets closed @mesh by @distance, outward when positive. Moved faces and blends stay within @tolerance of
 * that distance from what they came from. Lengths are millimetres. */
KerfNormalsOffset *kerf_normals_offset (const KerfMesh *mesh, KerfNormalsMethod method, double distance,
                                        double tolerance, const KerfJob *job, GError **error);

void kerf_normals_offset_free (KerfNormalsOffset *offset);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfNormalsOffset, kerf_normals_offset_free)

/* Sets in @keeps whether each triangle, given by its three @corners, is wanted. It is called on any thread.
 */
typedef void (*KerfFilterFunc) (const KerfVec3 *corners, size_t n_triangles, guint8 *keeps, const void *data);

typedef struct
{
  KerfFilterFunc func;
  const void *data;
} KerfFilter;

/* An open mesh of those faces of the outward offset by multiple normals that @filter keeps, less the blends
 * at corners that point wholly downward. The whole offset is never held at once. */
KerfMesh *kerf_normals_offset_from_above (const KerfMesh *mesh, double distance, double tolerance,
                                          const KerfFilter *filter, const KerfJob *job, GError **error);
