#pragma once

#include "tools/cut/kerf-dowel-page.h"
#include "tools/cut/kerf-joint-page.h"
#include "tools/cut/kerf-piece-group.h"
#include "tools/cut/kerf-plane-handles.h"
#include "tools/cut/kerf-position-page.h"
#include "tools/split/kerf-fit-group.h"
#include "tools/split/kerf-split-tool.h"

/* What the pointer is for. */
typedef enum
{
  KERF_SPLIT_PLANES,
  KERF_SPLIT_FACE,
  KERF_SPLIT_DOWELS,
} KerfSplitMode;

/* What is under the pointer, or being dragged. */
typedef struct
{
  KerfHandle handle;
  int plane, dowel; /* -1 for none */
  gboolean near;    /* over the selected plane, hidden or not */

  /* A face to lay the plane on, or a place for a new dowel. */
  gboolean on_face;
  KerfPlane face;
} KerfSplitTarget;

struct _KerfSplitTool
{
  KerfTool parent_instance;

  GtkBox *groups, *bar;
  GtkWidget *empty_hint, *plane_box, *scope_group, *explode_box;
  AdwComboRow *scope_row;
  GtkDropDown *plane_choice;
  GtkStringList *plane_titles;
  GtkLabel *mode_hint;
  GtkAdjustment *explode;
  KerfFitGroup *fit_group;
  KerfPositionPage *position_page;
  KerfJointPage *joint_page;
  KerfDowelPage *dowel_page;
  KerfPieceGroup *piece_group;

  KerfCutPlan *plan;
  KerfBox target_box;
  gboolean is_updating;  /* the panel is following the plan, and not the other way */
  gboolean is_resetting; /* the plan is following the session, and not the other way */

  gboolean shows_build; /* in place of the assembled part */
  KerfSplitMode mode;
  KerfSplitTarget target;
  KerfHandleDrag drag; /* for a dowel too, with no handle */
  int drag_plane;
};

static inline KerfSession *
get_session (KerfSplitTool *self)
{
  return kerf_tool_get_session (KERF_TOOL (self));
}

static inline KerfViewport *
get_viewport (KerfSplitTool *self)
{
  return kerf_tool_get_viewport (KERF_TOOL (self));
}

static inline const KerfCamera *
get_camera (KerfSplitTool *self)
{
  return kerf_viewport_get_camera (get_viewport (self));
}

/* The bodies that the planes go through. */
GPtrArray *kerf_split_tool_dup_targets (KerfSplitTool *self);

/* Of the latest preview, if that has as many cuts as the plan; otherwise NULL. */
const KerfStepCutReport *kerf_split_tool_get_report (KerfSplitTool *self);

/* Its part about the selected cut, or NULL. */
const KerfCutReport *kerf_split_tool_get_selected_report (KerfSplitTool *self);

/* Around what cut @index goes through. */
KerfBox kerf_split_tool_get_reach (KerfSplitTool *self, guint index);
KerfPlaneSheet kerf_split_tool_get_sheet (KerfSplitTool *self, guint index);

/* Those of the selected cut, also when they are not computed yet. Returns how many. */
guint kerf_split_tool_list_dowels (KerfSplitTool *self, KerfDowel dowels[KERF_MAX_DOWELS]);

void kerf_split_tool_remove_planes (KerfSplitTool *self);
void kerf_split_tool_set_mode (KerfSplitTool *self, KerfSplitMode mode);

void kerf_split_tool_add_actions (KerfSplitTool *self);
void kerf_split_tool_add_pin_actions (KerfSplitTool *self);
void kerf_split_tool_update_actions (KerfSplitTool *self);

gboolean kerf_split_tool_pointer (KerfTool *tool, const KerfPointer *pointer);
gboolean kerf_split_tool_key (KerfTool *tool, guint key, GdkModifierType modifiers);
void kerf_split_tool_forget_pointer (KerfSplitTool *self);

void kerf_split_tool_draw_parts (KerfSplitTool *self, KerfScene *scene);
void kerf_split_tool_draw_planes (KerfSplitTool *self, KerfScene *scene);

/* How far the view is exploded, from 0 to 1. */
double kerf_split_tool_get_explosion (KerfSplitTool *self);
