/* Decides whether a cell of the grid is good enough. */
#pragma once

#include "offset/grid/grid-private.h"

/* From the corners alone: FAR, TOO_BIG, ROUGH, SMOOTH, or PLAUSIBLE when only a proof can tell. */
KerfCellState kerf_judge_quickly (const KerfGrid *grid, const KerfGridCell *cell);

/* Makes a plausible cell SMOOTH, or else TOO_BIG or ROUGH. */
void kerf_judge_fully (const KerfGrid *grid, KerfGridCell *cell);
