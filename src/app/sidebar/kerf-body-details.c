#include "sidebar/kerf-body-details.h"

#include "widgets/kerf-banner.h"
#include "widgets/kerf-figure-row.h"

struct _KerfBodyDetails
{
  AdwBin parent_instance;
  KerfSession *session;
  KerfFitChecker *fits;
  GtkLabel *heading;
  KerfFigureRow *size, *volume, *triangles, *fit, *material, *build;
  GtkWidget *nozzle_row, *repairs;
  KerfBanner *repair_report;
};

G_DEFINE_FINAL_TYPE (KerfBodyDetails, kerf_body_details, ADW_TYPE_BIN)

static char *
describe_fit (KerfBodyDetails *self, const GPtrArray *bodies)
{
  guint counts[KERF_FIT_AS_IT_LIES + 1] = { 0 };
  KerfFit fit;

  for (guint i = 0; i < bodies->len; i++)
    {
      if (!kerf_fit_checker_lookup (self->fits, bodies->pdata[i], &fit))
        return g_strdup (_ ("Checking…"));
      counts[fit]++;
    }
  if (counts[KERF_FIT_NONE] == 0)
    return g_strdup (counts[KERF_FIT_TURNED] > 0 ? _ ("Yes, when turned") : _ ("Yes"));
  if (bodies->len == 1)
    return g_strdup (_ ("No, too big"));
  /* Translators: answers whether the parts fit the machine. */
  return g_strdup_printf (ngettext ("%u is too big", "%u are too big", counts[KERF_FIT_NONE]),
                          counts[KERF_FIT_NONE]);
}

/* A long note shows only its first sentence. So what remains comes first, and then what changed the solid. */
static int
rank_flaw (KerfFlaw flaw)
{
  return flaw >= KERF_FLAW_SHARED_EDGE ? 0 : flaw >= KERF_FLAW_CROSSING ? 1 : 2;
}

static void
show_repairs (KerfBodyDetails *self, const GPtrArray *bodies)
{
  KerfRepairReport total = { 0 };
  g_autoptr (GString) text = g_string_new (NULL);
  gboolean is_open = FALSE;

  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      is_open |= !kerf_mesh_is_closed (body->mesh);
      for (guint flaw = 0; body->repairs != NULL && flaw < KERF_N_FLAWS; flaw++)
        total.counts[flaw] += body->repairs->counts[flaw];
    }
  for (int rank = 0; rank <= rank_flaw (KERF_FLAW_CRACK); rank++)
    for (guint flaw = 0; flaw < KERF_N_FLAWS; flaw++)
      if (total.counts[flaw] > 0 && rank_flaw (flaw) == rank)
        {
          g_autofree char *sentence = kerf_flaw_describe (flaw, total.counts[flaw]);

          g_string_append_printf (text, text->len > 0 ? "\n%s" : "%s", sentence);
        }
  kerf_banner_show (self->repair_report, is_open ? KERF_SEVERITY_WARNING : KERF_SEVERITY_HINT, text->str);
  gtk_widget_set_visible (self->repairs, text->len > 0);
}

static void
show_optional (KerfFigureRow *row, const char *text)
{
  kerf_figure_row_set_text (row, text);
  gtk_widget_set_visible (GTK_WIDGET (row), text != NULL);
}

static void
show_heading (KerfBodyDetails *self, const GPtrArray *bodies)
{
  g_autofree char *count =
      g_strdup_printf (kerf_session_count_selected (self->session) > 0
                           ? ngettext ("%u selected part", "%u selected parts", bodies->len)
                           : ngettext ("%u part in all", "%u parts in all", bodies->len),
                       bodies->len);

  gtk_label_set_text (self->heading, bodies->len == 1 ? ((const KerfBody *) bodies->pdata[0])->name : count);
}

static void
refresh (KerfBodyDetails *self)
{
  gboolean has_selection = kerf_session_count_selected (self->session) > 0;
  g_autoptr (GPtrArray) bodies = has_selection ? kerf_session_dup_selected (self->session)
                                               : g_ptr_array_ref (kerf_session_get_bodies (self->session));
  const KerfBody *only = bodies->len == 1 ? bodies->pdata[0] : NULL;
  g_autofree char *build = bodies->len == 1 && only->build > 0 ? g_strdup_printf ("%u", only->build) : NULL;
  double volume = 0, n_triangles = 0;
  gboolean uses_nozzles = kerf_session_get_machine (self->session)->nozzle_offset > 0;

  gtk_widget_set_visible (GTK_WIDGET (self), bodies->len > 0);
  if (bodies->len == 0)
    return;
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      volume += kerf_mesh_is_closed (body->mesh) ? body->measures.volume : NAN;
      n_triangles += body->mesh->n_triangles;
      uses_nozzles |= body->nozzle > 0;
    }

  show_heading (self, bodies);
  kerf_figure_row_take_text (self->size,
                             kerf_quantity_format_size (kerf_box_size (kerf_bodies_get_box (bodies))));
  kerf_figure_row_take_text (self->volume, isnan (volume)
                                               ? g_strdup (_ ("Not closed"))
                                               : kerf_quantity_format (KERF_QUANTITY_VOLUME, volume));
  kerf_figure_row_set_value (self->triangles, KERF_QUANTITY_COUNT, n_triangles);
  kerf_figure_row_take_text (self->fit, describe_fit (self, bodies));
  show_optional (self->material, bodies->len == 1 ? only->material : NULL);
  show_optional (self->build, build);
  gtk_widget_set_visible (self->nozzle_row, has_selection && uses_nozzles);
  show_repairs (self, bodies);
}

static void
kerf_body_details_class_init (KerfBodyDetailsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (KERF_TYPE_BANNER);
  g_type_ensure (KERF_TYPE_FIGURE_ROW);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-body-details.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, heading);
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, size);
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, volume);
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, triangles);
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, fit);
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, material);
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, build);
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, nozzle_row);
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, repairs);
  gtk_widget_class_bind_template_child (widget_class, KerfBodyDetails, repair_report);
}

static void
kerf_body_details_init (KerfBodyDetails *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
kerf_body_details_new (KerfSession *session, KerfFitChecker *fits)
{
  KerfBodyDetails *self = g_object_new (KERF_TYPE_BODY_DETAILS, NULL);

  self->session = kerf_object_hold (self, g_object_ref (session));
  self->fits = kerf_object_hold (self, g_object_ref (fits));
  kerf_session_watch (session,
                      KERF_CHANGE_BODIES | KERF_CHANGE_SELECTION | KERF_CHANGE_MACHINE | KERF_CHANGE_UNITS,
                      G_CALLBACK (refresh), self);
  kerf_connect (fits, "changed", refresh, self);
  refresh (self);
  return GTK_WIDGET (self);
}
