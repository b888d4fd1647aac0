#include "window/kerf-status-bar.h"

#include <glib/gi18n-lib.h>

/* Work that ends sooner never shows, so quick previews do not flicker. */
#define UPDATE_MILLISECONDS 200

struct _KerfStatusBar
{
  GtkBox parent_instance;
  KerfWorker *worker;
  GtkLabel *text, *activity;
  GtkProgressBar *progress;
  GtkWidget *work_box;
  guint timer;
};

G_DEFINE_FINAL_TYPE (KerfStatusBar, kerf_status_bar, GTK_TYPE_BOX)

static gboolean
timer_cb (gpointer data)
{
  KerfStatusBar *self = data;
  const char *title = kerf_worker_get_title (self->worker);

  gtk_label_set_text (self->activity, title != NULL ? title : _ ("Working…"));
  gtk_progress_bar_set_fraction (self->progress, kerf_worker_get_progress (self->worker));
  gtk_widget_show (self->work_box);
  return G_SOURCE_CONTINUE;
}

static void
busy_changed_cb (KerfStatusBar *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  if (kerf_worker_get_busy (self->worker))
    self->timer = g_timeout_add (UPDATE_MILLISECONDS, timer_cb, self);
  else
    gtk_widget_hide (self->work_box);
}

void
kerf_status_bar_watch (KerfStatusBar *self, KerfWorker *worker)
{
  self->worker = g_object_ref (worker);
  g_signal_connect_object (worker, "notify::busy", G_CALLBACK (busy_changed_cb), self, G_CONNECT_SWAPPED);
}

void
kerf_status_bar_set_text (KerfStatusBar *self, const char *text)
{
  gtk_label_set_text (self->text, text);
}

static void
kerf_status_bar_dispose (GObject *object)
{
  KerfStatusBar *self = KERF_STATUS_BAR (object);

  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_object (&self->worker);
  G_OBJECT_CLASS (kerf_status_bar_parent_class)->dispose (object);
}

static void
kerf_status_bar_class_init (KerfStatusBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = kerf_status_bar_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-status-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfStatusBar, text);
  gtk_widget_class_bind_template_child (widget_class, KerfStatusBar, activity);
  gtk_widget_class_bind_template_child (widget_class, KerfStatusBar, progress);
  gtk_widget_class_bind_template_child (widget_class, KerfStatusBar, work_box);
}

static void
kerf_status_bar_init (KerfStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
