#include "offset/grid/envelope-private.h"

#include "base/compare.h"

#include <stdlib.h>

/* Walls this close to parallel may squeeze the free space to a sheet. */
#define OPPOSITE_COSINE (-0.99)

/* Entries; past this the memory of earlier vertices is dropped. */
#define MAX_REMEMBERED (1u << 21)

typedef struct
{
  guint32 site;
  gint32 value;
} Entry;

typedef struct
{
  KerfVec3 foot;
  double squared;
  guint32 site;
} Candidate;

struct KerfSites
{
  const KerfGrid *grid;
  double reach;          /* a site farther than this from any corner of a cell cannot matter in it */
  double squared_spread; /* how far apart two nearest points may be and still count as one */

  GHashTable *lists;          /* from a vertex to its first entry */
  KERF_ARRAY (Entry) entries; /* lists in one order of the sites, each ended by KERF_NONE */

  KerfVec3 centre;
  KERF_ARRAY (Candidate) candidates;
  KerfIndices waiting;
  KERF_ARRAY (KerfLinear) planes;
  KerfPolytope polytope;
};

KerfSites *
kerf_sites_new (const KerfGrid *grid)
{
  KerfSites *sites = g_new0 (KerfSites, 1);
  double radius = kerf_grid_cell_radius (grid, grid->finest_level);

  sites->grid = grid;
  sites->squared_spread = 1.02 * radius * radius;
  sites->reach = sqrt (grid->field->radius * grid->field->radius + sites->squared_spread) + 2 * radius
                 + 2 * grid->field->rounding;
  sites->lists = g_hash_table_new (NULL, NULL);
  return sites;
}

void
kerf_sites_free (KerfSites *sites)
{
  g_hash_table_unref (sites->lists);
  g_free (sites->entries.items);
  g_free (sites->candidates.items);
  g_free (sites->waiting.items);
  g_free (sites->planes.items);
  kerf_polytope_clear (&sites->polytope);
  g_free (sites);
}

static inline gint32
value_of (const KerfGrid *grid, double distance)
{
  gint64 value = kerf_sites_quantise (grid, distance);

  return CLAMP (value, -KERF_POLYTOPE_MAX_VALUE, KERF_POLYTOPE_MAX_VALUE);
}

static inline gboolean
follows (const KerfSites *sites, const Candidate *candidate, const Candidate *leader)
{
  return candidate->squared - leader->squared <= sites->squared_spread
         && kerf_squared_distance (candidate->foot, leader->foot) <= sites->squared_spread;
}

static inline Candidate
nearest_of (const KerfGridVertex *vertex)
{
  return (Candidate){ vertex->foot, vertex->field * vertex->field, vertex->site };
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
  KerfSites *sites = data;
  Candidate candidate = candidate_at (sites->grid->field, site, sites->centre);

  if (candidate.squared <= sites->reach * sites->reach)
    kerf_array_push (&sites->candidates, candidate);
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

/* The nearest site without a value leads: it gives its distance to all those that follow it. */
static void
assign_values (KerfSites *sites, const KerfGridVertex *vertex, Entry *entries)
{
  const Candidate *candidates = sites->candidates.items;
  KerfIndices *waiting = &sites->waiting;
  Candidate leader = nearest_of (vertex);
  gint32 value = value_of (sites->grid, vertex->field);

  waiting->count = 0;
  for (guint32 i = 0; i < sites->candidates.count; i++)
    kerf_array_push (waiting, i);
  while (waiting->count > 0)
    {
      const Candidate *next = NULL;
      size_t n_left = 0;

      for (size_t i = 0; i < waiting->count; i++)
        {
          const Candidate *candidate = &candidates[waiting->items[i]];

          if (follows (sites, candidate, &leader))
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
          value = value_of (sites->grid, leader_distance (sites->grid->field, vertex, &leader));
        }
    }
}

static int
compare_entries (const void *a, const void *b)
{
  guint32 first = ((const Entry *) a)->site, second = ((const Entry *) b)->site;

  return KERF_COMPARE (first, second);
}

static size_t
find_list (KerfSites *sites, guint32 index)
{
  const KerfGridVertex *vertex = &sites->grid->vertices.items[index];
  size_t first = sites->entries.count;
  gpointer known;

  if (g_hash_table_lookup_extended (sites->lists, GUINT_TO_POINTER (index), NULL, &known))
    return GPOINTER_TO_SIZE (known);

  sites->centre = vertex->position;
  sites->candidates.count = 0;
  kerf_oriented_tree_query (sites->grid->field->tree, &vertex->position, 1, sites->reach, NULL,
                            collect_candidate, sites);
  kerf_array_reserve (&sites->entries, first + sites->candidates.count + 1);
  assign_values (sites, vertex, sites->entries.items + first);
  qsort (sites->entries.items + first, sites->candidates.count, sizeof (Entry), compare_entries);
  sites->entries.count += sites->candidates.count;
  kerf_array_push (&sites->entries, (Entry){ KERF_NONE, 0 });
  g_hash_table_insert (sites->lists, GUINT_TO_POINTER (index), GSIZE_TO_POINTER (first));
  return first;
}

static inline gboolean
is_nowhere_above (const KerfLinear *a, const KerfLinear *b)
{
  return (a->at[0] <= b->at[0]) & (a->at[1] <= b->at[1]) & (a->at[2] <= b->at[2]) & (a->at[3] <= b->at[3]);
}

/* Keeps only the planes that no other one hides. */
static void
offer_plane (KerfSites *sites, KerfLinear plane)
{
  size_t n_kept = 0;

  if ((plane.at[0] | plane.at[1] | plane.at[2] | plane.at[3]) >= 0)
    return;
  for (size_t i = sites->planes.count; i-- > 0;)
    if (is_nowhere_above (&sites->planes.items[i], &plane))
      return;
  for (size_t i = 0; i < sites->planes.count; i++)
    if (!is_nowhere_above (&plane, &sites->planes.items[i]))
      sites->planes.items[n_kept++] = sites->planes.items[i];
  sites->planes.count = n_kept;
  kerf_array_push (&sites->planes, plane);
}

static void
offer_common_sites (KerfSites *sites, const guint32 *corners)
{
  size_t places[4];

  if (sites->entries.count > MAX_REMEMBERED)
    {
      sites->entries.count = 0;
      g_hash_table_remove_all (sites->lists);
    }
  for (int k = 0; k < 4; k++)
    places[k] = find_list (sites, corners[k]);
  for (const Entry *entries = sites->entries.items, *entry = &entries[places[0]]; entry->site != KERF_NONE;
       entry++)
    {
      KerfLinear plane = { { entry->value } };
      gboolean is_common = TRUE;

      for (int k = 1; k < 4; k++)
        {
          while (entries[places[k]].site < entry->site)
            places[k]++;
          is_common &= entries[places[k]].site == entry->site;
          plane.at[k] = entries[places[k]].value;
        }
      if (is_common)
        offer_plane (sites, plane);
    }
}

/* Whether one of the corners' own sites hides all others, or blocks the whole cell. */
static gboolean
is_plain (const KerfSites *sites, const KerfGridVertex *const *corners)
{
  const KerfField *field = sites->grid->field;

  for (int i = 0; i < 4; i++)
    {
      gboolean leads = TRUE, blocks = TRUE;

      for (int k = 0; k < i && leads; k++)
        leads = blocks = corners[k]->site != corners[i]->site;
      for (int k = 0; k < 4 && (leads || blocks); k++)
        {
          Candidate nearest = nearest_of (corners[k]);
          Candidate candidate = corners[k]->site == corners[i]->site
                                    ? nearest
                                    : candidate_at (field, corners[i]->site, corners[k]->position);

          leads &= follows (sites, &candidate, &nearest);
          blocks &= candidate.squared < field->radius * field->radius;
        }
      if (leads || blocks)
        return TRUE;
    }
  return FALSE;
}

const KerfPolytope *
kerf_sites_carve (KerfSites *sites, const guint32 *corners)
{
  const KerfGrid *grid = sites->grid;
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
  if (least <= 0 || least >= grid->field->radius || is_plain (sites, vertices))
    return NULL;

  sites->planes.count = 0;
  offer_plane (sites, smooth);
  offer_common_sites (sites, corners);
  kerf_polytope_reset (&sites->polytope);
  for (size_t i = 0; i < sites->planes.count && sites->polytope.facets.count > 0; i++)
    kerf_polytope_clip (&sites->polytope, sites->planes.items[i]);
  return &sites->polytope;
}
