#include "tools/offset/kerf-section-bar.h"

#include "base/kerf-quantity.h"
#include "widgets/kerf-legend.h"

#define OUTER_OPACITY 0.42
#define DRAFT_OPACITY 0.25
#define GHOST_OPACITY 0.12

/* Of the box's diagonal: the inner solid's section stands this far before the outer one's, to show on it. */
#define SECTION_LEAD 5e-4

struct _KerfSectionBar
{
  GtkBox parent_instance;
  GtkDropDown *axis_choice;
  GtkWidget *slider;
  GtkAdjustment *position;
  GtkCheckButton *deviation_check;
  KerfLegend *legend;

  KerfTool *tool;
  KerfOffsetSurfaces *surfaces;
  gboolean is_draft, has_maps;
  double facing; /* 1 or -1: the side of the section, along its axis, that is cut away */
};

G_DEFINE_FINAL_TYPE (KerfSectionBar, kerf_section_bar, GTK_TYPE_BOX)

/* -1 for none. */
static int
get_axis (KerfSectionBar *self)
{
  return (int) gtk_drop_down_get_selected (self->axis_choice) - 1;
}

gboolean
kerf_section_bar_is_draft (KerfSectionBar *self)
{
  return self->is_draft;
}

gboolean
kerf_section_bar_shows_deviation (KerfSectionBar *self)
{
  return self->has_maps && gtk_check_button_get_active (self->deviation_check);
}

static void
update_legend (KerfSectionBar *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self->legend),
                          self->surfaces != NULL && gtk_check_button_get_active (self->deviation_check));
  if (self->surfaces == NULL || self->is_draft)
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
keep_surfaces (KerfSectionBar *self, KerfOffsetSurfaces *surfaces, gboolean is_draft, gboolean has_maps)
{
  kerf_discard_pointer (&self->surfaces, kerf_offset_surfaces_free);
  self->surfaces = surfaces;
  self->is_draft = is_draft;
  self->has_maps = has_maps;
  update_legend (self);
  kerf_tool_queue_scene (self->tool);
}

static void
draft_done (gpointer self, KerfOutcome *outcome)
{
  if (outcome->error == NULL)
    keep_surfaces (self, g_steal_pointer (&outcome->input), TRUE, FALSE);
}

static void
map_done (gpointer owner, KerfOutcome *outcome)
{
  KerfSectionBar *self = owner;

  if (outcome->error == NULL)
    keep_surfaces (self, g_steal_pointer (&outcome->input), FALSE, TRUE);
  else
    gtk_check_button_set_active (self->deviation_check, FALSE);
}

// clang-format off
static const KerfWork draft_work = {
  .flags = KERF_WORK_QUIET,
  .run = kerf_offset_surfaces_draft,
  .done = draft_done,
  .free_input = kerf_offset_surfaces_free,
};

static const KerfWork map_work = {
  .title = N_("Measuring the deviation…"),
  .run = kerf_offset_surfaces_map,
  .done = map_done,
  .free_input = kerf_offset_surfaces_free,
};
// clang-format on

static void
deviation_toggled_cb (KerfSectionBar *self)
{
  KerfWorker *worker = kerf_tool_get_worker (self->tool);

  if (!gtk_check_button_get_active (self->deviation_check))
    kerf_worker_stop (worker, &map_work, self);
  else if (self->surfaces != NULL && !self->is_draft && !self->has_maps)
    kerf_worker_start (worker, &map_work, self, kerf_offset_surfaces_copy (self->surfaces));
  update_legend (self);
  kerf_tool_queue_scene (self->tool);
}

void
kerf_section_bar_draft (KerfSectionBar *self, const GPtrArray *targets, double distance)
{
  KerfWorker *worker = kerf_tool_get_worker (self->tool);
  KerfOffsetSurfaces *surfaces = kerf_offset_surfaces_new (distance, 0);

  for (guint i = 0; i < targets->len; i++)
    {
      const KerfBody *body = targets->pdata[i];

      kerf_offset_surfaces_add (surfaces, body->id, body->mesh, NULL);
    }
  kerf_worker_stop (worker, &map_work, self);
  kerf_worker_start (worker, &draft_work, self, surfaces);
}

void
kerf_section_bar_take_surfaces (KerfSectionBar *self, KerfOffsetSurfaces *surfaces)
{
  kerf_worker_stop (kerf_tool_get_worker (self->tool), NULL, self);
  keep_surfaces (self, surfaces, FALSE, FALSE);
  deviation_toggled_cb (self);
}

static KerfPlane
get_plane (KerfSectionBar *self, KerfBox box)
{
  KerfBox whole = kerf_box_grow (box, self->surfaces != NULL ? MAX (self->surfaces->distance, 0) : 0);

  return (KerfPlane){ kerf_vec3_lerp (whole.min, whole.max, gtk_adjustment_get_value (self->position)),
                      kerf_vec3_scale (kerf_vec3_axis (get_axis (self)), self->facing) };
}

gboolean
kerf_section_bar_cut (KerfSectionBar *self, KerfItem *item, KerfBox box)
{
  if (get_axis (self) < 0)
    return FALSE;
  item->clip = kerf_mesh_is_closed (item->mesh) ? KERF_CLIP_FILLED : KERF_CLIP_OPEN;
  item->clip_plane = get_plane (self, box);
  return TRUE;
}

void
kerf_scene_add_cutaway (KerfScene *scene, const KerfItem *item)
{
  KerfItem *ghost = kerf_scene_add_mesh (scene, item->mesh, item->colour, item->id);

  ghost->opacity = GHOST_OPACITY;
  ghost->edges = FALSE;
  ghost->clip = KERF_CLIP_OPEN;
  ghost->clip_plane = (KerfPlane){ item->clip_plane.point, kerf_vec3_scale (item->clip_plane.normal, -1) };
}

KerfItem *
kerf_section_bar_add_surface (KerfSectionBar *self, KerfScene *scene, const KerfBody *body, KerfItem *part,
                              KerfBox box)
{
  const KerfOffsetSurface *surface = kerf_offset_surfaces_find (self->surfaces, body->id);
  gboolean is_cut = kerf_section_bar_cut (self, part, box);

  if (surface == NULL || surface->mesh == NULL || surface->mesh->n_triangles == 0
      || surface->part != body->mesh)
    return NULL;

  gboolean is_coloured = kerf_section_bar_shows_deviation (self), is_outward = self->surfaces->distance > 0;
  KerfItem *item =
      kerf_scene_add_mesh (scene, is_coloured ? surface->map->mesh : surface->mesh, KERF_OFFSET_COLOUR, 0);
  KerfItem *outer = is_outward ? item : part, *inner = is_outward ? part : item;

  item->edges = !self->is_draft && !is_outward;
  if (is_coloured)
    kerf_item_set_paint (item, (KerfPaint){ KERF_PAINT_VERTEX_VALUES, surface->map->values,
                                            -self->surfaces->tolerance, self->surfaces->tolerance,
                                            KERF_SCALE_DIVERGING });
  if (kerf_section_bar_cut (self, item, box))
    inner->clip_plane.point = kerf_vec3_step (inner->clip_plane.point, inner->clip_plane.normal,
                                              SECTION_LEAD * kerf_box_diagonal (box));

  /* Colours cannot be read through another surface, nor on a translucent one. */
  if (is_coloured && !is_outward)
    part->opacity = GHOST_OPACITY;
  else if (!is_coloured && (!is_cut || self->is_draft))
    outer->opacity = self->is_draft && is_outward ? DRAFT_OPACITY : OUTER_OPACITY;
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
  g_clear_pointer (&KERF_SECTION_BAR (object)->surfaces, kerf_offset_surfaces_free);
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
