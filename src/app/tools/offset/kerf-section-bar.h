/* The controls under the 3D view for looking at an offset: a section plane, and the deviation in colours with
 * its legend. It also keeps the surfaces to show: a draft while the real offset is computed, and then that.
 */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_OFFSET_COLOUR 0x52dcc0

#define KERF_TYPE_SECTION_BAR (kerf_section_bar_get_type ())
G_DECLARE_FINAL_TYPE (KerfSectionBar, kerf_section_bar, KERF, SECTION_BAR, GtkBox)

/* @tool must outlive the bar. @has_section tells whether the section starts switched on. */
void kerf_section_bar_attach (KerfSectionBar *self, KerfTool *tool, gboolean has_section);

/* Starts on drafts for @targets. The earlier surfaces stay until those arrive. */
void kerf_section_bar_draft (KerfSectionBar *self, const GPtrArray *targets, double distance);

/* Shows the surfaces of an offset or hollow @stage, or none for NULL, and stops all work on earlier ones. */
void kerf_section_bar_show_stage (KerfSectionBar *self, const KerfStage *stage);

gboolean kerf_section_bar_is_draft (KerfSectionBar *self);
gboolean kerf_section_bar_shows_deviation (KerfSectionBar *self);

/* Adds the surface of @body, if it has one, beside @part, the body's own item. The outer of the two is made
 * translucent, or both are cut at the section through @box. Returns the surface's item, or NULL. */
KerfItem *kerf_section_bar_add_surface (KerfSectionBar *self, KerfScene *scene, const KerfBody *body,
                                        KerfItem *part, KerfBox box);

/* Cuts @item at the section through @box, and adds very faintly what was cut away. Returns FALSE if there is
 * no section. */
gboolean kerf_section_bar_add_cutaway (KerfSectionBar *self, KerfScene *scene, KerfItem *item, KerfBox box);
