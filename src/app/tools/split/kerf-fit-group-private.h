#pragma once

#include "tools/split/kerf-fit-group.h"
#include "widgets/kerf-number-row.h"
#include "workflows/kerf-splitting.h"

struct _KerfFitGroup
{
  GtkBox parent_instance;

  KerfTool *tool;
  KerfCutPlan *plan;
  guint shown_build; /* 0 for the assembled part */
  KerfCamera assembled_camera;
  const char *build_format; /* interned; of the export that waits for its folder */
  gboolean is_updating;

  GtkButton *split_button;
  AdwComboRow *joint_row;
  GtkSwitch *dowels, *pack;
  GtkWidget *pack_row, *pack_button, *result_box, *assembly_button;
  KerfNumberRow *margin, *spacing;
  GtkLabel *summary, *steps;
  KerfBanner *lock;
  GtkDropDown *bar;
  GtkStringList *views;
};

/* The actions export-builds and save-guide. */
void kerf_fit_group_add_exports (KerfFitGroup *self);

static inline KerfSession *
get_session (KerfFitGroup *self)
{
  return kerf_tool_get_session (self->tool);
}

static inline GPtrArray *
get_shown_bodies (KerfFitGroup *self)
{
  const KerfStage *preview = kerf_tool_get_preview (self->tool);

  return preview != NULL ? preview->bodies : kerf_session_get_bodies (get_session (self));
}

/* The cut that is being previewed, or else the last one applied; NULL if there is neither. */
static inline const KerfStage *
get_shown_cut (KerfFitGroup *self)
{
  const KerfStage *preview = kerf_tool_get_preview (self->tool);

  return preview != NULL ? preview : kerf_document_find_cut (kerf_session_get_base (get_session (self)));
}

static inline KerfVec3
get_build_volume (KerfFitGroup *self)
{
  return kerf_session_get_machine (get_session (self))->build_volume;
}
