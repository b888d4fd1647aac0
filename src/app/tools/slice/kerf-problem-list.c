#include "tools/slice/kerf-problem-list.h"

/* The buttons reach the rest. */
#define MAX_ROWS 40

struct _KerfProblemList
{
  AdwPreferencesGroup parent_instance;
  GtkListBox *list;
  GtkLabel *more_label;
  KerfLayerSource *source;
};

G_DEFINE_FINAL_TYPE (KerfProblemList, kerf_problem_list, ADW_TYPE_PREFERENCES_GROUP)

static GtkWidget *
new_row (KerfMarkedRange range)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
  GtkWidget *icon = gtk_image_new_from_icon_name (
      range.mark == KERF_MARK_UNITED ? "dialog-information-symbolic" : "dialog-warning-symbolic");
  g_autofree char *layers = kerf_marked_range_describe (range);
  /* Translators: a problem such as "Gap bridged", and a layer's number or a range such as "7–12". */
  g_autofree char *name = g_strdup_printf (_ ("%s: %s"), _ (kerf_marks[range.mark].title), layers);

  gtk_widget_add_css_class (icon, range.mark == KERF_MARK_UNITED    ? "accent"
                                  : range.mark == KERF_MARK_BRIDGED ? "warning"
                                                                    : "error");
  gtk_box_append (GTK_BOX (box), icon);
  gtk_box_append (GTK_BOX (box),
                  g_object_new (GTK_TYPE_LABEL, "label", _ (kerf_marks[range.mark].title), "xalign", 0.0,
                                "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
  gtk_box_append (GTK_BOX (box), g_object_new (GTK_TYPE_LABEL, "label", layers, "css-classes",
                                               (const char *[]){ "numeric", "dim-label", NULL }, NULL));
  gtk_widget_add_css_class (row, "figure");
  gtk_accessible_update_property (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  return row;
}

void
kerf_problem_list_show (KerfProblemList *self, KerfLayerSource *source)
{
  const KerfStack *stack = source->stack;
  guint count = stack != NULL ? stack->marked.count : 0, n_unlisted = count - MIN (count, MAX_ROWS);
  g_autofree char *more = g_strdup_printf (
      ngettext ("The arrows lead to %u more problem.", "The arrows lead to %u more problems.", n_unlisted),
      n_unlisted);

  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (self->list, 0));)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));
  self->source = source;
  for (guint i = 0; i < count - n_unlisted; i++)
    gtk_list_box_append (self->list, new_row (stack->marked.items[i]));
  gtk_label_set_text (self->more_label, more);
  gtk_widget_set_visible (GTK_WIDGET (self->more_label), n_unlisted > 0);
  gtk_widget_set_visible (GTK_WIDGET (self), count > 0);
}

static void
row_activated_cb (KerfProblemList *self, GtkListBoxRow *row)
{
  kerf_layer_source_go_to (self->source,
                           self->source->stack->marked.items[gtk_list_box_row_get_index (row)].first, FALSE);
}

static void
kerf_problem_list_class_init (KerfProblemListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-problem-list.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfProblemList, list);
  gtk_widget_class_bind_template_child (widget_class, KerfProblemList, more_label);
  gtk_widget_class_bind_template_callback (widget_class, row_activated_cb);
}

static void
kerf_problem_list_init (KerfProblemList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
