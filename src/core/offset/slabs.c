/* A part that is too much for one grid is divided into slabs along one axis, which are offset in turn and
 * stitched together. The offset at a point depends only on the part within the distance of it. So a slab's
 * grid needs just the piece of the part that extends a little past the slab, and the faces that the cuts add
 * do not matter. */
#include "offset/solid-private.h"

#include "cutter/cap-private.h"
#include "offset/field/proof-private.h"
#include "offset/mitre/mitred-private.h"
#include "offset/stitch-private.h"

/* Over all slabs of one part. It bounds the time, and the size of the result. */
#define MAX_CELLS 4e8

/* In overlaps: the least thickness of a slab. */
#define LEAST_THICKNESS 4

/* Of the length. Slabs cost half as much again as one grid, so mitring must spare at least this. */
#define LEAST_MITRED_FRACTION (1.0 / 3)

typedef struct
{
  double from, to;
  gboolean is_mitred;
  KerfMesh *piece; /* for the grid; NULL where the part has nothing */
  double n_cells;
} Slab;

typedef KERF_ARRAY (Slab) Slabs;

typedef struct
{
  KerfField field;
  double distance, slab_tolerance, slab_cells;
  double overlap; /* how far a seam may move from the end of its slab */
  KerfBox box;    /* holds the offset */
  int axis;
  KerfMesh *mitred;
  Slabs slabs;
  double n_cells;
} Plan;

/* What @mesh has on @side of @at. Returns NULL for nothing, and when cancelled. */
static KerfMesh *
trim (const Plan *self, const KerfMesh *mesh, double at, int side, const KerfJob *job)
{
  KerfVec3 normal = kerf_vec3_axis (self->axis);
  KerfJoint flat = { .along = kerf_vec3_perpendicular (normal) };
  g_auto (KerfCutter) cutter = { 0 };
  double area;

  kerf_cutter_init_joint (&cutter, (KerfPlane){ kerf_vec3_scale (normal, at), normal }, &flat, side,
                          self->box);
  return kerf_cutter_trim (&cutter, mesh, side, job, &area);
}

/* Halves the interval until its grids are small enough. @mesh has all of the part that matters in it, or is
 * NULL. Returns FALSE past a limit, and when cancelled. */
static gboolean
add_gridded (Plan *self, const KerfMesh *mesh, double from, double to, const KerfJob *job)
{
  double margin = self->overlap + self->field.radius + 2 * self->field.tolerance, middle = (from + to) / 2;
  g_autoptr (KerfMesh) rest = mesh ? trim (self, mesh, from - margin, 1, job) : NULL;
  g_autoptr (KerfMesh) piece = rest ? trim (self, rest, to + margin, -1, job) : NULL;

  if (kerf_job_is_cancelled (job) || (piece && !kerf_mesh_is_closed (piece)))
    return FALSE;

  double n_cells = piece ? kerf_gridded_estimate_cells (piece, self->distance, self->slab_tolerance, job) : 0;

  if (n_cells > self->slab_cells && middle - from >= LEAST_THICKNESS * self->overlap)
    return add_gridded (self, piece, from, middle, job) && add_gridded (self, piece, middle, to, job);
  kerf_array_push (&self->slabs,
                   (Slab){ .from = from, .to = to, .piece = g_steal_pointer (&piece), .n_cells = n_cells });
  self->n_cells += n_cells;
  return kerf_gridded_check_cells (n_cells, NULL) && self->n_cells <= MAX_CELLS;
}

/* The intervals of @axis that are clear of @faults by half the least thickness, and not too thin themselves.
 * Returns their fraction of its length. */
static double
find_faultless (const Plan *self, const KerfFaults *faults, int axis, Slabs *faultless)
{
  double start = self->box.min.at[axis], end = self->box.max.at[axis];
  double width = (end - start) / KERF_FAULT_BINS, least = LEAST_THICKNESS * self->overlap;
  double from = start, length = 0;

  faultless->count = 0;
  for (int bin = 0; bin <= KERF_FAULT_BINS; bin++)
    {
      if (bin < KERF_FAULT_BINS && !faults->bins[axis][bin])
        continue;

      double to = bin < KERF_FAULT_BINS ? start + bin * width - least / 2 : end;

      if (to - from >= least)
        {
          kerf_array_push (faultless, (Slab){ .from = from, .to = to, .is_mitred = TRUE });
          length += to - from;
        }
      from = start + (bin + 1) * width + least / 2;
    }
  return length / (end - start);
}

/* Along the axis that leaves the least to grids. */
static gboolean
plan_around (Plan *self, const KerfFaults *faults, const KerfJob *job)
{
  Slabs faultless = { 0 };
  double most = 0;

  for (int axis = 0; axis < 3; axis++)
    {
      double fraction = find_faultless (self, faults, axis, &faultless);

      self->axis = fraction > most ? axis : self->axis;
      most = MAX (most, fraction);
    }

  gboolean is_possible = find_faultless (self, faults, self->axis, &faultless) >= LEAST_MITRED_FRACTION;
  double planned = self->box.min.at[self->axis], end = self->box.max.at[self->axis];

  for (size_t i = 0; i <= faultless.count && is_possible; i++)
    {
      double next = i < faultless.count ? faultless.items[i].from : end;

      is_possible = next <= planned || add_gridded (self, self->field.mesh, planned, next, job);
      if (i < faultless.count)
        {
          kerf_array_push (&self->slabs, faultless.items[i]);
          planned = faultless.items[i].to;
        }
    }
  g_free (faultless.items);
  return is_possible;
}

static KerfMesh *
follow_plan (Plan *self, const KerfJob *job)
{
  g_auto (KerfStitching) stitching = { .field = &self->field, .axis = self->axis, .overlap = self->overlap };
  KerfJob quiet = kerf_job_stage (job, 0, 0), proving = kerf_job_stage (job, 0.9, 1);
  double done = 0;

  for (size_t i = 0; i < self->slabs.count; i++)
    {
      Slab *slab = &self->slabs.items[i];
      g_autoptr (KerfMesh) piece = g_steal_pointer (&slab->piece);
      double fraction = 0.9 * slab->n_cells / MAX (self->n_cells, 1);
      KerfJob stage = kerf_job_stage (job, done, done + fraction);
      g_autoptr (KerfMesh) offset =
          slab->is_mitred ? kerf_mesh_ref (self->mitred)
          : piece         ? kerf_gridded_offset (piece, self->distance, self->slab_tolerance, &stage, NULL)
                          : kerf_builder_build (&(KerfBuilder){ 0 });

      if (!offset
          || !kerf_stitching_add (&stitching, offset, i > 0 ? slab->from : -INFINITY,
                                  i + 1 < self->slabs.count ? slab->to : INFINITY, &quiet))
        return NULL;
      done += fraction;
    }

  g_autoptr (KerfMesh) whole = kerf_stitching_finish (&stitching, &quiet);

  return whole && kerf_offset_prove_sides (&self->field, whole, &proving) ? g_steal_pointer (&whole) : NULL;
}

KerfMesh *
kerf_slabs_offset (const KerfMesh *mesh, double distance, double tolerance, double slab_cells,
                   gboolean mitres, const KerfJob *job)
{
  KerfField field = kerf_field_make (mesh, distance, tolerance, job);
  KerfField finer = kerf_field_make (mesh, distance, KERF_STITCH_FRACTION * field.tolerance, job);
  KerfBox box = kerf_box_grow (mesh->box, MAX (distance, 0));
  KerfFaults faults = { .box = box };
  KerfJob proposing = kerf_job_stage (job, 0, 0.05), proving = kerf_job_stage (job, 0.05, 0.2),
          quiet = kerf_job_stage (job, 0, 0), rest = kerf_job_stage (job, mitres ? 0.2 : 0, 1);
  g_autoptr (KerfMesh) mitred = mitres ? kerf_mitred_propose (&finer, &faults, &proposing) : NULL;
  Plan self = { .field = field,
                .distance = distance,
                .slab_tolerance = KERF_STITCH_FRACTION * field.tolerance,
                .slab_cells = slab_cells,
                .overlap = field.radius + 2 * field.tolerance,
                .box = box,
                .axis = kerf_vec3_longest_axis (kerf_box_size (box)),
                .mitred = mitred };
  gboolean is_planned = mitres
                            ? mitred && kerf_offset_prove (&finer, mitred, &faults, &proving)
                                  && plan_around (&self, &faults, &quiet)
                            : add_gridded (&self, mesh, box.min.at[self.axis], box.max.at[self.axis], &quiet);
  KerfMesh *offset = is_planned ? follow_plan (&self, &rest) : NULL;

  for (size_t i = 0; i < self.slabs.count; i++)
    g_clear_pointer (&self.slabs.items[i].piece, kerf_mesh_unref);
  g_free (self.slabs.items);
  return offset;
}
