#include "window/kerf-units-prompt.h"

#include "base/kerf-quantity.h"
#include "base/kerf-units.h"
#include "widgets/kerf-banner.h"
#include "widgets/kerf-form.h"

struct _KerfUnitsPrompt
{
  AdwBin parent_instance;
  KerfSession *session;
  KerfProjectFile *file;
  GArray *questions;       /* the serials of import steps */
  KerfStepImport settings; /* what the form shows; it holds no objects */
  KerfForm *form;
  guint n_stages; /* of the document, when last seen */
  KerfBanner *question;
  GtkGrid *choices;
  GtkWidget *buttons[KERF_N_UNITS];
  GtkLabel *sizes[KERF_N_UNITS];
};

G_DEFINE_FINAL_TYPE (KerfUnitsPrompt, kerf_units_prompt, ADW_TYPE_BIN)

/* Of the step that the first question is about, or -1. */
static int
find_step (KerfUnitsPrompt *self)
{
  const KerfDocument *document = kerf_session_get_document (self->session);

  for (guint i = 0; i < kerf_document_get_n_stages (document); i++)
    if (kerf_document_get_serial (document, i) == g_array_index (self->questions, guint, 0)
        && kerf_document_get_step (document, i)->kind == &kerf_step_import_kind)
      return (int) i;
  return -1;
}

static const KerfStepImport *
get_import (KerfUnitsPrompt *self)
{
  return (const KerfStepImport *) kerf_document_get_step (kerf_session_get_document (self->session),
                                                          find_step (self));
}

static double
get_scale (const KerfStepImport *import, KerfUnit unit)
{
  return kerf_step_import_get_scale_for (import, kerf_unit_get_millimetres (unit));
}

static gboolean
has_doubtful_unit (const KerfStepImport *import)
{
  return import->scale == 1 && kerf_step_import_needs_unit (import);
}

static void
refresh (KerfUnitsPrompt *self)
{
  g_autofree char *text = NULL;
  const KerfStepImport *import;
  gboolean is_doubtful;
  KerfUnit guess;

  while (self->questions->len > 0 && find_step (self) < 0)
    g_array_remove_index (self->questions, 0);
  gtk_widget_set_visible (GTK_WIDGET (self), self->questions->len > 0);
  if (self->questions->len == 0)
    return;

  import = get_import (self);
  /* An answer copies the step, which an edit under way may be replacing. */
  gtk_widget_set_sensitive (GTK_WIDGET (self->choices), !kerf_session_is_changing (self->session));
  gtk_widget_set_sensitive (kerf_form_get_row (self->form, "as_is"),
                            !kerf_session_is_changing (self->session));
  if (!kerf_session_is_changing (self->session))
    self->settings.as_is = import->as_is;
  kerf_form_show (self->form, NULL);
  is_doubtful = has_doubtful_unit (import);
  guess = kerf_unit_guess (kerf_step_import_get_size (import, 1));
  /* Translators: %s is a file's name. */
  text = g_strdup_printf (is_doubtful
                              ? _ ("“%s” has an unlikely size in millimetres. In which unit was it drawn?")
                              : _ ("In which unit was “%s” drawn?"),
                          import->file_name);
  kerf_banner_show (self->question, KERF_SEVERITY_HINT, text);
  for (KerfUnit unit = 0; unit < KERF_N_UNITS; unit++)
    {
      double scale = get_scale (import, unit);
      g_autofree char *size = kerf_quantity_format_size (kerf_step_import_get_size (import, scale));

      gtk_label_set_text (self->sizes[unit], size);
      if (is_doubtful ? unit == guess : scale == import->scale)
        gtk_widget_add_css_class (self->buttons[unit], "suggested-action");
      else
        gtk_widget_remove_css_class (self->buttons[unit], "suggested-action");
    }
}

static void
dismiss_cb (KerfUnitsPrompt *self)
{
  g_array_remove_index (self->questions, 0);
  refresh (self);
}

static void
unit_clicked_cb (KerfUnitsPrompt *self, GtkWidget *button)
{
  const KerfStepImport *import = get_import (self);

  for (KerfUnit unit = 0; unit < KERF_N_UNITS; unit++)
    if (button == self->buttons[unit] && get_scale (import, unit) != import->scale)
      {
        g_autoptr (KerfStep) scaled = kerf_step_copy (&import->step);

        ((KerfStepImport *) scaled)->scale = get_scale (import, unit);
        kerf_session_replace_step (self->session, find_step (self), scaled);
      }
  dismiss_cb (self);
}

static void
edited_cb (gpointer panel, const KerfParam *param)
{
  KerfUnitsPrompt *self = panel;

  kerf_project_file_set_as_is (self->file, get_import (self), self->settings.as_is);
}

/* Settings that a person called up need no answer, so they go when the person turns to something else. */
static void
close_settings (KerfUnitsPrompt *self)
{
  if (self->questions->len > 0 && find_step (self) >= 0 && !has_doubtful_unit (get_import (self)))
    g_array_remove_index (self->questions, 0);
}

static void
session_changed_cb (KerfUnitsPrompt *self, KerfChange what)
{
  guint n_stages = kerf_document_get_n_stages (kerf_session_get_document (self->session));

  if (n_stages > self->n_stages)
    close_settings (self);
  self->n_stages = n_stages;
  if (what & KERF_CHANGE_PROJECT)
    g_array_set_size (self->questions, 0);
  refresh (self);
}

static gboolean
has_question (KerfUnitsPrompt *self, guint serial)
{
  for (guint i = 0; i < self->questions->len; i++)
    if (g_array_index (self->questions, guint, i) == serial)
      return TRUE;
  return FALSE;
}

void
kerf_units_prompt_ask (KerfUnitsPrompt *self, const KerfStepImport *import)
{
  const KerfDocument *document = kerf_session_get_document (self->session);

  close_settings (self);
  for (guint i = 0; i < kerf_document_get_n_stages (document); i++)
    {
      guint serial = kerf_document_get_serial (document, i);

      if (kerf_document_get_step (document, i) == &import->step && !has_question (self, serial))
        g_array_append_val (self->questions, serial);
    }
  refresh (self);
}

static void
kerf_units_prompt_finalize (GObject *object)
{
  g_array_unref (KERF_UNITS_PROMPT (object)->questions);
  G_OBJECT_CLASS (kerf_units_prompt_parent_class)->finalize (object);
}

static void
kerf_units_prompt_class_init (KerfUnitsPromptClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = kerf_units_prompt_finalize;
  g_type_ensure (KERF_TYPE_BANNER);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-units-prompt.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfUnitsPrompt, question);
  gtk_widget_class_bind_template_child (widget_class, KerfUnitsPrompt, choices);
  gtk_widget_class_bind_template_callback (widget_class, dismiss_cb);
}

static void
kerf_units_prompt_init (KerfUnitsPrompt *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->questions = g_array_new (FALSE, FALSE, sizeof (guint));
  self->form = kerf_form_new (self, NULL, kerf_step_import_kind.params, &self->settings, edited_cb);
  adw_action_row_set_subtitle (kerf_form_get_row (self->form, "as_is"),
                               _ (kerf_params_find (kerf_step_import_kind.params, "as_is")->help));
  for (KerfUnit unit = 0; unit < KERF_N_UNITS; unit++)
    {
      GtkWidget *lines = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

      self->sizes[unit] = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "css-classes",
                                        (const char *[]){ "caption", NULL }, NULL);
      gtk_box_append (GTK_BOX (lines), gtk_label_new (kerf_unit_get_title (unit)));
      gtk_box_append (GTK_BOX (lines), GTK_WIDGET (self->sizes[unit]));
      self->buttons[unit] = g_object_new (GTK_TYPE_BUTTON, "child", lines, NULL);
      gtk_accessible_update_property (GTK_ACCESSIBLE (self->buttons[unit]), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                      kerf_unit_get_title (unit), -1);
      gtk_accessible_update_relation (GTK_ACCESSIBLE (self->buttons[unit]),
                                      GTK_ACCESSIBLE_RELATION_DESCRIBED_BY, self->sizes[unit], NULL, -1);
      g_signal_connect_swapped (self->buttons[unit], "clicked", G_CALLBACK (unit_clicked_cb), self);
      gtk_grid_attach (self->choices, self->buttons[unit], (int) unit % 2, (int) unit / 2, 1, 1);
    }
}

GtkWidget *
kerf_units_prompt_new (KerfProjectFile *file)
{
  KerfUnitsPrompt *self = g_object_new (KERF_TYPE_UNITS_PROMPT, NULL);

  self->file = kerf_object_hold (self, g_object_ref (file));
  self->session = kerf_project_file_get_session (file);
  kerf_session_watch (self->session, KERF_CHANGE_BODIES | KERF_CHANGE_UNITS | KERF_CHANGE_PENDING,
                      G_CALLBACK (session_changed_cb), self);
  return GTK_WIDGET (self);
}
