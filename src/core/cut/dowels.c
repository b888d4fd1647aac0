/* Sockets go into the level faces of a joint, along the plane's normal. */
#include "cut/pockets-private.h"
#include "mesh/shapes.h"

#define N_SIDES 48

/* Fitted sockets are this many diameters deep, and no contact gets more of them unasked. */
#define USUAL_DEPTH 1.5
#define USUAL_MOST 6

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

/* One cut's dowels at one size. Its sound dowels' bores are the room's last ones. */
typedef struct
{
  KerfRoom *room;
  const KerfDowels *wish;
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

static const KerfFace *
face_below (const Plan *plan, guint mate)
{
  return &plan->room->cutting->faces.items[plan->room->cutting->mates.items[mate].below];
}

static gboolean
takes_dowels (const Plan *plan, guint mate)
{
  const KerfFace *face = face_below (plan, mate);

  return face->cut == plan->cut
         && plan->room->cutting->cutters[face->cut].stretches[face->stretch].direction.y == 0;
}

static KerfNeed
get_need (const Plan *plan)
{
  double wall = plan->wish->min_wall, depth = plan->report->dowel_depth + wall;

  return (KerfNeed){ plan->report->dowel_diameter / 2 + wall, { depth, depth } };
}

static KerfBore
make_bore (const Plan *plan, const KerfSpot *spot)
{
  const KerfCutting *cutting = plan->room->cutting;
  const KerfContact *contact = &cutting->result->contacts[cutting->mates.items[spot->mate].contact];
  double half = plan->report->dowel_depth + plan->report->joint.clearance / 2;

  return (KerfBore){ { kerf_vec3_step (spot->position, contact->normal, -half),
                       kerf_vec3_step (spot->position, contact->normal, half) },
                     plan->report->dowel_diameter / 2,
                     plan->wish->min_wall,
                     { contact->below, contact->above } };
}

static void
add_sound (Plan *plan, const KerfSpot *spot)
{
  KerfBore bore = make_bore (plan, spot);

  kerf_array_push (&plan->room->bores, bore);
  plan->spots[plan->n_sound++] = *spot;
  plan->report->dowels[plan->report->n_dowels++] =
      (KerfDowel){ spot->position, KERF_DOWEL_SOUND, bore.pieces[0], bore.pieces[1] };
}

static gboolean
is_crowded (const Plan *plan, const KerfSpot *spot)
{
  KerfBore bore = make_bore (plan, spot);

  return kerf_room_is_crowded (plan->room, &bore);
}

static void
place_one (Plan *plan, KerfVec3 place)
{
  const KerfCutting *cutting = plan->room->cutting;
  KerfPlane plane = plan->report->plane;
  KerfDowel unsound = { kerf_vec3_step (place, plane.normal, -kerf_plane_distance (plane, place)),
                        KERF_DOWEL_OFF_JOINT };

  for (guint m = 0; m < cutting->mates.count; m++)
    {
      KerfSpot spot = { m, kerf_face_flatten (cutting, face_below (plan, m), place) };

      if (!takes_dowels (plan, m) || !kerf_room_is_backed (plan->room, &cutting->mates.items[m], spot.point))
        continue;
      unsound.centre = spot.position = kerf_face_lift (cutting, face_below (plan, m), spot.point, 0);
      if (kerf_room_measure (plan->room, &cutting->mates.items[m], spot.point, get_need (plan)) == 0)
        unsound.state = KERF_DOWEL_THIN_WALL;
      else if (is_crowded (plan, &spot))
        unsound.state = KERF_DOWEL_CROWDED;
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
  const KerfCutting *cutting = plan->room->cutting;
  guint own = cutting->mates.items[spot->mate].contact, n_fellows = 0;
  const KerfContact *contact = &cutting->result->contacts[own];
  double diameter = plan->report->dowel_diameter, spacing = INFINITY, far = kerf_box_diagonal (cutting->box);

  if (is_crowded (plan, spot))
    return 0;
  for (guint i = 0; i < plan->n_sound; i++)
    if (cutting->mates.items[plan->spots[i].mate].contact == own)
      {
        spacing = MIN (spacing, kerf_vec3_distance (spot->position, plan->spots[i].position));
        n_fellows++;
      }
  if (n_fellows == 0)
    {
      double offset = kerf_vec3_distance (spot->position, contact->centre);

      return 4 * far + (plan->wish->count == 1 ? far * spot->room - offset : offset * sqrt (spot->room));
    }
  if (plan->wish->count == 0 && (n_fellows >= USUAL_MOST || (n_fellows >= 2 && spacing < 6 * diameter)))
    return 0;
  return spacing * sqrt (spot->room);
}

static void
spread (Plan *plan)
{
  KerfSpots spots = { 0 };

  for (guint m = 0; m < plan->room->cutting->mates.count; m++)
    if (takes_dowels (plan, m))
      kerf_room_find_spots (plan->room, m, get_need (plan), &spots);

  while (plan->n_sound < (plan->wish->count > 0 ? plan->wish->count : KERF_MAX_DOWELS)
         && !kerf_job_is_cancelled (plan->room->job))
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
  plan->room->bores.count -= plan->n_sound;
  plan->n_sound = plan->report->n_dowels = 0;
  plan->report->dowel_diameter = diameter;
  plan->report->dowel_depth = depth;
  if (plan->wish->mode == KERF_DOWELS_SPREAD)
    spread (plan);
  else
    for (guint i = 0; i < plan->wish->count; i++)
      place_one (plan, plan->wish->places[i]);
}

/* Steps down from the size that suits the area, deep sockets before shallow ones, until enough fit. If
 * none is enough, it settles on the first size that gave the most. */
static void
try_sizes (Plan *plan)
{
  const KerfDowels *wish = plan->wish;
  guint enough = wish->count > 0 || wish->mode == KERF_DOWELS_PLACED ? wish->count : 2, most = 0;
  double best_diameter = 0, best_depth = 0;
  size_t size = wish->diameter > 0 ? G_N_ELEMENTS (DIAMETERS) - 1 : 0;

  while (size + 1 < G_N_ELEMENTS (DIAMETERS)
         && DIAMETERS[size] > MAX (sqrt (fabs (plan->report->flat_area)) / 8, 3))
    size++;
  for (; size < G_N_ELEMENTS (DIAMETERS); size++)
    for (int shallow = 0; shallow <= (wish->depth == 0); shallow++)
      {
        double diameter = wish->diameter > 0 ? wish->diameter : DIAMETERS[size];

        try_size (plan, diameter, wish->depth > 0 ? wish->depth : diameter * (shallow ? 1 : USUAL_DEPTH));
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
kerf_room_plan_dowels (KerfRoom *room, guint cut, const KerfDowels *wish)
{
  KerfCutting *cutting = room->cutting;
  KerfCutReport *report = &cutting->result->cuts[cut];
  Plan plan = { room, wish, report, cut };

  if (wish->mode == KERF_DOWELS_NONE)
    return;
  try_sizes (&plan);
  report->n_dowels_missing = MAX (wish->count, plan.n_sound) - plan.n_sound;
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
