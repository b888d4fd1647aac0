/* The search for cuts. choose.c runs beam.c over partitions, whose pieces are the nodes of node.c. */
#pragma once

#include "split/split.h"
#include "split/trial-private.h"

typedef struct
{
  KerfSplitConstraints target;
  const KerfSplitOptions *options;
  const KerfCutResult *result; /* of the cuts made before the search */
  const GPtrArray *groups;     /* a mesh for each of its groups, which the search takes as its pieces */
  gboolean *fits;              /* for each of them; at least one does not */
  const KerfJob *job;          /* for cancelling only */
} KerfSearch;

typedef struct
{
  KerfCandidate candidate;
  gboolean made;
  double score; /* pieces and penalty: predicted until made, and INFINITY if that failed */

  KerfCut cut;         /* without a scope */
  double strength;     /* the glue area of the weakest part, less its flaws */
  GPtrArray *parts[2]; /* of KerfNode, below and above */
} KerfBranch;

/* A real, jointed piece, with the cuts that have been considered or made on it. Partitions that have a piece
 * in common have its node in common, so no work on it is done twice. */
typedef struct
{
  KerfCutResult *result;
  guint group;           /* of the result */
  KerfMesh *mesh;        /* all of that group */
  KerfTransform natural; /* of the solid that it came from */
  double estimate;       /* of its pieces in the end; exactly 1 if it fits */
  KerfBranch *branches;  /* NULL until expanded; the most promising first */
  guint n_branches;
} KerfNode;

/* A group of the search's result that does not fit. */
KerfNode *kerf_node_new_root (const KerfSearch *search, guint group);
KerfNode *kerf_node_ref (KerfNode *node);
void kerf_node_unref (gpointer node);

/* Finds the branches. This and the next may run on several threads, for different nodes or branches. */
void kerf_node_expand (KerfNode *node, const KerfSearch *search);

/* Really makes the cut. Where the pieces turn out worse than predicted, it mends the cut if it can. */
void kerf_branch_make (KerfBranch *branch, const KerfNode *node, const KerfSearch *search);

typedef struct
{
  KerfNode *node;
  KerfScope scope; /* that picks it out */
} KerfLeaf;

/* One way to cut, finished or not. */
typedef struct
{
  GArray *cuts;    /* of KerfCut; they follow the search's fixed cuts */
  GArray *leaves;  /* of KerfLeaf: the pieces so far */
  guint largest;   /* the first leaf with the highest estimate */
  guint n_misfits; /* leaves that are still too big */
  double score;    /* the pieces expected in the end, plus penalties */
  double weakest;  /* the strength of the weakest joint */
} KerfPartition;

KerfPartition *kerf_partition_new (void);
void kerf_partition_free (gpointer data);

/* Takes @node. */
void kerf_partition_add_leaf (KerfPartition *partition, KerfNode *node, KerfScope scope);

/* Takes @start, and adds what it finds to @finished, which owns only partitions with the fewest pieces so
 * far, the strongest first. Returns FALSE if it gave up for the limit on pieces. */
gboolean kerf_beam_search (KerfPartition *start, const KerfSearch *search, const KerfJob *job,
                           GPtrArray *finished);

/* A GArray of the KerfCut that make every piece fit, or NULL if there is none or @job is cancelled. */
GArray *kerf_choose_cuts (const KerfSearch *search, const KerfJob *job, gboolean *out_too_many);
