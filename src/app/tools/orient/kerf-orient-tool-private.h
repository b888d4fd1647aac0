#pragma once

#include "tools/orient/kerf-heatmap.h"
#include "tools/orient/kerf-orient-scene.h"
#include "tools/orient/kerf-orient-tool.h"
#include "tools/orient/kerf-pose-list.h"
#include "widgets/kerf-figure-row.h"

struct _KerfOrientTool
{
  KerfTool parent_instance;

  GtkWidget *scope_box, *bar, *builds_group, *split_button, *shows_region;
  GtkToggleButton *selection_button, *all_button;
  AdwComboRow *goal_row;
  AdwExpanderRow *weights_row;
  GtkAdjustment *weights[KERF_N_WEIGHTS];
  GtkWidget *interference_row;
  KerfPoseList *pose_list;
  KerfFigureRow *n_parts, *n_builds;
  KerfBanner *nozzle_hint;
  GtkDropDown *measure_choice, *layout_choice, *step_choice;
  GtkLabel *readout;
  KerfHeatmap *heatmap;

  KerfPoseSearch search;
  KerfOrientScene scene;
};
