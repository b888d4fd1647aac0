/* The controls under the 3D view for looking at an offset: a section plane, and the deviation in colours with
 * its legend. It also keeps the skins to show: a draft while the real offset is computed, and then that. */
#pragma once

#include "tool/kerf-tool.h"
#include "tools/offset/kerf-offset-surfaces.h"

#define KERF_TYPE_SKIN_BAR (kerf_skin_bar_get_type ())
G_DECLARE_FINAL_TYPE (KerfSkinBar, kerf_skin_bar, KERF, SKIN_BAR, GtkBox)

/* @tool must outlive the bar. @has_section tells whether the section starts switched on. */
void kerf_skin_bar_attach (KerfSkinBar *self, KerfTool *tool, gboolean has_section);

/* Starts on drafts for @targets. The earlier skins stay until those arrive. */
void kerf_skin_bar_draft (KerfSkinBar *self, const GPtrArray *targets, double distance);

/* Takes the real @skins, or NULL for none, and stops all work on earlier ones. */
void kerf_skin_bar_take_skins (KerfSkinBar *self, KerfSkins *skins);

gboolean kerf_skin_bar_is_draft (KerfSkinBar *self);
gboolean kerf_skin_bar_shows_deviation (KerfSkinBar *self);

/* Adds the skin of @body, if it has one, beside @part, the body's own item. The outer of the two is made
 * translucent, or both are cut at the section through @box. Returns the skin's item, or NULL. */
KerfItem *kerf_skin_bar_add_skin (KerfSkinBar *self, KerfScene *scene, const KerfBody *body, KerfItem *part,
                                  KerfBox box);

/* Cuts @item at the section through @box. Returns FALSE if there is no section. */
gboolean kerf_skin_bar_cut (KerfSkinBar *self, KerfItem *item, KerfBox box);

/* Adds, very faintly, what the section cut away from @item. */
void kerf_scene_add_cutaway (KerfScene *scene, const KerfItem *item);
