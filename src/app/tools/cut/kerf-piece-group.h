/* The pieces of a previewed cut, and whether each fits the machine. */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_TYPE_PIECE_GROUP (kerf_piece_group_get_type ())
G_DECLARE_FINAL_TYPE (KerfPieceGroup, kerf_piece_group, KERF, PIECE_GROUP, AdwBin)

/* @tool must outlive the group. Its scene is redrawn once the fits are known. */
void kerf_piece_group_set_tool (KerfPieceGroup *self, KerfTool *tool);

/* @stage is that of a cut step, or NULL. */
void kerf_piece_group_show (KerfPieceGroup *self, const KerfStage *stage);

void kerf_piece_group_set_has_pins (KerfPieceGroup *self, gboolean has_pins);

/* FALSE until it is known. */
gboolean kerf_piece_group_is_too_big (KerfPieceGroup *self, guint piece);
