#include "kerf-number-row.h"

#include "base/error.h"
#include "kerf-settings.h"

struct _KerfNumberRow
{
  AdwActionRow parent_instance;
  GtkSpinButton *spin;
  GtkAdjustment *adjustment;
  KerfQuantity quantity;
  int digits;
  gboolean is_setting;
};

enum
{
  PROP_QUANTITY = 1,
  PROP_VALUE,
  PROP_MINIMUM,
  PROP_MAXIMUM,
  PROP_STEP,
  PROP_DIGITS,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];
static guint edited_signal;

G_DEFINE_FINAL_TYPE (KerfNumberRow, kerf_number_row, ADW_TYPE_ACTION_ROW)

static char *
format_value (KerfNumberRow *self)
{
  return kerf_quantity_format_exact (self->quantity, kerf_number_row_get_value (self),
                                     self->quantity == KERF_QUANTITY_COUNT ? 0 : self->digits);
}

static gboolean
show_value (KerfNumberRow *self)
{
  g_autofree char *text = format_value (self);

  if (!g_str_equal (text, gtk_editable_get_text (GTK_EDITABLE (self->spin))))
    gtk_editable_set_text (GTK_EDITABLE (self->spin), text);
  return TRUE;
}

static int
input_cb (KerfNumberRow *self, double *out_value)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self->spin));
  g_autofree char *shown = format_value (self);

  /* Text that was only looked at must not round the value, and nonsense must not clear it. */
  if (g_str_equal (text, shown) || !kerf_quantity_parse (self->quantity, text, out_value))
    *out_value = kerf_number_row_get_value (self);
  else if (self->quantity == KERF_QUANTITY_COUNT)
    *out_value = round (*out_value);
  return TRUE;
}

static void
value_changed_cb (KerfNumberRow *self)
{
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_VALUE]);
  if (!self->is_setting)
    g_signal_emit (self, edited_signal, 0);
}

static void
title_changed_cb (KerfNumberRow *self)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->spin), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  adw_preferences_row_get_title (ADW_PREFERENCES_ROW (self)), -1);
}

/* Scrolling a panel must not change the values that pass under the pointer. */
static void
ignore_wheel (GtkWidget *spin)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (spin);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
        gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_NONE);
    }
}

double
kerf_number_row_get_value (KerfNumberRow *self)
{
  return gtk_adjustment_get_value (self->adjustment);
}

void
kerf_number_row_set_value (KerfNumberRow *self, double value)
{
  self->is_setting = TRUE;
  gtk_adjustment_set_value (self->adjustment, value);
  self->is_setting = FALSE;
}

void
kerf_number_row_set_range (KerfNumberRow *self, double minimum, double maximum)
{
  self->is_setting = TRUE;
  gtk_spin_button_set_range (self->spin, minimum, maximum);
  self->is_setting = FALSE;
}

void
kerf_number_row_mark_automatic (KerfNumberRow *self, gboolean automatic)
{
  adw_action_row_set_subtitle (ADW_ACTION_ROW (self), automatic ? _ ("Automatic") : "");
}

void
kerf_number_row_show_fitted (KerfNumberRow *self, double wanted, double fitted)
{
  kerf_number_row_mark_automatic (self, wanted == 0);
  if (wanted != 0 || fitted != 0)
    kerf_number_row_set_value (self, wanted != 0 ? wanted : fitted);
}

void
kerf_number_row_commit (KerfNumberRow *self)
{
  gtk_spin_button_update (self->spin);
}

static void
kerf_number_row_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  KerfNumberRow *self = KERF_NUMBER_ROW (object);

  switch (id)
    {
    case PROP_QUANTITY:
      g_value_set_enum (value, (int) self->quantity);
      break;
    case PROP_VALUE:
      g_value_set_double (value, kerf_number_row_get_value (self));
      break;
    case PROP_MINIMUM:
      g_value_set_double (value, gtk_adjustment_get_lower (self->adjustment));
      break;
    case PROP_MAXIMUM:
      g_value_set_double (value, gtk_adjustment_get_upper (self->adjustment));
      break;
    case PROP_STEP:
      g_value_set_double (value, gtk_adjustment_get_step_increment (self->adjustment));
      break;
    case PROP_DIGITS:
      g_value_set_int (value, self->digits);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
kerf_number_row_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  KerfNumberRow *self = KERF_NUMBER_ROW (object);

  switch (id)
    {
    case PROP_QUANTITY:
      self->quantity = g_value_get_enum (value);
      break;
    case PROP_VALUE:
      kerf_number_row_set_value (self, g_value_get_double (value));
      break;
    case PROP_MINIMUM:
      kerf_number_row_set_range (self, g_value_get_double (value),
                                 gtk_adjustment_get_upper (self->adjustment));
      break;
    case PROP_MAXIMUM:
      kerf_number_row_set_range (self, gtk_adjustment_get_lower (self->adjustment),
                                 g_value_get_double (value));
      break;
    case PROP_STEP:
      gtk_spin_button_set_increments (self->spin, g_value_get_double (value),
                                      10 * g_value_get_double (value));
      break;
    case PROP_DIGITS:
      self->digits = g_value_get_int (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
  show_value (self);
}

static GParamSpec *
new_number_property (const char *name, double usual, GParamFlags flags)
{
  return g_param_spec_double (name, NULL, NULL, -G_MAXDOUBLE, G_MAXDOUBLE, usual, flags);
}

static void
kerf_number_row_class_init (KerfNumberRowClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;

  object_class->get_property = kerf_number_row_get_property;
  object_class->set_property = kerf_number_row_set_property;
  properties[PROP_QUANTITY] =
      g_param_spec_enum ("quantity", NULL, NULL, KERF_TYPE_QUANTITY, KERF_QUANTITY_LENGTH, flags);
  properties[PROP_VALUE] = new_number_property ("value", 0, flags | G_PARAM_EXPLICIT_NOTIFY);
  properties[PROP_MINIMUM] = new_number_property ("minimum", -1e6, flags);
  properties[PROP_MAXIMUM] = new_number_property ("maximum", 1e6, flags);
  properties[PROP_STEP] = new_number_property ("step", 1, flags);
  properties[PROP_DIGITS] = g_param_spec_int ("digits", NULL, NULL, 0, 8, 2, flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);
  edited_signal =
      g_signal_new ("edited", KERF_TYPE_NUMBER_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-number-row.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfNumberRow, spin);
  gtk_widget_class_bind_template_child (widget_class, KerfNumberRow, adjustment);
  gtk_widget_class_bind_template_callback (widget_class, input_cb);
  gtk_widget_class_bind_template_callback (widget_class, show_value);
  gtk_widget_class_bind_template_callback (widget_class, title_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, value_changed_cb);
}

static void
kerf_number_row_init (KerfNumberRow *self)
{
  self->quantity = KERF_QUANTITY_LENGTH;
  self->digits = 2;
  gtk_widget_init_template (GTK_WIDGET (self));
  ignore_wheel (GTK_WIDGET (self->spin));
  show_value (self);
  g_signal_connect_object (kerf_settings_get (), "changed::length-unit", G_CALLBACK (show_value), self,
                           G_CONNECT_SWAPPED);
}
