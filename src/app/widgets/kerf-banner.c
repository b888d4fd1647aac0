#include "widgets/kerf-banner.h"

#include <glib/gi18n-lib.h>

/* More paragraphs than these would crowd out the rest of the window. */
#define MOST_PARAGRAPHS 2

struct _KerfBanner
{
  GtkBox parent_instance;
  GtkImage *icon;
  GtkLabel *heading, *label, *full_label;
  GtkMenuButton *more_button;
  char *text;
  KerfSeverity severity;
};

enum
{
  PROP_TEXT = 1,
  PROP_SEVERITY
};

G_DEFINE_ENUM_TYPE (KerfSeverity, kerf_severity, G_DEFINE_ENUM_VALUE (KERF_SEVERITY_HINT, "hint"),
                    G_DEFINE_ENUM_VALUE (KERF_SEVERITY_WARNING, "warning"),
                    G_DEFINE_ENUM_VALUE (KERF_SEVERITY_ERROR, "error"))

G_DEFINE_FINAL_TYPE (KerfBanner, kerf_banner, GTK_TYPE_BOX)

static void
set_severity (KerfBanner *self, KerfSeverity severity)
{
  static const char *const styles[] = { "is-hint", "is-warning", "is-error" };
  static const char *const icons[] = { "dialog-information-symbolic", "dialog-warning-symbolic",
                                       "dialog-error-symbolic" };

  gtk_widget_remove_css_class (GTK_WIDGET (self), styles[self->severity]);
  gtk_widget_add_css_class (GTK_WIDGET (self), styles[severity]);
  gtk_image_set_from_icon_name (self->icon, icons[severity]);
  self->severity = severity;
}

static void
set_text (KerfBanner *self, const char *text)
{
  /* Messages quote file names, which may be any bytes. */
  char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);
  g_auto (GStrv) paragraphs = g_strsplit (valid, "\n", 0);
  guint count = g_strv_length (paragraphs), n_more = count > MOST_PARAGRAPHS ? count - 1 : 0;
  g_autofree char *spaced = g_strjoinv ("\n\n", paragraphs);
  /* Translators: a button under the first of several messages. */
  g_autofree char *more = g_strdup_printf (ngettext ("Show %u More", "Show %u More", n_more), n_more);

  g_free (self->text);
  self->text = valid;
  gtk_label_set_text (self->label, n_more > 0 ? paragraphs[0] : valid);
  gtk_label_set_text (self->full_label, n_more > 0 ? spaced : "");
  gtk_menu_button_set_label (self->more_button, more);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->more_button), GTK_ACCESSIBLE_PROPERTY_LABEL, more,
                                  -1);
  if (n_more == 0)
    gtk_menu_button_popdown (self->more_button);
  gtk_widget_set_visible (GTK_WIDGET (self->more_button), n_more > 0);
  gtk_widget_set_visible (GTK_WIDGET (self), *valid != '\0');
}

void
kerf_banner_set_heading (KerfBanner *self, const char *heading)
{
  gtk_label_set_text (self->heading, heading);
  gtk_widget_set_visible (GTK_WIDGET (self->heading), heading != NULL);
}

void
kerf_banner_show (KerfBanner *self, KerfSeverity severity, const char *text)
{
  set_severity (self, severity);
  set_text (self, text);
}

static void
kerf_banner_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  KerfBanner *self = KERF_BANNER (object);

  if (id == PROP_TEXT)
    g_value_set_string (value, self->text);
  else
    g_value_set_enum (value, (int) self->severity);
}

static void
kerf_banner_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_TEXT)
    set_text (KERF_BANNER (object), g_value_get_string (value));
  else
    set_severity (KERF_BANNER (object), g_value_get_enum (value));
}

static void
kerf_banner_finalize (GObject *object)
{
  g_free (KERF_BANNER (object)->text);
  G_OBJECT_CLASS (kerf_banner_parent_class)->finalize (object);
}

static void
kerf_banner_class_init (KerfBannerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;

  object_class->finalize = kerf_banner_finalize;
  object_class->get_property = kerf_banner_get_property;
  object_class->set_property = kerf_banner_set_property;
  g_object_class_install_property (object_class, PROP_TEXT,
                                   g_param_spec_string ("text", NULL, NULL, "", flags));
  g_object_class_install_property (
      object_class, PROP_SEVERITY,
      g_param_spec_enum ("severity", NULL, NULL, KERF_TYPE_SEVERITY, KERF_SEVERITY_HINT, flags));
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-banner.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfBanner, icon);
  gtk_widget_class_bind_template_child (widget_class, KerfBanner, heading);
  gtk_widget_class_bind_template_child (widget_class, KerfBanner, label);
  gtk_widget_class_bind_template_child (widget_class, KerfBanner, more_button);
  gtk_widget_class_bind_template_child (widget_class, KerfBanner, full_label);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
}

static void
kerf_banner_init (KerfBanner *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  kerf_banner_show (self, KERF_SEVERITY_HINT, NULL);
}
