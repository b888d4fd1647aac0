/* Proves, without testing pairs, that no two of a set of triangles meet. */
#pragma once

#include "mesh/mesh.h"

/* A triangle as float32 stores it. */
typedef struct
{
  guint32 triangle;
  float min[3], max[3];
  float normal[3]; /* zero for a sliver */
  gboolean is_settled;
  guint32 sheet; /* those with one number, other than 0, are known not to meet */
} KerfCellItem;

KerfCellItem kerf_cell_item_make (const KerfMesh *mesh, guint32 triangle);

/* Scratch memory for one thread. It borrows the mesh. */
typedef struct KerfSheetFinder KerfSheetFinder;

KerfSheetFinder *kerf_sheet_finder_new (const KerfMesh *mesh);
void kerf_sheet_finder_free (KerfSheetFinder *self);

/* TRUE if the @items are one sheet. Otherwise, with @numbers, it numbers the sheets among them. */
gboolean kerf_sheet_finder_prove_apart (KerfSheetFinder *self, KerfCellItem *items, size_t count,
                                        gboolean numbers);
