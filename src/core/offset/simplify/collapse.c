#include "offset/simplify/collapse-private.h"

#include "offset/grid/grid-private.h"
#include "offset/simplify/fan-private.h"
#include "offset/simplify/obstacles-private.h"
#include "solid/intersect-private.h"

/* Shares of the tolerance: how far a slight collapse moves the surface, and how far one may move a corner. */
#define SLIGHT_SHARE 0.04
#define CORNER_SHARE 0.25

/* What a proof claims. The rest lets later flat collapses do without one. */
#define PROVED_SHARE 0.92

/* A proof is dear, so a vertex gets few. */
#define MAX_PROOFS 3

typedef struct
{
  KerfEditedMesh *shell;
  KerfBlock *block;
  KerfCollapseEffort effort;
  double flat;       /* a movement that counts as none, being less than that of rounding to float32 */
  double face_width; /* of the band beside a blend in which a flat face is not exact */
  KerfObstacles obstacles;
  KerfIndices found;
  KerfIndices movable;
  guint32 hint;

  /* The vertex at hand. */
  guint32 centre;
  guint32 edges[KERF_FAN_MAX], ring[KERF_FAN_MAX + 1];
  KerfFan fan;
  double error;
} Collapsing;

static inline gboolean
owns (const KerfBlock *block, KerfVec3 point)
{
  const KerfBox *box = &block->box;

  return (point.x >= box->min.x) & (point.x < box->max.x) & (point.y >= box->min.y) & (point.y < box->max.y)
         & (point.z >= box->min.z) & (point.z < box->max.z);
}

/* What does not move cannot collide. */
static inline gboolean
has_obstacles (const Collapsing *self)
{
  return self->shell->field && self->effort > KERF_EFFORT_FLAT;
}

static inline void
get_corners (const KerfEditedMesh *shell, guint32 triangle, KerfVec3 *corners)
{
  for (int k = 0; k < 3; k++)
    corners[k] = shell->vertices[shell->corners[3 * triangle + k]];
}

static inline void
get_survivor (const Collapsing *self, guint target, guint i, KerfVec3 *corners)
{
  corners[0] = self->shell->vertices[self->ring[target]];
  corners[1] = self->shell->vertices[self->ring[i]];
  corners[2] = self->shell->vertices[self->ring[i + 1]];
}

/* Returns FALSE for a vertex that this block cannot remove. */
static gboolean
take_up (Collapsing *self, guint32 centre)
{
  const KerfEditedMesh *shell = self->shell;
  guint32 edge = shell->edges[centre];
  guint count = 0;

  self->centre = centre;
  self->error = 0;
  do
    {
      guint32 neighbour = shell->corners[kerf_edge_next (edge)];

      if (count == KERF_FAN_MAX || !owns (self->block, shell->vertices[neighbour]))
        return FALSE;
      self->edges[count] = edge;
      self->ring[count] = neighbour;
      self->fan.spokes[count++] = kerf_vec3_sub (shell->vertices[neighbour], shell->vertices[centre]);
      edge = shell->twins[kerf_edge_previous (edge)];
    }
  while (edge != shell->edges[centre]);

  for (guint i = 0; i < count; i++)
    self->error = MAX (self->error, shell->errors[self->edges[i] / 3]);
  self->ring[count] = self->ring[0];
  self->fan.count = count;
  kerf_fan_measure (&self->fan);
  return count >= 3;
}

/* The two ends of the edge may share only the two neighbours beside it. */
static gboolean
stays_manifold (const Collapsing *self, guint target)
{
  const KerfEditedMesh *shell = self->shell;
  guint32 first = shell->edges[self->ring[target]], edge = first;
  guint n_shared = 0, n_neighbours = 0;

  do
    {
      guint32 neighbour = shell->corners[kerf_edge_next (edge)];

      for (guint i = 0; i < self->fan.count; i++)
        n_shared += self->ring[i] == neighbour;
      n_neighbours++;
      edge = shell->twins[kerf_edge_previous (edge)];
    }
  while (edge != first);

  guint n_after = n_neighbours + self->fan.count - 4;

  return n_shared == 2 && n_after >= 3 && n_after <= MAX (KERF_FAN_MAX, n_neighbours);
}

static gboolean
is_in_fan (const Collapsing *self, guint32 triangle)
{
  const guint32 *corners = &self->shell->corners[3 * triangle];

  return corners[0] == self->centre || corners[1] == self->centre || corners[2] == self->centre;
}

static gboolean
folds (const Collapsing *self, const KerfSlide *slide, guint i)
{
  const KerfFan *fan = &self->fan;
  guint before = kerf_fan_previous (fan, i), after = kerf_fan_next (fan, i);
  const guint sides[3] = { before, i, after };

  for (int k = 0; k < 3; k++)
    {
      KerfVec3 corners[3], normal = slide->normals[sides[k]];

      if (k == 1 || !kerf_fan_survives (fan, slide->target, sides[k]))
        {
          get_corners (self->shell, self->shell->twins[kerf_edge_next (self->edges[sides[k]])] / 3, corners);
          normal = kerf_vec3_normalize (kerf_triangle_area_vector (corners[0], corners[1], corners[2]));
        }
      if (kerf_vec3_dot (normal, slide->normals[i]) < KERF_FOLD_COSINE)
        return TRUE;
    }
  return FALSE;
}

static gboolean
collides (Collapsing *self, const KerfSlide *slide)
{
  const KerfFan *fan = &self->fan;
  KerfVec3 centre = self->shell->vertices[self->centre];
  KerfBox box = { centre, centre };

  for (guint i = 0; i < fan->count; i++)
    box = kerf_box_include (box, self->shell->vertices[self->ring[i]]);
  kerf_obstacles_find (&self->obstacles, box, kerf_vec3_scale (fan->normal, slide->is_low), &self->found);

  size_t n_others = 0;

  for (size_t k = 0; k < self->found.count; k++)
    {
      guint32 triangle = self->block->triangles.items[self->found.items[k]];

      if (!is_in_fan (self, triangle))
        self->found.items[n_others++] = triangle;
    }
  for (guint i = 0; i < fan->count && n_others > 0; i++)
    {
      KerfVec3 survivor[3], other[3];

      if (!kerf_fan_survives (fan, slide->target, i))
        continue;
      if (folds (self, slide, i))
        return TRUE;
      get_survivor (self, slide->target, i, survivor);
      for (size_t k = 0; k < n_others; k++)
        {
          get_corners (self->shell, self->found.items[k], other);
          if (kerf_triangles_cross (survivor, other))
            return TRUE;
        }
      for (guint k = 0; k < i && !slide->is_low; k++)
        {
          get_survivor (self, slide->target, k, other);
          if (kerf_fan_survives (fan, slide->target, k) && kerf_triangles_cross (survivor, other))
            return TRUE;
        }
    }
  return FALSE;
}

/* Whether the middle of the triangle at @corners lies over a wide flat face, and if so how far it strays. */
static gboolean
is_over_face (Collapsing *self, const KerfVec3 *corners, double *out_deviation)
{
  const KerfField *field = self->shell->field;
  KerfVec3 middle = kerf_points_mean (corners, 3);
  KerfHit hit = kerf_field_near (field, middle, field->radius + field->rounding, self->hint);
  KerfPlane face = { hit.point, kerf_field_normal (field, hit.triangle) };

  self->hint = hit.triangle;
  *out_deviation = fabs (hit.distance - field->radius);
  return self->shell->is_on_face[hit.triangle]
         && kerf_plane_distance (face, middle) > hit.distance - field->rounding;
}

/* A flat face must stay exactly flat: no long triangle on it may tilt, and no tilted one may spread over it.
 */
static gboolean
spoils_face (Collapsing *self, guint target)
{
  const KerfField *field = self->shell->field;
  const KerfFan *fan = &self->fan;
  double noise = 2 * field->rounding, deviation;

  for (guint i = 0; i < fan->count; i++)
    {
      KerfVec3 corners[3];

      if (!kerf_fan_survives (fan, target, i))
        continue;
      get_survivor (self, target, i, corners);

      double length = 2 * kerf_points_reach (corners, 3, kerf_points_mean (corners, 3));
      double area = kerf_vec3_length (kerf_triangle_area_vector (corners[0], corners[1], corners[2]));

      if (2 * area > self->face_width * length && is_over_face (self, corners, &deviation)
          && deviation > noise)
        return TRUE;
      corners[0] = self->shell->vertices[self->centre];
      if (length > 4 * self->face_width && fabs (kerf_vec3_dot (fan->spokes[target], fan->normals[i])) > noise
          && is_over_face (self, corners, &deviation) && deviation <= noise)
        return TRUE;
    }
  return FALSE;
}

/* The same for a part, whose triangles are marked themselves. */
static gboolean
tilts_face (Collapsing *self, guint target)
{
  const KerfFan *fan = &self->fan;

  for (guint i = 0; i < fan->count; i++)
    if (self->shell->is_on_face[self->edges[i] / 3] && kerf_fan_survives (fan, target, i)
        && fabs (kerf_vec3_dot (fan->spokes[target], fan->normals[i])) > self->shell->rounding)
      return TRUE;
  return FALSE;
}

static gboolean
prove (Collapsing *self, const KerfSlide *slide)
{
  const KerfField *field = self->shell->field;
  const KerfFan *fan = &self->fan;
  double allowance = PROVED_SHARE * field->tolerance;
  KerfVec3 corners[3];

  /* Most failures are triangles that cut too close to the part, so that test goes first, from the middle out.
   */
  for (guint k = 0; k < fan->count; k++)
    {
      guint i = (slide->target + fan->count / 2 + k) % fan->count;

      get_survivor (self, slide->target, i, corners);
      if (kerf_fan_survives (fan, slide->target, i)
          && !kerf_field_is_clear (field, corners, 3, slide->normals[i], field->radius - allowance))
        return FALSE;
    }
  for (guint i = 0; i < fan->count; i++)
    {
      get_survivor (self, slide->target, i, corners);
      if (kerf_fan_survives (fan, slide->target, i)
          && !kerf_field_covers_triangle (field, corners, field->radius + allowance, &self->hint))
        return FALSE;
    }
  return TRUE;
}

static inline void
pair (KerfEditedMesh *shell, guint32 a, guint32 b)
{
  shell->twins[a] = b;
  shell->twins[b] = a;
}

static void
commit (Collapsing *self, guint target, double error)
{
  KerfEditedMesh *shell = self->shell;
  const KerfFan *fan = &self->fan;
  guint before = kerf_fan_previous (fan, target), after = kerf_fan_next (fan, target);
  guint32 into_target = shell->twins[kerf_edge_next (self->edges[target])];
  guint32 out_of_target = shell->twins[kerf_edge_next (self->edges[before])];
  guint32 from_before = shell->twins[self->edges[before]];

  pair (shell, into_target, self->edges[after]);
  pair (shell, out_of_target, from_before);
  shell->edges[self->centre] = KERF_NONE;
  shell->edges[self->ring[target]] = out_of_target;
  shell->edges[self->ring[after]] = into_target;
  shell->edges[self->ring[before]] = from_before;
  for (guint i = 0; i < fan->count; i++)
    {
      guint32 triangle = self->edges[i] / 3;
      KerfVec3 corners[3];

      shell->failures[self->ring[i]] = 0;
      if (!kerf_fan_survives (fan, target, i))
        {
          shell->corners[3 * triangle] = KERF_NONE;
          if (has_obstacles (self))
            kerf_obstacles_remove (&self->obstacles, shell->places[triangle]);
          continue;
        }
      shell->corners[self->edges[i]] = self->ring[target];
      shell->errors[triangle] = (float) error;
      if (!has_obstacles (self))
        continue;
      get_survivor (self, target, i, corners);
      kerf_obstacles_set (&self->obstacles, shell->places[triangle], corners);
    }
}

/* How far the vertex at hand may move the surface by sliding to @target. */
static double
movement_limit (const Collapsing *self, guint target)
{
  double tolerance = self->shell->tolerance, slack = tolerance - self->error;
  guint32 creases = self->fan.creases;

  if (self->effort == KERF_EFFORT_FLAT)
    return MIN (self->flat, slack);

  double limit = self->effort == KERF_EFFORT_PROVED ? 1.5 * tolerance : slack;

  if (self->effort == KERF_EFFORT_SLIGHT || (creases != 0 && !(creases >> target & 1)))
    return MIN (SLIGHT_SHARE * tolerance, limit);
  return __builtin_popcount (creases) > 2 ? MIN (CORNER_SHARE * tolerance, limit) : limit;
}

/* A quick look that rules out most slides. */
static gboolean
rises_far (const KerfFan *fan, guint target, double limit)
{
  for (guint i = 0; i < fan->count; i++)
    if (fabs (kerf_vec3_dot (fan->spokes[target], fan->normals[i])) > 12 * limit)
      return TRUE;
  return FALSE;
}

static gboolean
try_slide (Collapsing *self, guint target, guint *n_proofs)
{
  const KerfEditedMesh *shell = self->shell;
  const KerfFan *fan = &self->fan;
  double limit = movement_limit (self, target);
  KerfSlide slide;

  if (rises_far (fan, target, limit) || !kerf_fan_slide (fan, target, &slide))
    return FALSE;
  if (slide.narrowest < shell->tolerance / 2
      && slide.narrowest < MAX (kerf_fan_narrowest (fan) / 2, shell->rounding * 1e-6))
    return FALSE;
  if (slide.is_low && slide.movement > self->flat)
    {
      double change = kerf_fan_height_change (fan, target);

      slide.movement = MIN (slide.movement, change);
    }
  if (!shell->field && !slide.is_low)
    slide.movement += kerf_fan_ridge_change (fan, target);
  if (slide.movement > limit || !stays_manifold (self, target))
    return FALSE;

  double error = self->error + slide.movement;
  gboolean needs_proof = error > shell->tolerance;

  if (slide.movement > self->flat && shell->is_on_face
      && (shell->field ? spoils_face : tilts_face) (self, target))
    return FALSE;
  if (needs_proof && (++*n_proofs > MAX_PROOFS || !prove (self, &slide)))
    return FALSE;
  if (slide.movement > self->flat && shell->field && collides (self, &slide))
    return FALSE;
  commit (self, target, needs_proof ? PROVED_SHARE * shell->tolerance : error);
  return TRUE;
}

/* Tries the short edges first, which keeps triangles plump. */
static gboolean
try_vertex (Collapsing *self)
{
  const KerfFan *fan = &self->fan;
  double lengths[KERF_FAN_MAX];
  guint order[KERF_FAN_MAX] = { 0 }, n_proofs = 0;

  for (guint i = 0; i < fan->count; i++)
    {
      guint place = i;

      lengths[i] = kerf_vec3_dot (fan->spokes[i], fan->spokes[i]);
      for (; place > 0 && lengths[order[place - 1]] > lengths[i]; place--)
        order[place] = order[place - 1];
      order[place] = i;
    }
  for (guint i = 0; i < fan->count && n_proofs < MAX_PROOFS; i++)
    if (try_slide (self, order[i], &n_proofs))
      return TRUE;
  return FALSE;
}

/* Drops the dead triangles from the block and bounds the others anew. */
static void
index_triangles (Collapsing *self)
{
  KerfEditedMesh *shell = self->shell;
  KerfIndices *triangles = &self->block->triangles;
  size_t count = 0;

  for (size_t i = 0; i < triangles->count; i++)
    if (shell->corners[3 * triangles->items[i]] != KERF_NONE)
      triangles->items[count++] = triangles->items[i];
  triangles->count = count;
  if (has_obstacles (self))
    kerf_obstacles_reset (&self->obstacles, count);
  self->movable.count = 0;
  for (guint32 i = 0; i < count; i++)
    {
      guint32 triangle = triangles->items[i];
      KerfVec3 corners[3];

      get_corners (shell, triangle, corners);
      if (has_obstacles (self))
        kerf_obstacles_set (&self->obstacles, i, corners);
      if (!owns (self->block, corners[0]) || !owns (self->block, corners[1])
          || !owns (self->block, corners[2]))
        continue;
      shell->places[triangle] = i;
      for (guint32 edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (shell->edges[shell->corners[edge]] == edge)
          kerf_array_push (&self->movable, shell->corners[edge]);
    }
}

/* Returns how many vertices it removed. */
static size_t
sweep (Collapsing *self, const KerfJob *job)
{
  KerfEditedMesh *shell = self->shell;
  size_t n_removed = 0;

  /* Neighbours in the list are neighbours on the surface. Taking them in turn would drag one vertex along. */
  for (size_t phase = 0; phase < 4; phase++)
    for (size_t i = phase; i < self->movable.count; i += 4)
      {
        guint32 vertex = self->movable.items[i];

        if (shell->edges[vertex] == KERF_NONE || shell->failures[vertex] > self->effort
            || !take_up (self, vertex))
          continue;
        if ((self->effort == KERF_EFFORT_PROVED || i % 256 < 4) && kerf_job_is_cancelled (job))
          return 0;
        if (try_vertex (self))
          n_removed++;
        else
          shell->failures[vertex] = self->effort + 1;
      }
  return n_removed;
}

void
kerf_collapse_block (KerfEditedMesh *shell, KerfBlock *block, KerfCollapseEffort effort, const KerfJob *job)
{
  const KerfField *field = shell->field;
  Collapsing self = { shell, block };
  size_t n_stale = G_MAXSIZE;

  self.flat = MIN (shell->rounding / 32, shell->tolerance / 1000);
  self.face_width = field ? 2 * kerf_grid_spacing (field->radius, field->tolerance) : 0;
  for (self.effort = KERF_EFFORT_FLAT; self.effort <= effort && !kerf_job_is_cancelled (job);)
    {
      if (n_stale > self.movable.count / 3)
        {
          index_triangles (&self);
          n_stale = 0;
        }

      size_t n_removed = sweep (&self, job);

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
