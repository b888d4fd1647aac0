/* The offset at a point depends only on the part within the distance of it. So a slab's grid needs just the
 * piece of the part that reaches a little past the slab, and the faces that the cuts add do not matter. */
#include "offset/slabs-private.h"

#include "cutter/cap-private.h"
#include "offset/field/proof-private.h"
#include "offset/gridded-private.h"
#include "offset/mitre/mitred-private.h"
#include "offset/stitch-private.h"

/* In leeways: the least thickness of a slab. */
#define LEAST_THICKNESS 4

/* Of the length. Slabs cost half as much again as one grid, so mitring must spare at least this. */
#define LEAST_MITRED_SHARE (1.0 / 3)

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
  double leeway; /* how far a seam may move from the end of its slab */
  KerfBox box;   /* holds the offset */
  int axis;
  KerfMesh *mitred;
  Slabs slabs;
  double n_cells;
} Slabbing;

static Slabbing
slabbing_make (const KerfOrientedTree *tree, double distance, double tolerance, double slab_cells)
{
  KerfField field = kerf_field_make (tree, distance, tolerance);
  KerfBox box = kerf_box_grow (field.mesh->box, MAX (distance, 0));

  return (Slabbing){ .field = field,
                     .distance = distance,
                     .slab_tolerance = KERF_STITCH_SHARE * field.tolerance,
                     .slab_cells = slab_cells,
                     .leeway = field.radius + 2 * field.tolerance,
                     .box = box,
                     .axis = kerf_vec3_longest_axis (kerf_box_size (box)) };
}

static void
slabbing_clear (Slabbing *self)
{
  for (size_t i = 0; i < self->slabs.count; i++)
    g_clear_pointer (&self->slabs.items[i].piece, kerf_mesh_unref);
  g_free (self->slabs.items);
  g_clear_pointer (&self->mitred, kerf_mesh_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Slabbing, slabbing_clear)

/* What @mesh has on @side of @at. Returns NULL for nothing, and when cancelled. */
static KerfMesh *
trim (const Slabbing *self, const KerfMesh *mesh, double at, int side, const KerfJob *job)
{
  KerfVec3 normal = kerf_vec3_axis (self->axis);
  KerfJoint flat = { .along = kerf_vec3_perpendicular (normal) };
  g_auto (KerfCutter) cutter = { 0 };
  double area;

  kerf_cutter_init_joint (&cutter, (KerfPlane){ kerf_vec3_scale (normal, at), normal }, &flat, side,
                          self->box);
  return kerf_cutter_trim (&cutter, mesh, side, job, &area);
}

/* Halves the stretch until its grids are small enough. @mesh has all of the part that matters in it, or is
 * NULL. Returns FALSE past a limit, and when cancelled. */
static gboolean
add_gridded (Slabbing *self, const KerfMesh *mesh, double from, double to, const KerfJob *job)
{
  double margin = self->leeway + self->field.radius + 2 * self->field.tolerance, middle = (from + to) / 2;
  g_autoptr (KerfMesh) rest = mesh ? trim (self, mesh, from - margin, 1, job) : NULL;
  g_autoptr (KerfMesh) piece = rest ? trim (self, rest, to + margin, -1, job) : NULL;

  if (kerf_job_is_cancelled (job) || (piece && !kerf_mesh_is_closed (piece)))
    return FALSE;

  double n_cells = piece ? kerf_gridded_estimate_cells (piece, self->distance, self->slab_tolerance, job) : 0;

  if (n_cells > self->slab_cells && middle - from >= LEAST_THICKNESS * self->leeway)
    return add_gridded (self, piece, from, middle, job) && add_gridded (self, piece, middle, to, job);
  kerf_array_push (&self->slabs, (Slab){ from, to, FALSE, g_steal_pointer (&piece), n_cells });
  self->n_cells += n_cells;
  return kerf_gridded_check_cells (n_cells, NULL) && self->n_cells <= KERF_SLABS_MAX_CELLS;
}

/* The stretches of @axis that are clear of @faults by half the least thickness, and not too thin themselves.
 * Returns their share of its length. */
static double
find_sound (const Slabbing *self, const KerfFaults *faults, int axis, Slabs *sound)
{
  double start = self->box.min.at[axis], end = self->box.max.at[axis];
  double width = (end - start) / KERF_FAULT_BINS, least = LEAST_THICKNESS * self->leeway;
  double from = start, length = 0;

  sound->count = 0;
  for (int bin = 0; bin <= KERF_FAULT_BINS; bin++)
    {
      if (bin < KERF_FAULT_BINS && !faults->bins[axis][bin])
        continue;

      double to = bin < KERF_FAULT_BINS ? start + bin * width - least / 2 : end;

      if (to - from >= least)
        {
          kerf_array_push (sound, (Slab){ from, to, TRUE });
          length += to - from;
        }
      from = start + (bin + 1) * width + least / 2;
    }
  return length / (end - start);
}

/* Along the axis that leaves the least to grids. */
static gboolean
plan_around (Slabbing *self, const KerfFaults *faults, const KerfJob *job)
{
  Slabs sound = { 0 };
  double most = 0;

  for (int axis = 0; axis < 3; axis++)
    {
      double share = find_sound (self, faults, axis, &sound);

      self->axis = share > most ? axis : self->axis;
      most = MAX (most, share);
    }

  gboolean is_fine = find_sound (self, faults, self->axis, &sound) >= LEAST_MITRED_SHARE;
  double reached = self->box.min.at[self->axis], end = self->box.max.at[self->axis];

  for (size_t i = 0; i <= sound.count && is_fine; i++)
    {
      double next = i < sound.count ? sound.items[i].from : end;

      is_fine = next <= reached || add_gridded (self, self->field.mesh, reached, next, job);
      if (i < sound.count)
        {
          kerf_array_push (&self->slabs, sound.items[i]);
          reached = sound.items[i].to;
        }
    }
  g_free (sound.items);
  return is_fine;
}

static KerfMesh *
offset_slab (const Slabbing *self, const Slab *slab, const KerfJob *job)
{
  if (slab->is_mitred)
    return kerf_mesh_ref (self->mitred);
  if (!slab->piece)
    return kerf_builder_finish (&(KerfBuilder){ 0 });

  KerfJob quiet = kerf_job_stage (job, 0, 0);
  g_autoptr (KerfOrientedTree) tree = kerf_oriented_tree_new (slab->piece, &quiet);

  return tree ? kerf_gridded_offset (tree, self->distance, self->slab_tolerance, job, NULL) : NULL;
}

static KerfMesh *
follow_plan (const Slabbing *self, const KerfJob *job)
{
  g_auto (KerfStitching) stitching = { &self->field, self->axis, self->leeway };
  KerfJob quiet = kerf_job_stage (job, 0, 0), proving = kerf_job_stage (job, 0.9, 1);
  double done = 0;

  for (size_t i = 0; i < self->slabs.count; i++)
    {
      const Slab *slab = &self->slabs.items[i];
      double share = 0.9 * slab->n_cells / MAX (self->n_cells, 1);
      KerfJob stage = kerf_job_stage (job, done, done + share);
      g_autoptr (KerfMesh) offset = offset_slab (self, slab, &stage);

      if (!offset
          || !kerf_stitching_add (&stitching, offset, i > 0 ? slab->from : -INFINITY,
                                  i + 1 < self->slabs.count ? slab->to : INFINITY, &quiet))
        return NULL;
      done += share;
    }

  g_autoptr (KerfMesh) whole = kerf_stitching_finish (&stitching, &quiet);

  return whole && kerf_offset_prove_sides (&self->field, whole, &proving) ? g_steal_pointer (&whole) : NULL;
}

KerfMesh *
kerf_slabs_grid (const KerfOrientedTree *tree, double distance, double tolerance, double slab_cells,
                 const KerfJob *job)
{
  g_auto (Slabbing) self = slabbing_make (tree, distance, tolerance, slab_cells);
  KerfJob quiet = kerf_job_stage (job, 0, 0);

  return add_gridded (&self, self.field.mesh, self.box.min.at[self.axis], self.box.max.at[self.axis], &quiet)
             ? follow_plan (&self, job)
             : NULL;
}

KerfMesh *
kerf_slabs_mitre (const KerfOrientedTree *tree, double distance, double tolerance, double slab_cells,
                  const KerfJob *job)
{
  g_auto (Slabbing) self = slabbing_make (tree, distance, tolerance, slab_cells);
  KerfField finer = kerf_field_make (tree, distance, self.slab_tolerance);
  KerfFaults faults = { self.box };
  KerfJob proposing = kerf_job_stage (job, 0, 0.05), proving = kerf_job_stage (job, 0.05, 0.2),
          quiet = kerf_job_stage (job, 0, 0), rest = kerf_job_stage (job, 0.2, 1);

  self.mitred = kerf_mitred_propose (&finer, &faults, &proposing);
  if (!self.mitred)
    return NULL;
  kerf_offset_find_faults (&finer, self.mitred, &faults, &proving);
  return plan_around (&self, &faults, &quiet) ? follow_plan (&self, &rest) : NULL;
}
