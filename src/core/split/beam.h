/* Beam search over binary partitions, after Luo et al., "Chopper: Partitioning Models into 3D-Printable
 * Parts". */
#pragma once

#include "split/node.h"

typedef struct
{
  KerfNode *node;
  KerfScope scope; /* that picks it out */
} KerfLeaf;

/* One way to cut, finished or not. */
typedef struct
{
  GArray *cuts;   /* of KerfCut; they follow the search's fixed cuts */
  GArray *leaves; /* of KerfLeaf: the pieces so far */
  double score;   /* the pieces expected in the end, plus penalties */
  double weakest; /* the strength of the weakest joint */
} KerfPartition;

KerfPartition *kerf_partition_new (void);
void kerf_partition_free (gpointer partition);

/* Takes @node. */
void kerf_partition_add_leaf (KerfPartition *partition, KerfNode *node, KerfScope scope);

/* Takes @start, and returns the finished partitions with the fewest pieces, the strongest first. There are
 * none if @job is cancelled or no way was found; @out_too_many then tells whether the limit on pieces stopped
 * it.
 */
GPtrArray *kerf_beam_search (KerfPartition *start, const KerfSearch *search, const KerfJob *job,
                             gboolean *out_too_many);
