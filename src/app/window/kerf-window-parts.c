#include "arrange/kerf-step-edit.h"
#include "arrange/kerf-step-transform.h"
#include "base/kerf-canvas.h"
#include "base/kerf-confirm.h"
#include "tools/solid/kerf-combine-tool.h"
#include "window/kerf-window-private.h"

#define N_OFFERED_COLOURS 8

/* Takes @step and aims it at the targets, or puts it in place of the step at @index if that is not -1. */
static void
take_step (KerfWindow *self, KerfStep *step, int index)
{
  const KerfDocument *document = kerf_session_get_document (self->session);
  g_autoptr (GPtrArray) targets = kerf_session_dup_targets (self->session);
  g_autoptr (KerfStep) owned = step;

  if (index >= 0 && index < (int) kerf_document_count_editable (document))
    {
      const GArray *ids = kerf_document_get_step (document, index)->targets;

      g_array_append_vals (owned->targets, ids->data, ids->len);
      kerf_session_replace_step (self->session, index, owned);
    }
  else if (targets->len > 0)
    {
      kerf_step_set_targets (owned, targets);
      kerf_session_append_step (self->session, owned);
    }
}

static int
get_step_index (gpointer dialog)
{
  return GPOINTER_TO_INT (g_object_get_data (dialog, "step"));
}

static void
rename_response_cb (KerfWindow *self, const char *response, AdwMessageDialog *dialog)
{
  g_autofree char *name =
      g_strdup (gtk_editable_get_text (GTK_EDITABLE (adw_message_dialog_get_extra_child (dialog))));

  take_step (self, kerf_step_edit_new (KERF_EDIT_RENAME, g_strstrip (name), 0), get_step_index (dialog));
}

static void
name_changed_cb (AdwMessageDialog *dialog, GtkEditable *entry)
{
  g_autofree char *name = g_strdup (gtk_editable_get_text (entry));

  adw_message_dialog_set_response_enabled (dialog, "rename", *g_strstrip (name) != '\0');
}

static void
ask_for_name (KerfWindow *self, const char *name, int index)
{
  AdwMessageDialog *dialog =
      kerf_question_new (GTK_WIDGET (self), _ ("Rename the Part"), "", NULL, NULL, "rename", _ ("_Rename"));
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "text", name, "activates-default", TRUE, NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Name"), -1);
  adw_message_dialog_set_extra_child (dialog, entry);
  g_object_set_data (G_OBJECT (dialog), "step", GINT_TO_POINTER (index));
  kerf_connect (entry, "changed", name_changed_cb, dialog);
  kerf_connect (dialog, "response::rename", rename_response_cb, self);
  gtk_window_present (GTK_WINDOW (dialog));
  gtk_widget_grab_focus (entry);
}

static void
rename_cb (KerfWindow *self)
{
  g_autoptr (GPtrArray) bodies = kerf_session_dup_selected (self->session);

  ask_for_name (self, ((const KerfBody *) bodies->pdata[0])->name, -1);
}

static void
colour_response_cb (KerfWindow *self, int response, GtkColorChooser *dialog)
{
  GdkRGBA rgba;
  guint colour;

  gtk_color_chooser_get_rgba (dialog, &rgba);
  colour = lroundf (255 * rgba.red) << 16 | lroundf (255 * rgba.green) << 8 | lroundf (255 * rgba.blue);
  if (response == GTK_RESPONSE_OK)
    take_step (self, kerf_step_edit_new (KERF_EDIT_RECOLOUR, NULL, colour), get_step_index (dialog));
  gtk_window_destroy (GTK_WINDOW (dialog));
}

static void
ask_for_colour (KerfWindow *self, KerfColour colour, int index)
{
  GtkWidget *dialog = gtk_color_chooser_dialog_new (_ ("Colour of the Part"), GTK_WINDOW (self));
  GdkRGBA present = kerf_colour_to_rgba (colour, 1), palette[N_OFFERED_COLOURS];

  for (guint i = 0; i < N_OFFERED_COLOURS; i++)
    palette[i] = kerf_colour_to_rgba (kerf_palette_colour (i), 1);
  g_object_set (dialog, "modal", TRUE, "destroy-with-parent", TRUE, "use-alpha", FALSE, NULL);
  gtk_color_chooser_add_palette (GTK_COLOR_CHOOSER (dialog), GTK_ORIENTATION_HORIZONTAL, N_OFFERED_COLOURS,
                                 N_OFFERED_COLOURS, palette);
  gtk_color_chooser_set_rgba (GTK_COLOR_CHOOSER (dialog), &present);
  g_object_set_data (G_OBJECT (dialog), "step", GINT_TO_POINTER (index));
  kerf_connect (dialog, "response", colour_response_cb, self);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
recolour_cb (KerfWindow *self)
{
  g_autoptr (GPtrArray) bodies = kerf_session_dup_selected (self->session);

  ask_for_colour (self, ((const KerfBody *) bodies->pdata[0])->colour, -1);
}

static void
nozzle_cb (KerfWindow *self, GVariant *nozzle, GSimpleAction *action)
{
  g_autoptr (GVariant) present = g_action_get_state (G_ACTION (action));

  if (!g_variant_equal (present, nozzle))
    take_step (self, kerf_step_edit_new (KERF_EDIT_NOZZLE, NULL, g_variant_get_int32 (nozzle)), -1);
}

static void
duplicate_cb (KerfWindow *self)
{
  take_step (self, kerf_step_edit_new (KERF_EDIT_DUPLICATE, NULL, 0), -1);
}

static void
delete_cb (KerfWindow *self)
{
  take_step (self, kerf_step_edit_new (KERF_EDIT_DELETE, NULL, 0), -1);
  /* A key that repeats must not delete them twice. */
  kerf_session_select (self->session, NULL, 0);
}

static void
centre_cb (KerfWindow *self)
{
  take_step (
      self,
      kerf_step_transform_new (KERF_TRANSFORM_CENTRE, kerf_session_get_machine (self->session)->build_volume),
      -1);
}

static void
combine_cb (KerfWindow *self, GVariant *unused, GAction *action)
{
  const char *name = g_action_get_name (action);
  KerfTool *tool = kerf_window_find_tool (self, "combine");

  kerf_workbench_end_probe (self->workbench);
  kerf_window_show_tool (self, tool);
  kerf_combine_tool_set_operation (KERF_COMBINE_TOOL (tool),
                                   g_str_equal (name, "unite")      ? KERF_OPERATION_UNION
                                   : g_str_equal (name, "subtract") ? KERF_OPERATION_SUBTRACT
                                                                    : KERF_OPERATION_INTERSECT);
}

/* Right after Apply, asking for the same panel again starts its next preview. */
static void
show_step_tool (KerfWindow *self, const char *name)
{
  KerfTool *tool = kerf_window_find_tool (self, name);

  kerf_workbench_end_probe (self->workbench);
  if (tool == self->tool)
    kerf_step_tool_preview (KERF_STEP_TOOL (tool));
  kerf_window_show_tool (self, tool);
}

static void
add_shape_cb (KerfWindow *self)
{
  show_step_tool (self, "shape");
}

static void
separate_cb (KerfWindow *self)
{
  show_step_tool (self, "separate");
}

static void
select_all_cb (KerfWindow *self)
{
  KerfSession *session = self->session;
  g_autoptr (GArray) ids = kerf_bodies_dup_ids (kerf_session_get_bodies (session));

  kerf_session_select (session, (const KerfBodyId *) ids->data, ids->len);
}

static void
set_visible (KerfSession *session, const GPtrArray *bodies, gboolean visible)
{
  g_autoptr (GArray) ids = kerf_bodies_dup_ids (bodies);

  kerf_session_set_visible (session, (const KerfBodyId *) ids->data, ids->len, visible);
}

static void
toggle_visible_cb (KerfWindow *self)
{
  KerfSession *session = self->session;
  g_autoptr (GPtrArray) bodies = kerf_session_dup_selected (session);

  set_visible (session, bodies,
               !kerf_session_is_visible (session, ((const KerfBody *) bodies->pdata[0])->id));
}

static void
show_all_cb (KerfWindow *self)
{
  set_visible (self->session, kerf_session_get_bodies (self->session), TRUE);
}

static void
edit_in_tool (KerfWindow *self, KerfTool *tool, const KerfStep *step, int index)
{
  kerf_window_show_tool (self, tool);
  kerf_session_set_editing (self->session, index);
  kerf_session_select (self->session, (const KerfBodyId *) step->targets->data, step->targets->len);
  KERF_TOOL_GET_CLASS (tool)->load_step (tool, step);
}

static void
edit_step_cb (KerfWindow *self, GVariant *parameter)
{
  const KerfDocument *document = kerf_session_get_document (self->session);
  guint index = g_variant_get_uint32 (parameter);
  const KerfStep *step =
      index < kerf_document_count_editable (document) ? kerf_document_get_step (document, index) : NULL;
  const KerfStepEdit *edit =
      step != NULL && step->kind == &kerf_step_edit_kind ? (const KerfStepEdit *) step : NULL;
  KerfTool *tool = step != NULL ? kerf_window_find_tool_for_step (self, step) : NULL;

  if (step == NULL || (int) index == kerf_session_get_editing (self->session))
    return;
  kerf_session_set_editing (self->session, -1);
  if (tool != NULL)
    edit_in_tool (self, tool, step, (int) index);
  else if (step->kind == &kerf_step_import_kind)
    {
      kerf_units_prompt_ask (self->units_prompt, (const KerfStepImport *) step);
      kerf_window_clear_message (self);
      kerf_window_show_import_notes (self, (const KerfStepImport *) step);
    }
  else if (edit != NULL && edit->action == KERF_EDIT_RENAME)
    ask_for_name (self, edit->name, (int) index);
  else if (edit != NULL && edit->action == KERF_EDIT_RECOLOUR)
    ask_for_colour (self, edit->number, (int) index);
  else
    kerf_session_notice (self->session, _ ("This step has no settings, but you can remove it"));
}

static void
remove_step_cb (KerfWindow *self, GVariant *parameter)
{
  KerfSession *session = self->session;

  if (g_variant_get_uint32 (parameter) < kerf_document_get_n_steps (kerf_session_get_document (session)))
    kerf_session_replace_step (session, g_variant_get_uint32 (parameter), NULL);
}

void
kerf_window_init_parts (KerfWindow *self)
{
  static const KerfWindowAction actions[] = {
    { "rename", G_CALLBACK (rename_cb) },
    { "recolour", G_CALLBACK (recolour_cb) },
    { "nozzle", G_CALLBACK (nozzle_cb), "i", "-1" },
    { "duplicate", G_CALLBACK (duplicate_cb) },
    { "delete", G_CALLBACK (delete_cb) },
    { "centre", G_CALLBACK (centre_cb) },
    { "unite", G_CALLBACK (combine_cb) },
    { "subtract", G_CALLBACK (combine_cb) },
    { "intersect", G_CALLBACK (combine_cb) },
    { "add-shape", G_CALLBACK (add_shape_cb) },
    { "separate", G_CALLBACK (separate_cb) },
    { "select-all", G_CALLBACK (select_all_cb) },
    { "toggle-visible", G_CALLBACK (toggle_visible_cb) },
    { "show-all", G_CALLBACK (show_all_cb) },
    { "edit-step", G_CALLBACK (edit_step_cb), "u" },
    { "remove-step", G_CALLBACK (remove_step_cb), "u" },
    { NULL },
  };

  kerf_window_add_actions (self, actions);
}
