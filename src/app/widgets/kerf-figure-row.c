#include "widgets/kerf-figure-row.h"

#include "base/kerf-settings.h"

struct _KerfFigureRow
{
  AdwPreferencesRow parent_instance;
  GtkLabel *figure;
  KerfQuantity quantity;
  double value; /* NAN while the row shows plain text */
};

G_DEFINE_FINAL_TYPE (KerfFigureRow, kerf_figure_row, ADW_TYPE_PREFERENCES_ROW)

const char *
kerf_figure_row_get_text (KerfFigureRow *self)
{
  return gtk_label_get_text (self->figure);
}

void
kerf_figure_row_set_text (KerfFigureRow *self, const char *text)
{
  self->value = NAN;
  gtk_label_set_text (self->figure, text != NULL ? text : "—");
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  kerf_figure_row_get_text (self), -1);
}

void
kerf_figure_row_take_text (KerfFigureRow *self, char *text)
{
  kerf_figure_row_set_text (self, text);
  g_free (text);
}

void
kerf_figure_row_set_value (KerfFigureRow *self, KerfQuantity quantity, double value)
{
  kerf_figure_row_take_text (self, kerf_quantity_format (quantity, value));
  self->quantity = quantity;
  self->value = value;
}

static void
unit_changed_cb (KerfFigureRow *self)
{
  if (!isnan (self->value))
    kerf_figure_row_set_value (self, self->quantity, self->value);
}

static void
kerf_figure_row_class_init (KerfFigureRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-figure-row.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfFigureRow, figure);
}

static void
kerf_figure_row_init (KerfFigureRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  kerf_figure_row_set_text (self, NULL);
  g_signal_connect_object (kerf_settings_get (), "changed::length-unit", G_CALLBACK (unit_changed_cb), self,
                           G_CONNECT_SWAPPED);
}
