/* The ends of the rails form a ring, with a patch behind each link. The ring is zipped shut: ends that lie
 * together become one tip, and an end that lies on another patch becomes a corner of that patch. What stays
 * open is the gap, which is a piece of a sphere. */
#include "offset/mitre/junction-private.h"

#include "query/geometry-private.h"

#include <string.h>

/* Fractions of the tolerance: how far a tip may be off the true offset, off a patch, and off a wide face that
 * has a sharp edge. */
#define STRAY_FRACTION 0.7
#define SLACK_FRACTION 0.3
#define WIDE_FRACTION 0.02

/* In strips: how far a tip may be from the end of a sharp edge's rail. */
#define DRIFT 0.12

typedef struct
{
  guint rail;  /* whose tip it starts at */
  guint patch; /* between that tip and the next link's */
} Link;

typedef struct
{
  KerfJunction *junction;
  const KerfRailRules *rules;
  Link links[KERF_JUNCTION_MAX_RAILS];
  guint n_links;
} Ring;

/* The planes that a tip should lie in. All are the radius away from the vertex. */
typedef struct
{
  KerfVec3 normals[2 * KERF_JUNCTION_MAX_RAILS];
  gboolean is_wide[2 * KERF_JUNCTION_MAX_RAILS];
  guint count;
} Planes;

static void
add_plane (Planes *planes, KerfVec3 normal, gboolean is_wide)
{
  planes->normals[planes->count] = normal;
  planes->is_wide[planes->count++] = is_wide;
}

static void
add_planes_of_rail (Planes *planes, const KerfJunction *junction, const KerfRail *rail)
{
  const KerfSpoke *spoke = &junction->spokes[rail->spoke],
                  *before = kerf_junction_spoke (junction, rail->spoke, -1);

  if (rail->step == 0)
    add_plane (planes, before->normal, before->is_wide);
  if (rail->step == spoke->n_strips)
    add_plane (planes, spoke->normal, spoke->is_wide);
  else if (rail->step > 0)
    add_plane (planes, kerf_vec3_normalize (rail->offset), FALSE);
}

/* A step of least squares towards the planes. @damping holds the point still where they are nearly parallel.
 */
static KerfVec3
step_to_planes (const Planes *planes, double radius, KerfVec3 point, double damping)
{
  KerfVec3 rows[3], pull = kerf_vec3 (0, 0, 0), step = pull;

  for (int axis = 0; axis < 3; axis++)
    rows[axis] = kerf_vec3_scale (kerf_vec3_axis (axis), damping);
  for (guint i = 0; i < planes->count; i++)
    {
      KerfVec3 normal = planes->normals[i];

      pull = kerf_vec3_step (pull, normal, radius - kerf_vec3_dot (normal, point));
      for (int axis = 0; axis < 3; axis++)
        rows[axis] = kerf_vec3_step (rows[axis], normal, normal.at[axis]);
    }
  for (int axis = 0; axis < 3; axis++)
    step = kerf_vec3_step (step, kerf_vec3_cross (rows[(axis + 1) % 3], rows[(axis + 2) % 3]), pull.at[axis]);
  point = kerf_vec3_step (point, step, 1 / kerf_vec3_dot (rows[0], kerf_vec3_cross (rows[1], rows[2])));
  for (guint i = 0; i < planes->count; i++)
    if (planes->is_wide[i])
      point = kerf_vec3_step (point, planes->normals[i], radius - kerf_vec3_dot (planes->normals[i], point));
  return point;
}

static gboolean
lies_in (const Planes *planes, double radius, KerfVec3 point, double slack, double wide_slack)
{
  for (guint i = 0; i < planes->count; i++)
    if (!(fabs (kerf_vec3_dot (planes->normals[i], point) - radius)
          <= (planes->is_wide[i] ? wide_slack : slack)))
      return FALSE;
  return TRUE;
}

/* Moves @point no further than it must to lie in the planes, and exactly in the wide ones if it can. */
static gboolean
fit_to_planes (const Planes *planes, const KerfRailRules *rules, double wide_slack, KerfVec3 *point)
{
  /* Levenberg's method, with less damping at each step. */
  static const double dampings[] = { 0.3, 0.03, 3e-3, 3e-4, 1e-5, 1e-5 };
  double slack = SLACK_FRACTION * rules->tolerance;
  KerfVec3 trial = *point;
  gboolean is_found = FALSE;

  for (size_t i = 0; i < G_N_ELEMENTS (dampings); i++)
    {
      trial = step_to_planes (planes, rules->radius, trial, dampings[i]);

      gboolean is_exact = lies_in (planes, rules->radius, trial, slack, rules->rounding / 32);

      if (is_exact || (!is_found && lies_in (planes, rules->radius, trial, slack, wide_slack)))
        {
          *point = trial;
          is_found = TRUE;
        }
      if (is_exact)
        break;
    }
  return is_found;
}

/* Makes one tip of the tips @first and @last. With @takes_all, of all tips, however far apart. */
static gboolean
merge_tips (Ring *self, guint first, guint last, gboolean takes_all)
{
  KerfJunction *junction = self->junction;
  const KerfRailRules *rules = self->rules;
  KerfRail *members[KERF_JUNCTION_MAX_RAILS];
  KerfVec3 sharp_ends[KERF_JUNCTION_MAX_RAILS], sum = kerf_vec3 (0, 0, 0);
  guint n_members = 0, n_sharp = 0;
  double drift = takes_all ? INFINITY : DRIFT * rules->step_angle * rules->radius;
  Planes planes;

  planes.count = 0;
  for (KerfRail *rail = junction->rails; rail < junction->rails + junction->n_rails; rail++)
    if (takes_all || rail->tip == first || rail->tip == last)
      {
        if (!junction->spokes[rail->spoke].is_smooth)
          sharp_ends[n_sharp++] = rail->end;
        sum = kerf_vec3_add (sum, rail->end);
        members[n_members++] = rail;
        add_planes_of_rail (&planes, junction, rail);
      }

  KerfVec3 point =
      n_sharp > 0 ? kerf_points_mean (sharp_ends, n_sharp) : kerf_vec3_scale (sum, 1.0 / n_members);

  if (kerf_points_radius (sharp_ends, n_sharp, point) > drift
      || !fit_to_planes (&planes, rules, (n_sharp > 0 ? WIDE_FRACTION : SLACK_FRACTION) * rules->tolerance,
                         &point)
      || kerf_points_radius (sharp_ends, n_sharp, point) > drift
      || fabs (kerf_junction_distance (junction, point) - rules->radius) > STRAY_FRACTION * rules->tolerance)
    return FALSE;
  junction->tips[first] = point;
  for (guint i = 0; i < n_members; i++)
    members[i]->tip = first;
  return TRUE;
}

static inline Link *
link_at (Ring *self, guint index)
{
  return &self->links[index % self->n_links];
}

static inline guint
tip_at (Ring *self, guint index)
{
  return self->junction->rails[link_at (self, index)->rail].tip;
}

static void
remove_link (Ring *self, guint index)
{
  Link *link = link_at (self, index);

  memmove (link, link + 1, (self->links + --self->n_links - link) * sizeof *link);
}

/* Seams name rails until the tips are final. */
static void
add_seam (Ring *self, guint patch, guint from, guint to)
{
  KerfJunction *junction = self->junction;

  junction->seams[junction->n_seams++] =
      (KerfJunctionSeam){ patch, link_at (self, from)->rail, link_at (self, to)->rail };
}

/* Gives the link at @index to the patch behind it for good. */
static void
close_link (Ring *self, guint index)
{
  add_seam (self, link_at (self, index)->patch, index + 1, index);
}

static gboolean
join_neighbours (Ring *self, guint index)
{
  if (!merge_tips (self, tip_at (self, index), tip_at (self, index + 1), FALSE))
    return FALSE;
  remove_link (self, index);
  return TRUE;
}

/* Two links that run out and back again are one seam. */
static gboolean
join_across (Ring *self, guint index)
{
  if (self->n_links < 4 || !merge_tips (self, tip_at (self, index), tip_at (self, index + 2), FALSE))
    return FALSE;
  close_link (self, index);
  close_link (self, index + 1);

  guint first = index % self->n_links, second = (index + 1) % self->n_links;

  remove_link (self, MAX (first, second));
  remove_link (self, MIN (first, second));
  return TRUE;
}

static inline gboolean
is_between (KerfVec3 point, KerfVec3 start, KerfVec3 end, KerfVec3 direction)
{
  return kerf_vec3_dot (kerf_vec3_sub (point, start), direction) > 0
         && kerf_vec3_dot (kerf_vec3_sub (end, point), direction) > 0;
}

/* Whether @point lies on the patch behind the link at @index. */
static gboolean
is_on_patch (Ring *self, guint index, KerfVec3 point)
{
  const KerfJunction *junction = self->junction;
  const KerfRailRules *rules = self->rules;
  const KerfRail *rail = &junction->rails[link_at (self, index)->patch];
  const KerfSpoke *spoke = &junction->spokes[rail->spoke];
  KerfVec3 start = junction->tips[tip_at (self, index)], end = junction->tips[tip_at (self, index + 1)];
  double slack = SLACK_FRACTION * rules->tolerance;

  if (rail->step < spoke->n_strips)
    return fabs (kerf_vec3_length (kerf_vec3_cross (point, spoke->direction)) - rules->radius) <= slack
           && kerf_vec3_dot (point, rail->offset) > 0
           && is_between (point, start, end, kerf_vec3_sub (rail[1].offset, rail->offset));
  return fabs (kerf_vec3_dot (point, spoke->normal) - rules->radius)
             <= (spoke->is_wide ? rules->rounding : slack)
         && (is_between (point, start, end, kerf_vec3_sub (end, start))
             || kerf_spoke_is_under (spoke, point));
}

/* Of two links, one may lie along the patch of the other, which then replaces both. */
static gboolean
absorb (Ring *self, guint index)
{
  const KerfVec3 *tips = self->junction->tips;

  if (self->n_links < 3)
    return FALSE;
  if (is_on_patch (self, index, tips[tip_at (self, index + 2)]))
    {
      close_link (self, index + 1);
      add_seam (self, link_at (self, index)->patch, index + 1, index + 2);
    }
  else if (is_on_patch (self, index + 1, tips[tip_at (self, index)]))
    {
      close_link (self, index);
      link_at (self, index)->patch = link_at (self, index + 1)->patch;
      add_seam (self, link_at (self, index)->patch, index, index + 1);
    }
  else
    return FALSE;
  remove_link (self, index + 1);
  return TRUE;
}

/* Goes round until @change has applied nowhere for a full turn. Returns whether it applied at all. */
static gboolean
apply_all_round (Ring *self, gboolean (*change) (Ring *, guint), guint most)
{
  guint n_changes = 0;

  for (guint index = 0, n_idle = 0; n_idle < self->n_links && self->n_links > 1 && n_changes < most;)
    if (change (self, index))
      {
        n_changes++;
        n_idle = 0;
        index = (index + self->n_links - 1) % self->n_links;
      }
    else
      {
        n_idle++;
        index = (index + 1) % self->n_links;
      }
  return n_changes > 0;
}

void
kerf_junction_sew (KerfJunction *junction, const KerfRailRules *rules)
{
  Ring self;

  self.junction = junction;
  self.rules = rules;
  self.n_links = junction->n_rails;
  junction->n_seams = junction->n_gap = 0;
  for (guint i = 0; i < junction->n_rails; i++)
    {
      junction->rails[i].tip = i;
      junction->tips[i] = junction->rails[i].end;
      self.links[i] = (Link){ i, i };
    }
  g_assert (junction->n_rails >= junction->n_spokes);
  if (junction->n_rails == junction->n_spokes && merge_tips (&self, 0, 0, TRUE))
    return;

  /* Joining goes first, since a tip that is absorbed beside its like would leave a tiny edge. */
  do
    apply_all_round (&self, join_neighbours, G_MAXUINT);
  while (apply_all_round (&self, join_across, 1) || apply_all_round (&self, absorb, 1));

  for (guint index = 0; index < self.n_links; index++)
    {
      close_link (&self, index);
      if (self.n_links >= 3)
        junction->gap[junction->n_gap++] = tip_at (&self, index);
    }
  for (KerfJunctionSeam *seam = junction->seams; seam < junction->seams + junction->n_seams; seam++)
    *seam = (KerfJunctionSeam){ seam->patch, junction->rails[seam->from].tip, junction->rails[seam->to].tip };
}
