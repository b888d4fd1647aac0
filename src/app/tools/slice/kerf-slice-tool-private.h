#pragma once

#include "tools/slice/kerf-layer-bar.h"
#include "tools/slice/kerf-layer-view.h"
#include "tools/slice/kerf-plan-form.h"
#include "tools/slice/kerf-problem-list.h"
#include "tools/slice/kerf-slice-scene.h"
#include "tools/slice/kerf-slice-tool.h"
#include "widgets/kerf-figure-row.h"

struct _KerfSliceTool
{
  KerfTool parent_instance;
  KerfPlanForm *form;
  KerfLayerBar *bar;
  KerfLayerView *view;
  KerfProblemList *problems;
  GtkWidget *scope_group, *file_group, *staircase_row;
  AdwComboRow *scope_row, *format_row;
  AdwActionRow *file_row;
  KerfFigureRow *file_format_figure, *file_layers_figure, *file_contours_figure, *file_hatches_figure,
      *file_size_figure;
  GtkSwitch *staircase_switch;
  gulong scope_handler;

  KerfLayerSource source;
  gboolean wants_model; /* a person chose the selection although there are builds */
  gboolean has_failed;
  gboolean needs_framing;

  KerfLayerSolid *solid;
  const KerfStack *solid_wanted; /* the one that the worker is on */
};

/* kerf-slice-files.c */

void kerf_slice_tool_open_file (KerfTool *tool, const char *path);

void kerf_slice_tool_show_file (KerfSliceTool *self);
void kerf_slice_tool_export_to (KerfTool *tool, const char *path, gboolean overwrite);
void kerf_slice_tool_choose_export (KerfSliceTool *self);

KerfFormat kerf_slice_tool_get_format (KerfSliceTool *self);
