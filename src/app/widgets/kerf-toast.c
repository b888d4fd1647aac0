#include "widgets/kerf-toast.h"

#define SHOWN_MILLISECONDS 3000

struct _KerfToast
{
  AdwBin parent_instance;
  GtkLabel *label;
  guint timer;
};

G_DEFINE_FINAL_TYPE (KerfToast, kerf_toast, ADW_TYPE_BIN)

static gboolean
expire_cb (gpointer data)
{
  KerfToast *self = data;

  self->timer = 0;
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
  return G_SOURCE_REMOVE;
}

void
kerf_toast_show (KerfToast *self, const char *text)
{
  gtk_label_set_text (self->label, text);
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  g_clear_handle_id (&self->timer, g_source_remove);
  self->timer = g_timeout_add (SHOWN_MILLISECONDS, expire_cb, self);
}

static void
kerf_toast_dispose (GObject *object)
{
  g_clear_handle_id (&KERF_TOAST (object)->timer, g_source_remove);
  G_OBJECT_CLASS (kerf_toast_parent_class)->dispose (object);
}

static void
kerf_toast_class_init (KerfToastClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = kerf_toast_dispose;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_ALERT);
}

static void
kerf_toast_init (KerfToast *self)
{
  self->label = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "justify",
                              GTK_JUSTIFY_CENTER, NULL);
  g_object_set (self, "child", self->label, "visible", FALSE, "can-target", FALSE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "toast");
  gtk_accessible_update_relation (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_RELATION_LABELLED_BY, self->label,
                                  NULL, -1);
}
