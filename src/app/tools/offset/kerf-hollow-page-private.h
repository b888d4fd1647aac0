#pragma once

#include "offset/kerf-step-hollow.h"
#include "tools/offset/kerf-hollow-page.h"
#include "tools/offset/kerf-section-bar.h"
#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-number-row.h"

struct _KerfHollowPage
{
  KerfOffsetPage parent_instance;
  KerfNumberRow *wall_row, *tolerance_row, *diameter_row;
  GtkSwitch *auto_switch;
  GtkWidget *clear_button, *results;
  KerfFigureRow *cavities_row, *slivers_row, *volume_row, *saved_row;
  KerfSkinBar *skin_bar;

  KerfHollowOptions options;
  GArray *drains; /* of KerfDrain */
  gboolean has_own_wall, has_own_diameter;
  gboolean is_updating; /* the rows are being set from the options */

  /* The last preview that worked with this wall. It stays on view while a drain fails, and lends its
   * cavities. */
  KerfStage *hollowed;

  int hovered_drain;     /* or -1 */
  gboolean is_over_part; /* where a click would add a drain */
  KerfPick spot;
};

/* In kerf-hollow-scene.c. */
void kerf_hollow_page_fill_scene (KerfOffsetPage *page, KerfScene *scene);
gboolean kerf_hollow_page_pointer (KerfOffsetPage *page, const KerfPointer *pointer);
