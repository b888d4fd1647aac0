/* Half-edge collapse: a vertex merges into a neighbour, and no vertex moves (Kobbelt, Campagna and Seidel, "A
 * General Framework for Mesh Decimation"). A collapse must keep four invariants:
 *
 *   manifold  the two ends share only the two neighbours beside their edge, which is the link condition;
 *   error     errors[t] ≤ tolerance, where a new triangle's error is the greatest in the old fan plus how far
 *             the surface moves. If that sum is too large, a proof against the part replaces it;
 *   features  creases, corners and wide flat faces stay where they are;
 *   embedding no new triangle of an offset folds over, or crosses another.
 *
 * There is no queue. Sweeps over the vertices allow more and more movement (KerfCollapseEffort). */
#include "offset/simplify/collapse-private.h"

#include "offset/grid/grid-private.h"
#include "offset/simplify/fan-private.h"
#include "offset/simplify/obstacles-private.h"
#include "solid/intersect-private.h"

/* Fractions of the tolerance: how far a slight collapse moves the surface, and how far one may move a corner.
 */
#define SLIGHT_FRACTION 0.04
#define CORNER_FRACTION 0.25

/* What a proof claims. The rest lets later flat collapses do without one. */
#define PROVED_FRACTION 0.92

/* A proof is costly, so a vertex gets few. */
#define MAX_PROOFS 3

/* Of the rounding. The normal of a narrower triangle is mostly the error of doubles. */
#define MIN_WIDTH 1e-6

typedef struct
{
  KerfEditedMesh *mesh;
  KerfBlock *block;
  KerfCollapseEffort effort;
  double flat;       /* a movement that counts as none, being less than that of rounding to float32 */
  double face_width; /* of the band beside a blend in which a flat face is not exact */
  KerfObstacles obstacles;
  KerfIndices found;
  KerfIndices movable;
  guint32 hint;

  /* The current vertex. */
  guint32 centre;
  guint32 edges[KERF_FAN_MAX], ring[KERF_FAN_MAX + 1];
  KerfFan fan;
  double error;
} Collapser;

static inline gboolean
owns (const KerfBlock *block, KerfVec3 point)
{
  const KerfBox *box = &block->box;

  return (point.x >= box->min.x) & (point.x < box->max.x) & (point.y >= box->min.y) & (point.y < box->max.y)
         & (point.z >= box->min.z) & (point.z < box->max.z);
}

/* What does not move cannot collide. */
static inline gboolean
has_obstacles (const Collapser *self)
{
  return self->mesh->field && self->effort > KERF_EFFORT_FLAT;
}

static inline void
get_corners (const KerfEditedMesh *mesh, guint32 triangle, KerfVec3 *corners)
{
  for (int k = 0; k < 3; k++)
    corners[k] = mesh->vertices[mesh->corners[3 * triangle + k]];
}

static inline void
get_survivor (const Collapser *self, guint target, guint i, KerfVec3 *corners)
{
  corners[0] = self->mesh->vertices[self->ring[target]];
  corners[1] = self->mesh->vertices[self->ring[i]];
  corners[2] = self->mesh->vertices[self->ring[i + 1]];
}

/* Returns FALSE for a vertex that this block cannot remove. */
static gboolean
load_fan (Collapser *self, guint32 centre)
{
  const KerfEditedMesh *mesh = self->mesh;
  guint32 edge = mesh->edges[centre];
  guint count = 0;

  self->centre = centre;
  self->error = 0;
  do
    {
      guint32 neighbour = mesh->corners[kerf_edge_next (edge)];

      if (count == KERF_FAN_MAX || !owns (self->block, mesh->vertices[neighbour]))
        return FALSE;
      self->edges[count] = edge;
      self->ring[count] = neighbour;
      self->fan.spokes[count++] = kerf_vec3_sub (mesh->vertices[neighbour], mesh->vertices[centre]);
      edge = mesh->twins[kerf_edge_previous (edge)];
    }
  while (edge != mesh->edges[centre]);

  for (guint i = 0; i < count; i++)
    self->error = MAX (self->error, mesh->errors[self->edges[i] / 3]);
  self->ring[count] = self->ring[0];
  self->fan.count = count;
  kerf_fan_measure (&self->fan);
  return count >= 3;
}

static gboolean
stays_manifold (const Collapser *self, guint target)
{
  const KerfEditedMesh *mesh = self->mesh;
  guint32 first = mesh->edges[self->ring[target]], edge = first;
  guint n_shared = 0, n_neighbours = 0;

  do
    {
      guint32 neighbour = mesh->corners[kerf_edge_next (edge)];

      for (guint i = 0; i < self->fan.count; i++)
        n_shared += self->ring[i] == neighbour;
      n_neighbours++;
      edge = mesh->twins[kerf_edge_previous (edge)];
    }
  while (edge != first);

  guint n_after = n_neighbours + self->fan.count - 4;

  return n_shared == 2 && n_after >= 3 && n_after <= MAX (KERF_FAN_MAX, n_neighbours);
}

static gboolean
folds (const Collapser *self, const KerfCollapse *collapse, guint i)
{
  const KerfFan *fan = &self->fan;
  guint before = kerf_fan_previous (fan, i), after = kerf_fan_next (fan, i);
  const guint sides[3] = { before, i, after };

  for (int k = 0; k < 3; k++)
    {
      KerfVec3 corners[3], normal = collapse->normals[sides[k]];

      if (k == 1 || !kerf_fan_survives (fan, collapse->target, sides[k]))
        {
          get_corners (self->mesh, self->mesh->twins[kerf_edge_next (self->edges[sides[k]])] / 3, corners);
          normal = kerf_vec3_normalize (kerf_triangle_area_vector (corners[0], corners[1], corners[2]));
        }
      if (kerf_vec3_dot (normal, collapse->normals[i]) < KERF_FOLD_COSINE)
        return TRUE;
    }
  return FALSE;
}

static gboolean
collides (Collapser *self, const KerfCollapse *collapse)
{
  const KerfFan *fan = &self->fan;
  KerfVec3 centre = self->mesh->vertices[self->centre];
  KerfBox box = { centre, centre };

  for (guint i = 0; i < fan->count; i++)
    box = kerf_box_include (box, self->mesh->vertices[self->ring[i]]);
  kerf_obstacles_find (&self->obstacles, box, kerf_vec3_scale (fan->normal, collapse->is_height_field),
                       &self->found);

  size_t n_others = 0;

  for (size_t k = 0; k < self->found.count; k++)
    {
      guint32 triangle = self->block->triangles.items[self->found.items[k]];
      const guint32 *corners = &self->mesh->corners[3 * triangle];

      if (corners[0] != self->centre && corners[1] != self->centre && corners[2] != self->centre)
        self->found.items[n_others++] = triangle;
    }
  for (guint i = 0; i < fan->count && n_others > 0; i++)
    {
      KerfVec3 survivor[3], other[3];

      if (!kerf_fan_survives (fan, collapse->target, i))
        continue;
      if (folds (self, collapse, i))
        return TRUE;
      get_survivor (self, collapse->target, i, survivor);
      for (size_t k = 0; k < n_others; k++)
        {
          get_corners (self->mesh, self->found.items[k], other);
          if (kerf_triangles_cross (survivor, other))
            return TRUE;
        }
      for (guint k = 0; k < i && !collapse->is_height_field; k++)
        {
          get_survivor (self, collapse->target, k, other);
          if (kerf_fan_survives (fan, collapse->target, k) && kerf_triangles_cross (survivor, other))
            return TRUE;
        }
    }
  return FALSE;
}

/* Whether the middle of the triangle at @corners lies over a wide flat face, and if so how far it strays. */
static gboolean
is_over_face (Collapser *self, const KerfVec3 *corners, double *out_deviation)
{
  const KerfField *field = self->mesh->field;
  KerfVec3 middle = kerf_points_mean (corners, 3);
  KerfHit hit = kerf_field_near (field, middle, field->radius + field->rounding, self->hint);
  KerfPlane face = { hit.point, kerf_field_normal (field, hit.triangle) };

  self->hint = hit.triangle;
  *out_deviation = fabs (hit.distance - field->radius);
  return self->mesh->is_on_face[hit.triangle]
         && kerf_plane_distance (face, middle) > hit.distance - field->rounding;
}

/* A flat face must stay exactly flat: no long triangle on it may tilt, and no tilted one may spread over it.
 */
static gboolean
spoils_face (Collapser *self, guint target)
{
  const KerfField *field = self->mesh->field;
  const KerfFan *fan = &self->fan;
  double noise = 2 * field->rounding, deviation;

  for (guint i = 0; i < fan->count; i++)
    {
      KerfVec3 corners[3];

      if (!kerf_fan_survives (fan, target, i))
        continue;
      get_survivor (self, target, i, corners);

      double length = 2 * kerf_points_radius (corners, 3, kerf_points_mean (corners, 3));
      double area = kerf_vec3_length (kerf_triangle_area_vector (corners[0], corners[1], corners[2]));

      if (2 * area > self->face_width * length && is_over_face (self, corners, &deviation)
          && deviation > noise)
        return TRUE;
      corners[0] = self->mesh->vertices[self->centre];
      if (length > 4 * self->face_width && fabs (kerf_vec3_dot (fan->spokes[target], fan->normals[i])) > noise
          && is_over_face (self, corners, &deviation) && deviation <= noise)
        return TRUE;
    }
  return FALSE;
}

/* The same for a part, whose triangles are marked themselves. */
static gboolean
tilts_face (Collapser *self, guint target)
{
  const KerfFan *fan = &self->fan;

  for (guint i = 0; i < fan->count; i++)
    if (self->mesh->is_on_face[self->edges[i] / 3] && kerf_fan_survives (fan, target, i)
        && fabs (kerf_vec3_dot (fan->spokes[target], fan->normals[i])) > self->mesh->rounding)
      return TRUE;
  return FALSE;
}

static gboolean
prove (Collapser *self, const KerfCollapse *collapse)
{
  const KerfField *field = self->mesh->field;
  const KerfFan *fan = &self->fan;
  double allowance = PROVED_FRACTION * field->tolerance;
  KerfVec3 corners[3];

  /* Most failures are triangles that cut too close to the part, so that test goes first, from the middle out.
   */
  for (guint k = 0; k < fan->count; k++)
    {
      guint i = (collapse->target + fan->count / 2 + k) % fan->count;

      get_survivor (self, collapse->target, i, corners);
      if (kerf_fan_survives (fan, collapse->target, i)
          && !kerf_field_is_clear (field, corners, 3, collapse->normals[i], field->radius - allowance))
        return FALSE;
    }
  for (guint i = 0; i < fan->count; i++)
    {
      get_survivor (self, collapse->target, i, corners);
      if (kerf_fan_survives (fan, collapse->target, i)
          && !kerf_field_covers_triangle (field, corners, field->radius + allowance, &self->hint))
        return FALSE;
    }
  return TRUE;
}

static void
commit (Collapser *self, guint target, double error)
{
  KerfEditedMesh *mesh = self->mesh;
  const KerfFan *fan = &self->fan;
  guint before = kerf_fan_previous (fan, target), after = kerf_fan_next (fan, target);
  guint32 into_target = mesh->twins[kerf_edge_next (self->edges[target])];
  guint32 out_of_target = mesh->twins[kerf_edge_next (self->edges[before])];
  guint32 from_before = mesh->twins[self->edges[before]];

  mesh->twins[into_target] = self->edges[after];
  mesh->twins[self->edges[after]] = into_target;
  mesh->twins[out_of_target] = from_before;
  mesh->twins[from_before] = out_of_target;
  mesh->edges[self->centre] = KERF_NONE;
  mesh->edges[self->ring[target]] = out_of_target;
  mesh->edges[self->ring[after]] = into_target;
  mesh->edges[self->ring[before]] = from_before;
  for (guint i = 0; i < fan->count; i++)
    {
      guint32 triangle = self->edges[i] / 3;
      KerfVec3 corners[3];

      mesh->failures[self->ring[i]] = 0;
      if (!kerf_fan_survives (fan, target, i))
        {
          mesh->corners[3 * triangle] = KERF_NONE;
          if (has_obstacles (self))
            kerf_obstacles_remove (&self->obstacles, mesh->block_indices[triangle]);
          continue;
        }
      mesh->corners[self->edges[i]] = self->ring[target];
      mesh->errors[triangle] = (float) error;
      if (!has_obstacles (self))
        continue;
      get_survivor (self, target, i, corners);
      kerf_obstacles_set (&self->obstacles, mesh->block_indices[triangle], corners);
    }
}

/* How far the current vertex may move the surface by collapsing into @target. */
static double
movement_limit (const Collapser *self, guint target)
{
  double tolerance = self->mesh->tolerance, slack = tolerance - self->error;
  guint32 creases = self->fan.creases;

  if (self->effort == KERF_EFFORT_FLAT)
    return MIN (self->flat, slack);

  double limit = self->effort == KERF_EFFORT_PROVED ? 1.5 * tolerance : slack;

  if (self->effort == KERF_EFFORT_SLIGHT || (creases != 0 && !(creases >> target & 1)))
    return MIN (SLIGHT_FRACTION * tolerance, limit);
  return __builtin_popcount (creases) > 2 ? MIN (CORNER_FRACTION * tolerance, limit) : limit;
}

static gboolean
try_collapse (Collapser *self, guint target, guint *n_proofs)
{
  const KerfEditedMesh *mesh = self->mesh;
  const KerfFan *fan = &self->fan;
  double limit = movement_limit (self, target);
  KerfCollapse collapse;

  /* A target far off the plane of any triangle rules out most collapses cheaply. */
  for (guint i = 0; i < fan->count; i++)
    if (fabs (kerf_vec3_dot (fan->spokes[target], fan->normals[i])) > 12 * limit)
      return FALSE;
  if (!kerf_fan_collapse (fan, target, &collapse))
    return FALSE;
  if (collapse.narrowest < mesh->tolerance / 2
      && collapse.narrowest < MAX (kerf_fan_narrowest (fan) / 2, MIN_WIDTH * mesh->rounding))
    return FALSE;
  if (collapse.is_height_field && collapse.movement > self->flat)
    collapse.movement = fmin (collapse.movement, kerf_fan_height_change (fan, target));
  if (!mesh->field && !collapse.is_height_field)
    collapse.movement += kerf_fan_ridge_change (fan, target);
  if (collapse.movement > limit || !stays_manifold (self, target))
    return FALSE;

  double error = self->error + collapse.movement;
  gboolean needs_proof = error > mesh->tolerance;

  if (collapse.movement > self->flat && mesh->is_on_face
      && (mesh->field ? spoils_face : tilts_face) (self, target))
    return FALSE;
  if (needs_proof && (++*n_proofs > MAX_PROOFS || !prove (self, &collapse)))
    return FALSE;
  if (collapse.movement > self->flat && mesh->field && collides (self, &collapse))
    return FALSE;
  commit (self, target, needs_proof ? PROVED_FRACTION * mesh->tolerance : error);
  return TRUE;
}

/* Tries the short edges first, which avoids slivers. */
static gboolean
try_vertex (Collapser *self)
{
  const KerfFan *fan = &self->fan;
  double lengths[KERF_FAN_MAX];
  guint order[KERF_FAN_MAX] = { 0 }, n_proofs = 0;

  for (guint i = 0; i < fan->count; i++)
    {
      guint index = i;

      lengths[i] = kerf_vec3_dot (fan->spokes[i], fan->spokes[i]);
      for (; index > 0 && lengths[order[index - 1]] > lengths[i]; index--)
        order[index] = order[index - 1];
      order[index] = i;
    }
  for (guint i = 0; i < fan->count && n_proofs < MAX_PROOFS; i++)
    if (try_collapse (self, order[i], &n_proofs))
      return TRUE;
  return FALSE;
}

/* Drops the dead triangles from the block and bounds the others anew. */
static void
index_triangles (Collapser *self)
{
  KerfEditedMesh *mesh = self->mesh;
  KerfIndices *triangles = &self->block->triangles;
  size_t count = 0;

  for (size_t i = 0; i < triangles->count; i++)
    if (mesh->corners[3 * triangles->items[i]] != KERF_NONE)
      triangles->items[count++] = triangles->items[i];
  triangles->count = count;
  if (has_obstacles (self))
    kerf_obstacles_reset (&self->obstacles, count);
  self->movable.count = 0;
  for (guint32 i = 0; i < count; i++)
    {
      guint32 triangle = triangles->items[i];
      KerfVec3 corners[3];

      get_corners (mesh, triangle, corners);
      if (has_obstacles (self))
        kerf_obstacles_set (&self->obstacles, i, corners);
      if (!owns (self->block, corners[0]) || !owns (self->block, corners[1])
          || !owns (self->block, corners[2]))
        continue;
      mesh->block_indices[triangle] = i;
      for (guint32 edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (mesh->edges[mesh->corners[edge]] == edge)
          kerf_array_push (&self->movable, mesh->corners[edge]);
    }
}

/* Returns how many vertices it removed. */
static size_t
sweep (Collapser *self, const KerfJob *job)
{
  KerfEditedMesh *mesh = self->mesh;
  size_t n_removed = 0;

  /* Neighbours in the list are neighbours on the surface. Taking them in turn would drag one vertex along. */
  for (size_t phase = 0; phase < 4; phase++)
    for (size_t i = phase; i < self->movable.count; i += 4)
      {
        guint32 vertex = self->movable.items[i];

        if (mesh->edges[vertex] == KERF_NONE || mesh->failures[vertex] > self->effort
            || !load_fan (self, vertex))
          continue;
        if ((self->effort == KERF_EFFORT_PROVED || i % 256 < 4) && kerf_job_is_cancelled (job))
          return 0;
        if (try_vertex (self))
          n_removed++;
        else
          mesh->failures[vertex] = self->effort + 1;
      }
  return n_removed;
}

void
kerf_collapse_block (KerfEditedMesh *mesh, KerfBlock *block, KerfCollapseEffort effort, const KerfJob *job)
{
  const KerfField *field = mesh->field;
  Collapser self = { .mesh = mesh,
                     .block = block,
                     .flat = MIN (mesh->rounding / 32, mesh->tolerance / 1000),
                     .face_width = field ? 2 * kerf_grid_spacing (field->radius, field->tolerance) : 0 };
  size_t n_stale = G_MAXSIZE;

  for (self.effort = KERF_EFFORT_FLAT; self.effort <= effort && !kerf_job_is_cancelled (job);)
    {
      if (n_stale > self.movable.count / 3)
        {
          index_triangles (&self);
          n_stale = 0;
        }

      size_t n_removed = sweep (&self, job);

      mesh->n_live -= 2 * n_removed;
      n_stale += n_removed;
      if (n_removed <= (self.effort == KERF_EFFORT_FLAT ? 0 : self.movable.count / 32))
        {
          n_stale = has_obstacles (&self) ? n_stale : G_MAXSIZE;
          self.effort++;
        }
    }
  g_free (self.obstacles.bounds.items);
  kerf_indices_clear (&self.found);
  kerf_indices_clear (&self.movable);
}
