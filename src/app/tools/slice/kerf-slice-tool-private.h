#pragma once

#include "tools/slice/kerf-layer-bar.h"
#include "tools/slice/kerf-layer-view.h"
#include "tools/slice/kerf-plan-form.h"
#include "tools/slice/kerf-problem-list.h"
#include "tools/slice/kerf-slice-tool.h"
#include "widgets/kerf-figure-row.h"

/* A stack as the 3D view shows it. */
typedef struct
{
  KerfStack *stack;
  KerfMesh *staircase;
  KerfStrokes *open_lines;
  size_t *line_ends; /* for each layer, how many of those segments are in it or below */
} KerfLayerSolid;

/* All that slicing needs, for another thread. */
typedef struct
{
  GPtrArray *bodies;
  guint build; /* if not 0, the bodies are still to be placed in it */
  KerfSliceSettings settings;
  KerfSlicing *earlier;
} KerfSliceRequest;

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
  gboolean is_updating;

  GPtrArray *bodies;    /* what is to be sliced, as the document has it */
  guint build;          /* 0 for the selection */
  KerfSlicing *slicing; /* of those bodies, perhaps with older settings */
  gboolean wants_model; /* a person chose the selection although there are builds */
  gboolean has_failed;
  gboolean needs_framing;

  KerfLayerFile *file; /* shown instead, while there is one */
  char *file_path;

  GBytes *bands; /* NULL for even layers */
  KerfLayerSolid *solid;
  const KerfStack *solid_wanted; /* the one that the worker is on */
};

/* What is on show, or NULL. */
const KerfStack *kerf_slice_tool_get_stack (KerfSliceTool *self);

/* Brings every widget up to date with the slicing or the file. */
void kerf_slice_tool_show (KerfSliceTool *self);

/* Slices what is chosen now, unless a file is on show. */
void kerf_slice_tool_start (KerfSliceTool *self);

KerfSliceRequest kerf_slice_tool_make_request (KerfSliceTool *self);
GPtrArray *kerf_slice_request_dup_bodies (const KerfSliceRequest *request);
void kerf_slice_request_clear (KerfSliceRequest *request);

/* kerf-slice-scene.c */

void kerf_slice_tool_fill_scene (KerfTool *tool, KerfScene *scene);

/* Colours the part and the strip by the thicknesses of @plan or, when that is NULL, of the stack. */
void kerf_slice_tool_show_thicknesses (KerfSliceTool *self, const KerfPlan *plan);

/* Starts on the staircase if it is to be shown and is not there, and drops one that is out of date. */
void kerf_slice_tool_update_solid (KerfSliceTool *self);
void kerf_slice_tool_stop_solid (KerfSliceTool *self);
void kerf_layer_solid_free (KerfLayerSolid *solid);

/* kerf-slice-files.c */

void kerf_slice_tool_open_file (KerfTool *tool, const char *path);
void kerf_slice_tool_forget_file (KerfSliceTool *self);

void kerf_slice_tool_show_file (KerfSliceTool *self);
void kerf_slice_tool_export_to (KerfTool *tool, const char *path, gboolean overwrite);
void kerf_slice_tool_choose_export (KerfSliceTool *self);

/* KERF_LAYER_FORMAT_NONE stands for 3MF. */
KerfLayerFormat kerf_slice_tool_get_format (KerfSliceTool *self);
