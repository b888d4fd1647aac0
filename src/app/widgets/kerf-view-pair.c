#include "widgets/kerf-view-pair.h"

/* The background shows through as a dividing line. */
#define GAP 1

/* Narrower halves would crowd the toolbar and the axis gizmo. */
#define NARROWEST_HALF 440

struct _KerfViewPair
{
  GtkWidget parent_instance;
};

G_DEFINE_FINAL_TYPE (KerfViewPair, kerf_view_pair, GTK_TYPE_WIDGET)

static int
measure_minimum (GtkWidget *child, GtkOrientation orientation, int for_size)
{
  int minimum;

  gtk_widget_measure (child, orientation, for_size, &minimum, NULL, NULL, NULL);
  return minimum;
}

static void
kerf_view_pair_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                        int *natural, int *minimum_baseline, int *natural_baseline)
{
  *minimum = 0;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_should_layout (child))
      {
        int size = measure_minimum (child, orientation, -1);

        *minimum = orientation == GTK_ORIENTATION_HORIZONTAL ? MAX (*minimum, size) : *minimum + size + GAP;
      }
  *natural = *minimum;
}

static void
kerf_view_pair_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  GtkWidget *first = gtk_widget_get_first_child (widget), *second = gtk_widget_get_last_child (widget);
  int widest, divider;

  if (!gtk_widget_should_layout (first) || !gtk_widget_should_layout (second))
    {
      gtk_widget_allocate (gtk_widget_should_layout (first) ? first : second, width, height, -1, NULL);
      return;
    }
  widest = MAX (measure_minimum (first, GTK_ORIENTATION_HORIZONTAL, -1),
                measure_minimum (second, GTK_ORIENTATION_HORIZONTAL, -1));
  if (width > height && width / 2 - GAP >= MAX (widest, NARROWEST_HALF))
    {
      divider = width / 2;
      gtk_widget_size_allocate (first, &(GtkAllocation){ 0, 0, divider, height }, -1);
      gtk_widget_size_allocate (second, &(GtkAllocation){ divider + GAP, 0, width - divider - GAP, height },
                                -1);
      return;
    }
  divider = MIN (height / 2, height - GAP - measure_minimum (second, GTK_ORIENTATION_VERTICAL, -1));
  divider = MAX (divider, measure_minimum (first, GTK_ORIENTATION_VERTICAL, -1));
  gtk_widget_size_allocate (first, &(GtkAllocation){ 0, 0, width, divider }, -1);
  gtk_widget_size_allocate (second, &(GtkAllocation){ 0, divider + GAP, width, height - divider - GAP }, -1);
}

static void
kerf_view_pair_dispose (GObject *object)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (object))) != NULL;)
    gtk_widget_unparent (child);
  G_OBJECT_CLASS (kerf_view_pair_parent_class)->dispose (object);
}

static void
kerf_view_pair_class_init (KerfViewPairClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = kerf_view_pair_dispose;
  widget_class->measure = kerf_view_pair_measure;
  widget_class->size_allocate = kerf_view_pair_size_allocate;
  gtk_widget_class_set_css_name (widget_class, "viewpair");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
kerf_view_pair_init (KerfViewPair *self)
{
}
