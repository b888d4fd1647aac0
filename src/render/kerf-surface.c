/* Creases divide the triangles around a vertex into fans, and each fan gets a vertex of its own. Its
 * normal weighs faces by area, so that a large flat face stays flat beside a fillet, and by angle, so
 * that it does not matter how a face was triangulated. */
#include "kerf-surface.h"

#include "base/parallel.h"

#include <string.h>

#define GRAIN 32768

/* Even the point of a sliver has a weight. */
#define LEAST_ANGLE 1e-4f

typedef struct
{
  float x, y, z;
} Direction;

typedef struct
{
  Direction normal; /* zero without area */
  float weights[3];
} Face;

typedef struct
{
  const KerfMesh *mesh;
  KerfSurface *surface;
  float least_cosine;
  Face *faces;
  guint8 *sharp; /* for each half-edge */
} Shading;

static float
dot (Direction a, Direction b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* To within 1%, the angle whose sine and cosine are in this ratio. The sine is positive. */
static inline float
estimate_angle (float sine, float cosine)
{
  float ratio = (sine - fabsf (cosine)) / (sine + fabsf (cosine));
  float acute = (float) G_PI_4 + ratio * (0.9724f - 0.187f * ratio * ratio);

  return (float) G_PI_2 - copysignf ((float) G_PI_2 - acute, cosine);
}

static void
measure_faces (size_t begin, size_t end, void *data)
{
  Shading *shading = data;
  const KerfMesh *mesh = shading->mesh;
  double diagonal = kerf_box_diagonal (mesh->box);
  double unit = 1 / (diagonal * diagonal);

  for (size_t t = begin; t < end; t++)
    {
      KerfVec3 a = kerf_mesh_corner (mesh, t, 0);
      KerfVec3 ab = kerf_vec3_sub (kerf_mesh_corner (mesh, t, 1), a),
               ac = kerf_vec3_sub (kerf_mesh_corner (mesh, t, 2), a);
      KerfVec3 cross = kerf_vec3_scale (kerf_vec3_cross (ab, ac), unit);
      Direction normal = { cross.x, cross.y, cross.z };
      float area = sqrtf (dot (normal, normal)), at_a, at_b;

      if (!(area > 1e-18f))
        {
          shading->faces[t] = (Face){ 0 };
          continue;
        }

      at_a = estimate_angle (area, kerf_vec3_dot (ab, ac) * unit);
      at_b = estimate_angle (area, kerf_vec3_dot (ab, kerf_vec3_sub (ab, ac)) * unit);
      shading->faces[t] = (Face){
        { normal.x / area, normal.y / area, normal.z / area },
        { area * MAX (at_a, LEAST_ANGLE), area * MAX (at_b, LEAST_ANGLE),
          area * MAX ((float) G_PI - at_a - at_b, LEAST_ANGLE) },
      };
    }
}

static void
find_sharp_edges (size_t begin, size_t end, void *data)
{
  Shading *shading = data;

  for (size_t edge = 3 * begin; edge < 3 * end; edge++)
    {
      guint32 twin = shading->mesh->twins[edge];

      shading->sharp[edge] =
          twin == KERF_NONE
          || dot (shading->faces[edge / 3].normal, shading->faces[twin / 3].normal) < shading->least_cosine;
    }
}

static void
copy_vertices (Shading *shading, const KerfSurfaceOptions *options)
{
  const KerfMesh *mesh = shading->mesh;
  KerfSurface *surface = shading->surface;

  kerf_array_reserve (&surface->vertices, mesh->n_vertices + mesh->n_vertices / 8);
  surface->vertices.count = mesh->n_vertices;
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      KerfVec3 position = kerf_vec3_sub (mesh->vertices[v], surface->origin);

      surface->vertices.items[v] =
          (KerfSurfaceVertex){ { position.x, position.y, position.z },
                               0,
                               kerf_paint_is_for_vertices (options->paint) ? options->data[v] : 0 };
    }
}

static guint32
repeat_vertex (KerfSurface *surface, guint32 vertex)
{
  KerfSurfaceVertex copy = surface->vertices.items[vertex];

  kerf_array_push (&surface->vertices, copy);
  return surface->vertices.count - 1;
}

static gboolean
has_area (const Shading *shading, guint32 edge)
{
  return shading->faces[edge / 3].weights[0] > 0;
}

/* Every fan that a crease bounds starts at exactly one sharp half-edge. */
static void
split_fans (Shading *shading, KerfStrokes *creases)
{
  const KerfMesh *mesh = shading->mesh;
  g_autofree guint8 *taken = kerf_new0 (guint8, mesh->n_vertices);

  for (guint32 first = 0; first < 3 * mesh->n_triangles; first++)
    {
      guint32 vertex, twin;

      if (!shading->sharp[first])
        continue;

      vertex = mesh->corners[first];
      twin = mesh->twins[first];
      if (creases != NULL
          && (twin == KERF_NONE || (first < twin && has_area (shading, first) && has_area (shading, twin))))
        kerf_strokes_add_line (creases, mesh->vertices[vertex],
                               mesh->vertices[mesh->corners[kerf_edge_next (first)]], 0);

      if (!taken[vertex])
        {
          taken[vertex] = TRUE;
          continue;
        }
      vertex = repeat_vertex (shading->surface, vertex);
      for (guint32 edge = first;; edge = mesh->twins[kerf_edge_previous (edge)])
        {
          shading->surface->indices[edge] = vertex;
          if (shading->sharp[kerf_edge_previous (edge)])
            break;
        }
    }
}

static guint32
pack_component (float value)
{
  return (guint32) ((int) (value * 511 + 512.5f) - 512) & 0x3ff;
}

static void
blend_normals (Shading *shading)
{
  KerfSurface *surface = shading->surface;
  g_autofree Direction *sums = kerf_new0 (Direction, surface->vertices.count);

  for (size_t t = 0; t < surface->n_triangles; t++)
    for (int k = 0; k < 3; k++)
      {
        const Face *face = &shading->faces[t];
        Direction *sum = &sums[surface->indices[3 * t + k]];

        sum->x += face->weights[k] * face->normal.x;
        sum->y += face->weights[k] * face->normal.y;
        sum->z += face->weights[k] * face->normal.z;
      }

  for (size_t v = 0; v < surface->vertices.count; v++)
    {
      KerfVec3 sum = kerf_vec3 (sums[v].x, sums[v].y, sums[v].z);
      double length = kerf_vec3_length (sum);
      KerfVec3 normal = length > 0 ? kerf_vec3_scale (sum, 1 / length) : kerf_vec3_axis (2);

      surface->vertices.items[v].normal =
          pack_component (normal.x) | pack_component (normal.y) << 10 | pack_component (normal.z) << 20;
    }
}

/* Triangles go on sharing a vertex only where they agree on its paint. */
static void
paint_triangles (KerfSurface *surface, const guint32 *paints)
{
  g_autofree guint8 *painted = kerf_new0 (guint8, surface->vertices.count);

  for (size_t corner = 0; corner < 3 * (size_t) surface->n_triangles; corner++)
    {
      guint32 vertex = surface->indices[corner];

      if (painted[vertex] && surface->vertices.items[vertex].paint != paints[corner / 3])
        surface->indices[corner] = repeat_vertex (surface, vertex);
      painted[vertex] = TRUE;
      surface->vertices.items[surface->indices[corner]].paint = paints[corner / 3];
    }
}

static void
add_wires (KerfSurface *surface, const KerfMesh *mesh)
{
  guint32 *wire = surface->indices + 3 * (size_t) mesh->n_triangles;

  for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
    if (edge < mesh->twins[edge])
      {
        *wire++ = surface->indices[edge];
        *wire++ = surface->indices[kerf_edge_next (edge)];
      }
}

KerfSurface *
kerf_surface_new (const KerfMesh *mesh, const KerfSurfaceOptions *options, KerfStrokes *creases,
                  const KerfJob *job)
{
  size_t n_corners = 3 * (size_t) mesh->n_triangles;
  g_autoptr (KerfSurface) surface = g_atomic_rc_box_new0 (KerfSurface);
  g_autofree Face *faces = kerf_new (Face, mesh->n_triangles);
  g_autofree guint8 *sharp = kerf_new (guint8, n_corners);
  Shading shading = { mesh, surface, cos (options->crease_angle), faces, sharp };

  if (mesh->n_triangles == 0)
    return g_steal_pointer (&surface);

  kerf_parallel_for (mesh->n_triangles, GRAIN, job, measure_faces, &shading);
  kerf_parallel_for (mesh->n_triangles, GRAIN, job, find_sharp_edges, &shading);
  if (kerf_job_is_cancelled (job))
    return NULL;

  surface->origin = kerf_box_centre (mesh->box);
  surface->n_triangles = mesh->n_triangles;
  surface->n_wires = options->wires ? (n_corners + mesh->n_open_edges) / 2 : 0;
  surface->indices = kerf_new (guint32, n_corners + 2 * (size_t) surface->n_wires);
  memcpy (surface->indices, mesh->corners, n_corners * sizeof (guint32));
  copy_vertices (&shading, options);
  split_fans (&shading, creases);
  if (kerf_job_is_cancelled (job))
    return NULL;

  blend_normals (&shading);
  if (kerf_paint_is_for_triangles (options->paint))
    paint_triangles (surface, options->data);
  for (size_t v = 0; kerf_paint_is_colours (options->paint) && v < surface->vertices.count; v++)
    surface->vertices.items[v].paint = GUINT32_TO_BE (surface->vertices.items[v].paint << 8);
  if (options->wires)
    add_wires (surface, mesh);
  return g_steal_pointer (&surface);
}

KerfSurface *
kerf_surface_ref (const KerfSurface *surface)
{
  return g_atomic_rc_box_acquire ((KerfSurface *) surface);
}

static void
clear_surface (gpointer data)
{
  KerfSurface *surface = data;

  g_free (surface->vertices.items);
  g_free (surface->indices);
}

void
kerf_surface_unref (KerfSurface *surface)
{
  g_atomic_rc_box_release_full (surface, clear_surface);
}
