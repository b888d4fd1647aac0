/* Creases divide the triangles around a vertex into fans, and each fan gets a vertex of its own. Its
 * normal weighs faces by area, so that a large flat face stays flat beside a fillet, and by angle, so
 * that it does not matter how a face was triangulated. */
#include "cache/kerf-surface-private.h"

#include "base/parallel.h"

#include <cglm/cglm.h>

#define GRAIN 32768

/* Even the point of a sliver has a weight. */
#define LEAST_ANGLE 1e-4f

/* Of the diagonal squared. The square of a smaller area would underflow a float. */
#define LEAST_AREA 1e-18f

typedef struct
{
  vec3 normal; /* zero without area */
  float weights[3];
} Face;

typedef struct
{
  const KerfMesh *mesh;
  KerfSurface *surface;
  gboolean wires;
  float least_cosine;
  Face *faces;
  guint8 *sharp; /* for each half-edge */
  KERF_ARRAY (KerfSurfaceVertex) vertices;
  guint32 *indices; /* for each corner */
} Shading;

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
      vec3 normal = { cross.x, cross.y, cross.z };
      float area = glm_vec3_norm (normal), at_a, at_b;

      if (!(area > LEAST_AREA))
        {
          shading->faces[t] = (Face){ 0 };
          continue;
        }

      at_a = estimate_angle (area, kerf_vec3_dot (ab, ac) * unit);
      at_b = estimate_angle (area, kerf_vec3_dot (ab, kerf_vec3_sub (ab, ac)) * unit);
      shading->faces[t] = (Face){
        { normal[0] / area, normal[1] / area, normal[2] / area },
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
          || glm_vec3_dot (shading->faces[edge / 3].normal, shading->faces[twin / 3].normal)
                 < shading->least_cosine;
    }
}

static void
copy_vertices (Shading *shading, const KerfSurfaceOptions *options)
{
  const KerfMesh *mesh = shading->mesh;

  kerf_array_reserve (&shading->vertices, mesh->n_vertices + mesh->n_vertices / 8);
  shading->vertices.count = mesh->n_vertices;
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      KerfVec3 position = kerf_vec3_sub (mesh->vertices[v], shading->surface->origin);

      shading->vertices.items[v] =
          (KerfSurfaceVertex){ .position = { position.x, position.y, position.z },
                               .paint = kerf_paint_is_for_vertices (options->paint) ? options->data[v] : 0 };
    }
}

static guint32
repeat_vertex (Shading *shading, guint32 vertex)
{
  KerfSurfaceVertex copy = shading->vertices.items[vertex];

  kerf_array_push (&shading->vertices, copy);
  return shading->vertices.count - 1;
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
                               mesh->vertices[mesh->corners[kerf_edge_next (first)]],
                               shading->vertices.items[vertex].paint);

      if (!taken[vertex])
        {
          taken[vertex] = TRUE;
          continue;
        }
      vertex = repeat_vertex (shading, vertex);
      for (guint32 edge = first;; edge = mesh->twins[kerf_edge_previous (edge)])
        {
          shading->indices[edge] = vertex;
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
  g_autofree vec3 *sums = kerf_new0 (vec3, shading->vertices.count);

  for (size_t t = 0; t < shading->mesh->n_triangles; t++)
    for (int k = 0; k < 3; k++)
      glm_vec3_muladds (shading->faces[t].normal, shading->faces[t].weights[k],
                        sums[shading->indices[3 * t + k]]);

  for (size_t v = 0; v < shading->vertices.count; v++)
    {
      KerfVec3 sum = kerf_vec3 (sums[v][0], sums[v][1], sums[v][2]);
      double length = kerf_vec3_length (sum);
      KerfVec3 normal = length > 0 ? kerf_vec3_scale (sum, 1 / length) : kerf_vec3_axis (2);

      shading->vertices.items[v].normal =
          pack_component (normal.x) | pack_component (normal.y) << 10 | pack_component (normal.z) << 20;
    }
}

/* Triangles go on sharing a vertex only where they agree on its paint. */
static void
paint_triangles (Shading *shading, const guint32 *paints)
{
  g_autofree guint8 *painted = kerf_new0 (guint8, shading->vertices.count);

  for (size_t corner = 0; corner < 3 * (size_t) shading->mesh->n_triangles; corner++)
    {
      guint32 vertex = shading->indices[corner];

      if (painted[vertex] && shading->vertices.items[vertex].paint != paints[corner / 3])
        shading->indices[corner] = repeat_vertex (shading, vertex);
      painted[vertex] = TRUE;
      shading->vertices.items[shading->indices[corner]].paint = paints[corner / 3];
    }
}

static void
add_wires (KerfChunk *chunk, const KerfMesh *mesh, guint32 first_edge)
{
  guint32 n_edges = 3 * chunk->n_triangles, *wire;

  for (guint32 edge = first_edge; edge < first_edge + n_edges; edge++)
    chunk->n_wires += edge < mesh->twins[edge];
  chunk->indices = kerf_renew (guint32, chunk->indices, n_edges + 2 * chunk->n_wires);
  wire = chunk->indices + n_edges;
  for (guint32 edge = 0; edge < n_edges; edge++)
    if (first_edge + edge < mesh->twins[first_edge + edge])
      {
        *wire++ = chunk->indices[edge];
        *wire++ = chunk->indices[kerf_edge_next (edge)];
      }
}

/* @numbers holds KERF_NONE for each vertex, before and after. */
static void
fill_chunk (const Shading *shading, guint32 first_triangle, guint32 *numbers, KerfChunk *chunk)
{
  const guint32 *corners = shading->indices + 3 * (size_t) first_triangle;
  guint32 n_triangles = MIN (KERF_CHUNK_TRIANGLES, shading->mesh->n_triangles - first_triangle);
  g_autofree guint32 *used = kerf_new (guint32, 3 * n_triangles);
  guint32 *indices = kerf_new (guint32, 3 * n_triangles), n_used = 0;

  for (guint32 corner = 0; corner < 3 * n_triangles; corner++)
    {
      if (numbers[corners[corner]] == KERF_NONE)
        {
          numbers[corners[corner]] = n_used;
          used[n_used++] = corners[corner];
        }
      indices[corner] = numbers[corners[corner]];
    }

  *chunk = (KerfChunk){ .vertices = kerf_new (KerfSurfaceVertex, n_used),
                        .n_vertices = n_used,
                        .n_triangles = n_triangles,
                        .indices = indices };
  for (guint32 v = 0; v < n_used; v++)
    {
      chunk->vertices[v] = shading->vertices.items[used[v]];
      numbers[used[v]] = KERF_NONE;
    }
  if (shading->wires)
    add_wires (chunk, shading->mesh, 3 * first_triangle);
}

static void
make_chunks (const Shading *shading, const KerfJob *job)
{
  KerfSurface *surface = shading->surface;
  g_autofree guint32 *numbers = kerf_new_indices (shading->vertices.count);

  surface->n_triangles = shading->mesh->n_triangles;
  surface->n_chunks = kerf_parallel_count_ranges (surface->n_triangles, KERF_CHUNK_TRIANGLES);
  surface->chunks = kerf_new0 (KerfChunk, surface->n_chunks);
  for (guint32 i = 0; i < surface->n_chunks && !kerf_job_is_cancelled (job); i++)
    fill_chunk (shading, i * KERF_CHUNK_TRIANGLES, numbers, &surface->chunks[i]);
}

static void
shading_clear (Shading *shading)
{
  g_free (shading->faces);
  g_free (shading->sharp);
  g_free (shading->vertices.items);
  g_free (shading->indices);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Shading, shading_clear)

KerfSurface *
kerf_surface_new (const KerfMesh *mesh, const KerfSurfaceOptions *options, KerfStrokes *creases,
                  const KerfJob *job)
{
  size_t n_corners = 3 * (size_t) mesh->n_triangles;
  g_autoptr (KerfSurface) surface = g_atomic_rc_box_new0 (KerfSurface);
  g_auto (Shading) shading = { .mesh = mesh,
                               .surface = surface,
                               .wires = options->wires,
                               .least_cosine = cos (options->crease_angle),
                               .faces = kerf_new (Face, mesh->n_triangles),
                               .sharp = kerf_new (guint8, n_corners) };

  if (mesh->n_triangles == 0)
    return g_steal_pointer (&surface);

  kerf_parallel_for (mesh->n_triangles, GRAIN, job, measure_faces, &shading);
  kerf_parallel_for (mesh->n_triangles, GRAIN, job, find_sharp_edges, &shading);
  if (kerf_job_is_cancelled (job))
    return NULL;

  surface->origin = kerf_box_centre (mesh->box);
  shading.indices = kerf_copy (guint32, mesh->corners, n_corners);
  copy_vertices (&shading, options);
  split_fans (&shading, creases);
  if (kerf_job_is_cancelled (job))
    return NULL;

  blend_normals (&shading);
  g_clear_pointer (&shading.faces, g_free);
  if (kerf_paint_is_for_triangles (options->paint))
    paint_triangles (&shading, options->data);
  surface->has_colours = kerf_paint_is_colours (options->paint);
  for (size_t v = 0; surface->has_colours && v < shading.vertices.count; v++)
    shading.vertices.items[v].paint = GUINT32_TO_BE (shading.vertices.items[v].paint << 8);
  make_chunks (&shading, job);
  return kerf_job_is_cancelled (job) ? NULL : g_steal_pointer (&surface);
}

KerfSurface *
kerf_surface_ref (const KerfSurface *surface)
{
  return g_atomic_rc_box_acquire ((KerfSurface *) surface);
}

static void
surface_clear (gpointer data)
{
  KerfSurface *surface = data;

  for (guint32 i = 0; i < surface->n_chunks; i++)
    {
      g_free (surface->chunks[i].vertices);
      g_free (surface->chunks[i].indices);
    }
  g_free (surface->chunks);
}

void
kerf_surface_unref (KerfSurface *surface)
{
  g_atomic_rc_box_release_full (surface, surface_clear);
}
