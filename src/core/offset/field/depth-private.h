#pragma once

#include "query/oriented-tree.h"

/* The radius of the largest ball found inside the closed mesh of @tree. Such a ball surely fits; one that is
 * more than a few thousandths larger hardly ever does. The search ends early once the radius exceeds @enough.
 */
double kerf_depth_find (const KerfOrientedTree *tree, double enough, const KerfJob *job);
