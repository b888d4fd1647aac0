/* Beam search over binary partitions, after Luo et al., "Chopper: Partitioning Models into 3D-Printable
 * Parts". */
#pragma once

#include "split/node-private.h"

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
void kerf_partition_free (gpointer data);

/* Takes @node. */
void kerf_partition_add_leaf (KerfPartition *partition, KerfNode *node, KerfScope scope);

/* Takes @start, and adds what it finds to @finished, which owns only partitions with the fewest pieces so
 * far, the strongest first. Returns FALSE if it gave up for the limit on pieces. */
gboolean kerf_beam_search (KerfPartition *start, const KerfSearch *search, const KerfJob *job,
                           GPtrArray *finished);
