#include "widgets/kerf-legend.h"

#define N_STOPS 16

struct _KerfLegend
{
  GtkBox parent_instance;
  GtkDrawingArea *strip;
  GtkLabel *low, *middle, *high;
  KerfScale scale;
};

G_DEFINE_FINAL_TYPE (KerfLegend, kerf_legend, GTK_TYPE_BOX)

static void
draw_strip (GtkDrawingArea *strip, cairo_t *cairo, int width, int height, gpointer data)
{
  const KerfLegend *self = data;
  cairo_pattern_t *gradient = cairo_pattern_create_linear (0, 0, width, 0);

  for (int i = 0; i <= N_STOPS; i++)
    {
      KerfColour colour = kerf_scale_colour (self->scale, (double) i / N_STOPS);

      cairo_pattern_add_color_stop_rgb (gradient, (double) i / N_STOPS, kerf_colour_channel (colour, 0),
                                        kerf_colour_channel (colour, 1), kerf_colour_channel (colour, 2));
    }
  cairo_set_source (cairo, gradient);
  cairo_set_line_width (cairo, height);
  cairo_set_line_cap (cairo, CAIRO_LINE_CAP_ROUND);
  cairo_move_to (cairo, height / 2.0, height / 2.0);
  cairo_line_to (cairo, width - height / 2.0, height / 2.0);
  cairo_stroke (cairo);
  cairo_pattern_destroy (gradient);
}

void
kerf_legend_set (KerfLegend *self, KerfScale scale, const char *low, const char *middle, const char *high)
{
  self->scale = scale;
  gtk_label_set_text (self->low, low);
  gtk_label_set_text (self->middle, middle);
  gtk_label_set_text (self->high, high);
  gtk_widget_queue_draw (GTK_WIDGET (self->strip));
}

static void
kerf_legend_class_init (KerfLegendClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-legend.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfLegend, strip);
  gtk_widget_class_bind_template_child (widget_class, KerfLegend, low);
  gtk_widget_class_bind_template_child (widget_class, KerfLegend, middle);
  gtk_widget_class_bind_template_child (widget_class, KerfLegend, high);
}

static void
kerf_legend_init (KerfLegend *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (self->strip, draw_strip, self, NULL);
}
