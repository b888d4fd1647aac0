#include "tools/cut/kerf-dowel-page.h"

#include "widgets/kerf-number-row.h"

#include <glib/gi18n-lib.h>

struct _KerfDowelPage
{
  AdwBin parent_instance;

  AdwActionRow *switch_row;
  GtkSwitch *use_switch;
  KerfNumberRow *count_row, *diameter_row, *depth_row, *wall_row;
  GtkWidget *respread_button;

  KerfCutPlan *plan;
  gboolean is_updating;
};

G_DEFINE_FINAL_TYPE (KerfDowelPage, kerf_dowel_page, ADW_TYPE_BIN)

void
kerf_dowel_page_set_plan (KerfDowelPage *self, KerfCutPlan *plan)
{
  self->plan = plan;
  kerf_number_row_set_range (self->count_row, 0, KERF_MAX_DOWELS);
}

void
kerf_dowel_page_update (KerfDowelPage *self, const KerfCutReport *report)
{
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);
  const KerfDowels *dowels = &cut->dowels;
  gboolean used = dowels->mode != KERF_DOWELS_NONE, placed = dowels->mode == KERF_DOWELS_PLACED;
  gpointer rows[] = { self->count_row, self->diameter_row, self->depth_row, self->wall_row };

  self->is_updating = TRUE;
  gtk_switch_set_active (self->use_switch, used);
  self->is_updating = FALSE;
  gtk_widget_set_sensitive (GTK_WIDGET (self->use_switch), kerf_joint_get_shape (&cut->joint)->takes_dowels);
  adw_action_row_set_subtitle (self->switch_row, kerf_joint_get_shape (&cut->joint)->takes_dowels
                                                     ? ""
                                                     : _ ("Only for flat and stair joints"));
  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    gtk_widget_set_visible (rows[i], used);

  kerf_number_row_show_fitted (self->count_row, dowels->count, 0);
  if (dowels->count == 0)
    kerf_number_row_set_value (self->count_row, report != NULL && !placed ? report->n_dowels : 0);
  if (placed)
    adw_action_row_set_subtitle (ADW_ACTION_ROW (self->count_row), _ ("Placed by hand"));
  gtk_widget_set_sensitive (GTK_WIDGET (self->count_row), !placed);
  kerf_number_row_show_fitted (self->diameter_row, dowels->diameter,
                               report != NULL ? report->dowel_diameter : 0);
  kerf_number_row_show_fitted (self->depth_row, dowels->depth, report != NULL ? report->dowel_depth : 0);
  kerf_number_row_set_value (self->wall_row, dowels->min_wall);
  gtk_widget_set_sensitive (
      self->respread_button,
      used && (placed || dowels->count != 0 || dowels->diameter != 0 || dowels->depth != 0));
}

static void
spread (KerfDowelPage *self, KerfDowelMode mode)
{
  KerfCut cut = *kerf_cut_plan_get_selected_cut (self->plan);

  cut.dowels = (KerfDowels){ .mode = mode, .min_wall = cut.dowels.min_wall };
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

static void
switched_cb (KerfDowelPage *self)
{
  if (!self->is_updating)
    spread (self, gtk_switch_get_active (self->use_switch) ? KERF_DOWELS_SPREAD : KERF_DOWELS_NONE);
}

static void
respread_cb (KerfDowelPage *self)
{
  spread (self, KERF_DOWELS_SPREAD);
}

static void
edited_cb (KerfDowelPage *self, KerfNumberRow *row)
{
  const KerfCut *selected = kerf_cut_plan_get_selected_cut (self->plan);
  double value = kerf_number_row_get_value (row);
  KerfCut cut;

  if (selected == NULL)
    return;

  cut = *selected;
  if (row == self->diameter_row)
    cut.dowels.diameter = value;
  else if (row == self->depth_row)
    cut.dowels.depth = value;
  else if (row == self->wall_row)
    cut.dowels.min_wall = value;
  else if (cut.dowels.mode == KERF_DOWELS_SPREAD)
    cut.dowels.count = lround (value);
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

static void
kerf_dowel_page_class_init (KerfDowelPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-dowel-page.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfDowelPage, count_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDowelPage, depth_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDowelPage, diameter_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDowelPage, respread_button);
  gtk_widget_class_bind_template_child (widget_class, KerfDowelPage, switch_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDowelPage, use_switch);
  gtk_widget_class_bind_template_child (widget_class, KerfDowelPage, wall_row);
  gtk_widget_class_bind_template_callback (widget_class, edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, respread_cb);
  gtk_widget_class_bind_template_callback (widget_class, switched_cb);
}

static void
kerf_dowel_page_init (KerfDowelPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
