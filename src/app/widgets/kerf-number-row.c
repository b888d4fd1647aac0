#include "widgets/kerf-number-row.h"

#include "base/kerf-settings.h"

#include <glib/gi18n-lib.h>

/* Milliseconds without a key, after which what was typed takes effect. */
#define TYPING_PAUSE 400

struct _KerfNumberRow
{
  AdwActionRow parent_instance;
  GtkSpinButton *spin;
  GtkAdjustment *adjustment;
  KerfQuantity quantity;
  int digits;
  double known_value; /* the last that was set or reported as an edit */
  gboolean is_showing;
  gboolean is_typing; /* from the first key until Enter, or until the focus leaves */
  guint pause_source;
};

enum
{
  PROP_QUANTITY = 1,
  PROP_MINIMUM,
  PROP_MAXIMUM,
  PROP_STEP,
  PROP_DIGITS,
  N_PROPS
};

static guint edited_signal;

G_DEFINE_FINAL_TYPE (KerfNumberRow, kerf_number_row, ADW_TYPE_ACTION_ROW)

static char *
format (KerfNumberRow *self, double value)
{
  return kerf_quantity_format_exact (self->quantity, value,
                                     self->quantity == KERF_QUANTITY_COUNT ? 0 : self->digits);
}

static const char *
get_text (KerfNumberRow *self)
{
  return gtk_editable_get_text (GTK_EDITABLE (self->spin));
}

static gboolean
read_text (KerfNumberRow *self, double *out_value)
{
  if (!kerf_quantity_parse (self->quantity, get_text (self), out_value))
    return FALSE;
  if (self->quantity == KERF_QUANTITY_COUNT)
    *out_value = round (*out_value);
  return TRUE;
}

static void
end_typing (KerfNumberRow *self)
{
  self->is_typing = FALSE;
  g_clear_handle_id (&self->pause_source, g_source_remove);
}

static gboolean
show_value (KerfNumberRow *self)
{
  g_autofree char *text = format (self, kerf_number_row_get_value (self));
  double typed;
  g_autofree char *typed_text = self->is_typing && read_text (self, &typed) ? format (self, typed) : NULL;

  /* More digits may be coming. */
  if (g_strcmp0 (text, typed_text) == 0)
    return TRUE;
  end_typing (self);
  self->is_showing = TRUE;
  if (!g_str_equal (text, get_text (self)))
    gtk_editable_set_text (GTK_EDITABLE (self->spin), text);
  self->is_showing = FALSE;
  return TRUE;
}

static int
input_cb (KerfNumberRow *self, double *out_value)
{
  g_autofree char *shown = format (self, kerf_number_row_get_value (self));

  end_typing (self);
  /* Text that was only looked at must not round the value, and nonsense must not clear it. */
  if (g_str_equal (get_text (self), shown) || !read_text (self, out_value))
    *out_value = kerf_number_row_get_value (self);
  return TRUE;
}

/* A number out of range may be the start of one within it, so it is not clamped yet. */
static gboolean
paused_cb (gpointer data)
{
  KerfNumberRow *self = data;
  double value;

  self->pause_source = 0;
  if (read_text (self, &value) && value >= gtk_adjustment_get_lower (self->adjustment)
      && value <= gtk_adjustment_get_upper (self->adjustment))
    gtk_adjustment_set_value (self->adjustment, value);
  return G_SOURCE_REMOVE;
}

static void
text_changed_cb (KerfNumberRow *self)
{
  if (self->is_showing)
    return;
  end_typing (self);
  self->is_typing = TRUE;
  self->pause_source = g_timeout_add (TYPING_PAUSE, paused_cb, self);
}

/* Setters note their value first, so only a person's change differs from it. A flag would not do: when a
 * handler of "edited" sets this row, the adjustment signals that only afterwards. */
static void
value_changed_cb (KerfNumberRow *self)
{
  if (kerf_number_row_get_value (self) == self->known_value)
    return;
  self->known_value = kerf_number_row_get_value (self);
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
  self->known_value = MAX (MIN (value, gtk_adjustment_get_upper (self->adjustment)),
                           gtk_adjustment_get_lower (self->adjustment));
  gtk_adjustment_set_value (self->adjustment, self->known_value);
}

void
kerf_number_row_set_range (KerfNumberRow *self, double minimum, double maximum)
{
  self->known_value = MAX (MIN (kerf_number_row_get_value (self), maximum), minimum);
  gtk_spin_button_set_range (self->spin, minimum, maximum);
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
kerf_number_row_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  KerfNumberRow *self = KERF_NUMBER_ROW (object);

  switch (id)
    {
    case PROP_QUANTITY:
      self->quantity = g_value_get_enum (value);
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

static gboolean
kerf_number_row_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (KERF_NUMBER_ROW (widget)->spin));
}

static void
kerf_number_row_dispose (GObject *object)
{
  G_OBJECT_CLASS (kerf_number_row_parent_class)->dispose (object);
  end_typing (KERF_NUMBER_ROW (object));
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
  GParamSpec *properties[N_PROPS] = { NULL };
  const GParamFlags flags = G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS;

  object_class->dispose = kerf_number_row_dispose;
  object_class->set_property = kerf_number_row_set_property;
  widget_class->grab_focus = kerf_number_row_grab_focus;
  properties[PROP_QUANTITY] =
      g_param_spec_enum ("quantity", NULL, NULL, KERF_TYPE_QUANTITY, KERF_QUANTITY_LENGTH, flags);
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
  gtk_widget_class_bind_template_callback (widget_class, text_changed_cb);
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
