/* Space is cut into blocks that are simplified at once. What lies across their borders waits for the next
 * round, which cuts elsewhere. */
#include "offset/simplify/simplify-private.h"

#include "base/compare.h"
#include "base/parallel.h"
#include "offset/field/faces-private.h"
#include "offset/simplify/collapse-private.h"
#include "query/shells.h"

#include <stdlib.h>

#define BLOCK_TRIANGLES 8192
#define N_SAMPLES 63
#define MAX_ROUNDS 12

/* Triangles for each one of the part. */
#define LIGHT_ENOUGH 3

typedef struct
{
  KerfEditedMesh mesh;
  const KerfJob *job;
  KerfCollapseEffort effort;
  guint round;
  KERF_ARRAY (KerfBlock) blocks;
  KerfBlock *halves; /* two for each block */
} Simplifier;

/* Where to cut @block on each axis, and how far it extends. */
static KerfVec3
choose_cuts (const Simplifier *self, const KerfBlock *block, KerfVec3 *out_size)
{
  KerfVec3 cuts;

  for (int axis = 0; axis < 3; axis++)
    {
      double samples[N_SAMPLES];

      for (size_t i = 0; i < N_SAMPLES; i++)
        {
          guint32 triangle = block->triangles.items[block->triangles.count * i / N_SAMPLES];

          samples[i] = self->mesh.vertices[self->mesh.corners[3 * triangle]].at[axis];
        }
      qsort (samples, N_SAMPLES, sizeof (double), kerf_compare_doubles);
      out_size->at[axis] = samples[N_SAMPLES - 1] - samples[0];

      /* The small step keeps the cut out of a flat face. */
      cuts.at[axis] = samples[N_SAMPLES * (3 + self->round % 3) / 8] - self->mesh.tolerance / 3;
    }
  return kerf_vec3_min (kerf_vec3_max (cuts, block->box.min), block->box.max);
}

/* Leaves @halves empty if many triangles would lie across the cut, where neither half could change them. */
static gboolean
cut_block (const Simplifier *self, const KerfBlock *block, int axis, double at, KerfBlock *halves)
{
  const KerfEditedMesh *mesh = &self->mesh;
  size_t count = block->triangles.count;

  halves[0].box = halves[1].box = block->box;
  halves[0].box.max.at[axis] = halves[1].box.min.at[axis] = at;
  for (size_t i = 0; i < count && !kerf_job_is_cancelled_at (self->job, i); i++)
    {
      guint32 triangle = block->triangles.items[i], n_below = 0;

      for (int k = 0; k < 3; k++)
        n_below += mesh->vertices[mesh->corners[3 * triangle + k]].at[axis] < at;
      if (n_below > 0)
        kerf_array_push (&halves[0].triangles, triangle);
      if (n_below < 3)
        kerf_array_push (&halves[1].triangles, triangle);
    }
  if (halves[0].triangles.count + halves[1].triangles.count <= count + count / 8
      && MAX (halves[0].triangles.count, halves[1].triangles.count) <= count - count / 16)
    return TRUE;
  kerf_indices_clear (&halves[0].triangles);
  kerf_indices_clear (&halves[1].triangles);
  return FALSE;
}

static void
halve_blocks (size_t begin, size_t end, void *data)
{
  const Simplifier *self = data;

  for (size_t b = begin; b < end; b++)
    {
      const KerfBlock *block = &self->blocks.items[b];
      KerfVec3 size;

      if (block->triangles.count <= BLOCK_TRIANGLES)
        continue;

      KerfVec3 cuts = choose_cuts (self, block, &size);

      for (int attempt = 0; attempt < 3; attempt++)
        {
          int axis = (kerf_vec3_longest_axis (size) + attempt) % 3;

          if (cut_block (self, block, axis, cuts.at[axis], &self->halves[2 * b]))
            break;
        }
    }
}

static void
make_blocks (Simplifier *self)
{
  KerfBlock whole = { .box = { kerf_vec3 (-INFINITY, -INFINITY, -INFINITY),
                               kerf_vec3 (INFINITY, INFINITY, INFINITY) } };
  KerfJob quiet = kerf_job_stage (self->job, 0, 0);

  for (guint32 t = 0; t < self->mesh.n_triangles && !kerf_job_is_cancelled_at (self->job, t); t++)
    if (self->mesh.corners[3 * t] != KERF_NONE)
      kerf_array_push (&whole.triangles, t);
  kerf_array_push (&self->blocks, whole);
  for (size_t count = 0; count < self->blocks.count;)
    {
      count = self->blocks.count;

      g_autofree KerfBlock *halves = self->halves = kerf_new0 (KerfBlock, 2 * count);

      kerf_parallel_for (count, 1, &quiet, halve_blocks, self);
      for (size_t b = 0; b < count; b++)
        if (halves[2 * b].triangles.count > 0)
          {
            kerf_indices_clear (&self->blocks.items[b].triangles);
            self->blocks.items[b] = halves[2 * b];
            kerf_array_push (&self->blocks, halves[2 * b + 1]);
          }
    }
}

static void
collapse_blocks (size_t begin, size_t end, void *data)
{
  Simplifier *self = data;

  for (size_t b = begin; b < end; b++)
    kerf_collapse_block (&self->mesh, &self->blocks.items[b], self->effort, self->job);
}

/* Runs rounds until one leaves more than the fraction @enough of its triangles. */
static void
run_rounds (Simplifier *self, KerfCollapseEffort effort, double enough, const KerfJob *job)
{
  self->effort = effort;
  for (int round = 0; round < MAX_ROUNDS && !kerf_job_is_cancelled (job); round++)
    {
      KerfJob stage = kerf_job_stage (job, 1 - pow (0.3, round), 1 - pow (0.3, round + 1));
      size_t before = self->mesh.n_live;

      make_blocks (self);
      kerf_parallel_for (self->blocks.count, 1, &stage, collapse_blocks, self);
      for (size_t b = 0; b < self->blocks.count; b++)
        kerf_indices_clear (&self->blocks.items[b].triangles);
      self->blocks.count = 0;
      self->round++;
      if ((double) self->mesh.n_live >= enough * (double) before)
        break;
    }
}

static KerfMesh *
extract_live (const KerfEditedMesh *mesh)
{
  const KerfMesh view = { .n_vertices = mesh->n_vertices,
                          .n_triangles = mesh->n_triangles,
                          .vertices = mesh->vertices,
                          .corners = mesh->corners,
                          .twins = mesh->twins };
  g_autofree guint32 *labels = kerf_new (guint32, mesh->n_triangles);

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    labels[t] = mesh->corners[3 * t] != KERF_NONE ? 0 : KERF_NONE;

  g_autoptr (GPtrArray) parts = kerf_mesh_partition (&view, labels, 1);

  return kerf_mesh_ref (parts->pdata[0]);
}

/* Gives each fan of triangles a vertex of its own, also where several meet in one point. */
static void
start (Simplifier *self, const KerfMesh *source, const guint8 *is_dropped)
{
  KerfEditedMesh *mesh = &self->mesh;
  guint32 n_edges = 3 * source->n_triangles, n_corners = 0;
  KERF_ARRAY (KerfVec3) vertices = { 0 };
  KerfIndices edges = { 0 };

  mesh->n_triangles = source->n_triangles;
  mesh->corners = kerf_new_indices (n_edges);
  mesh->twins = kerf_copy (guint32, source->twins, n_edges);
  mesh->block_indices = kerf_new (guint32, source->n_triangles);
  kerf_array_reserve (&vertices, (size_t) source->n_vertices + 1);
  g_assert (vertices.items != NULL);
  kerf_array_reserve (&edges, source->n_vertices);
  for (guint32 first = 0; first < n_edges && !kerf_job_is_cancelled_at (self->job, first); first++)
    {
      if (mesh->corners[first] != KERF_NONE || (is_dropped && is_dropped[first / 3]))
        continue;
      for (guint32 edge = first; mesh->corners[edge] == KERF_NONE;
           edge = source->twins[kerf_edge_previous (edge)], n_corners++)
        mesh->corners[edge] = vertices.count;
      kerf_array_push (&vertices, source->vertices[source->corners[first]]);
      kerf_array_push (&edges, first);
    }
  mesh->n_vertices = vertices.count;
  mesh->n_live = n_corners / 3;
  mesh->vertices = vertices.items;
  mesh->edges = edges.items;
  mesh->failures = kerf_new0 (guint8, vertices.count);
}

static KerfMesh *
finish (Simplifier *self)
{
  KerfEditedMesh *mesh = &self->mesh;
  KerfMesh *result = kerf_job_is_cancelled (self->job) ? NULL : extract_live (mesh);

  g_assert (!result || (result->n_triangles == mesh->n_live && result->n_open_edges == 0));
  g_free (self->blocks.items);
  g_free (mesh->vertices);
  g_free (mesh->corners);
  g_free (mesh->twins);
  g_free (mesh->edges);
  g_free (mesh->failures);
  g_free (mesh->block_indices);
  return result;
}

KerfMesh *
kerf_offset_simplify (const KerfField *field, const KerfMesh *contour, float *errors,
                      const guint8 *is_dropped, const KerfJob *job)
{
  g_autofree guint8 *is_on_face = kerf_faces_mark_wide (field->mesh, field->radius, job);
  Simplifier self = { .mesh = { .field = field,
                                .tolerance = field->tolerance,
                                .rounding = field->rounding,
                                .is_on_face = is_on_face,
                                .errors = errors },
                      .job = job };
  KerfJob flat = kerf_job_stage (job, 0, 0.25), bounded = kerf_job_stage (job, 0.25, 0.55),
          last = kerf_job_stage (job, 0.55, 1);

  start (&self, contour, is_dropped);

  /* Flat faces and straight creases go first and everywhere, so that no corner is traded for a point beside
   * it. */
  run_rounds (&self, KERF_EFFORT_FLAT, 0.6, &flat);
  run_rounds (&self, KERF_EFFORT_BOUNDED, 0, &bounded);

  /* Proofs cost ten times as much, and are wasted on an offset that is already about as light as its part. */
  size_t count = self.mesh.n_live;
  gboolean is_light =
      count <= LIGHT_ENOUGH * (size_t) field->mesh->n_triangles && count >= 2 * (size_t) BLOCK_TRIANGLES;

  run_rounds (&self, is_light ? KERF_EFFORT_BOUNDED : KERF_EFFORT_PROVED, 0.85, &last);
  return finish (&self);
}

KerfMesh *
kerf_part_simplify (const KerfMesh *part, double radius, double tolerance, const KerfJob *job)
{
  g_autofree guint8 *is_on_face = kerf_faces_mark_wide (part, radius, job);
  g_autofree float *errors = kerf_new0 (float, part->n_triangles);
  Simplifier self = { .mesh = { .tolerance = tolerance,
                                .rounding = kerf_box_epsilon (part->box),
                                .is_on_face = is_on_face,
                                .errors = errors },
                      .job = job };

  start (&self, part, NULL);
  run_rounds (&self, KERF_EFFORT_BOUNDED, 0.85, job);
  return finish (&self);
}
