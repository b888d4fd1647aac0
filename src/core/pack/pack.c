/* First fit decreasing, with bottom-left placement on a raster: each piece goes to the earliest bed with
 * space for it, in the turn and position that keep it nearest the front. Several strategies are tried, and a
 * later one, which may stand pieces on narrower sides, wins only by saving a build. */
#include "pack/pack.h"

#include "base/compare.h"
#include "base/error.h"
#include "base/number.h"
#include "base/parallel.h"
#include "pack/extent-private.h"
#include "pack/fit.h"
#include "pack/footprint-private.h"

#define MAX_POSES 6
#define MANY_PIECES 1000 /* more are small enough to pack well as they lie, in square turns */
#define MAX_OPEN_BEDS 24 /* older beds are nearly full; leaving them keeps the work linear */

/* Degrees, in the order of preference. */
static const double turns[] = { 0, 180, 90, 270, 45, 135, 225, 315, 20, 110, 200, 290, 70, 160, 250, 340 };
#define N_TURNS G_N_ELEMENTS (turns)
#define N_HALF_TURNS 2
#define N_SQUARE_TURNS 4

typedef struct
{
  KerfTransform transform;
  KerfFootprint footprints[N_TURNS]; /* without cells where the turn is too big for the bed */
} Pose;

typedef struct
{
  Pose *poses; /* the steadiest first */
  guint n_poses, smallest_pose;
} Piece;

typedef enum
{
  POSES_STEADIEST,
  POSES_ANY,      /* another side down where that finds space on a bed */
  POSES_SMALLEST, /* the least shadow first */
} PoseRule;

typedef struct
{
  PoseRule poses;
  guint n_turns;
  double shuffle;    /* how far the order strays from largest first */
  gboolean leftward; /* choose turns that keep pieces to the left, not to the front */
} Strategy;

static const Strategy strategies[] = {
  { .poses = POSES_STEADIEST, .n_turns = N_SQUARE_TURNS },
  { .poses = POSES_STEADIEST, .n_turns = N_SQUARE_TURNS, .leftward = TRUE },
  { .poses = POSES_STEADIEST, .n_turns = 1 },
  { .poses = POSES_STEADIEST, .n_turns = N_TURNS },
  { .poses = POSES_STEADIEST, .n_turns = N_TURNS, .shuffle = 0.6, .leftward = TRUE },
  { .poses = POSES_ANY, .n_turns = N_TURNS },
  { .poses = POSES_ANY, .n_turns = N_TURNS, .leftward = TRUE },
  { .poses = POSES_SMALLEST, .n_turns = N_SQUARE_TURNS },
  { .poses = POSES_SMALLEST, .n_turns = N_SQUARE_TURNS, .leftward = TRUE },
  { .poses = POSES_SMALLEST, .n_turns = N_TURNS },
  { .poses = POSES_SMALLEST, .n_turns = N_TURNS, .shuffle = 0.6, .leftward = TRUE },
  { .poses = POSES_SMALLEST, .n_turns = N_TURNS, .shuffle = 1.2 },
};

typedef struct
{
  guint build, pose, turn;
  KerfVec2 position;
} Spot;

typedef struct
{
  Spot *spots;
  guint n_builds;
} Layout;

typedef struct
{
  const KerfMesh *const *meshes;
  guint n_pieces;
  const KerfPackOptions *options;
  KerfVec3 max_size;
  KerfVec2 bed_size;
  const KerfJob *job;
  Piece *pieces;
  Layout layouts[G_N_ELEMENTS (strategies)];
} Packing;

// clang-format off
const KerfParam kerf_pack_params[] = {
  KERF_SIZE (KerfPackOptions, build_volume, N_("Build volume"), N_("The size of the machine, such as 250x210x210; by default that of --machine"),
             .max = INFINITY, .flags = KERF_PARAM_NOT_ZERO),
  KERF_LENGTH (KerfPackOptions, margin, N_("Margin"), N_("Kept free at the sides and the top of the build volume"), .max = INFINITY, .digits = 1),
  KERF_LENGTH (KerfPackOptions, spacing, N_("Spacing"), N_("The least gap between pieces on the bed"), .max = INFINITY, .digits = 1),
  KERF_FLAG (KerfPackOptions, keep_up, NULL, NULL),
  KERF_FLAG (KerfPackOptions, keep_spin, NULL, NULL),
  { 0 },
};
// clang-format on

KerfPackOptions
kerf_pack_options_default (KerfVec3 build_volume)
{
  /* 2 mm on a desktop machine, and in proportion on a tiny one. */
  double margin = MIN (2, floor (MIN (build_volume.x, MIN (build_volume.y, build_volume.z)) / 2) / 10);

  return (KerfPackOptions){ .build_volume = build_volume, .margin = MAX (margin, 0), .spacing = 4 };
}

gboolean
kerf_pack_options_check (const KerfPackOptions *options, GError **error)
{
  KerfVec3 max_size = kerf_usable_size (options->build_volume, options->margin);

  if (!kerf_params_check (kerf_pack_params, options, error))
    return FALSE;
  if (max_size.x <= 0 || max_size.y <= 0 || max_size.z <= 0)
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("A margin of %s mm leaves nothing of the build volume. Choose a smaller one."),
                      kerf_format_significant (options->margin, 6).text);
  return TRUE;
}

guint
kerf_placements_count_builds (const KerfPlacement *placements, guint count)
{
  guint n_builds = 0;

  for (guint i = 0; i < count; i++)
    n_builds = MAX (n_builds, placements[i].build);
  return n_builds;
}

static guint
pose_cells (const Piece *piece, guint pose)
{
  return piece->poses[pose].footprints[0].n_cells;
}

static guint
list_poses (const Packing *packing, const KerfMesh *mesh, KerfTransform *poses)
{
  gboolean lies_inside = kerf_size_ratio (kerf_box_size (mesh->box), packing->max_size) <= 1;
  gboolean one_pose = packing->n_pieces == 1 || packing->n_pieces > MANY_PIECES;

  /* With no bed to share, a piece that fits as it lies has no reason to turn. */
  if (packing->options->keep_spin || (one_pose && lies_inside))
    return lies_inside && kerf_mesh_fit (mesh, packing->max_size, packing->job, poses, NULL) != KERF_FIT_NONE;
  return kerf_mesh_list_poses (mesh, packing->max_size, packing->options->keep_up, packing->job, poses,
                               one_pose ? 1 : MAX_POSES);
}

static guint
count_turns (const Packing *packing)
{
  if (packing->n_pieces == 1)
    return 1;
  if (packing->options->keep_spin)
    return N_HALF_TURNS;
  return packing->n_pieces > MANY_PIECES ? N_SQUARE_TURNS : N_TURNS;
}

static void
prepare_piece (size_t index, size_t end, void *data)
{
  Packing *packing = data;
  const KerfMesh *mesh = packing->meshes[index];
  Piece *piece = &packing->pieces[index];
  KerfTransform transforms[MAX_POSES];
  guint n_poses = list_poses (packing, mesh, transforms);
  guint n_turns = count_turns (packing);

  piece->poses = g_new0 (Pose, n_poses);
  for (guint i = 0; i < n_poses && !kerf_job_is_cancelled (packing->job); i++)
    {
      KerfSilhouette silhouette = kerf_silhouette_find (mesh, &transforms[i]);
      Pose *pose = &piece->poses[piece->n_poses];

      pose->transform = transforms[i];
      if (kerf_footprint_init (&pose->footprints[0], &silhouette, 0, packing->bed_size))
        {
          for (guint turn = 1; turn < n_turns && !kerf_job_is_cancelled (packing->job); turn++)
            kerf_footprint_init (&pose->footprints[turn], &silhouette, kerf_radians (turns[turn]),
                                 packing->bed_size);
          if (pose_cells (piece, piece->n_poses) < 0.9 * pose_cells (piece, piece->smallest_pose))
            piece->smallest_pose = piece->n_poses;
          piece->n_poses++;
        }
      g_free (silhouette.items);
    }
}

static guint
first_pose (const Piece *piece, const Strategy *strategy)
{
  return strategy->poses == POSES_SMALLEST ? piece->smallest_pose : 0;
}

/* The turn whose far edge stays nearest the front of @bed, or its left. */
static gboolean
find_spot (const KerfBed *bed, const Pose *pose, const Strategy *strategy, Spot *spot)
{
  double nearest = INFINITY;

  for (guint turn = 0; turn < strategy->n_turns; turn++)
    {
      const KerfFootprint *footprint = &pose->footprints[turn];
      double most_y = strategy->leftward ? INFINITY : 0.99 * nearest - footprint->size.y;
      KerfVec2 position;

      if (footprint->n_cells > 0 && kerf_bed_find_position (bed, footprint, most_y, &position))
        {
          KerfVec2 far = kerf_vec2_add (position, footprint->size);
          double edge = strategy->leftward ? far.x + position.y : far.y;

          if (edge <= 0.99 * nearest)
            {
              nearest = edge;
              spot->position = position;
              spot->turn = turn;
            }
        }
    }
  return nearest < INFINITY;
}

static Spot
place_piece (const Packing *packing, const Piece *piece, const Strategy *strategy, GPtrArray *beds)
{
  guint first = first_pose (piece, strategy),
        n_poses = strategy->poses == POSES_STEADIEST ? 1 : piece->n_poses;
  guint oldest = beds->len > MAX_OPEN_BEDS ? beds->len - MAX_OPEN_BEDS : 0;
  Spot spot = { 0 };

  for (guint i = 0; i < n_poses; i++)
    for (guint bed = oldest; bed < beds->len; bed++)
      {
        spot.pose = (first + i) % piece->n_poses;
        spot.build = bed + 1;
        if (find_spot (beds->pdata[bed], &piece->poses[spot.pose], strategy, &spot))
          return spot;
      }

  if (beds->len >= MAX_OPEN_BEDS)
    kerf_bed_free (g_steal_pointer (&beds->pdata[oldest]));
  g_ptr_array_add (beds, kerf_bed_new (packing->bed_size, packing->options->spacing));
  spot = (Spot){ .build = beds->len, .pose = first };
  find_spot (beds->pdata[beds->len - 1], &piece->poses[first], strategy, &spot);
  return spot;
}

static int
compare_by_weight (const void *a, const void *b, void *data)
{
  const double *weights = data;
  double first = weights[*(const guint *) a], second = weights[*(const guint *) b];

  return KERF_COMPARE (second, first);
}

static void
try_strategy (size_t index, size_t end, void *data)
{
  Packing *packing = data;
  const Strategy *strategy = &strategies[index];
  g_autoptr (GPtrArray) beds = g_ptr_array_new ();
  g_autoptr (GRand) random = g_rand_new_with_seed (index);
  g_autofree double *weights = g_new0 (double, packing->n_pieces);
  g_autofree guint *order = g_new (guint, packing->n_pieces);
  Spot *spots = g_new0 (Spot, packing->n_pieces);
  guint count = 0;

  for (guint i = 0; i < packing->n_pieces; i++)
    if (packing->pieces[i].n_poses > 0)
      {
        weights[i] = pose_cells (&packing->pieces[i], first_pose (&packing->pieces[i], strategy))
                     * exp (strategy->shuffle * g_rand_double (random));
        order[count++] = i;
      }
  g_qsort_with_data (order, count, sizeof (guint), compare_by_weight, weights);

  for (guint i = 0; i < count && !kerf_job_is_cancelled (packing->job); i++)
    {
      const Piece *piece = &packing->pieces[order[i]];
      Spot spot = spots[order[i]] = place_piece (packing, piece, strategy, beds);

      kerf_bed_occupy (beds->pdata[spot.build - 1], &piece->poses[spot.pose].footprints[spot.turn],
                       spot.position);
    }

  packing->layouts[index] = (Layout){ .spots = spots, .n_builds = beds->len };
  for (guint i = 0; i < beds->len; i++)
    g_clear_pointer (&beds->pdata[i], kerf_bed_free);
}

/* Each build's pieces move together to the middle of the bed. Builds are numbered by their first pieces. */
static void
write_placements (const Packing *packing, const Layout *layout, KerfPlacement *placements)
{
  g_autofree KerfVec2 *used = g_new0 (KerfVec2, layout->n_builds + 1);
  g_autofree guint *numbers = g_new0 (guint, layout->n_builds + 1);
  guint n_numbered = 0;

  for (guint i = 0; i < packing->n_pieces; i++)
    {
      Spot spot = layout->spots[i];

      if (spot.build)
        {
          KerfVec2 far =
              kerf_vec2_add (spot.position, packing->pieces[i].poses[spot.pose].footprints[spot.turn].size);

          if (numbers[spot.build] == 0)
            numbers[spot.build] = ++n_numbered;
          used[spot.build] = kerf_vec2 (MAX (used[spot.build].x, far.x), MAX (used[spot.build].y, far.y));
        }
    }

  for (guint i = 0; i < packing->n_pieces; i++)
    {
      Spot spot = layout->spots[i];
      KerfVec3 volume = packing->options->build_volume;

      placements[i] =
          (KerfPlacement){ .build = numbers[spot.build], .placement = kerf_transform_identity () };
      if (spot.build)
        {
          const Pose *pose = &packing->pieces[i].poses[spot.pose];
          KerfVec2 shift = kerf_vec2_sub (spot.position, pose->footprints[spot.turn].corner);
          KerfTransform on_bed =
              kerf_transform_rotation (kerf_vec3_axis (2), kerf_radians (turns[spot.turn]));

          on_bed.shift = kerf_vec3 (shift.x + (volume.x - used[spot.build].x) / 2,
                                    shift.y + (volume.y - used[spot.build].y) / 2, 0);
          placements[i].placement = kerf_transform_then (pose->transform, on_bed);
        }
    }
}

static void
packing_clear (Packing *packing)
{
  for (guint i = 0; i < packing->n_pieces; i++)
    {
      for (guint pose = 0; pose < packing->pieces[i].n_poses; pose++)
        for (guint turn = 0; turn < N_TURNS; turn++)
          g_free (packing->pieces[i].poses[pose].footprints[turn].runs.items);
      g_free (packing->pieces[i].poses);
    }
  g_free (packing->pieces);
  for (guint i = 0; i < G_N_ELEMENTS (strategies); i++)
    g_free (packing->layouts[i].spots);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Packing, packing_clear)

gboolean
kerf_pack (const KerfMesh *const *meshes, guint n_meshes, const KerfPackOptions *options, const KerfJob *job,
           KerfPlacement *out_placements, GError **error)
{
  KerfVec3 max_size = kerf_usable_size (options->build_volume, options->margin);
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure);
  KerfJob posing = kerf_job_stage (&guarded, 0, 0.7), laying = kerf_job_stage (&guarded, 0.7, 1);
  g_auto (Packing) packing = { .meshes = meshes,
                               .options = options,
                               .max_size = max_size,
                               .bed_size = kerf_vec2 (max_size.x, max_size.y),
                               .job = &guarded };
  const Layout *best = packing.layouts;
  guint n_strategies = n_meshes > MANY_PIECES ? 1 : G_N_ELEMENTS (strategies);

  if (!kerf_pack_options_check (options, error))
    return FALSE;
  if (n_meshes > KERF_MAX_PACKED_PIECES)
    /* Translators: both numbers are in the thousands. */
    return kerf_fail (error, KERF_ERROR_LIMIT, _ ("There are %u pieces to lay out, and the limit is %u."),
                      n_meshes, KERF_MAX_PACKED_PIECES);

  packing.n_pieces = n_meshes;
  packing.pieces = g_new0 (Piece, n_meshes);
  kerf_parallel_for (n_meshes, 1, &posing, prepare_piece, &packing);
  if (!kerf_job_check (&guarded, error))
    return FALSE;
  kerf_parallel_for (n_strategies, 1, &laying, try_strategy, &packing);
  if (!kerf_job_check (&guarded, error))
    return FALSE;

  for (guint i = 1; i < n_strategies; i++)
    if (packing.layouts[i].n_builds < best->n_builds)
      best = &packing.layouts[i];
  write_placements (&packing, best, out_placements);
  return TRUE;
}
