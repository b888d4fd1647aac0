/* The triangle mesh that every tool reads and makes.
 *
 * Triangle t owns the half-edges 3t, 3t + 1 and 3t + 2, counter-clockwise from outside. Half-edge h
 * runs from vertex corners[h] to corners[kerf_edge_next (h)], and twins[h] runs the other way in the
 * neighbouring triangle. A mesh never changes once made, so threads share it without a lock. */
#pragma once

#include "base/memory.h"
#include "base/transform.h"

/* Keeps half-edge indices well inside 32 bits. */
#define KERF_MAX_TRIANGLES 200000000u

/* A tag says where a triangle came from; 0 is no tag. The top byte holds flags, and the other three are free
 * for a number, such as that of a joint or a CAD face. */
#define KERF_TAG_FILLED_HOLE (1u << 31)
#define KERF_TAG_SCRATCH (1u << 24) /* for use within one operation */

typedef struct
{
  guint32 n_vertices;
  guint32 n_triangles;
  const KerfVec3 *vertices; /* millimetres; each is used by a triangle */
  const guint32 *corners;
  const guint32 *twins; /* KERF_NONE on an open edge */
  guint32 n_open_edges;
  KerfBox box;

  /* NULL, or a tag for each triangle. The mesh owns it; whoever makes the mesh may set it before sharing the
   * mesh. Transforming, reversing, merging, partitioning and rounding keep tags; cutting and offsetting do
   * not. */
  const guint32 *tags;
} KerfMesh;

/* Takes the arrays, which must come from kerf_new() or g_new(). With NULL @twins it finds them as
 * kerf_twins_find() does. */
KerfMesh *kerf_mesh_new_take (KerfVec3 *vertices, guint32 n_vertices, guint32 *corners, guint32 n_triangles,
                              guint32 *twins);

KerfMesh *kerf_mesh_ref (const KerfMesh *mesh);
void kerf_mesh_unref (KerfMesh *mesh);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfMesh, kerf_mesh_unref)

/* An empty array that owns the meshes added to it. */
GPtrArray *kerf_mesh_array_new (void);

/* A moved copy. A mirroring reverses the triangles, so that they still face outward. */
KerfMesh *kerf_mesh_transform (const KerfMesh *mesh, KerfTransform transform);

/* A copy that is inside out: a solid becomes a cavity. */
KerfMesh *kerf_mesh_reverse (const KerfMesh *mesh);

/* All the triangles of @meshes in one mesh, with nothing welded or united. */
KerfMesh *kerf_mesh_merge (const KerfMesh *const *meshes, size_t n_meshes);

/* Whether indices are in range, coordinates finite, twins mutual and opposite, and open edges counted. */
gboolean kerf_mesh_is_valid (const KerfMesh *mesh);

static inline gboolean
kerf_mesh_is_closed (const KerfMesh *mesh)
{
  return mesh->n_triangles > 0 && mesh->n_open_edges == 0;
}

static inline guint32
kerf_mesh_get_tag (const KerfMesh *mesh, guint32 triangle)
{
  return mesh->tags != NULL ? mesh->tags[triangle] : 0;
}

static inline guint32
kerf_edge_next (guint32 edge)
{
  return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline guint32
kerf_edge_previous (guint32 edge)
{
  return edge % 3 == 0 ? edge + 2 : edge - 1;
}

/* The position of corner 0, 1 or 2 of @triangle. */
static inline KerfVec3
kerf_mesh_corner (const KerfMesh *mesh, guint32 triangle, guint32 corner)
{
  return mesh->vertices[mesh->corners[3 * triangle + corner]];
}

static inline void
kerf_mesh_get_corners (const KerfMesh *mesh, guint32 triangle, KerfVec3 corners[3])
{
  for (guint32 k = 0; k < 3; k++)
    corners[k] = kerf_mesh_corner (mesh, triangle, k);
}

static inline KerfVec3
kerf_mesh_area_vector (const KerfMesh *mesh, guint32 triangle)
{
  return kerf_triangle_area_vector (kerf_mesh_corner (mesh, triangle, 0),
                                    kerf_mesh_corner (mesh, triangle, 1),
                                    kerf_mesh_corner (mesh, triangle, 2));
}

/* Zero for a triangle with no area. */
static inline KerfVec3
kerf_mesh_normal (const KerfMesh *mesh, guint32 triangle)
{
  return kerf_vec3_normalize (kerf_mesh_area_vector (mesh, triangle));
}

static inline KerfBox
kerf_mesh_triangle_box (const KerfMesh *mesh, guint32 triangle)
{
  KerfVec3 a = kerf_mesh_corner (mesh, triangle, 0), b = kerf_mesh_corner (mesh, triangle, 1),
           c = kerf_mesh_corner (mesh, triangle, 2);

  return (KerfBox){ kerf_vec3_min (a, kerf_vec3_min (b, c)), kerf_vec3_max (a, kerf_vec3_max (b, c)) };
}

static inline KerfVec3
kerf_mesh_triangle_centre (const KerfMesh *mesh, guint32 triangle)
{
  KerfVec3 sum = kerf_vec3_add (kerf_mesh_corner (mesh, triangle, 0), kerf_mesh_corner (mesh, triangle, 1));

  return kerf_vec3_scale (kerf_vec3_add (sum, kerf_mesh_corner (mesh, triangle, 2)), 1.0 / 3);
}
