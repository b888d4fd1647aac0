#include "offset/grid/envelope-private.h"

#include "base/compare.h"
#include "base/map.h"

#include <stdlib.h>

/* Walls this close to parallel may squeeze the free space to a sheet. */
#define OPPOSITE_COSINE (-0.99)

/* Past this many entries the lists of earlier vertices are dropped. */
#define MAX_ENTRIES (1u << 21)

typedef struct
{
  guint32 site; /* first, for sorting */
  gint32 value;
} Entry;

typedef struct
{
  KerfVec3 foot;
  double squared;
  guint32 site;
} Candidate;

struct KerfEnvelope
{
  const KerfGrid *grid;
  double max_distance;   /* a site farther than this from any corner of a cell cannot matter in it */
  double squared_spread; /* how far apart two nearest points may be and still count as one */

  KerfMap lists;              /* from a vertex to its first entry */
  KERF_ARRAY (Entry) entries; /* lists in one order of the sites, each ended by KERF_NONE */

  KerfVec3 centre;
  KERF_ARRAY (Candidate) candidates;
  KerfIndices waiting;
  KERF_ARRAY (KerfLinear) planes;
  KerfPolytope polytope;
};

KerfEnvelope *
kerf_envelope_new (const KerfGrid *grid)
{
  KerfEnvelope *self = g_new0 (KerfEnvelope, 1);
  double radius = kerf_grid_cell_radius (grid, grid->finest_level);

  self->grid = grid;
  self->squared_spread = 1.02 * radius * radius;
  self->max_distance = sqrt (grid->field->radius * grid->field->radius + self->squared_spread) + 2 * radius
                       + 2 * grid->field->rounding;
  return self;
}

void
kerf_envelope_free (KerfEnvelope *self)
{
  kerf_map_clear (&self->lists);
  g_free (self->entries.items);
  g_free (self->candidates.items);
  g_free (self->waiting.items);
  g_free (self->planes.items);
  kerf_polytope_clear (&self->polytope);
  g_free (self);
}

static inline gint32
value_of (const KerfGrid *grid, double distance)
{
  gint64 value = kerf_envelope_quantise (grid, distance);

  return CLAMP (value, -KERF_POLYTOPE_MAX_VALUE, KERF_POLYTOPE_MAX_VALUE);
}

static inline gboolean
is_in_cluster (const KerfEnvelope *self, const Candidate *candidate, const Candidate *leader)
{
  return candidate->squared - leader->squared <= self->squared_spread
         && kerf_squared_distance (candidate->foot, leader->foot) <= self->squared_spread;
}

static inline Candidate
nearest_of (const KerfGridVertex *vertex)
{
  return (Candidate){ vertex->foot, vertex->field * vertex->field, vertex->triangle };
}

static inline Candidate
candidate_at (const KerfField *field, guint32 site, KerfVec3 point)
{
  KerfVec3 foot = kerf_mesh_triangle_nearest (field->mesh, site, point);

  return (Candidate){ foot, kerf_squared_distance (foot, point), site };
}

static gboolean
collect_candidate (guint32 site, void *data)
{
  KerfEnvelope *self = data;
  Candidate candidate = candidate_at (self->grid->field, site, self->centre);

  if (candidate.squared <= self->max_distance * self->max_distance)
    kerf_array_push (&self->candidates, candidate);
  return TRUE;
}

/* A slot exactly twice the radius wide would leave a sheet made of rounding errors, so it is narrowed a
 * little. */
static double
leader_distance (const KerfField *field, const KerfGridVertex *vertex, const Candidate *leader)
{
  double distance = sqrt (leader->squared);
  double facing = kerf_vec3_dot (kerf_vec3_sub (vertex->position, vertex->foot),
                                 kerf_vec3_sub (vertex->position, leader->foot));

  if (fabs (distance + vertex->field - 2 * field->radius) < field->rounding
      && facing < OPPOSITE_COSINE * distance * vertex->field)
    distance = 2 * field->radius - vertex->field - field->rounding;
  return MAX (distance, vertex->field);
}

/* Leader clustering: the nearest site without a value gives its distance to all sites in its cluster. */
static void
assign_values (KerfEnvelope *self, const KerfGridVertex *vertex, Entry *entries)
{
  const Candidate *candidates = self->candidates.items;
  KerfIndices *waiting = &self->waiting;
  Candidate leader = nearest_of (vertex);
  gint32 value = value_of (self->grid, vertex->field);

  waiting->count = 0;
  for (guint32 i = 0; i < self->candidates.count; i++)
    kerf_array_push (waiting, i);
  while (waiting->count > 0)
    {
      const Candidate *next = NULL;
      size_t n_left = 0;

      for (size_t i = 0; i < waiting->count; i++)
        {
          const Candidate *candidate = &candidates[waiting->items[i]];

          if (is_in_cluster (self, candidate, &leader))
            {
              entries[waiting->items[i]] = (Entry){ candidate->site, value };
              continue;
            }
          waiting->items[n_left++] = waiting->items[i];
          if (!next || candidate->squared < next->squared)
            next = candidate;
        }
      waiting->count = n_left;
      if (next)
        {
          leader = *next;
          value = value_of (self->grid, leader_distance (self->grid->field, vertex, &leader));
        }
    }
}

static size_t
find_list (KerfEnvelope *self, guint32 index)
{
  const KerfGridVertex *vertex = &self->grid->vertices.items[index];
  size_t first = self->entries.count;
  guint32 *known = kerf_map_insert (&self->lists, index);

  if (*known != KERF_NONE)
    return *known;
  *known = first;
  self->centre = vertex->position;
  self->candidates.count = 0;
  kerf_oriented_tree_query (self->grid->field->tree, &vertex->position, 1, self->max_distance, NULL,
                            collect_candidate, self);
  kerf_array_reserve (&self->entries, first + self->candidates.count + 1);
  assign_values (self, vertex, self->entries.items + first);
  qsort (self->entries.items + first, self->candidates.count, sizeof (Entry), kerf_compare_indices);
  self->entries.count += self->candidates.count;
  kerf_array_push (&self->entries, (Entry){ KERF_NONE, 0 });
  return first;
}

static inline gboolean
is_nowhere_above (const KerfLinear *a, const KerfLinear *b)
{
  return (a->at[0] <= b->at[0]) & (a->at[1] <= b->at[1]) & (a->at[2] <= b->at[2]) & (a->at[3] <= b->at[3]);
}

/* Keeps only the planes that no other one hides. */
static void
offer_plane (KerfEnvelope *self, KerfLinear plane)
{
  size_t n_kept = 0;

  if ((plane.at[0] | plane.at[1] | plane.at[2] | plane.at[3]) >= 0)
    return;
  for (size_t i = self->planes.count; i-- > 0;)
    if (is_nowhere_above (&self->planes.items[i], &plane))
      return;
  for (size_t i = 0; i < self->planes.count; i++)
    if (!is_nowhere_above (&plane, &self->planes.items[i]))
      self->planes.items[n_kept++] = self->planes.items[i];
  self->planes.count = n_kept;
  kerf_array_push (&self->planes, plane);
}

static void
offer_common_sites (KerfEnvelope *self, const guint32 *corners)
{
  size_t cursors[4];

  if (self->entries.count > MAX_ENTRIES)
    {
      self->entries.count = 0;
      kerf_map_clear (&self->lists);
    }
  for (int k = 0; k < 4; k++)
    cursors[k] = find_list (self, corners[k]);
  for (const Entry *entries = self->entries.items, *entry = &entries[cursors[0]]; entry->site != KERF_NONE;
       entry++)
    {
      KerfLinear plane = { { entry->value } };
      gboolean is_common = TRUE;

      for (int k = 1; k < 4; k++)
        {
          while (entries[cursors[k]].site < entry->site)
            cursors[k]++;
          is_common &= entries[cursors[k]].site == entry->site;
          plane.at[k] = entries[cursors[k]].value;
        }
      if (is_common)
        offer_plane (self, plane);
    }
}

/* Whether one of the corners' own sites hides all others, or blocks the whole cell. */
static gboolean
is_plain (const KerfEnvelope *self, const KerfGridVertex *const *corners)
{
  const KerfField *field = self->grid->field;

  for (int i = 0; i < 4; i++)
    {
      gboolean leads = TRUE, blocks = TRUE;

      for (int k = 0; k < i && leads; k++)
        leads = blocks = corners[k]->triangle != corners[i]->triangle;
      for (int k = 0; k < 4 && (leads || blocks); k++)
        {
          Candidate nearest = nearest_of (corners[k]);
          Candidate candidate = corners[k]->triangle == corners[i]->triangle
                                    ? nearest
                                    : candidate_at (field, corners[i]->triangle, corners[k]->position);

          leads &= is_in_cluster (self, &candidate, &nearest);
          blocks &= candidate.squared < field->radius * field->radius;
        }
      if (leads || blocks)
        return TRUE;
    }
  return FALSE;
}

const KerfPolytope *
kerf_envelope_clip_cell (KerfEnvelope *self, const guint32 *corners)
{
  const KerfGrid *grid = self->grid;
  const KerfGridVertex *vertices[4];
  KerfLinear smooth;
  double least = INFINITY;

  /* The field takes part as one more site, which gives way at rough vertices. On a face with no rough vertex
   * it hides every other site, as it does in the smooth cell behind that face. */
  for (int k = 0; k < 4; k++)
    {
      vertices[k] = &grid->vertices.items[corners[k]];
      smooth.at[k] = grid->marks.items[corners[k]].is_rough ? KERF_POLYTOPE_MAX_VALUE
                                                            : value_of (grid, vertices[k]->field);
      least = MIN (least, vertices[k]->field);
    }
  if (least <= 0 || least >= grid->field->radius || is_plain (self, vertices))
    return NULL;

  self->planes.count = 0;
  offer_plane (self, smooth);
  offer_common_sites (self, corners);
  kerf_polytope_reset (&self->polytope);
  for (size_t i = 0; i < self->planes.count && self->polytope.facets.count > 0; i++)
    kerf_polytope_clip (&self->polytope, self->planes.items[i]);
  return &self->polytope;
}
