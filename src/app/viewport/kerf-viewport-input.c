/* Passes the events of mouse, touchpad and touchscreen on to a navigator. */
#include "viewport/kerf-viewport-parts.h"

static GdkModifierType
get_modifiers (gpointer controller)
{
  return gtk_event_controller_get_current_event_state (controller);
}

static void
drag_begin_cb (GtkGestureSingle *drag, double x, double y, KerfNavigator *navigator)
{
  /* A finger has no button. */
  guint button = MAX (gtk_gesture_single_get_current_button (drag), GDK_BUTTON_PRIMARY);

  gtk_widget_grab_focus (
      gtk_widget_get_parent (gtk_event_controller_get_widget (GTK_EVENT_CONTROLLER (drag))));
  kerf_navigator_press (navigator, button, kerf_vec2 (x, y), get_modifiers (drag));
}

static void
drag_update_cb (GtkGesture *drag, double offset_x, double offset_y, KerfNavigator *navigator)
{
  kerf_navigator_drag (navigator, kerf_vec2 (offset_x, offset_y), get_modifiers (drag));
}

static void
drag_end_cb (GtkGesture *drag, double offset_x, double offset_y, KerfNavigator *navigator)
{
  kerf_navigator_release (navigator, get_modifiers (drag));
}

static void
drag_cancel_cb (GtkGesture *drag, GdkEventSequence *sequence, KerfNavigator *navigator)
{
  kerf_navigator_cancel_drag (navigator, get_modifiers (drag));
}

static void
motion_cb (GtkEventController *motion, double x, double y, KerfNavigator *navigator)
{
  kerf_navigator_hover (navigator, KERF_POINTER_HOVER, kerf_vec2 (x, y), get_modifiers (motion));
}

static void
leave_cb (GtkEventController *motion, KerfNavigator *navigator)
{
  kerf_navigator_hover (navigator, KERF_POINTER_LEAVE, navigator->pointer, get_modifiers (motion));
}

static gboolean
scroll_cb (GtkEventControllerScroll *scroll, double dx, double dy, KerfNavigator *navigator)
{
  gboolean is_wheel = gtk_event_controller_scroll_get_unit (scroll) == GDK_SCROLL_UNIT_WHEEL;

  kerf_navigator_scroll (navigator, is_wheel ? dy : dy / KERF_PIXELS_PER_NOTCH);
  return GDK_EVENT_STOP;
}

static void
pinch_begin_cb (GtkGesture *pinch, GdkEventSequence *sequence, KerfNavigator *navigator)
{
  kerf_navigator_cancel_drag (navigator, get_modifiers (pinch));
  navigator->pinch_scale = 1;
  gtk_gesture_get_bounding_box_center (pinch, &navigator->drag.last.x, &navigator->drag.last.y);
}

static void
pinch_cb (GtkGesture *pinch, double scale, KerfNavigator *navigator)
{
  KerfVec2 centre;

  if (scale > 0 && gtk_gesture_get_bounding_box_center (pinch, &centre.x, &centre.y))
    kerf_navigator_pinch (navigator, scale, centre);
}

void
kerf_add_pointer_controllers (GtkWidget *area, KerfNavigator *navigator)
{
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkGesture *pinch = gtk_gesture_zoom_new ();
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  g_signal_connect (drag, "drag-begin", G_CALLBACK (drag_begin_cb), navigator);
  g_signal_connect (drag, "drag-update", G_CALLBACK (drag_update_cb), navigator);
  g_signal_connect (drag, "drag-end", G_CALLBACK (drag_end_cb), navigator);
  g_signal_connect (drag, "cancel", G_CALLBACK (drag_cancel_cb), navigator);
  g_signal_connect (pinch, "begin", G_CALLBACK (pinch_begin_cb), navigator);
  g_signal_connect (pinch, "scale-changed", G_CALLBACK (pinch_cb), navigator);
  g_signal_connect (motion, "enter", G_CALLBACK (motion_cb), navigator);
  g_signal_connect (motion, "motion", G_CALLBACK (motion_cb), navigator);
  g_signal_connect (motion, "leave", G_CALLBACK (leave_cb), navigator);
  g_signal_connect (scroll, "scroll", G_CALLBACK (scroll_cb), navigator);

  gtk_widget_add_controller (area, GTK_EVENT_CONTROLLER (drag));
  gtk_widget_add_controller (area, GTK_EVENT_CONTROLLER (pinch));
  gtk_widget_add_controller (area, motion);
  gtk_widget_add_controller (area, scroll);
}
