/* Sockets go into the level faces of a joint, along the plane's normal. Automatic ones are chosen greedily
 * from the spots that fit, each as far as it can be from those before (farthest-point sampling). */
#include "cut/pockets-private.h"
#include "mesh/shapes.h"

#define N_SIDES 48

/* Fitted sockets are this many diameters deep, and no contact gets more of them unasked. */
#define USUAL_DEPTH 1.5
#define USUAL_MAX_COUNT 6

/* mm that a pin is thinner than its sockets, and that it leaves free at either end for glue. */
#define PIN_PLAY 0.2
#define PIN_END_PLAY 0.4

/* The sizes in which rod is sold. */
static const double DIAMETERS[] = { 10, 8, 6, 5, 4, 3, 2 };

static const KerfChoice MODES[] = { { "none" }, { "spread" }, { "placed" }, { 0 } };

// clang-format off
const KerfParam kerf_dowel_params[] = {
  KERF_CHOICE (KerfDowels, mode, MODES, NULL, NULL),
  KERF_COUNT (KerfDowels, count, N_("Number"), N_("With 0, as many as suit the joint"),
              .flags = KERF_PARAM_AUTO | KERF_PARAM_NO_OPTION, .max = KERF_MAX_DOWELS),
  KERF_LENGTH (KerfDowels, diameter, N_("Diameter"), N_("The diameter of the sockets"),
               .flags = KERF_PARAM_AUTO, .min = 0.1, .max = 1000, .option = "dowel-diameter", .step = 0.5),
  KERF_LENGTH (KerfDowels, depth, N_("Depth"), N_("How deep the sockets go into each piece"),
               .flags = KERF_PARAM_AUTO, .min = 0.1, .max = 1000, .option = "dowel-depth"),
  KERF_LENGTH (KerfDowels, min_wall, N_("Minimum wall"), N_("The least material left around a socket"),
               .min = 0.1, .max = 1000, .step = 0.2),
  { 0 },
};
// clang-format on

/* One cut's dowels at one size. Its sound dowels' bores are the cutting's last ones. */
typedef struct
{
  KerfCutting *cutting;
  const KerfDowels *wanted;
  KerfCutReport *report;
  guint cut;
  KerfSpot spots[KERF_MAX_DOWELS]; /* of the sound ones */
  guint n_sound;
} Plan;

const char *
kerf_dowel_state_describe (KerfDowelState state)
{
  static const char *const sentences[] = {
    N_ ("This dowel fits."),
    N_ ("This dowel is not between two pieces."),
    N_ ("This dowel leaves too thin a wall."),
    N_ ("This dowel is too near another."),
  };

  return _ (sentences[state]);
}

static const KerfJointFace *
face_below (const Plan *plan, guint mate)
{
  return &plan->cutting->faces.items[plan->cutting->mates.items[mate].below];
}

static gboolean
takes_dowels (const Plan *plan, guint mate)
{
  const KerfJointFace *face = face_below (plan, mate);

  return face->cut == plan->cut && plan->cutting->cutters[face->cut].segments[face->segment].direction.y == 0;
}

static KerfKeepOut
get_keep_out (const Plan *plan)
{
  double wall = plan->wanted->min_wall, depth = plan->report->dowel_depth + wall;

  return (KerfKeepOut){ plan->report->dowel_diameter / 2 + wall, { depth, depth } };
}

static KerfBore
make_bore (const Plan *plan, const KerfSpot *spot)
{
  const KerfCutting *cutting = plan->cutting;
  const KerfContact *contact = &cutting->result->contacts[cutting->mates.items[spot->mate].contact];
  double half = plan->report->dowel_depth + plan->report->joint.clearance / 2;

  return (KerfBore){ .ends = { kerf_vec3_step (spot->position, contact->normal, -half),
                               kerf_vec3_step (spot->position, contact->normal, half) },
                     .radius = plan->report->dowel_diameter / 2,
                     .wall = plan->wanted->min_wall,
                     .pieces = { contact->below, contact->above } };
}

static void
add_sound (Plan *plan, const KerfSpot *spot)
{
  KerfBore bore = make_bore (plan, spot);

  g_assert (plan->report->n_dowels < KERF_MAX_DOWELS);
  kerf_array_push (&plan->cutting->bores, bore);
  plan->spots[plan->n_sound++] = *spot;
  plan->report->dowels[plan->report->n_dowels++] = (KerfDowel){
    .centre = spot->position, .state = KERF_DOWEL_SOUND, .below = bore.pieces[0], .above = bore.pieces[1]
  };
}

static gboolean
is_too_near (const Plan *plan, const KerfSpot *spot)
{
  KerfBore bore = make_bore (plan, spot);

  return kerf_bore_is_too_near (plan->cutting, &bore);
}

static void
add_placed (Plan *plan, KerfVec3 point)
{
  const KerfCutting *cutting = plan->cutting;
  KerfPlane plane = plan->report->plane;
  KerfDowel unsound = { kerf_vec3_step (point, plane.normal, -kerf_plane_distance (plane, point)),
                        KERF_DOWEL_OFF_JOINT };

  for (guint m = 0; m < cutting->mates.count; m++)
    {
      KerfSpot spot = { m, kerf_face_flatten (cutting, face_below (plan, m), point) };

      if (!takes_dowels (plan, m)
          || !kerf_pocket_is_backed (plan->cutting, &cutting->mates.items[m], spot.point))
        continue;
      unsound.centre = spot.position = kerf_face_lift (cutting, face_below (plan, m), spot.point, 0);
      if (kerf_pocket_measure (plan->cutting, &cutting->mates.items[m], spot.point, get_keep_out (plan)) == 0)
        unsound.state = KERF_DOWEL_THIN_WALL;
      else if (is_too_near (plan, &spot))
        unsound.state = KERF_DOWEL_TOO_NEAR;
      else
        {
          add_sound (plan, &spot);
          return;
        }
    }
  plan->report->dowels[plan->report->n_dowels++] = unsound;
}

/* How much a dowel at @spot would add, or 0 when it may not go there. A contact's first dowel comes before
 * any second one, and keeps away from its middle unless it will be alone. */
static double
rate_spot (const Plan *plan, const KerfSpot *spot)
{
  const KerfCutting *cutting = plan->cutting;
  guint own = cutting->mates.items[spot->mate].contact, n_in_contact = 0;
  const KerfContact *contact = &cutting->result->contacts[own];
  double diameter = plan->report->dowel_diameter, spacing = INFINITY, far = kerf_box_diagonal (cutting->box);

  if (is_too_near (plan, spot))
    return 0;
  for (guint i = 0; i < plan->n_sound; i++)
    if (cutting->mates.items[plan->spots[i].mate].contact == own)
      {
        spacing = MIN (spacing, kerf_vec3_distance (spot->position, plan->spots[i].position));
        n_in_contact++;
      }
  if (n_in_contact == 0)
    {
      double offset = kerf_vec3_distance (spot->position, contact->centre);

      return 4 * far
             + (plan->wanted->count == 1 ? far * spot->free_ratio - offset
                                         : offset * sqrt (spot->free_ratio));
    }
  if (plan->wanted->count == 0
      && (n_in_contact >= USUAL_MAX_COUNT || (n_in_contact >= 2 && spacing < 6 * diameter)))
    return 0;
  return spacing * sqrt (spot->free_ratio);
}

static void
spread (Plan *plan)
{
  KerfSpots spots = { 0 };

  for (guint m = 0; m < plan->cutting->mates.count; m++)
    if (takes_dowels (plan, m))
      kerf_pocket_find_spots (plan->cutting, m, get_keep_out (plan), &spots);

  while (plan->n_sound < (plan->wanted->count > 0 ? plan->wanted->count : KERF_MAX_DOWELS)
         && !kerf_job_is_cancelled (plan->cutting->job))
    {
      const KerfSpot *best = NULL;
      double best_rating = 0;

      for (size_t i = 0; i < spots.count; i++)
        {
          double rating = rate_spot (plan, &spots.items[i]);

          if (rating > best_rating)
            {
              best = &spots.items[i];
              best_rating = rating;
            }
        }
      if (best == NULL)
        break;
      add_sound (plan, best);
    }
  g_free (spots.items);
}

static void
try_size (Plan *plan, double diameter, double depth)
{
  plan->cutting->bores.count -= plan->n_sound;
  plan->n_sound = plan->report->n_dowels = 0;
  plan->report->dowel_diameter = diameter;
  plan->report->dowel_depth = depth;
  if (plan->wanted->mode == KERF_DOWELS_SPREAD)
    spread (plan);
  else
    for (guint i = 0; i < plan->wanted->count; i++)
      add_placed (plan, plan->wanted->places[i]);
}

/* Steps down from the size that the area calls for, deep sockets before shallow ones, until enough fit. If
 * none is enough, it settles on the first size that gave the most. */
static void
try_sizes (Plan *plan)
{
  const KerfDowels *wanted = plan->wanted;
  guint enough = wanted->count > 0 || wanted->mode == KERF_DOWELS_PLACED ? wanted->count : 2, most = 0;
  double best_diameter = 0, best_depth = 0;
  size_t size = wanted->diameter > 0 ? G_N_ELEMENTS (DIAMETERS) - 1 : 0;

  while (size + 1 < G_N_ELEMENTS (DIAMETERS)
         && DIAMETERS[size] > MAX (sqrt (fabs (plan->report->flat_area)) / 8, 3))
    size++;
  for (; size < G_N_ELEMENTS (DIAMETERS); size++)
    for (int shallow = 0; shallow <= (wanted->depth == 0); shallow++)
      {
        double diameter = wanted->diameter > 0 ? wanted->diameter : DIAMETERS[size];

        try_size (plan, diameter, wanted->depth > 0 ? wanted->depth : diameter * (shallow ? 1 : USUAL_DEPTH));
        if (plan->n_sound >= enough)
          return;
        if (best_diameter == 0 || plan->n_sound > most)
          {
            most = plan->n_sound;
            best_diameter = diameter;
            best_depth = plan->report->dowel_depth;
          }
      }
  if (best_diameter != plan->report->dowel_diameter || best_depth != plan->report->dowel_depth)
    try_size (plan, best_diameter, best_depth);
}

static void
add_socket (KerfPockets *pockets, KerfVec2 centre, double radius, double depth)
{
  guint32 first = pockets->points.count;

  for (guint32 i = 0; i < N_SIDES; i++)
    {
      double angle = 2 * G_PI * i / N_SIDES;

      kerf_array_push (&pockets->points,
                       kerf_vec2 (centre.x + radius * cos (angle), centre.y + radius * sin (angle)));
      kerf_array_push (&pockets->depths, depth);
      kerf_array_push (&pockets->edges, (KerfSegment){ first + i, first + (i + 1) % N_SIDES });
    }
}

void
kerf_cutting_plan_dowels (KerfCutting *cutting, guint cut, const KerfDowels *wanted)
{
  KerfCutReport *report = &cutting->result->cuts[cut];
  Plan plan = { .cutting = cutting, .wanted = wanted, .report = report, .cut = cut };

  if (wanted->mode == KERF_DOWELS_NONE)
    return;
  try_sizes (&plan);
  report->n_dowels_missing = MAX (wanted->count, plan.n_sound) - plan.n_sound;
  for (guint i = 0; i < plan.n_sound; i++)
    {
      const KerfMate *mate = &cutting->mates.items[plan.spots[i].mate];

      cutting->result->contacts[mate->contact].n_dowels++;
      add_socket (&cutting->faces.items[mate->below].pockets, plan.spots[i].point, report->dowel_diameter / 2,
                  report->dowel_depth);
      add_socket (&cutting->faces.items[mate->above].pockets, plan.spots[i].point, report->dowel_diameter / 2,
                  report->dowel_depth);
    }
}

void
kerf_dowels_freeze_auto_values (KerfDowels *dowels, const KerfCutReport *report)
{
  if (dowels->mode == KERF_DOWELS_PLACED)
    return;

  dowels->count = report != NULL && dowels->mode == KERF_DOWELS_SPREAD ? report->n_dowels : 0;
  dowels->mode = KERF_DOWELS_PLACED;
  if (dowels->count == 0)
    return;
  dowels->diameter = report->dowel_diameter;
  dowels->depth = report->dowel_depth;
  for (guint i = 0; i < dowels->count; i++)
    dowels->places[i] = report->dowels[i].centre;
}

void
kerf_cut_report_get_pin_size (const KerfCutReport *report, double *out_diameter, double *out_length)
{
  *out_diameter = report->dowel_diameter - MIN (PIN_PLAY, report->dowel_diameter / 10);
  *out_length =
      2 * (report->dowel_depth - MIN (PIN_END_PLAY, report->dowel_depth / 10)) + report->joint.clearance;
}

KerfMesh *
kerf_cut_report_make_pin (const KerfCutReport *report)
{
  double diameter, length;

  kerf_cut_report_get_pin_size (report, &diameter, &length);

  double radius = diameter / 2, chamfer = MIN (diameter, length) / 10;
  KerfVec2 profile[] = { { 0, 0 },
                         { radius - chamfer, 0 },
                         { radius, chamfer },
                         { radius, length - chamfer },
                         { radius - chamfer, length },
                         { 0, length } };

  return kerf_shape_revolve (profile, G_N_ELEMENTS (profile), N_SIDES);
}
