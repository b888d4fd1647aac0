#include "tools/orient/kerf-pose-list.h"

#include "tools/orient/kerf-pose-text.h"

#define N_SUMMARY_COLUMNS 2

/* Row 0 is the present pose, and the ranked ones follow. */
#define N_ROWS (1 + KERF_N_CHOICES)

typedef struct
{
  GtkListBoxRow *row;
  GtkLabel *figures[N_SUMMARY_COLUMNS];
  GtkWidget *warning;
} Row;

typedef struct
{
  GtkWidget *title;
  GtkLabel *present, *chosen;
} Comparison;

struct _KerfPoseList
{
  GtkBox parent_instance;

  GtkListBox *list;
  GtkGrid *table;
  GtkLabel *first_heading, *second_heading;
  GtkSizeGroup *first_column, *second_column;
  Row rows[N_ROWS];
  Comparison comparisons[KERF_N_MEASURES];

  const KerfPoseRanking *ranking;
};

static guint picked_signal;

G_DEFINE_FINAL_TYPE (KerfPoseList, kerf_pose_list, GTK_TYPE_BOX)

static const KerfPose *
get_pose (KerfPoseList *self, guint row)
{
  if (row == 0)
    return self->ranking->has_present ? &self->ranking->present : NULL;
  return row <= self->ranking->n_ranked ? &self->ranking->ranked[row - 1] : NULL;
}

static double
find_largest (KerfPoseList *self, KerfMeasure measure)
{
  const KerfPoseRanking *ranking = self->ranking;
  double largest =
      ranking->has_chosen ? kerf_pose_get_measure (&ranking->chosen, measure, &ranking->scoring) : 0;

  for (guint row = 0; row < N_ROWS; row++)
    if (get_pose (self, row) != NULL)
      largest = fmax (largest, kerf_pose_get_measure (get_pose (self, row), measure, &ranking->scoring));
  return largest;
}

static void
show_figure (KerfPoseList *self, GtkLabel *label, const KerfPose *pose, KerfMeasure measure)
{
  g_autofree char *text = pose != NULL ? kerf_pose_text_measure (pose, measure, &self->ranking->scoring,
                                                                 find_largest (self, measure))
                                       : NULL;

  gtk_label_set_text (label, text != NULL ? text : "–");
}

/* The two measures that count most explain the ranking. */
static void
choose_summary (const KerfScoring *scoring, KerfMeasure out_measures[N_SUMMARY_COLUMNS])
{
  KerfScoring rest = *scoring;

  for (int column = 0; column < N_SUMMARY_COLUMNS; column++)
    {
      KerfMeasure most = column == 0 ? KERF_MEASURE_OVERHANG : KERF_MEASURE_BASE;

      for (int measure = 0; measure < KERF_N_WEIGHTS; measure++)
        if (rest.fractions[measure] > rest.fractions[most])
          most = measure;
      rest.fractions[most] = -1;
      out_measures[column] = most;
    }
}

static void
show_row (KerfPoseList *self, guint index, const KerfMeasure *measures)
{
  const Row *row = &self->rows[index];
  const KerfPose *pose = get_pose (self, index);
  g_autofree char *figures =
      pose != NULL ? kerf_pose_text_figures (pose, &self->ranking->scoring, &self->ranking->map) : NULL;

  /* The rows keep their space during a search, so that nothing below them jumps. */
  gtk_widget_set_visible (GTK_WIDGET (row->row), pose != NULL || self->ranking->n_ranked == 0);
  gtk_widget_set_sensitive (GTK_WIDGET (row->row), pose != NULL);
  gtk_widget_set_tooltip_text (GTK_WIDGET (row->row), figures);
  gtk_accessible_update_property (GTK_ACCESSIBLE (row->row), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  figures != NULL ? figures : "", -1);
  gtk_widget_set_opacity (row->warning, pose != NULL && (!pose->fits || !kerf_pose_stands (pose)));
  for (int column = 0; column < N_SUMMARY_COLUMNS; column++)
    show_figure (self, row->figures[column], pose, measures[column]);
}

static void
show_comparison (KerfPoseList *self, KerfMeasure measure)
{
  const Comparison *comparison = &self->comparisons[measure];
  gboolean counts = measure != KERF_MEASURE_INTERFERENCE || self->ranking->scoring.fractions[measure] > 0;

  gtk_widget_set_visible (comparison->title, counts);
  gtk_widget_set_visible (GTK_WIDGET (comparison->present), counts);
  gtk_widget_set_visible (GTK_WIDGET (comparison->chosen), counts);
  show_figure (self, comparison->present, get_pose (self, 0), measure);
  show_figure (self, comparison->chosen, self->ranking->has_chosen ? &self->ranking->chosen : NULL, measure);
}

void
kerf_pose_list_show (KerfPoseList *self, const KerfPoseRanking *ranking)
{
  GtkListBoxRow *selected = gtk_list_box_get_selected_row (self->list), *wanted = NULL;
  KerfMeasure measures[N_SUMMARY_COLUMNS];

  self->ranking = ranking;
  choose_summary (&ranking->scoring, measures);
  gtk_label_set_text (self->first_heading, kerf_measure_get_title (measures[0]));
  gtk_label_set_text (self->second_heading, kerf_measure_get_title (measures[1]));
  for (guint i = 0; i < N_ROWS; i++)
    {
      const KerfPose *pose = get_pose (self, i);

      show_row (self, i, measures);
      if (pose != NULL && ranking->has_chosen && kerf_poses_are_same (pose, &ranking->chosen))
        wanted = wanted != NULL && wanted == selected ? wanted : self->rows[i].row;
    }
  gtk_list_box_select_row (self->list, wanted);
  for (int measure = 0; measure < KERF_N_MEASURES; measure++)
    show_comparison (self, measure);
}

/* Showing the chosen pose selects its row too, which is no pick. */
static void
row_selected_cb (KerfPoseList *self, GtkListBoxRow *row)
{
  const KerfPose *pose = row != NULL ? get_pose (self, gtk_list_box_row_get_index (row)) : NULL;

  if (pose != NULL && !(self->ranking->has_chosen && kerf_poses_are_same (pose, &self->ranking->chosen)))
    g_signal_emit (self, picked_signal, 0, pose);
}

static GtkWidget *
new_title (const char *text, const char *css_class)
{
  return g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                       "css-classes", (const char *[]){ css_class, NULL }, NULL);
}

/* Where space is short the titles give way, never the figures. */
static GtkLabel *
new_figure (void)
{
  return g_object_new (GTK_TYPE_LABEL, "xalign", 1.0, "css-classes", (const char *[]){ "numeric", NULL },
                       NULL);
}

static void
add_row (KerfPoseList *self, guint index)
{
  Row *row = &self->rows[index];
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *start = g_object_new (GTK_TYPE_BOX, "spacing", 6, "hexpand", TRUE, NULL);
  g_autofree char *name = index == 0 ? g_strdup (_ ("Now")) : g_strdup_printf (_ ("Pose %u"), index);

  row->warning = g_object_new (GTK_TYPE_IMAGE, "icon-name", "dialog-warning-symbolic", "accessible-role",
                               GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  gtk_widget_add_css_class (row->warning, "warning");
  gtk_box_append (GTK_BOX (start), new_title (name, index == 1 ? "heading" : "body"));
  gtk_box_append (GTK_BOX (start), row->warning);
  gtk_box_append (GTK_BOX (box), start);
  for (int column = 0; column < N_SUMMARY_COLUMNS; column++)
    {
      row->figures[column] = new_figure ();
      gtk_box_append (GTK_BOX (box), GTK_WIDGET (row->figures[column]));
      gtk_size_group_add_widget (column == 0 ? self->first_column : self->second_column,
                                 GTK_WIDGET (row->figures[column]));
    }
  row->row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (row->row), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  gtk_list_box_append (self->list, GTK_WIDGET (row->row));
}

static void
add_comparison (KerfPoseList *self, KerfMeasure measure)
{
  Comparison *comparison = &self->comparisons[measure];

  comparison->title = new_title (kerf_measure_get_title (measure), "dim-label");
  comparison->present = new_figure ();
  comparison->chosen = new_figure ();
  gtk_grid_attach (self->table, comparison->title, 0, (int) measure + 1, 1, 1);
  gtk_grid_attach (self->table, GTK_WIDGET (comparison->present), 1, (int) measure + 1, 1, 1);
  gtk_grid_attach (self->table, GTK_WIDGET (comparison->chosen), 2, (int) measure + 1, 1, 1);
}

static void
kerf_pose_list_class_init (KerfPoseListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  picked_signal = g_signal_new ("picked", KERF_TYPE_POSE_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-pose-list.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfPoseList, first_heading);
  gtk_widget_class_bind_template_child (widget_class, KerfPoseList, first_column);
  gtk_widget_class_bind_template_child (widget_class, KerfPoseList, second_column);
  gtk_widget_class_bind_template_child (widget_class, KerfPoseList, list);
  gtk_widget_class_bind_template_child (widget_class, KerfPoseList, second_heading);
  gtk_widget_class_bind_template_child (widget_class, KerfPoseList, table);
  gtk_widget_class_bind_template_callback (widget_class, row_selected_cb);
}

static void
kerf_pose_list_init (KerfPoseList *self)
{
  static const KerfPoseRanking nothing;

  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; i < N_ROWS; i++)
    add_row (self, i);
  for (int measure = 0; measure < KERF_N_MEASURES; measure++)
    add_comparison (self, measure);
  kerf_pose_list_show (self, &nothing);
}
