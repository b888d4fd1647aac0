/* Space is cut into blocks that are simplified at once. What lies across their borders waits for the next
 * round, which cuts elsewhere. */
#include "offset/simplify.h"

#include "base/parallel.h"
#include "offset/collapse.h"
#include "offset/faces.h"

#include <stdlib.h>

#define BLOCK_TRIANGLES 8192
#define N_SAMPLES 63
#define MAX_ROUNDS 12

/* Triangles for each one of the part. */
#define LIGHT_ENOUGH 3

typedef struct
{
  KerfShell shell;
  const KerfJob *job;
  KerfEffort effort;
  guint round;
  KERF_ARRAY (KerfBlock) blocks;
  KerfBlock *halves; /* two for each block */
} Simplifying;

static int
compare_doubles (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static int
choose_cut (const Simplifying *self, const KerfBlock *block, double *out_at)
{
  KerfVec3 samples[N_SAMPLES];
  double along[N_SAMPLES];
  KerfBox box = kerf_box_empty ();

  for (size_t i = 0; i < N_SAMPLES; i++)
    {
      guint32 triangle = block->triangles.items[block->triangles.count * i / N_SAMPLES];

      samples[i] = self->shell.vertices[self->shell.corners[3 * triangle]];
      box = kerf_box_include (box, samples[i]);
    }

  int axis = kerf_vec3_longest_axis (kerf_box_size (box));

  for (size_t i = 0; i < N_SAMPLES; i++)
    along[i] = samples[i].at[axis];
  qsort (along, N_SAMPLES, sizeof (double), compare_doubles);

  /* The small step keeps the cut out of a flat face. */
  *out_at = along[N_SAMPLES * (3 + self->round % 3) / 8] - self->shell.field->tolerance / 3;
  return axis;
}

/* Leaves the halves empty for a block that is small, or that cutting hardly makes smaller. */
static void
halve_blocks (size_t begin, size_t end, void *data)
{
  const Simplifying *self = data;
  const KerfShell *shell = &self->shell;

  for (size_t b = begin; b < end; b++)
    {
      const KerfBlock *block = &self->blocks.items[b];
      KerfBlock *halves = &self->halves[2 * b];
      double at;

      if (block->triangles.count <= BLOCK_TRIANGLES)
        continue;

      int axis = choose_cut (self, block, &at);

      halves[0].box = halves[1].box = block->box;
      halves[0].box.max.at[axis] = halves[1].box.min.at[axis] =
          CLAMP (at, block->box.min.at[axis], block->box.max.at[axis]);
      at = halves[0].box.max.at[axis];
      for (size_t i = 0; i < block->triangles.count; i++)
        {
          guint32 triangle = block->triangles.items[i], n_below = 0;

          for (int k = 0; k < 3; k++)
            n_below += shell->vertices[shell->corners[3 * triangle + k]].at[axis] < at;
          if (n_below > 0)
            kerf_array_push (&halves[0].triangles, triangle);
          if (n_below < 3)
            kerf_array_push (&halves[1].triangles, triangle);
        }
      if (MAX (halves[0].triangles.count, halves[1].triangles.count) > block->triangles.count * 15 / 16)
        {
          kerf_indices_clear (&halves[0].triangles);
          kerf_indices_clear (&halves[1].triangles);
        }
    }
}

static void
make_blocks (Simplifying *self)
{
  KerfBlock whole = { .box = kerf_box_grow (self->shell.field->mesh->box, INFINITY) };
  KerfJob quiet = kerf_job_stage (self->job, 0, 0);

  for (guint32 t = 0; t < self->shell.n_triangles; t++)
    if (self->shell.corners[3 * t] != KERF_NONE)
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
  Simplifying *self = data;

  for (size_t b = begin; b < end; b++)
    kerf_collapse_block (&self->shell, &self->blocks.items[b], self->effort, self->job);
}

static size_t
count_triangles (const KerfShell *shell)
{
  size_t count = 0;

  for (guint32 t = 0; t < shell->n_triangles; t++)
    count += shell->corners[3 * t] != KERF_NONE;
  return count;
}

/* Runs rounds until one leaves more than the share @enough of its triangles. Returns how many are left. */
static size_t
run_rounds (Simplifying *self, KerfEffort effort, double enough, const KerfJob *job)
{
  size_t count = count_triangles (&self->shell);

  self->effort = effort;
  for (int round = 0; round < MAX_ROUNDS && !kerf_job_is_cancelled (job); round++)
    {
      KerfJob stage = kerf_job_stage (job, 1 - pow (0.3, round), 1 - pow (0.3, round + 1));
      size_t before = count;

      make_blocks (self);
      kerf_parallel_for (self->blocks.count, 1, &stage, collapse_blocks, self);
      for (size_t b = 0; b < self->blocks.count; b++)
        kerf_indices_clear (&self->blocks.items[b].triangles);
      self->blocks.count = 0;
      self->round++;
      count = count_triangles (&self->shell);
      if ((double) count >= enough * (double) before)
        break;
    }
  return count;
}

static KerfMesh *
build_mesh (const KerfShell *shell, guint32 n_vertices)
{
  guint32 count = count_triangles (shell), n_used = 0, n_kept = 0;
  g_autofree guint32 *renumbered = kerf_new_indices (n_vertices);
  guint32 *corners = kerf_new (guint32, 3 * (size_t) count), *twins = kerf_new (guint32, 3 * (size_t) count);
  KerfVec3 *vertices = kerf_new (KerfVec3, n_vertices);

  for (guint32 t = 0; t < shell->n_triangles; t++)
    shell->places[t] = shell->corners[3 * t] != KERF_NONE ? n_kept++ : KERF_NONE;
  for (guint32 t = 0; t < shell->n_triangles; t++)
    for (guint32 k = 0; k < 3 && shell->places[t] != KERF_NONE; k++)
      {
        guint32 vertex = shell->corners[3 * t + k], twin = shell->twins[3 * t + k];

        if (renumbered[vertex] == KERF_NONE)
          {
            vertices[n_used] = shell->vertices[vertex];
            renumbered[vertex] = n_used++;
          }
        corners[3 * shell->places[t] + k] = renumbered[vertex];
        twins[3 * shell->places[t] + k] = 3 * shell->places[twin / 3] + twin % 3;
      }
  return kerf_mesh_new_take (kerf_renew (KerfVec3, vertices, n_used), n_used, corners, count, twins);
}

KerfMesh *
kerf_offset_simplify (const KerfField *field, const KerfMesh *contour, float *errors,
                      const guint8 *is_dropped, const KerfJob *job)
{
  size_t n_edges = 3 * (size_t) contour->n_triangles;
  g_autofree guint32 *corners = kerf_copy (guint32, contour->corners, n_edges);
  g_autofree guint32 *twins = kerf_copy (guint32, contour->twins, n_edges);
  g_autofree guint32 *edges = kerf_new_indices (contour->n_vertices);
  g_autofree guint8 *failures = kerf_new0 (guint8, contour->n_vertices);
  g_autofree guint32 *places = kerf_new (guint32, contour->n_triangles);
  g_autofree guint8 *is_on_face =
      kerf_faces_mark (field->mesh, MAX (field->radius, kerf_box_diagonal (field->mesh->box) / 200));
  Simplifying self = { { field, is_on_face, contour->vertices, contour->n_triangles, corners, twins, errors,
                         edges, failures, places },
                       job };
  KerfJob flat = kerf_job_stage (job, 0, 0.25), bounded = kerf_job_stage (job, 0.25, 0.55),
          proved = kerf_job_stage (job, 0.55, 1);

  for (size_t edge = 0; edge < n_edges; edge++)
    if (is_dropped[edge / 3])
      corners[edge] = KERF_NONE;
    else
      edges[corners[edge]] = edge;

  /* Flat faces and straight creases go first and everywhere, so that no corner is traded for a point beside
   * it. */
  run_rounds (&self, KERF_EFFORT_FLAT, 0.6, &flat);

  /* Proofs cost ten times as much, and are wasted on an offset that is already about as light as its part. */
  size_t count = run_rounds (&self, KERF_EFFORT_BOUNDED, 0, &bounded);

  if (count > LIGHT_ENOUGH * (size_t) field->mesh->n_triangles || count < 2 * (size_t) BLOCK_TRIANGLES)
    run_rounds (&self, KERF_EFFORT_PROVED, 0.85, &proved);
  else
    run_rounds (&self, KERF_EFFORT_BOUNDED, 0.85, &proved);
  g_free (self.blocks.items);
  return kerf_job_is_cancelled (job) ? NULL : build_mesh (&self.shell, contour->n_vertices);
}
