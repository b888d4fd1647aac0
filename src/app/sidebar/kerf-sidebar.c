#include "sidebar/kerf-sidebar.h"

#include "history/kerf-step-kinds.h"
#include "sidebar/kerf-body-details.h"
#include "sidebar/kerf-body-model.h"
#include "sidebar/kerf-body-row.h"
#include "sidebar/kerf-machine-picker.h"
#include "sidebar/kerf-step-list.h"

struct _KerfSidebar
{
  GtkBox parent_instance;
  KerfSession *session;
  KerfFitChecker *fits;
  GtkListView *bodies;
  AdwClamp *details;
  GtkListBox *steps;
  GtkPopover *context_menu;
  GMenu *step_menu;
};

G_DEFINE_FINAL_TYPE (KerfSidebar, kerf_sidebar, GTK_TYPE_BOX)

static void
setup_item_cb (KerfSidebar *self, GtkListItem *item)
{
  gtk_list_item_set_child (item, kerf_body_row_new (self->session, self->fits, item));
}

static void
body_activated_cb (KerfSidebar *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "win.zoom-to-selection", NULL);
}

static void
context_pressed_cb (KerfSidebar *self, int n_presses, double x, double y)
{
  GtkWidget *picked = gtk_widget_pick (GTK_WIDGET (self->bodies), x, y, GTK_PICK_DEFAULT);
  GtkWidget *row = picked != NULL ? gtk_widget_get_ancestor (picked, KERF_TYPE_BODY_ROW) : NULL;
  const KerfBody *body = row != NULL ? kerf_body_row_get_body (KERF_BODY_ROW (row)) : NULL;

  if (body != NULL && !kerf_session_is_selected (self->session, body->id))
    kerf_session_select (self->session, &body->id, 1);
  gtk_widget_translate_coordinates (GTK_WIDGET (self->bodies), GTK_WIDGET (self), x, y, &x, &y);
  gtk_popover_set_pointing_to (self->context_menu, &(GdkRectangle){ (int) x, (int) y, 1, 1 });
  gtk_popover_popup (self->context_menu);
}

/* Brings a part that was clicked in the 3D view into sight. */
static void
session_changed_cb (KerfSidebar *self, KerfChange what)
{
  GPtrArray *bodies = kerf_session_get_bodies (self->session);

  if (!(what & KERF_CHANGE_SELECTION) || kerf_session_count_selected (self->session) != 1)
    return;
  for (guint i = 0; i < bodies->len; i++)
    if (kerf_session_is_selected (self->session, ((const KerfBody *) bodies->pdata[i])->id))
      gtk_widget_activate_action (GTK_WIDGET (self->bodies), "list.scroll-to-item", "u", i);
}

static void
kerf_sidebar_class_init (KerfSidebarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-sidebar.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfSidebar, bodies);
  gtk_widget_class_bind_template_child (widget_class, KerfSidebar, details);
  gtk_widget_class_bind_template_child (widget_class, KerfSidebar, steps);
  gtk_widget_class_bind_template_child (widget_class, KerfSidebar, context_menu);
  gtk_widget_class_bind_template_child (widget_class, KerfSidebar, step_menu);
  gtk_widget_class_bind_template_callback (widget_class, setup_item_cb);
  gtk_widget_class_bind_template_callback (widget_class, body_activated_cb);
  gtk_widget_class_bind_template_callback (widget_class, context_pressed_cb);
}

static void
kerf_sidebar_init (KerfSidebar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (const KerfStepKind *const *kind = kerf_step_kinds; *kind != NULL; kind++)
    if ((*kind)->title != NULL)
      {
        g_autofree char *action = g_strconcat ("win.tool::", (*kind)->name, NULL);

        g_menu_append (self->step_menu, _ ((*kind)->title), action);
      }
}

GtkWidget *
kerf_sidebar_new (KerfSession *session)
{
  KerfSidebar *self = g_object_new (KERF_TYPE_SIDEBAR, NULL);
  g_autoptr (KerfBodyModel) model = NULL;

  /* Handlers run in the order of connection, and the others read what the checker knows. */
  self->fits = kerf_object_hold (self, kerf_fit_checker_new (session));
  self->session = kerf_object_hold (self, g_object_ref (session));
  model = kerf_body_model_new (session);
  gtk_list_view_set_model (self->bodies, GTK_SELECTION_MODEL (model));
  adw_clamp_set_child (self->details, kerf_body_details_new (session, self->fits));
  kerf_step_list_bind (self->steps, session);
  gtk_box_append (GTK_BOX (self), kerf_machine_picker_new (session));
  kerf_connect (session, "changed", session_changed_cb, self);
  return GTK_WIDGET (self);
}
