#include "tools/offset/kerf-section-bar.h"

#include "base/kerf-quantity.h"
#include "offset/kerf-step-hollow.h"
#include "offset/kerf-step-offset.h"
#include "widgets/kerf-legend.h"

#define OUTER_OPACITY 0.42
#define DRAFT_OPACITY 0.25
#define GHOST_OPACITY 0.12

/* Of the box's diagonal: the inner solid's section stands this far before the outer one's, to show on it. */
#define SECTION_LEAD 5e-4

typedef struct
{
  KerfBodyId id;
  KerfMesh *part;
  KerfMesh *mesh;        /* NULL until a draft or the real offset is there */
  KerfDeviationMap *map; /* NULL unless asked for */
} Surface;

typedef struct
{
  GHashTable *by_id; /* of Surface */
  KerfStage *stage;  /* NULL for drafts */
  double distance, tolerance;
  gboolean has_maps;
} Surfaces;

struct _KerfSectionBar
{
  GtkBox parent_instance;
  GtkDropDown *axis_choice;
  GtkWidget *slider;
  GtkAdjustment *position;
  GtkCheckButton *deviation_check;
  KerfLegend *legend;

  KerfTool *tool;
  Surfaces *surfaces;
  double facing; /* 1 or -1: the side of the section, along its axis, that is cut away */
};

G_DEFINE_FINAL_TYPE (KerfSectionBar, kerf_section_bar, GTK_TYPE_BOX)

static void
surface_free (gpointer data)
{
  g_autofree Surface *surface = data;

  kerf_mesh_unref (surface->part);
  g_clear_pointer (&surface->mesh, kerf_mesh_unref);
  g_clear_pointer (&surface->map, kerf_deviation_map_free);
}

static void
surfaces_free (gpointer data)
{
  g_autofree Surfaces *surfaces = data;

  g_hash_table_unref (surfaces->by_id);
  g_clear_pointer (&surfaces->stage, kerf_stage_unref);
}

static Surfaces *
surfaces_new (double distance, double tolerance)
{
  GHashTable *by_id = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, surface_free);

  return g_memdup2 (&(Surfaces){ .by_id = by_id, .distance = distance, .tolerance = tolerance },
                    sizeof (Surfaces));
}

static void
surfaces_add (Surfaces *surfaces, KerfBodyId id, const KerfMesh *part, const KerfMesh *mesh)
{
  Surface *surface = g_new (Surface, 1);

  *surface =
      (Surface){ .id = id, .part = kerf_mesh_ref (part), .mesh = mesh != NULL ? kerf_mesh_ref (mesh) : NULL };
  g_hash_table_insert (surfaces->by_id, &surface->id, surface);
}

/* A panel names each target of its step, so the report has an entry for each, in the same order. */
static Surfaces *
list_surfaces (const KerfStage *stage)
{
  const KerfStep *step = stage->step;
  const KerfOffsetReport *offsets = step->kind == &kerf_step_offset_kind ? stage->report : NULL;
  const KerfHollowReport *hollows = stage->report;

  g_assert (stage->report != NULL);

  Surfaces *surfaces =
      offsets != NULL ? surfaces_new (((const KerfStepOffset *) step)->options.distance, offsets->tolerance)
                      : surfaces_new (-((const KerfStepHollow *) step)->options.wall, hollows->tolerance);

  g_assert (step->targets->len == (offsets != NULL ? offsets->offsets : hollows->hollows)->len);
  surfaces->stage = kerf_stage_ref (stage);
  for (guint i = 0; i < step->targets->len; i++)
    {
      KerfBodyId id = g_array_index (step->targets, KerfBodyId, i);
      const KerfOffset *offset = offsets != NULL ? offsets->offsets->pdata[i] : NULL;
      const KerfHollow *hollow = offsets == NULL ? hollows->hollows->pdata[i] : NULL;

      if (offsets != NULL)
        surfaces_add (surfaces, id, offset->source,
                      offset->normals != NULL ? offset->normals->mesh : offset->mesh);
      else
        surfaces_add (surfaces, id, hollow->cavities->solid, hollow->cavities->surface);
    }
  return surfaces;
}

/* Gives drafts their meshes, and real surfaces their maps. A part whose draft fails still gets the real
 * offset, or its error. */
static gpointer
complete_surfaces (gpointer input, const KerfJob *job, GError **error)
{
  Surfaces *surfaces = input;
  g_autoptr (GList) list = g_hash_table_get_values (surfaces->by_id);
  double count = g_hash_table_size (surfaces->by_id), done = 0;

  for (const GList *link = list; kerf_job_check (job, error) && link != NULL; link = link->next, done++)
    {
      Surface *surface = link->data;
      KerfJob part_job = kerf_job_stage (job, done / count, (done + 1) / count);

      if (surfaces->stage == NULL)
        surface->mesh = kerf_offset_draft (surface->part, surfaces->distance, &part_job, NULL);
      else
        surface->map = kerf_deviation_map_new (surface->part, surface->mesh, surfaces->distance, &part_job);
    }
  surfaces->has_maps = surfaces->stage != NULL;
  return NULL;
}

/* -1 for none. */
static int
get_axis (KerfSectionBar *self)
{
  return (int) gtk_drop_down_get_selected (self->axis_choice) - 1;
}

gboolean
kerf_section_bar_is_draft (KerfSectionBar *self)
{
  return self->surfaces != NULL && self->surfaces->stage == NULL;
}

gboolean
kerf_section_bar_shows_deviation (KerfSectionBar *self)
{
  return self->surfaces != NULL && self->surfaces->has_maps
         && gtk_check_button_get_active (self->deviation_check);
}

static void
update_legend (KerfSectionBar *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self->legend),
                          self->surfaces != NULL && gtk_check_button_get_active (self->deviation_check));
  if (self->surfaces == NULL || self->surfaces->stage == NULL)
    return;

  g_autofree char *tolerance = kerf_quantity_format (KERF_QUANTITY_LENGTH, self->surfaces->tolerance);
  /* Translators: %s is a length with its unit. The offset is that much nearer to the part than it should be.
   */
  g_autofree char *low = g_strdup_printf (_ ("%s too near"), tolerance);
  /* Translators: %s is a length with its unit. The offset is that much farther from the part than it should
   * be. */
  g_autofree char *high = g_strdup_printf (_ ("%s too far"), tolerance);

  kerf_legend_set (self->legend, KERF_SCALE_DIVERGING, low, _ ("Exact"), high);
}

static void
keep_surfaces (KerfSectionBar *self, Surfaces *surfaces)
{
  kerf_discard_pointer (&self->surfaces, surfaces_free);
  self->surfaces = surfaces;
  update_legend (self);
  kerf_tool_queue_scene (self->tool);
}

static void
completed_cb (gpointer owner, KerfOutcome *outcome)
{
  KerfSectionBar *self = owner;

  if (outcome->error == NULL)
    keep_surfaces (self, g_steal_pointer (&outcome->input));
  else if (((const Surfaces *) outcome->input)->stage != NULL)
    gtk_check_button_set_active (self->deviation_check, FALSE);
}

// clang-format off
static const KerfWork draft_work = {
  .flags = KERF_WORK_QUIET,
  .run = complete_surfaces,
  .done = completed_cb,
  .free_input = surfaces_free,
};

static const KerfWork map_work = {
  .title = N_("Measuring the deviation…"),
  .run = complete_surfaces,
  .done = completed_cb,
  .free_input = surfaces_free,
};
// clang-format on

static void
deviation_toggled_cb (KerfSectionBar *self)
{
  KerfWorker *worker = kerf_tool_get_worker (self->tool);

  if (!gtk_check_button_get_active (self->deviation_check))
    kerf_worker_stop (worker, &map_work, self);
  else if (self->surfaces != NULL && self->surfaces->stage != NULL && !self->surfaces->has_maps)
    kerf_worker_start (worker, &map_work, self, list_surfaces (self->surfaces->stage));
  update_legend (self);
  kerf_tool_queue_scene (self->tool);
}

void
kerf_section_bar_draft (KerfSectionBar *self, const GPtrArray *targets, double distance)
{
  KerfWorker *worker = kerf_tool_get_worker (self->tool);
  Surfaces *surfaces = surfaces_new (distance, 0);

  for (guint i = 0; i < targets->len; i++)
    {
      const KerfBody *body = targets->pdata[i];

      surfaces_add (surfaces, body->id, body->mesh, NULL);
    }
  kerf_worker_stop (worker, &map_work, self);
  kerf_worker_start (worker, &draft_work, self, surfaces);
}

void
kerf_section_bar_show_stage (KerfSectionBar *self, const KerfStage *stage)
{
  kerf_worker_stop (kerf_tool_get_worker (self->tool), NULL, self);
  keep_surfaces (self, stage != NULL ? list_surfaces (stage) : NULL);
  deviation_toggled_cb (self);
}

/* Returns FALSE if there is no section. */
static gboolean
cut (KerfSectionBar *self, KerfItem *item, KerfBox box)
{
  KerfBox whole = kerf_box_grow (box, self->surfaces != NULL ? MAX (self->surfaces->distance, 0) : 0);

  if (get_axis (self) < 0)
    return FALSE;
  item->clip = kerf_mesh_is_closed (item->mesh) ? KERF_CLIP_FILLED : KERF_CLIP_OPEN;
  item->clip_plane.point = kerf_vec3_lerp (whole.min, whole.max, gtk_adjustment_get_value (self->position));
  item->clip_plane.normal = kerf_vec3_scale (kerf_vec3_axis (get_axis (self)), self->facing);
  return TRUE;
}

gboolean
kerf_section_bar_add_cutaway (KerfSectionBar *self, KerfScene *scene, KerfItem *item, KerfBox box)
{
  if (!cut (self, item, box))
    return FALSE;

  KerfItem *ghost = kerf_scene_add_mesh (scene, item->mesh, item->colour, item->id);

  ghost->opacity = GHOST_OPACITY;
  ghost->edges = FALSE;
  ghost->clip = KERF_CLIP_OPEN;
  ghost->clip_plane = (KerfPlane){ item->clip_plane.point, kerf_vec3_scale (item->clip_plane.normal, -1) };
  return TRUE;
}

KerfItem *
kerf_section_bar_add_surface (KerfSectionBar *self, KerfScene *scene, const KerfBody *body, KerfItem *part,
                              KerfBox box)
{
  const Surface *surface =
      self->surfaces != NULL ? g_hash_table_lookup (self->surfaces->by_id, &body->id) : NULL;
  gboolean is_draft = kerf_section_bar_is_draft (self), is_cut = cut (self, part, box);

  if (surface == NULL || surface->mesh == NULL || surface->mesh->n_triangles == 0
      || surface->part != body->mesh)
    return NULL;

  gboolean is_coloured = kerf_section_bar_shows_deviation (self), is_outward = self->surfaces->distance > 0;
  KerfItem *item =
      kerf_scene_add_mesh (scene, is_coloured ? surface->map->mesh : surface->mesh, KERF_OFFSET_COLOUR, 0);
  KerfItem *outer = is_outward ? item : part, *inner = is_outward ? part : item;

  item->edges = !is_draft && !is_outward;
  if (is_coloured)
    kerf_item_set_paint (item, (KerfPaint){ KERF_PAINT_VERTEX_VALUES, surface->map->values,
                                            -self->surfaces->tolerance, self->surfaces->tolerance,
                                            KERF_SCALE_DIVERGING });
  if (cut (self, item, box))
    inner->clip_plane.point = kerf_vec3_step (inner->clip_plane.point, inner->clip_plane.normal,
                                              SECTION_LEAD * kerf_box_diagonal (box));

  /* Colours cannot be read through another surface, nor on a translucent one. */
  if (is_coloured && !is_outward)
    part->opacity = GHOST_OPACITY;
  else if (!is_coloured && (!is_cut || is_draft))
    outer->opacity = is_draft && is_outward ? DRAFT_OPACITY : OUTER_OPACITY;
  return item;
}

/* The section always opens towards the eye. */
static void
face_camera (KerfSectionBar *self)
{
  KerfTransform frame =
      kerf_camera_get_frame (kerf_viewport_get_camera (kerf_tool_get_viewport (self->tool)));
  double facing = get_axis (self) < 0 || frame.rows[2].at[get_axis (self)] >= 0 ? 1 : -1;

  if (facing != self->facing)
    kerf_tool_queue_scene (self->tool);
  self->facing = facing;
}

static void
section_changed_cb (KerfSectionBar *self)
{
  gtk_widget_set_sensitive (self->slider, get_axis (self) >= 0);
  if (self->tool == NULL)
    return;
  face_camera (self);
  kerf_tool_queue_scene (self->tool);
}

static void
session_changed_cb (KerfSectionBar *self, KerfChange what)
{
  if (what & KERF_CHANGE_UNITS)
    update_legend (self);
}

void
kerf_section_bar_attach (KerfSectionBar *self, KerfTool *tool, gboolean has_section)
{
  self->tool = tool;
  gtk_drop_down_set_selected (self->axis_choice, has_section ? 2 : 0);
  g_signal_connect_object (kerf_tool_get_viewport (tool), "camera-changed", G_CALLBACK (face_camera), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (kerf_tool_get_session (tool), "changed", G_CALLBACK (session_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

static void
kerf_section_bar_finalize (GObject *object)
{
  g_clear_pointer (&KERF_SECTION_BAR (object)->surfaces, surfaces_free);
  G_OBJECT_CLASS (kerf_section_bar_parent_class)->finalize (object);
}

static void
kerf_section_bar_class_init (KerfSectionBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = kerf_section_bar_finalize;
  g_type_ensure (KERF_TYPE_LEGEND);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-section-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfSectionBar, axis_choice);
  gtk_widget_class_bind_template_child (widget_class, KerfSectionBar, deviation_check);
  gtk_widget_class_bind_template_child (widget_class, KerfSectionBar, legend);
  gtk_widget_class_bind_template_child (widget_class, KerfSectionBar, position);
  gtk_widget_class_bind_template_child (widget_class, KerfSectionBar, slider);
  gtk_widget_class_bind_template_callback (widget_class, deviation_toggled_cb);
  gtk_widget_class_bind_template_callback (widget_class, section_changed_cb);
}

static void
kerf_section_bar_init (KerfSectionBar *self)
{
  self->facing = 1;
  gtk_widget_init_template (GTK_WIDGET (self));
}
