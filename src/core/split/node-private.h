/* A real, jointed piece in the search, with the cuts that have been considered or made on it. Partitions that
 * share a piece share its node, so no work on it is done twice. */
#pragma once

#include "split/candidates-private.h"
#include "split/split.h"

typedef struct
{
  KerfSplitConstraints target;
  const KerfSplitOptions *options;
  guint n_fixed_cuts; /* made before the search */
  const KerfJob *job; /* for cancelling only */
} KerfSearch;

typedef struct KerfNode KerfNode;

typedef struct
{
  KerfCandidate candidate;
  gboolean made;
  double score; /* pieces and penalty: foretold until made, and INFINITY if that failed */

  KerfCut cut;         /* without a scope */
  double strength;     /* the glue area of the weakest part, less its flaws */
  GPtrArray *parts[2]; /* of KerfNode, below and above */
} KerfBranch;

struct KerfNode
{
  KerfMesh *mesh;
  KerfTransform natural; /* of the solid that it came from */
  double estimate;       /* of its pieces in the end; exactly 1 if it fits */
  KerfBranch *branches;  /* NULL until expanded; the most promising first */
  guint n_branches;
  gboolean expanded;
};

/* A solid that does not fit. */
KerfNode *kerf_node_new_root (const KerfSearch *search, const KerfMesh *mesh);
KerfNode *kerf_node_ref (KerfNode *node);
void kerf_node_unref (gpointer node);

/* Finds the branches. This and the next may run on several threads, for different nodes or branches. */
void kerf_node_expand (KerfNode *node, const KerfSearch *search);

/* Really makes the cut. Where the pieces turn out worse than foretold, it mends the cut if it can. */
void kerf_branch_make (KerfBranch *branch, const KerfNode *node, const KerfSearch *search);
