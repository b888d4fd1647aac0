/* A shell that no material surrounds is material, whichever way it faces. One within material is a cavity if
 * it faces inward, or opposite to the shell around it. Shells are classified from the largest down, by probes
 * just within them, so that one which merely pokes into another is not taken for a cavity. */
#include "base/compare.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "query/bvh-private.h"
#include "query/enclosures-private.h"
#include "repair/repair-private.h"

/* A shell is probed at its extremes, and at points spread over its area. Many shells get fewer of those. */
#define N_EXTREMES 6
#define MAX_SPREAD 32
#define MAX_SPREAD_IN_ALL 2048

/* The share of a cavity that may lie outside material, as where it breaks through a thin wall. */
#define MAX_OUTSIDE 0.05

#define VOLUME_GRAIN 32768

/* In multiples of kerf_box_epsilon(): a shell thinner than this encloses nothing. */
#define MIN_THICKNESS 0.1

typedef enum
{
  PLACE_VOID, /* wholly or in part */
  PLACE_MATERIAL,
  PLACE_TURNED_MATERIAL, /* of shells that were inside out */
} Place;

typedef struct
{
  const KerfMesh *mesh;
  const guint32 *labels;
  KerfShell *shells;
  guint32 n_shells, n_spread;
  double epsilon, crack_width;
  KerfEnclosures enclosures;
  guint8 *states, *double_sided, *meets_like; /* for each shell */
} Classifier;

typedef struct
{
  const KerfMesh *mesh;
  double *sums; /* for each range */
} VolumeTask;

static void
sum_prisms (size_t begin, size_t end, void *data)
{
  const VolumeTask *task = data;
  const KerfVec3 *vertices = task->mesh->vertices;
  double level = vertices[0].z, sum = 0;

  for (const guint32 *at = task->mesh->corners + 3 * begin; begin < end; begin++, at += 3)
    {
      const KerfVec3 *a = &vertices[at[0]], *b = &vertices[at[1]], *c = &vertices[at[2]];

      sum +=
          ((b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y)) * (a->z + b->z + c->z - 3 * level);
    }
  task->sums[(end - 1) / VOLUME_GRAIN] = sum;
}

/* The sign of the volume alone, from the prisms under the triangles: the one check that a sound part pays. */
static gboolean
has_positive_volume (const KerfMesh *mesh)
{
  size_t n_ranges = kerf_parallel_count_ranges (mesh->n_triangles, VOLUME_GRAIN);
  g_autofree double *sums = kerf_new (double, n_ranges);
  double total = 0;

  kerf_parallel_for (mesh->n_triangles, VOLUME_GRAIN, NULL, sum_prisms, &(VolumeTask){ mesh, sums });
  for (size_t i = 0; i < n_ranges; i++)
    total += sums[i];
  return total > 0;
}

static void
probe_extremes (const Classifier *self, guint32 triangle, KerfBox *extremes, KerfProbe *probes)
{
  KerfVec3 centre = kerf_mesh_triangle_centre (self->mesh, triangle);
  double depth = self->shells[self->labels[triangle]].volume < 0 ? self->epsilon : -self->epsilon;

  for (int i = 0; i < N_EXTREMES; i++)
    if (i < 3 ? centre.at[i] < extremes->min.at[i] : centre.at[i - 3] > extremes->max.at[i - 3])
      probes[i].point = kerf_vec3_step (centre, kerf_mesh_normal (self->mesh, triangle), depth);
  *extremes = kerf_box_include (*extremes, centre);
}

/* @passed is the share of the shell's area before @triangle, counted in probes. */
static void
spread_probes (const Classifier *self, guint32 triangle, double *passed, KerfProbe *probes)
{
  const KerfShell *shell = &self->shells[self->labels[triangle]];
  guint32 first = (guint32) (*passed + 0.5);
  KerfVec3 at[3];

  *passed += self->n_spread * kerf_vec3_length (kerf_mesh_area_vector (self->mesh, triangle)) / shell->area;
  for (guint32 i = first; i < self->n_spread && i + 0.5 <= *passed; i++)
    {
      /* Multiples of two irrational numbers cover the triangle evenly. */
      double u = sqrt (fmod ((i + 1) * G_SQRT2, 1)), v = fmod ((i + 1) * G_E, 1);

      kerf_mesh_get_corners (self->mesh, triangle, at);
      probes[i].point = kerf_vec3_step (kerf_vec3_lerp (at[0], kerf_vec3_lerp (at[1], at[2], v), u),
                                        kerf_mesh_normal (self->mesh, triangle),
                                        shell->volume < 0 ? self->epsilon : -self->epsilon);
    }
}

static guint32
first_probe (const Classifier *self, guint32 shell)
{
  return (N_EXTREMES + self->n_spread) * shell;
}

/* Just within each shell, so that a face shared with another decides nothing. Nothing encloses the @largest.
 */
static KerfProbe *
make_probes (const Classifier *self, guint32 largest, const KerfJob *job)
{
  KerfProbe *probes = kerf_new0 (KerfProbe, first_probe (self, self->n_shells));
  g_autofree KerfBox *extremes = kerf_new (KerfBox, self->n_shells);
  g_autofree double *passed = kerf_new0 (double, self->n_shells);

  for (guint32 s = 0; s < self->n_shells; s++)
    {
      extremes[s] = kerf_box_empty ();
      for (guint32 i = first_probe (self, s); i < first_probe (self, s + 1); i++)
        probes[i] = (KerfProbe){ self->shells[s].box.min, s };
    }
  for (guint32 t = 0; t < self->mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      guint32 s = self->labels[t];

      if (s == largest || self->shells[s].area == 0)
        continue;
      probe_extremes (self, t, &extremes[s], probes + first_probe (self, s));
      spread_probes (self, t, &passed[s], probes + first_probe (self, s) + N_EXTREMES);
    }
  return probes;
}

/* The smallest shell of material around @probe, or KERF_NONE if it lies in a void. The shells around it have
 * their states already. */
static guint32
find_host (const Classifier *self, guint32 probe)
{
  guint32 host = KERF_NONE;
  int total = 0;

  for (guint32 i = self->enclosures.starts[probe]; i < self->enclosures.starts[probe + 1]; i++)
    {
      KerfEnclosure around = self->enclosures.items[i];
      KerfShellState state = self->states[around.shell];
      int winding = around.winding * ((state == KERF_SHELL_SOUND) - (state == KERF_SHELL_INSIDE_OUT));

      total += winding;
      if (winding > 0
          && (host == KERF_NONE
              || fabs (self->shells[around.shell].volume) < fabs (self->shells[host].volume)))
        host = around.shell;
    }
  return total > 0 ? host : KERF_NONE;
}

static Place
find_place (const Classifier *self, guint32 shell)
{
  gboolean all_turned = TRUE;
  guint32 n_outside = 0;

  for (guint32 i = 0; i < N_EXTREMES + self->n_spread; i++)
    {
      guint32 host = find_host (self, first_probe (self, shell) + i);

      if (host != KERF_NONE)
        all_turned &= self->states[host] == KERF_SHELL_INSIDE_OUT;
      else if (i < N_EXTREMES || ++n_outside > MAX_OUTSIDE * self->n_spread)
        return PLACE_VOID;
    }
  return all_turned ? PLACE_TURNED_MATERIAL : PLACE_MATERIAL;
}

/* Whether inward @shell meets an inward one around it. Found for all shells on first use. */
static gboolean
meets_its_like (Classifier *self, guint32 shell, const KerfJob *job)
{
  if (self->meets_like != NULL)
    return self->meets_like[shell];

  g_autofree guint8 *chosen = kerf_new0 (guint8, self->n_shells);
  g_auto (KerfMap) pairs = { 0 };

  for (guint32 s = 0; s < self->n_shells; s++)
    for (guint32 i = self->enclosures.starts[first_probe (self, s)];
         i < self->enclosures.starts[first_probe (self, s + 1)]; i++)
      if (self->shells[s].volume < 0 && self->enclosures.items[i].winding < 0)
        {
          chosen[s] = TRUE;
          *kerf_map_insert (&pairs, kerf_map_pair (s, self->enclosures.items[i].shell)) = s;
        }
  self->meets_like = kerf_repair_find_meeting_shells (self->mesh, self->labels, chosen, self->n_shells,
                                                      &pairs, self->epsilon, job);
  return self->meets_like[shell];
}

static KerfShellState
classify_shell (Classifier *self, guint32 shell, const KerfJob *job)
{
  gboolean inward = self->shells[shell].volume < 0;
  Place place = find_place (self, shell);

  /* Within material, the two sides are an inlay and its cavity. */
  if (self->double_sided[shell])
    return inward && place == PLACE_VOID ? KERF_SHELL_COPY : KERF_SHELL_SOUND;
  if (place == PLACE_MATERIAL)
    return KERF_SHELL_SOUND;
  if (place == PLACE_VOID)
    return inward ? KERF_SHELL_INSIDE_OUT : KERF_SHELL_SOUND;

  /* Shells that face the same way and meet are bodies that overlap. */
  return !inward || meets_its_like (self, shell, job) ? KERF_SHELL_INSIDE_OUT : KERF_SHELL_SOUND;
}

static int
compare_volumes (const void *first, const void *second, void *data)
{
  const KerfShell *shells = data;

  return KERF_COMPARE (fabs (shells[*(const guint32 *) second].volume),
                       fabs (shells[*(const guint32 *) first].volume));
}

static void
classify_nested (Classifier *self, const KerfJob *job)
{
  g_autofree guint32 *order = kerf_sets_new (self->n_shells);

  g_qsort_with_data (order, (int) self->n_shells, sizeof *order, compare_volumes, self->shells);

  g_autofree KerfProbe *probes = make_probes (self, order[0], job);

  self->enclosures = kerf_mesh_find_enclosures (self->mesh, self->labels, self->shells, self->n_shells,
                                                probes, first_probe (self, self->n_shells), job);
  for (const guint32 *s = order; s < order + self->n_shells; s++)
    if (!self->shells[*s].open && self->states[*s] == KERF_SHELL_SOUND)
      self->states[*s] = classify_shell (self, *s, job);
  kerf_enclosures_clear (&self->enclosures);
  g_clear_pointer (&self->meets_like, g_free);
}

/* The lobes of a shell that crosses itself can cancel in its volume. Such a shell still winds around a point
 * beside its largest triangle. Returns how many shells are empty. */
static guint32
find_empty (const Classifier *self, const KerfJob *job)
{
  const KerfMesh *mesh = self->mesh;
  guint32 n_empty = 0;

  for (guint32 s = 0; s < self->n_shells; s++)
    if (!self->shells[s].open
        && fabs (self->shells[s].volume) <= MIN_THICKNESS * self->epsilon * self->shells[s].area / 2)
      {
        self->states[s] = KERF_SHELL_EMPTY;
        n_empty++;
      }
  for (int side = -1; side <= 1 && n_empty > 0; side += 2)
    {
      g_autofree int *windings = kerf_new0 (int, self->n_shells);

      for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
        if (self->states[self->labels[t]] == KERF_SHELL_EMPTY)
          {
            guint32 largest = self->shells[self->labels[t]].largest_triangle;

            windings[self->labels[t]] += kerf_mesh_crossing_above (
                mesh, t,
                kerf_vec3_step (kerf_mesh_triangle_centre (mesh, largest), kerf_mesh_normal (mesh, largest),
                                side * self->crack_width));
          }
      for (guint32 s = 0; s < self->n_shells; s++)
        if (windings[s] != 0)
          {
            self->states[s] = KERF_SHELL_SOUND;
            n_empty--;
          }
    }
  return n_empty;
}

/* Of shells that coincide, the first that faces each way stays. */
static void
find_copies (const Classifier *self, const KerfJob *job)
{
  g_autofree KerfCopy *copies = kerf_repair_find_copies (self->mesh, self->labels, self->shells,
                                                         self->n_shells, self->crack_width, job);

  for (guint32 s = 0; copies != NULL && s < self->n_shells; s++)
    {
      guint32 original = copies[s].original;

      if (original == s || self->shells[s].open || self->shells[original].open
          || self->states[s] == KERF_SHELL_EMPTY || self->states[original] == KERF_SHELL_EMPTY)
        continue;
      if (!copies[s].reversed || self->double_sided[original])
        self->states[s] = KERF_SHELL_COPY;
      else
        {
          self->double_sided[s] = self->double_sided[original] = TRUE;

          /* Rounding must not let one side enclose the other. */
          self->shells[s].volume = -self->shells[original].volume;
        }
    }
}

/* Returns whether any shell is not sound. */
static gboolean
classify (Classifier *self, KerfRepairReport *report, const KerfJob *job)
{
  gboolean any_inward = FALSE, any_flawed = FALSE;

  if (find_empty (self, job) == self->n_shells)
    return FALSE;
  find_copies (self, job);
  for (guint32 s = 0; s < self->n_shells; s++)
    any_inward |= !self->shells[s].open && self->states[s] == KERF_SHELL_SOUND && self->shells[s].volume < 0;
  if (any_inward)
    classify_nested (self, job);
  for (guint32 s = 0; s < self->n_shells; s++)
    {
      report->counts[KERF_FLAW_INSIDE_OUT] += self->states[s] == KERF_SHELL_INSIDE_OUT;
      any_flawed |= self->states[s] != KERF_SHELL_SOUND;
    }
  return any_flawed;
}

/* Every so many triangles are marked, so that the marks spread over all the shells. */
static guint8 *
pass_to_triangles (const Classifier *self, KerfRepairReport *report)
{
  const KerfMesh *mesh = self->mesh;
  guint8 *states = kerf_new (guint8, mesh->n_triangles);
  guint32 stride = 1 + mesh->n_triangles / KERF_MAX_REPAIR_MARKS;

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      states[t] = self->states[self->labels[t]];
      if (states[t] == KERF_SHELL_INSIDE_OUT && t % stride == 0)
        kerf_repair_report_mark (report, KERF_FLAW_INSIDE_OUT, kerf_mesh_corner (mesh, t, 0),
                                 kerf_mesh_corner (mesh, t, 1));
    }
  return states;
}

guint8 *
kerf_repair_classify_shells (const KerfMesh *mesh, KerfRepairReport *report, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);

  if (n_shells == 0 || kerf_job_is_cancelled (job) || (n_shells == 1 && has_positive_volume (mesh)))
    return NULL;

  g_autofree KerfShell *shells = kerf_mesh_measure_shells (mesh, labels, n_shells, job);
  g_autofree guint8 *states = kerf_new0 (guint8, n_shells);
  g_autofree guint8 *double_sided = kerf_new0 (guint8, n_shells);
  KerfBox box = kerf_box_empty ();

  for (guint32 s = 0; s < n_shells; s++)
    box = kerf_box_union (box, shells[s].box);

  Classifier self = { .mesh = mesh,
                      .labels = labels,
                      .shells = shells,
                      .n_shells = n_shells,
                      .epsilon = kerf_box_epsilon (box),
                      .crack_width = kerf_box_crack_width (box),
                      .n_spread = MIN (MAX_SPREAD, MAX_SPREAD_IN_ALL / n_shells),
                      .states = states,
                      .double_sided = double_sided };

  if (!classify (&self, report, job) || kerf_job_is_cancelled (job))
    return NULL;
  return pass_to_triangles (&self, report);
}
