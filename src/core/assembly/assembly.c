/* Assembly by disassembly, as in Wilson and Latombe, "Geometric Reasoning about Mechanical Assembly". A piece
 * can come off when all its joints with the pieces that remain allow one direction, nothing else is in its
 * way, and the rest holds together. When none can, the joints lock each other; the group then parts at its
 * earliest cut, which nothing later can have blocked. Each group is a range of the order. */
#include "assembly/assembly.h"

#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/compare.h"
#include "base/sets.h"
#include "query/rays.h"

#define MAX_NORMALS 24 /* different mating faces whose edges are tried as directions */

/* A piece's way out is searched for obstacles in at most this many strides. */
#define MAX_STRIDES 64

/* After a piece has come off, this many that were stuck are tried again at once, and the rest later. */
#define MAX_RETRIED 16

/* Rays each way across a possible obstacle. */
#define N_RAYS 48

/* Directions less than 0.8° apart are the same. */
#define SAME_DIRECTION_COSINE 0.9999

typedef KERF_ARRAY (KerfContact) Contacts;

typedef struct
{
  const KerfCutResult *result;
  const KerfJob *job;
  guint *order;
  guint *position;       /* of each piece in the order */
  KerfIndices *touching; /* each piece's contacts */
  KerfBoxTree boxes;     /* of the pieces */
  KerfBox box;           /* of them all */
  guint *visits;         /* for each piece, the last search that came to it */
  guint n_searches;
  KERF_ARRAY (KerfAssemblyStep) steps;
} Planner;

static gboolean
is_within (const Planner *planner, guint piece, guint begin, guint end)
{
  return planner->position[piece] >= begin && planner->position[piece] < end;
}

static guint
other_piece (const KerfContact *contact, guint piece)
{
  return contact->above == piece ? contact->below : contact->above;
}

static void
swap_pieces (Planner *planner, guint a, guint b)
{
  guint piece = planner->order[a];

  planner->order[a] = planner->order[b];
  planner->order[b] = piece;
  planner->position[planner->order[a]] = a;
  planner->position[piece] = b;
}

/* The contacts that @step closes, each turned so that its moving piece is the one above. */
static void
list_contacts (const Planner *planner, KerfAssemblyStep step, Contacts *contacts)
{
  contacts->count = 0;
  for (guint i = step.middle; i < step.end; i++)
    {
      guint piece = planner->order[i];

      for (size_t k = 0; k < planner->touching[piece].count; k++)
        {
          KerfContact contact = planner->result->contacts[planner->touching[piece].items[k]];

          if (!is_within (planner, other_piece (&contact, piece), step.begin, step.middle))
            continue;
          if (contact.below == piece)
            {
              contact.below = contact.above;
              contact.above = piece;
              contact.normal = kerf_vec3_scale (contact.normal, -1);
              for (guint n = 0; n < contact.n_normals; n++)
                contact.normals[n] = kerf_vec3_scale (contact.normals[n], -1);
            }
          kerf_array_push (contacts, contact);
        }
    }
}

static gboolean
all_allow (const Contacts *contacts, KerfVec3 direction)
{
  for (size_t i = 0; i < contacts->count; i++)
    if (!kerf_contact_allows (&contacts->items[i], direction))
      return FALSE;
  return kerf_vec3_length (direction) > 0.5;
}

/* Returns whether the latest search had not yet come to @piece. */
static gboolean
visit (Planner *planner, guint piece)
{
  gboolean is_new = planner->visits[piece] != planner->n_searches;

  planner->visits[piece] = planner->n_searches;
  return is_new;
}

gboolean
kerf_mesh_runs_into (const KerfMesh *moving, KerfVec3 direction, const KerfMesh *fixed)
{
  KerfTransform frame =
      kerf_transform_into_plane ((KerfPlane){ .normal = direction }, kerf_vec3_perpendicular (direction));
  KerfBox a = kerf_transform_box (&frame, moving->box), b = kerf_transform_box (&frame, fixed->box);
  KerfBox overlap = kerf_box_intersection (a, b);
  KerfVec3 size = kerf_box_size (overlap);
  double epsilon = 100 * kerf_box_epsilon (kerf_box_union (a, b));
  KerfDepthSample depths[2][(N_RAYS + 1) * (N_RAYS + 1)] = { 0 };

  if (size.x <= epsilon || size.y <= epsilon || b.max.z <= a.min.z + epsilon)
    return FALSE;

  /* Off the middle of the cells, where a face that the piece slides along is likely to lie. */
  frame.shift =
      kerf_vec3 (0.5858 * size.x / N_RAYS - overlap.min.x, 0.4228 * size.y / N_RAYS - overlap.min.y, 0);

  /* The moving piece is seen from behind and the fixed one from ahead, so that its depths are negated. */
  for (int i = 0; i < 2; i++)
    {
      KerfTransform view = kerf_transform_then (
          frame, kerf_transform_scaling (kerf_vec3 (N_RAYS / size.x, N_RAYS / size.y, 1 - 2 * i)));
      KerfDepthBuffer buffer = { .samples = depths[i], .n_columns = N_RAYS + 1, .n_rows = N_RAYS + 1 };

      kerf_depth_buffer_draw (&buffer, i == 0 ? moving : fixed, &view, 1, NULL);
    }
  for (size_t i = 0; i < G_N_ELEMENTS (depths[0]); i++)
    if (depths[0][i].label != 0 && depths[1][i].label != 0
        && depths[0][i].depth + depths[1][i].depth < -epsilon)
      return TRUE;
  return FALSE;
}

/* Whether a piece that @step's moving piece does not touch stands in its way out. */
static gboolean
is_obstructed (Planner *planner, KerfAssemblyStep step, const Contacts *contacts, KerfVec3 direction)
{
  const KerfPiece *pieces = planner->result->pieces;
  const KerfMesh *moving = pieces[planner->order[step.middle]].mesh;
  KerfVec3 stride = kerf_vec3_scale (
      direction, fmax (kerf_box_diagonal (moving->box), kerf_box_diagonal (planner->box) / MAX_STRIDES));
  g_auto (KerfIndices) near = { 0 };

  planner->n_searches++;
  for (size_t k = 0; k < contacts->count; k++)
    visit (planner, contacts->items[k].below);
  for (KerfBox from = moving->box, to; kerf_box_overlaps (from, planner->box); from = to)
    {
      to = (KerfBox){ kerf_vec3_add (from.min, stride), kerf_vec3_add (from.max, stride) };
      kerf_box_tree_list (&planner->boxes, kerf_box_union (from, to), &near);
      for (size_t i = 0; i < near.count && !kerf_job_is_cancelled (planner->job); i++)
        if (is_within (planner, near.items[i], step.begin, step.middle) && visit (planner, near.items[i])
            && kerf_mesh_runs_into (moving, direction, pieces[near.items[i]].mesh))
          return TRUE;
    }
  return FALSE;
}

/* Whether the fixed pieces of @step are connected without the moving one, as they were with it. It is enough
 * that those which it touches are, so the search spreads from one of them and ends at the last. */
static gboolean
holds_together (Planner *planner, KerfAssemblyStep step, const Contacts *contacts)
{
  g_auto (KerfIndices) queue = { 0 };
  guint wanted = ++planner->n_searches, n_wanted = 0;

  for (size_t k = 0; k < contacts->count; k++)
    n_wanted += visit (planner, contacts->items[k].below);
  planner->n_searches++;
  visit (planner, contacts->items[0].below);
  kerf_array_push (&queue, contacts->items[0].below);
  for (size_t i = 0; i < queue.count && n_wanted > 1; i++)
    {
      const KerfIndices *touching = &planner->touching[queue.items[i]];

      for (size_t k = 0; k < touching->count; k++)
        {
          guint other = other_piece (&planner->result->contacts[touching->items[k]], queue.items[i]);

          n_wanted -= planner->visits[other] == wanted;
          if (is_within (planner, other, step.begin, step.middle) && visit (planner, other))
            kerf_array_push (&queue, other);
        }
    }
  return n_wanted == 1;
}

typedef KERF_ARRAY (KerfVec3) Directions;

static void
offer (Directions *directions, const Contacts *contacts, KerfVec3 direction)
{
  direction = kerf_vec3_normalize (direction);
  for (size_t i = 0; i < directions->count; i++)
    if (kerf_vec3_dot (directions->items[i], direction) > SAME_DIRECTION_COSINE)
      return;
  if (all_allow (contacts, direction))
    kerf_array_push (directions, direction);
}

/* Ways out that all @contacts allow, the most natural first. They form a cone, so if there is any, one
 * runs along two of the mating faces. */
static Directions
list_ways_out (const Contacts *contacts)
{
  Directions ways = { 0 };
  KerfVec3 normals[MAX_NORMALS], sum = { 0 };
  guint n_normals = 0;

  for (size_t i = 0; i < contacts->count; i++)
    {
      const KerfContact *contact = &contacts->items[i];

      if (i == 0 || contact->cut != contact[-1].cut)
        {
          sum = kerf_vec3_add (sum, contact->normal);
          for (guint n = 0; n < contact->n_normals && n_normals < MAX_NORMALS; n++)
            normals[n_normals++] = contact->normals[n];
        }
    }
  offer (&ways, contacts, sum);

  for (size_t i = 0; i < MIN (contacts->count, MAX_NORMALS); i++)
    {
      KerfVec3 own[KERF_MAX_CONTACT_DIRECTIONS];

      for (guint k = 0, count = kerf_contact_list_directions (&contacts->items[i], own); k < count; k++)
        offer (&ways, contacts, own[k]);
    }
  for (guint i = 0; i < n_normals; i++)
    for (guint j = 0; j < n_normals; j++)
      if (fabs (kerf_vec3_dot (normals[i], normals[j])) < SAME_DIRECTION_COSINE)
        offer (&ways, contacts, kerf_vec3_cross (normals[i], normals[j]));
  return ways;
}

/* Brings the pieces connected to the one at @begin to the front of the range, and returns where they end. */
static guint
gather_connected (Planner *planner, guint begin, guint end)
{
  guint gathered = begin + 1;

  for (guint i = begin; i < gathered; i++)
    {
      guint piece = planner->order[i];

      for (size_t k = 0; k < planner->touching[piece].count; k++)
        {
          guint other = other_piece (&planner->result->contacts[planner->touching[piece].items[k]], piece);

          if (is_within (planner, other, gathered, end))
            swap_pieces (planner, planner->position[other], gathered++);
        }
    }
  return gathered;
}

/* Moves @piece to the end of the range, and returns whether it can come off the rest. */
static gboolean
take_off_piece (Planner *planner, guint piece, KerfAssemblyStep *step)
{
  Contacts contacts = { 0 };
  gboolean found = FALSE;

  swap_pieces (planner, planner->position[piece], step->middle);
  list_contacts (planner, *step, &contacts);

  Directions ways = list_ways_out (&contacts);

  if (contacts.count > 0 && ways.count > 0 && holds_together (planner, *step, &contacts))
    for (size_t k = 0; k < ways.count && !found; k++)
      {
        found = !is_obstructed (planner, *step, &contacts, ways.items[k]);
        step->direction = kerf_vec3_scale (ways.items[k], -1);
      }
  g_free (ways.items);
  g_free (contacts.items);
  return found;
}

/* Takes single pieces off a connected range while it can, and returns where the rest ends. High numbers go
 * first, so that they go on last. */
static guint
take_off_pieces (Planner *planner, guint begin, guint end)
{
  g_autofree guint *pieces = kerf_copy (guint, planner->order + begin, end - begin);

  qsort (pieces, end - begin, sizeof *pieces, kerf_compare_indices);
  for (guint end_before = 0; end != end_before;)
    {
      end_before = end;
      for (guint i = end - begin; i-- > 0 && end - begin > 1 && !kerf_job_is_cancelled (planner->job);)
        {
          KerfAssemblyStep step = { .begin = begin, .middle = end - 1, .end = end };

          if (!take_off_piece (planner, pieces[i], &step))
            continue;
          kerf_array_push (&planner->steps, step);
          end--;
          memmove (pieces + i, pieces + i + 1, (end - begin - i) * sizeof *pieces);
          i = MIN (i + MAX_RETRIED, end - begin);
        }
    }
  return end;
}

static KerfAssemblyStep
part_at_earliest_cut (Planner *planner, guint begin, guint end)
{
  KerfAssemblyStep step = { .begin = begin, .middle = begin, .end = end, .locked = TRUE };
  const KerfContact *earliest = NULL;
  Contacts contacts = { 0 };
  Directions ways;

  for (guint i = 0; !earliest; i++)
    if (is_within (planner, planner->result->contacts[i].below, begin, end)
        && is_within (planner, planner->result->contacts[i].above, begin, end))
      earliest = &planner->result->contacts[i];

  /* By the two pieces themselves too, so that neither group can be empty. */
  for (guint i = begin; i < end; i++)
    {
      guint piece = planner->order[i];

      if (piece == earliest->below
          || (piece != earliest->above && planner->result->pieces[piece].sides[earliest->cut] <= 0))
        swap_pieces (planner, i, step.middle++);
    }

  g_assert (step.begin < step.middle && step.middle < step.end);
  list_contacts (planner, step, &contacts);
  ways = list_ways_out (&contacts);
  step.direction = kerf_vec3_scale (ways.count ? ways.items[0] : earliest->normal, -1);
  g_free (ways.items);
  g_free (contacts.items);
  return step;
}

/* Takes apart the pieces of a range, which may form several components. Adds the steps last first. */
static void
take_apart (Planner *planner, guint begin, guint end)
{
  while (begin < end && !kerf_job_is_cancelled (planner->job))
    {
      guint component_end = gather_connected (planner, begin, end),
            rest = take_off_pieces (planner, begin, component_end);

      if (rest - begin > 1 && !kerf_job_is_cancelled (planner->job))
        {
          KerfAssemblyStep step = part_at_earliest_cut (planner, begin, rest);

          kerf_array_push (&planner->steps, step);
          take_apart (planner, step.middle, step.end);
          take_apart (planner, step.begin, step.middle);
        }
      begin = component_end;
    }
}

/* Where the moving pieces of @step go: from the pieces that they leave, along their way out, until every
 * joint gapes by @gap. */
static KerfVec3
find_shift (const Planner *planner, KerfAssemblyStep step, const Contacts *contacts, const KerfVec3 *explode,
            double gap)
{
  KerfVec3 out = kerf_vec3_scale (step.direction, -1), shift = { 0 };
  double total = 0, travel = gap;
  gboolean slides = TRUE;

  for (size_t i = 0; i < contacts->count; i++)
    {
      const KerfContact *contact = &contacts->items[i];
      double weight = MAX (kerf_vec3_dot (contact->normal, out), 0.001);

      shift =
          kerf_vec3_step (shift, kerf_vec3_sub (explode[contact->below], explode[contact->above]), weight);
      total += weight;
      slides &= weight < 0.1;
    }

  /* A dovetail parts only once it has slid its whole length. */
  for (guint i = step.middle; i < step.end && slides; i++)
    {
      KerfVec3 size = kerf_box_size (planner->result->pieces[planner->order[i]].mesh->box);

      travel = MAX (travel, fabs (size.x * out.x) + fabs (size.y * out.y) + fabs (size.z * out.z) + gap / 2);
    }
  shift = kerf_vec3_step (kerf_vec3_scale (shift, 1 / total), out, travel);

  for (int round = 0; round < 3; round++)
    for (size_t i = 0; i < contacts->count; i++)
      {
        const KerfContact *contact = &contacts->items[i];
        KerfVec3 apart =
            kerf_vec3_sub (kerf_vec3_add (explode[contact->above], shift), explode[contact->below]);
        double lacking = gap - kerf_vec3_dot (apart, contact->normal);

        if (!kerf_contact_allows (contact, contact->normal))
          shift = kerf_vec3_step (shift, out, MAX (0, travel - kerf_vec3_dot (apart, out)));
        else if (lacking > 0)
          shift = kerf_vec3_step (shift, contact->normal, lacking);
      }
  return shift;
}

/* Each connected component keeps its middle where it was. */
static void
centre_components (const KerfCutResult *result, KerfVec3 *explode)
{
  g_autofree guint32 *components = kerf_sets_new (result->n_pieces);
  g_autofree KerfBox *spreads = kerf_new (KerfBox, result->n_pieces);

  for (guint i = 0; i < result->n_contacts; i++)
    kerf_sets_join (components, result->contacts[i].below, result->contacts[i].above);
  for (guint32 i = kerf_sets_number (components, result->n_pieces); i-- > 0;)
    spreads[i] = kerf_box_empty ();
  for (guint i = 0; i < result->n_pieces; i++)
    spreads[components[i]] = kerf_box_include (spreads[components[i]], explode[i]);
  for (guint i = 0; i < result->n_pieces; i++)
    explode[i] = kerf_vec3_sub (explode[i], kerf_box_centre (spreads[components[i]]));
}

static KerfVec3 *
find_explode (const Planner *planner)
{
  const KerfCutResult *result = planner->result;
  KerfVec3 *explode = kerf_new0 (KerfVec3, result->n_pieces);
  Contacts contacts = { 0 };
  double gap = 0;

  for (guint i = 0; i < result->n_contacts; i++)
    gap += 0.15 / result->n_contacts
           * (kerf_box_diagonal (result->pieces[result->contacts[i].below].mesh->box)
              + kerf_box_diagonal (result->pieces[result->contacts[i].above].mesh->box));

  for (size_t i = 0; i < planner->steps.count; i++)
    {
      KerfAssemblyStep step = planner->steps.items[i];
      KerfVec3 shift;

      list_contacts (planner, step, &contacts);
      shift = find_shift (planner, step, &contacts, explode, gap);
      for (guint k = step.middle; k < step.end; k++)
        explode[planner->order[k]] = kerf_vec3_add (explode[planner->order[k]], shift);
    }
  g_free (contacts.items);
  centre_components (result, explode);
  return explode;
}

static KerfAssembly *
plan_pieces (const KerfCutResult *result, const KerfJob *job)
{
  Planner planner = { .result = result,
                      .job = job,
                      .order = kerf_sets_new (result->n_pieces),
                      .position = kerf_sets_new (result->n_pieces),
                      .touching = kerf_new0 (KerfIndices, result->n_pieces),
                      .box = kerf_box_empty (),
                      .visits = kerf_new0 (guint, result->n_pieces) };
  KerfAssembly *assembly = g_new0 (KerfAssembly, 1);

  for (guint i = 0; i < result->n_contacts; i++)
    {
      kerf_array_push (&planner.touching[result->contacts[i].below], i);
      kerf_array_push (&planner.touching[result->contacts[i].above], i);
    }

  for (guint i = 0; i < result->n_pieces; i++)
    {
      kerf_box_tree_add (&planner.boxes, result->pieces[i].mesh->box, i);
      planner.box = kerf_box_union (planner.box, result->pieces[i].mesh->box);
    }
  kerf_box_tree_build (&planner.boxes);

  take_apart (&planner, 0, result->n_pieces);
  for (size_t i = 0, count = planner.steps.count; i < count / 2; i++)
    {
      KerfAssemblyStep step = planner.steps.items[i];

      planner.steps.items[i] = planner.steps.items[count - 1 - i];
      planner.steps.items[count - 1 - i] = step;
    }

  *assembly = (KerfAssembly){ .n_pieces = result->n_pieces,
                              .order = planner.order,
                              .steps = planner.steps.items,
                              .n_steps = planner.steps.count };
  if (kerf_job_is_cancelled (job))
    g_clear_pointer (&assembly, kerf_assembly_free);
  else
    assembly->explode = find_explode (&planner);

  for (guint i = 0; i < result->n_pieces; i++)
    g_free (planner.touching[i].items);
  g_free (planner.touching);
  g_free (planner.position);
  g_free (planner.visits);
  kerf_box_tree_clear (&planner.boxes);
  return assembly;
}

/* The plan for the pieces of @result, from that for its groups. */
static KerfAssembly *
expand_groups (const KerfAssembly *plan, const KerfCutResult *result)
{
  KerfAssembly *assembly = g_new (KerfAssembly, 1);
  g_autofree guint32 *places = kerf_new (guint32, plan->n_pieces),
                     *labels = kerf_new (guint32, result->n_pieces);

  for (guint i = 0; i < plan->n_pieces; i++)
    places[plan->order[i]] = i;
  for (guint p = 0; p < result->n_pieces; p++)
    labels[p] = places[result->pieces[p].group];

  g_auto (KerfBuckets) sorted = kerf_buckets_sort (labels, result->n_pieces, plan->n_pieces);

  *assembly = (KerfAssembly){ .n_pieces = result->n_pieces,
                              .order = g_steal_pointer (&sorted.items),
                              .steps = kerf_copy (KerfAssemblyStep, plan->steps, plan->n_steps),
                              .n_steps = plan->n_steps,
                              .explode = kerf_new (KerfVec3, result->n_pieces) };
  for (KerfAssemblyStep *step = assembly->steps; step < assembly->steps + assembly->n_steps; step++)
    {
      step->begin = sorted.starts[step->begin];
      step->middle = sorted.starts[step->middle];
      step->end = sorted.starts[step->end];
    }
  for (guint p = 0; p < result->n_pieces; p++)
    assembly->explode[p] = plan->explode[result->pieces[p].group];
  return assembly;
}

/* Each group is planned as one piece. */
KerfAssembly *
kerf_assembly_plan (const KerfCutResult *result, const KerfJob *job)
{
  g_autoptr (GPtrArray) meshes = kerf_cut_result_merge_groups (result);
  g_autofree KerfPiece *groups = kerf_new (KerfPiece, result->n_groups);
  g_autofree KerfContact *contacts = kerf_copy (KerfContact, result->contacts, result->n_contacts);

  for (const KerfPiece *piece = result->pieces; piece < result->pieces + result->n_pieces; piece++)
    groups[piece->group] = (KerfPiece){ .mesh = meshes->pdata[piece->group], .sides = piece->sides };
  for (KerfContact *contact = contacts; contact < contacts + result->n_contacts; contact++)
    {
      contact->below = result->pieces[contact->below].group;
      contact->above = result->pieces[contact->above].group;
    }

  g_autoptr (KerfAssembly) plan = plan_pieces (&(KerfCutResult){ .pieces = groups,
                                                                 .n_pieces = result->n_groups,
                                                                 .contacts = contacts,
                                                                 .n_contacts = result->n_contacts },
                                               job);

  return plan != NULL ? expand_groups (plan, result) : NULL;
}

void
kerf_assembly_free (KerfAssembly *assembly)
{
  if (!assembly)
    return;
  g_free (assembly->order);
  g_free (assembly->steps);
  g_free (assembly->explode);
  g_free (assembly);
}

gboolean *
kerf_assembly_mark_contacts (const KerfAssembly *assembly, guint index, const KerfCutResult *result)
{
  KerfAssemblyStep step = assembly->steps[index];
  g_autofree gint8 *roles = g_new0 (gint8, assembly->n_pieces);
  gboolean *closed = kerf_new (gboolean, result->n_contacts);

  for (guint i = step.begin; i < step.end; i++)
    roles[assembly->order[i]] = i < step.middle ? -1 : 1;
  for (guint i = 0; i < result->n_contacts; i++)
    closed[i] = roles[result->contacts[i].below] * roles[result->contacts[i].above] < 0;
  return closed;
}
