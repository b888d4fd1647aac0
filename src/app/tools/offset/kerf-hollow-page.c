#include "tools/offset/kerf-hollow-page-private.h"

#include "offset/offset.h"

G_DEFINE_FINAL_TYPE (KerfHollowPage, kerf_hollow_page, KERF_TYPE_OFFSET_PAGE)

static void
show_options (KerfHollowPage *self)
{
  const GPtrArray *targets = kerf_offset_page_get_targets (KERF_OFFSET_PAGE (self));
  const KerfHollowOptions *options = &self->options;

  self->is_updating = TRUE;
  kerf_number_row_set_value (self->wall_row, options->wall);
  if (options->tolerance > 0)
    kerf_number_row_set_value (self->tolerance_row, options->tolerance);
  else if (targets->len > 0)
    kerf_number_row_set_value (self->tolerance_row,
                               kerf_offset_default_tolerance (kerf_bodies_get_box (targets), -options->wall));
  kerf_number_row_set_value (self->diameter_row, options->drain_diameter);
  gtk_switch_set_active (self->auto_switch, options->auto_drain);
  self->is_updating = FALSE;
}

static void
edited_cb (KerfHollowPage *self, KerfNumberRow *row)
{
  KerfHollowOptions *options = &self->options;
  double value = kerf_number_row_get_value (row);

  if (row == self->tolerance_row)
    options->tolerance = value;
  else if (row == self->wall_row)
    {
      options->wall = value;
      self->has_own_wall = TRUE;
      if (!self->has_own_diameter && self->drains->len == 0)
        options->drain_diameter = kerf_hollow_default_drain_diameter (value);
    }
  else
    {
      options->drain_diameter = value;
      self->has_own_diameter = TRUE;
      for (guint i = 0; i < self->drains->len; i++)
        g_array_index (self->drains, KerfDrain, i).diameter = value;
    }
  if (row != self->diameter_row)
    kerf_discard_pointer (&self->hollowed, kerf_stage_unref);
  show_options (self);
  kerf_offset_page_preview (KERF_OFFSET_PAGE (self));
}

static void
auto_switched_cb (KerfHollowPage *self)
{
  if (self->is_updating)
    return;
  self->options.auto_drain = gtk_switch_get_active (self->auto_switch);
  kerf_offset_page_preview (KERF_OFFSET_PAGE (self));
}

static void
forget_drains (KerfHollowPage *self)
{
  g_array_set_size (self->drains, 0);
  self->hovered_drain = -1;
  gtk_widget_set_sensitive (self->clear_button, FALSE);
}

static void
clear_drains_cb (KerfHollowPage *self)
{
  forget_drains (self);
  kerf_offset_page_preview (KERF_OFFSET_PAGE (self));
}

static void
kerf_hollow_page_suit (KerfOffsetPage *page, const GPtrArray *targets, KerfChange what)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (page);

  forget_drains (self);
  kerf_discard_pointer (&self->hollowed, kerf_stage_unref);
  self->has_own_wall |= (what & KERF_CHANGE_APPLIED) != 0;
  if (what & KERF_CHANGE_PROJECT)
    {
      self->has_own_wall = self->has_own_diameter = FALSE;
      self->options.wall = 0;
    }
  if (targets->len == 0)
    return;

  g_autoptr (KerfStep) step = &kerf_step_hollow_new (targets)->step;
  KerfHollowOptions suited = ((const KerfStepHollow *) step)->options;

  if (self->options.wall == 0)
    self->options = suited;
  if (!self->has_own_wall)
    self->options.wall = suited.wall;
  if (!self->has_own_diameter)
    self->options.drain_diameter = kerf_hollow_default_drain_diameter (self->options.wall);
  show_options (self);
}

static KerfStep *
kerf_hollow_page_make_step (KerfOffsetPage *page, const GPtrArray *targets)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (page);
  KerfStepHollow *step = kerf_step_hollow_new (targets);

  step->options = self->options;
  g_array_append_vals (step->drains, self->drains->data, self->drains->len);
  if (self->hollowed != NULL)
    kerf_step_hollow_reuse (step, self->hollowed->report);
  else
    kerf_skin_bar_draft (self->skin_bar, targets, -self->options.wall);
  gtk_widget_set_sensitive (self->clear_button, self->drains->len > 0);
  gtk_widget_set_sensitive (self->results, FALSE);
  kerf_tool_queue_scene (kerf_offset_page_get_tool (page));
  return &step->step;
}

static void
kerf_hollow_page_load_step (KerfOffsetPage *page, const KerfStep *step)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (page);
  const KerfStepHollow *hollow = (const KerfStepHollow *) step;

  forget_drains (self);
  kerf_discard_pointer (&self->hollowed, kerf_stage_unref);
  g_array_append_vals (self->drains, hollow->drains->data, hollow->drains->len);
  self->options = hollow->options;
  self->has_own_wall = self->has_own_diameter = TRUE;
  show_options (self);
}

static void
show_report (KerfHollowPage *self, const KerfHollowReport *report)
{
  gtk_widget_set_sensitive (self->results, TRUE);
  gtk_widget_set_visible (GTK_WIDGET (self->slivers_row), report != NULL && report->n_slivers > 0);
  kerf_figure_row_set_value (self->cavities_row, KERF_QUANTITY_COUNT,
                             report != NULL ? (double) report->n_cavities : NAN);
  kerf_figure_row_set_value (self->volume_row, KERF_QUANTITY_VOLUME, report != NULL ? report->volume : NAN);
  kerf_figure_row_set_value (self->saved_row, KERF_QUANTITY_PERCENT,
                             report != NULL ? round (1000 * (1 - report->volume / report->volume_before)) / 10
                                            : NAN);
  if (report == NULL)
    return;

  g_autofree char *warning = kerf_hollow_report_dup_warning (report);

  kerf_figure_row_set_value (self->slivers_row, KERF_QUANTITY_COUNT, report->n_slivers);
  kerf_tool_set_problem (kerf_offset_page_get_tool (KERF_OFFSET_PAGE (self)), KERF_SEVERITY_WARNING, warning);
}

static KerfSkins *
skins_of (const KerfStage *stage)
{
  const KerfHollowReport *report = stage->report;
  KerfSkins *skins =
      kerf_skins_new (-((const KerfStepHollow *) stage->step)->options.wall, report->tolerance);

  for (guint i = 0; i < report->hollows->len; i++)
    {
      const KerfCavities *cavities = ((const KerfHollow *) report->hollows->pdata[i])->cavities;

      kerf_skins_add (skins, g_array_index (report->ids, KerfBodyId, i), cavities->solid, cavities->surface);
    }
  return skins;
}

static void
kerf_hollow_page_previewed (KerfOffsetPage *page, const KerfStage *stage)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (page);

  show_report (self, stage != NULL ? stage->report : NULL);
  if (self->hollowed == NULL)
    kerf_skin_bar_take_skins (self->skin_bar, stage != NULL ? skins_of (stage) : NULL);
  if (stage == NULL)
    return;
  kerf_discard_pointer (&self->hollowed, kerf_stage_unref);
  self->hollowed = kerf_stage_ref (stage);
}

static void
kerf_hollow_page_deactivate (KerfOffsetPage *page)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (page);

  kerf_discard_pointer (&self->hollowed, kerf_stage_unref);
  kerf_skin_bar_take_skins (self->skin_bar, NULL);
  self->is_over_part = FALSE;
  self->hovered_drain = -1;
}

static void
kerf_hollow_page_attach (KerfOffsetPage *page)
{
  kerf_skin_bar_attach (KERF_HOLLOW_PAGE (page)->skin_bar, kerf_offset_page_get_tool (page), TRUE);
}

static void
kerf_hollow_page_finalize (GObject *object)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (object);

  g_array_unref (self->drains);
  g_clear_pointer (&self->hollowed, kerf_stage_unref);
  G_OBJECT_CLASS (kerf_hollow_page_parent_class)->finalize (object);
}

static void
kerf_hollow_page_class_init (KerfHollowPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfOffsetPageClass *page_class = KERF_OFFSET_PAGE_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = kerf_hollow_page_finalize;
  page_class->step_kind = &kerf_step_hollow_kind;
  page_class->attach = kerf_hollow_page_attach;
  page_class->deactivate = kerf_hollow_page_deactivate;
  page_class->fill_scene = kerf_hollow_page_fill_scene;
  page_class->load_step = kerf_hollow_page_load_step;
  page_class->make_step = kerf_hollow_page_make_step;
  page_class->pointer = kerf_hollow_page_pointer;
  page_class->previewed = kerf_hollow_page_previewed;
  page_class->suit = kerf_hollow_page_suit;

  g_type_ensure (KERF_TYPE_SKIN_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-hollow-page.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, auto_switch);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, cavities_row);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, clear_button);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, diameter_row);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, results);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, saved_row);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, skin_bar);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, slivers_row);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, tolerance_row);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, volume_row);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, wall_row);
  gtk_widget_class_bind_template_callback (widget_class, auto_switched_cb);
  gtk_widget_class_bind_template_callback (widget_class, clear_drains_cb);
  gtk_widget_class_bind_template_callback (widget_class, edited_cb);
}

static void
kerf_hollow_page_init (KerfHollowPage *self)
{
  self->drains = g_array_new (FALSE, FALSE, sizeof (KerfDrain));
  self->hovered_drain = -1;
  gtk_widget_init_template (GTK_WIDGET (self));
}
