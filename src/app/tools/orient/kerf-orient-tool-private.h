#pragma once

#include "tools/orient/kerf-heatmap.h"
#include "tools/orient/kerf-orient-tool.h"
#include "tools/orient/kerf-pose-list.h"
#include "widgets/kerf-figure-row.h"

struct _KerfOrientTool
{
  KerfTool parent_instance;

  GtkWidget *scope_box, *bar, *builds_group, *split_button, *region_row;
  GtkToggleButton *selection_button, *all_button;
  AdwComboRow *goal_row;
  AdwExpanderRow *weights_row;
  GtkSwitch *spin_only, *shows_region;
  GtkAdjustment *weights[KERF_N_WEIGHTS];
  GtkWidget *interference_row;
  KerfPoseList *pose_list;
  KerfFigureRow *n_parts, *n_builds;
  KerfBanner *nozzle_hint;
  GtkDropDown *measure_choice, *layout_choice, *step_choice;
  GtkLabel *readout;
  KerfHeatmap *heatmap;
  gboolean is_updating; /* the widgets are being set, not used */

  KerfOrientSettings settings;

  /* What is known of the part, each from the one before; NULL until then. */
  GPtrArray *part;
  KerfSurvey *survey;
  KerfMap *map;
  GArray *poses;

  KerfChoices choices;
  gboolean is_hand_picked; /* so a search that ends leaves the choice alone */
  KerfMesh *region;        /* of interference in the chosen pose, once known */
  KerfMesh *nozzle;
  guint n_framed_builds; /* those that the camera was last moved to */
};

/* kerf-orient-tool.c: what the work tells the panel. */

gboolean kerf_orient_tool_is_for_all (KerfOrientTool *self);

/* Ranks the poses by the weights, chooses the best unless one was picked by hand, and shows it all. */
void kerf_orient_tool_rank (KerfOrientTool *self);

/* kerf-orient-work.c: each of these drops what follows from it, and starts finding that again. */

void kerf_orient_tool_start_survey (KerfOrientTool *self);
void kerf_orient_tool_start_search (KerfOrientTool *self);
void kerf_orient_tool_start_region (KerfOrientTool *self);
void kerf_orient_tool_start_all (KerfOrientTool *self);

gboolean kerf_orient_tool_is_searching (KerfOrientTool *self);

/* Drops all that is known, and stops all work but exports. */
void kerf_orient_tool_forget (KerfOrientTool *self);

/* Measures the map first if need be. */
void kerf_orient_tool_export_map (KerfTool *tool, const char *path, gboolean overwrite);

/* kerf-orient-scene.c */

void kerf_orient_tool_fill_scene (KerfTool *tool, KerfScene *scene);

/* The bodies that show in builds, and how many builds they fill. */
const GPtrArray *kerf_orient_tool_get_packed (KerfOrientTool *self, guint *out_n_builds);

/* Moves the camera to the builds, or back to the model, if what shows has changed. */
void kerf_orient_tool_frame (KerfOrientTool *self);

/* Draws the camera back from a part that is smaller than the distance between the nozzles. */
void kerf_orient_tool_frame_nozzles (KerfOrientTool *self);
