/* The pieces of a previewed cut, and whether each fits the machine. */
#pragma once

#include "tool/kerf-tool.h"
#include "tools/cut/kerf-cut-editor.h"

#define KERF_TYPE_PIECE_GROUP (kerf_piece_group_get_type ())
G_DECLARE_FINAL_TYPE (KerfPieceGroup, kerf_piece_group, KERF, PIECE_GROUP, AdwBin)

/* Both must outlive the group. It finds the editor's fits, and then has the tool's scene redrawn. */
void kerf_piece_group_attach (KerfPieceGroup *self, KerfTool *tool, KerfCutEditor *editor);

/* The first follows the editor's preview, and the second its plan. */
void kerf_piece_group_find_fits (KerfPieceGroup *self);
void kerf_piece_group_show_flags (KerfPieceGroup *self, gboolean has_sockets);
