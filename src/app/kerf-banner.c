#include "kerf-banner.h"

struct _KerfBanner
{
  GtkBox parent_instance;
  GtkImage *icon;
  GtkLabel *heading, *label;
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
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);

  gtk_label_set_text (self->label, valid);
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
    g_value_set_string (value, gtk_label_get_text (self->label));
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
kerf_banner_class_init (KerfBannerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;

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
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
}

static void
kerf_banner_init (KerfBanner *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  kerf_banner_show (self, KERF_SEVERITY_HINT, NULL);
}
