/* Beam search over binary partitions, after Luo et al., "Chopper: Partitioning Models into 3D-Printable
 * Parts".
 *
 * In each round every partition has its largest piece cut once more. All the ways to do so are ranked by what
 * sketches predict; only the best are really cut, and the best of those go on. So every leaf of a partition
 * is a real, jointed piece, and only scores of moves that are not yet made are estimates. */
#include "base/compare.h"
#include "base/parallel.h"
#include "split/search-private.h"

#define MAX_WIDTH 10
#define ROUNDS_TIMES_WIDTH 50     /* the effort, divided among the cuts that a part needs */
#define TRIANGLES_TIMES_WIDTH 1e6 /* bounds the memory that the partitions' pieces take */
#define MAX_LAG 1.5               /* a partition this many pieces behind the best one will not catch up */
#define MAX_FINISHED 6
#define SAME_SCORE 1e-5 /* moves this close are mirror images of each other */

/* A cut of the largest piece of a partition. */
typedef struct
{
  const KerfPartition *partition;
  KerfBranch *branch;
} Move;

typedef KERF_ARRAY (Move) Moves;

typedef struct
{
  const KerfSearch *search;
  Moves moves;
} Batch;

static void
leaf_clear (gpointer leaf)
{
  kerf_node_unref (((KerfLeaf *) leaf)->node);
}

KerfPartition *
kerf_partition_new (void)
{
  KerfPartition *partition = g_new (KerfPartition, 1);

  *partition = (KerfPartition){ .cuts = g_array_new (FALSE, FALSE, sizeof (KerfCut)),
                                .leaves = g_array_new (FALSE, FALSE, sizeof (KerfLeaf)),
                                .weakest = INFINITY };
  g_array_set_clear_func (partition->leaves, leaf_clear);
  return partition;
}

void
kerf_partition_free (gpointer data)
{
  KerfPartition *partition = data;

  g_array_unref (partition->cuts);
  g_array_unref (partition->leaves);
  g_free (partition);
}

static KerfNode *
leaf_node (const KerfPartition *partition, guint leaf)
{
  return g_array_index (partition->leaves, KerfLeaf, leaf).node;
}

static KerfNode *
largest_node (const KerfPartition *partition)
{
  return leaf_node (partition, partition->largest);
}

void
kerf_partition_add_leaf (KerfPartition *partition, KerfNode *node, KerfScope scope)
{
  KerfLeaf leaf = { .node = node, .scope = scope };

  g_array_append_val (partition->leaves, leaf);
  if (node->estimate > largest_node (partition)->estimate)
    partition->largest = partition->leaves->len - 1;
  partition->n_misfits += node->estimate > 1;
  partition->score += node->estimate;
}

static double
move_score (const Move *move)
{
  return move->partition->score - largest_node (move->partition)->estimate + move->branch->score;
}

static int
compare_moves (const void *a, const void *b, void *data)
{
  return KERF_COMPARE (move_score (a), move_score (b));
}

/* The vertex farthest from @plane, which stays with its piece when that plane is dragged later. */
static KerfVec3
find_far_end (const KerfMesh *mesh, KerfPlane plane)
{
  KerfVec3 farthest = mesh->vertices[0];

  for (guint32 v = 1; v < mesh->n_vertices; v++)
    if (fabs (kerf_plane_distance (plane, mesh->vertices[v])) > fabs (kerf_plane_distance (plane, farthest)))
      farthest = mesh->vertices[v];
  return farthest;
}

static KerfPartition *
follow_move (const Move *move, const KerfSearch *search)
{
  KerfPartition *partition = kerf_partition_new ();
  KerfCut cut = move->branch->cut;

  g_assert (move->branch->made && move->branch->parts[0] != NULL);
  cut.scope = g_array_index (move->partition->leaves, KerfLeaf, move->partition->largest).scope;
  g_array_append_vals (partition->cuts, move->partition->cuts->data, move->partition->cuts->len);
  g_array_append_val (partition->cuts, cut);

  for (guint i = 0; i < move->partition->leaves->len; i++)
    if (i != move->partition->largest)
      kerf_partition_add_leaf (partition, kerf_node_ref (leaf_node (move->partition, i)),
                               g_array_index (move->partition->leaves, KerfLeaf, i).scope);
  for (int side = 0; side < 2; side++)
    {
      const GPtrArray *parts = move->branch->parts[side];
      KerfScope scope = { .side = 2 * side - 1,
                          .parent = search->result->n_cuts + move->partition->cuts->len,
                          .only_nearest = parts->len > 1 };

      for (guint i = 0; i < parts->len; i++)
        {
          KerfNode *part = parts->pdata[i];

          if (scope.only_nearest)
            scope.point = find_far_end (part->mesh, cut.plane);
          kerf_partition_add_leaf (partition, kerf_node_ref (part), scope);
        }
    }
  partition->score = move_score (move);
  partition->weakest = MIN (move->partition->weakest, move->branch->strength);
  return partition;
}

static void
expand_move (size_t index, size_t end, void *data)
{
  const Batch *batch = data;

  kerf_node_expand (largest_node (batch->moves.items[index].partition), batch->search);
}

static void
make_move (size_t index, size_t end, void *data)
{
  const Batch *batch = data;
  const Move *move = &batch->moves.items[index];

  kerf_branch_make (move->branch, largest_node (move->partition), batch->search);
}

/* Partitions share nodes, and two threads must not work on the same branch or node. */
static void
add_to_batch (Batch *batch, Move move)
{
  for (const Move *other = batch->moves.items; other < batch->moves.items + batch->moves.count; other++)
    if (other->branch == move.branch && largest_node (other->partition) == largest_node (move.partition))
      return;
  kerf_array_push (&batch->moves, move);
}

static void
run_batch (Batch *batch, KerfRangeFunc func)
{
  /* Alone, the work can use the threads itself. */
  if (batch->moves.count == 1)
    func (0, 1, batch);
  else
    kerf_parallel_for (batch->moves.count, 1, batch->search->job, func, batch);
  g_free (batch->moves.items);
}

static Moves
list_moves (const GPtrArray *beam, const KerfSearch *search)
{
  Batch batch = { .search = search };
  Moves moves = { 0 };

  for (guint i = 0; i < beam->len; i++)
    if (!largest_node (beam->pdata[i])->branches)
      add_to_batch (&batch, (Move){ .partition = beam->pdata[i] });
  run_batch (&batch, expand_move);

  for (guint i = 0; i < beam->len; i++)
    for (guint k = 0; k < largest_node (beam->pdata[i])->n_branches; k++)
      kerf_array_push (&moves, (Move){ .partition = beam->pdata[i],
                                       .branch = &largest_node (beam->pdata[i])->branches[k] });
  return moves;
}

static gboolean
is_worth_following (const Moves *moves, size_t index, guint most_pieces)
{
  const Move *move = &moves->items[index];
  const KerfTrial *trial = &move->branch->candidate.trial;
  guint fewest = move->partition->leaves->len + move->partition->n_misfits - 2 + trial->n_parts
                 + trial->n_misfits[0] + trial->n_misfits[1];

  return fewest <= most_pieces && move_score (move) < move_score (moves->items) + MAX_LAG
         && (index == 0 || move_score (move) > move_score (move - 1) + SAME_SCORE);
}

/* Cuts until the best @width moves are all real ones, or enough have disappointed. Leaves those in @moves. */
static void
choose_moves (Moves *moves, guint width, guint most_pieces, const KerfSearch *search)
{
  Moves chosen = { 0 };

  for (guint round = 0; !kerf_job_is_cancelled (search->job); round++)
    {
      gboolean settle = round >= 2;
      Batch batch = { .search = search };

      g_qsort_with_data (moves->items, moves->count, sizeof (Move), compare_moves, NULL);
      chosen.count = 0;
      for (size_t i = 0; i < moves->count && chosen.count < width; i++)
        if (is_worth_following (moves, i, most_pieces) && (moves->items[i].branch->made || !settle))
          {
            kerf_array_push (&chosen, moves->items[i]);
            if (!moves->items[i].branch->made)
              add_to_batch (&batch, moves->items[i]);
          }
      for (size_t i = 0; i < moves->count && chosen.count == 0 && batch.moves.count < width; i++)
        if (is_worth_following (moves, i, most_pieces))
          add_to_batch (&batch, moves->items[i]);
      if (batch.moves.count == 0)
        break;
      run_batch (&batch, make_move);
    }
  g_free (moves->items);
  *moves = chosen;
}

static guint
choose_width (const KerfPartition *start)
{
  double n_triangles = 0, width;

  for (guint i = 0; i < start->leaves->len; i++)
    n_triangles += leaf_node (start, i)->mesh->n_triangles;
  width = MIN (ROUNDS_TIMES_WIDTH / start->score, TRIANGLES_TIMES_WIDTH / n_triangles);
  return (guint) CLAMP (width + 0.5, 1, MAX_WIDTH);
}

static int
compare_strengths (const void *a, const void *b)
{
  const KerfPartition *first = *(KerfPartition *const *) a, *second = *(KerfPartition *const *) b;

  return KERF_COMPARE (second->weakest, first->weakest);
}

gboolean
kerf_beam_search (KerfPartition *start, const KerfSearch *search, const KerfJob *job, GPtrArray *finished)
{
  GPtrArray *beam = g_ptr_array_new_with_free_func (kerf_partition_free);
  guint width = choose_width (start);
  guint most_pieces =
      finished->len ? ((const KerfPartition *) finished->pdata[0])->leaves->len : KERF_MAX_SPLIT_PIECES;
  gboolean too_many = FALSE;

  g_ptr_array_add (beam, start);
  while (beam->len > 0)
    {
      g_autoptr (GPtrArray) before = beam;
      const KerfPartition *best = before->pdata[0];
      Moves moves = list_moves (before, search);

      too_many = best->score > KERF_MAX_SPLIT_PIECES;
      kerf_job_report (job, (best->leaves->len - 0.5) / best->score);
      choose_moves (&moves, width, most_pieces, search);

      beam = g_ptr_array_new_with_free_func (kerf_partition_free);
      for (size_t i = 0; i < moves.count && !kerf_job_is_cancelled (job); i++)
        {
          KerfPartition *partition = follow_move (&moves.items[i], search);

          if (partition->leaves->len + partition->n_misfits > most_pieces)
            kerf_partition_free (partition);
          else if (partition->n_misfits > 0)
            g_ptr_array_add (beam, partition);
          else
            {
              if (partition->leaves->len < most_pieces)
                g_ptr_array_set_size (finished, 0);
              most_pieces = partition->leaves->len;
              g_ptr_array_add (finished, partition);
            }
        }
      g_free (moves.items);
    }
  g_ptr_array_unref (beam);
  g_ptr_array_sort (finished, compare_strengths);
  g_ptr_array_set_size (finished, MIN (finished->len, MAX_FINISHED));
  return !too_many;
}
