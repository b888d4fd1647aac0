/* An index over a region's rings that finds which of them touch, and winding numbers, without visiting
 * every point. Rings that touch, directly or through others, form a group. */
#pragma once

#include "region/region.h"

typedef struct KerfRegionTree KerfRegionTree;

/* Keeps no pointer into @region. Until kerf_region_tree_find_groups(), each ring is a group of its own. */
KerfRegionTree *kerf_region_tree_new (const KerfRegion *region);
void kerf_region_tree_free (KerfRegionTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfRegionTree, kerf_region_tree_free)

/* Appends to @crossings the two segments, by their first points in the region, of each point where rings
 * clearly cross. Returns FALSE, with the list incomplete, if they touch in any other way. */
gboolean kerf_region_tree_list_crossings (const KerfRegionTree *tree, KerfIndices *crossings);

/* Rings that rounding cannot tell from touching do touch. */
void kerf_region_tree_find_groups (KerfRegionTree *tree);

/* For each ring its group, which is named by its first ring. */
const guint32 *kerf_region_tree_get_groups (const KerfRegionTree *tree);

/* Whether @ring touches itself or another. */
gboolean kerf_region_tree_is_tangled (const KerfRegionTree *tree, guint32 ring);

/* The winding number at @point of the rings in @group. */
int kerf_region_tree_wind_group (const KerfRegionTree *tree, KerfVec2 point, guint32 group);

/* The winding number at @point of the rings not in @group, which may be KERF_NONE. */
int kerf_region_tree_wind_others (const KerfRegionTree *tree, KerfVec2 point, guint32 group);

/* Adds to @rings those that wind around @point. */
void kerf_region_tree_list_around (const KerfRegionTree *tree, KerfVec2 point, KerfIndices *rings);

/* Sets in @touched, which has an entry for each ring of @tree, those that touch a ring of @other. */
void kerf_region_tree_mark_contacts (const KerfRegionTree *tree, const KerfRegionTree *other,
                                     guint8 *touched);
