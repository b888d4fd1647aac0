#include "sidebar/kerf-body-row.h"

#include "base/kerf-canvas.h"

#define SWATCH_SIZE 14
#define NAME_INDENT (SWATCH_SIZE + 9)

struct _KerfBodyRow
{
  GtkBox parent_instance;
  KerfSession *session;
  KerfFitChecker *fits;
  GtkListItem *item; /* owns the row */
  GtkLabel *name;
  GtkImage *status;
  GtkButton *eye;
  KerfColour colour;
};

G_DEFINE_FINAL_TYPE (KerfBodyRow, kerf_body_row, GTK_TYPE_BOX)

typedef struct
{
  const char *icon, *style, *meaning;
} Status;

const KerfBody *
kerf_body_row_get_body (KerfBodyRow *self)
{
  GPtrArray *bodies = kerf_session_get_bodies (self->session);
  guint position = self->item != NULL ? gtk_list_item_get_position (self->item) : GTK_INVALID_LIST_POSITION;

  return position < bodies->len ? bodies->pdata[position] : NULL;
}

static Status
choose_status (KerfBodyRow *self, const KerfBody *body)
{
  KerfFit fit;

  if (!kerf_mesh_is_closed (body->mesh))
    return (Status){ "dialog-error-symbolic", "error", _ ("Not a closed solid") };
  if (!kerf_fit_checker_lookup (self->fits, body, &fit))
    return (Status){ "content-loading-symbolic", "dim-label", _ ("Checking the fit…") };
  if (fit == KERF_FIT_NONE)
    return (Status){ "dialog-warning-symbolic", "warning", _ ("Too big for the machine") };
  if (fit == KERF_FIT_TURNED)
    return (Status){ "object-rotate-right-symbolic", "success", _ ("Fits the machine when turned") };
  return (Status){ "object-select-symbolic", "success", _ ("Fits the machine") };
}

/* Setting a tooltip asks the display where the pointer is, which is too slow for a whole list. */
static void
describe (gpointer widget, const char *text)
{
  g_object_set_data (widget, "tooltip", (gpointer) text);
  gtk_accessible_update_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
}

static void
refresh (KerfBodyRow *self)
{
  const KerfBody *body = kerf_body_row_get_body (self);
  gboolean is_visible;
  const char *eye_icon;
  Status status;

  if (body == NULL)
    return;
  if (!g_str_equal (body->name, gtk_label_get_text (self->name)))
    gtk_label_set_text (self->name, body->name);
  if (body->colour != self->colour)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  self->colour = body->colour;

  status = choose_status (self, body);
  if (g_strcmp0 (status.icon, gtk_image_get_icon_name (self->status)) != 0)
    {
      gtk_image_set_from_icon_name (self->status, status.icon);
      gtk_widget_set_css_classes (GTK_WIDGET (self->status), (const char *[]){ status.style, NULL });
      describe (self->status, status.meaning);
    }

  is_visible = kerf_session_is_visible (self->session, body->id);
  eye_icon = is_visible ? "view-reveal-symbolic" : "view-conceal-symbolic";
  if (g_strcmp0 (eye_icon, gtk_button_get_icon_name (self->eye)) != 0)
    {
      gtk_button_set_icon_name (self->eye, eye_icon);
      describe (self->eye, is_visible ? _ ("Hide the Part") : _ ("Show the Part"));
      gtk_widget_set_opacity (GTK_WIDGET (self->name), is_visible ? 1 : 0.5);
    }
}

static void
eye_clicked_cb (KerfBodyRow *self)
{
  const KerfBody *body = kerf_body_row_get_body (self);

  if (body != NULL)
    kerf_session_set_visible (self->session, &body->id, 1,
                              !kerf_session_is_visible (self->session, body->id));
}

static gboolean
tooltip_cb (GObject *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  gtk_tooltip_set_text (tooltip, g_object_get_data (widget, "tooltip"));
  return TRUE;
}

static gboolean
name_tooltip_cb (KerfBodyRow *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  gtk_tooltip_set_text (tooltip, gtk_label_get_text (self->name));
  return pango_layout_is_ellipsized (gtk_label_get_layout (self->name));
}

static void
kerf_body_row_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  GdkRGBA fill = kerf_colour_to_rgba (KERF_BODY_ROW (widget)->colour, 1);
  int x =
      gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL ? gtk_widget_get_width (widget) - SWATCH_SIZE : 0;
  int y = (gtk_widget_get_height (widget) - SWATCH_SIZE) / 2;

  kerf_snapshot_plate (snapshot, &GRAPHENE_RECT_INIT (x, y, SWATCH_SIZE, SWATCH_SIZE), 4, &fill);
  GTK_WIDGET_CLASS (kerf_body_row_parent_class)->snapshot (widget, snapshot);
}

static void
kerf_body_row_finalize (GObject *object)
{
  KerfBodyRow *self = KERF_BODY_ROW (object);

  g_clear_weak_pointer (&self->item);
  g_object_unref (self->fits);
  g_object_unref (self->session);
  G_OBJECT_CLASS (kerf_body_row_parent_class)->finalize (object);
}

static void
kerf_body_row_class_init (KerfBodyRowClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = kerf_body_row_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = kerf_body_row_snapshot;
}

/* No template: a long list builds two hundred rows within one frame. */
static void
kerf_body_row_init (KerfBodyRow *self)
{
  self->name = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                             PANGO_ELLIPSIZE_MIDDLE, "margin-start", NAME_INDENT, "has-tooltip", TRUE, NULL);
  self->status = g_object_new (GTK_TYPE_IMAGE, "has-tooltip", TRUE, NULL);
  self->eye = g_object_new (GTK_TYPE_BUTTON, "has-frame", FALSE, "has-tooltip", TRUE, "focusable", FALSE,
                            "valign", GTK_ALIGN_CENTER, NULL);
  g_signal_connect_swapped (self->name, "query-tooltip", G_CALLBACK (name_tooltip_cb), self);
  g_signal_connect (self->status, "query-tooltip", G_CALLBACK (tooltip_cb), NULL);
  g_signal_connect (self->eye, "query-tooltip", G_CALLBACK (tooltip_cb), NULL);
  g_signal_connect_swapped (self->eye, "clicked", G_CALLBACK (eye_clicked_cb), self);
  gtk_box_set_spacing (GTK_BOX (self), 6);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->name));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->status));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->eye));
}

GtkWidget *
kerf_body_row_new (KerfSession *session, KerfFitChecker *fits, GtkListItem *item)
{
  KerfBodyRow *self = g_object_new (KERF_TYPE_BODY_ROW, NULL);

  self->session = g_object_ref (session);
  self->fits = g_object_ref (fits);
  g_set_weak_pointer (&self->item, item);
  kerf_session_watch (session, KERF_CHANGE_BODIES | KERF_CHANGE_VISIBILITY | KERF_CHANGE_MACHINE,
                      G_CALLBACK (refresh), self);
  kerf_connect (fits, "changed", refresh, self);
  kerf_connect (item, "notify::position", refresh, self);
  return GTK_WIDGET (self);
}
