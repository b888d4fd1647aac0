#include "tools/offset/kerf-offset-tool.h"

#include "layers/kerf-gcode.h"
#include "tools/offset/kerf-distance-page.h"
#include "tools/offset/kerf-hollow-page.h"
#include "tools/offset/kerf-toolpath-page.h"

struct _KerfOffsetTool
{
  KerfTool parent_instance;
  GtkStack *pages;
  AdwBin *bar;
  GtkWidget *again_box;
  KerfToolpathPage *toolpath_page;

  KerfOffsetPage *page;
  GBindingGroup *page_bindings, *bar_bindings;
  GHashTable *missed; /* for each page, the KerfChange bits that it has not heard of */
};

G_DEFINE_FINAL_TYPE (KerfOffsetTool, kerf_offset_tool, KERF_TYPE_TOOL)

#define PAGE_OF(tool) (KERF_OFFSET_TOOL (tool)->page)
#define CLASS_OF(tool) KERF_OFFSET_PAGE_GET_CLASS (PAGE_OF (tool))

static void
kerf_offset_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfOffsetTool *self = KERF_OFFSET_TOOL (tool);
  KerfChange missed = GPOINTER_TO_UINT (g_hash_table_lookup (self->missed, self->page));
  GHashTableIter iter;
  gpointer bits;

  for (g_hash_table_iter_init (&iter, self->missed); g_hash_table_iter_next (&iter, NULL, &bits);)
    g_hash_table_iter_replace (&iter,
                               GUINT_TO_POINTER (GPOINTER_TO_UINT (bits) | (what & ~KERF_CHANGE_APPLIED)));
  g_hash_table_insert (self->missed, self->page, NULL);
  CLASS_OF (tool)->refresh (self->page, what | missed);
}

static void
kerf_offset_tool_deactivate (KerfTool *tool)
{
  if (CLASS_OF (tool)->deactivate != NULL)
    CLASS_OF (tool)->deactivate (PAGE_OF (tool));
}

static void
kerf_offset_tool_previewed (KerfTool *tool, const KerfStage *stage)
{
  if (CLASS_OF (tool)->previewed != NULL)
    CLASS_OF (tool)->previewed (PAGE_OF (tool), stage);
}

static void
kerf_offset_tool_fill_scene (KerfTool *tool, KerfScene *scene)
{
  CLASS_OF (tool)->fill_scene (PAGE_OF (tool), scene);
}

static gboolean
kerf_offset_tool_pointer (KerfTool *tool, const KerfPointer *pointer)
{
  return CLASS_OF (tool)->pointer != NULL && CLASS_OF (tool)->pointer (PAGE_OF (tool), pointer);
}

static KerfOffsetPage *
find_page (KerfOffsetTool *self, const KerfStep *step)
{
  for (GtkWidget *page = gtk_widget_get_first_child (GTK_WIDGET (self->pages)); page != NULL;
       page = gtk_widget_get_next_sibling (page))
    if (KERF_OFFSET_PAGE_GET_CLASS (page)->step_kind == step->kind)
      return KERF_OFFSET_PAGE (page);
  return NULL;
}

static gboolean
kerf_offset_tool_takes_step (KerfTool *tool, const KerfStep *step)
{
  return find_page (KERF_OFFSET_TOOL (tool), step) != NULL;
}

static void
kerf_offset_tool_load_step (KerfTool *tool, const KerfStep *step)
{
  KerfOffsetTool *self = KERF_OFFSET_TOOL (tool);

  gtk_stack_set_visible_child (self->pages, GTK_WIDGET (find_page (self, step)));
  kerf_offset_page_load_step (self->page, step);
}

static void
kerf_offset_tool_export_to (KerfTool *tool, const char *path, gboolean overwrite)
{
  KerfOffsetTool *self = KERF_OFFSET_TOOL (tool);

  gtk_stack_set_visible_child (self->pages, GTK_WIDGET (self->toolpath_page));
  kerf_toolpath_page_export_to (self->toolpath_page, path, overwrite);
}

static void
adopt_page (KerfOffsetTool *self)
{
  self->page = KERF_OFFSET_PAGE (gtk_stack_get_visible_child (self->pages));

  GtkWidget *bar = kerf_offset_page_get_bar (self->page);
  const KerfOffsetPageClass *klass = CLASS_OF (self);

  adw_bin_set_child (self->bar, bar);
  g_binding_group_set_source (self->page_bindings, self->page);
  g_binding_group_set_source (self->bar_bindings, bar);
  kerf_tool_set_main_action (KERF_TOOL (self), klass->main_label, klass->main_action);
}

static void
page_chosen_cb (KerfOffsetTool *self)
{
  KerfTool *tool = KERF_TOOL (self);

  /* The stack also changes while it is being filled and emptied. */
  if (self->page == NULL || gtk_stack_get_visible_child (self->pages) == NULL)
    return;
  if (kerf_tool_is_active (tool))
    {
      kerf_tool_preview_step (tool, NULL);
      kerf_offset_tool_deactivate (tool);
    }
  adopt_page (self);
  if (kerf_tool_is_active (tool))
    kerf_offset_tool_refresh (tool, KERF_CHANGE_SHOWN);
  kerf_tool_queue_scene (tool);
}

static void
again_cb (KerfOffsetTool *self)
{
  kerf_offset_page_preview (self->page);
}

static void
kerf_offset_tool_constructed (GObject *object)
{
  KerfOffsetTool *self = KERF_OFFSET_TOOL (object);
  g_autoptr (GPropertyAction) mode = g_property_action_new ("mode", self->pages, "visible-child-name");

  G_OBJECT_CLASS (kerf_offset_tool_parent_class)->constructed (object);
  g_action_map_add_action (kerf_tool_get_actions (KERF_TOOL (self)), G_ACTION (mode));
  for (GtkWidget *page = gtk_widget_get_first_child (GTK_WIDGET (self->pages)); page != NULL;
       page = gtk_widget_get_next_sibling (page))
    {
      g_hash_table_insert (self->missed, page, NULL);
      kerf_offset_page_attach (KERF_OFFSET_PAGE (page), KERF_TOOL (self));
    }
  adopt_page (self);
}

static void
kerf_offset_tool_dispose (GObject *object)
{
  KerfOffsetTool *self = KERF_OFFSET_TOOL (object);

  if (self->page != NULL)
    kerf_offset_tool_deactivate (KERF_TOOL (self));
  self->page = NULL;
  g_clear_object (&self->page_bindings);
  g_clear_object (&self->bar_bindings);
  G_OBJECT_CLASS (kerf_offset_tool_parent_class)->dispose (object);
}

static void
kerf_offset_tool_finalize (GObject *object)
{
  g_hash_table_unref (KERF_OFFSET_TOOL (object)->missed);
  G_OBJECT_CLASS (kerf_offset_tool_parent_class)->finalize (object);
}

static void
kerf_offset_tool_class_init (KerfOffsetToolClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);

  object_class->constructed = kerf_offset_tool_constructed;
  object_class->dispose = kerf_offset_tool_dispose;
  object_class->finalize = kerf_offset_tool_finalize;
  tool_class->name = "offset";
  tool_class->title = N_ ("Offset");
  tool_class->preview_title = N_ ("Offsetting…");
  tool_class->refresh = kerf_offset_tool_refresh;
  tool_class->deactivate = kerf_offset_tool_deactivate;
  tool_class->previewed = kerf_offset_tool_previewed;
  tool_class->takes_step = kerf_offset_tool_takes_step;
  tool_class->load_step = kerf_offset_tool_load_step;
  tool_class->fill_scene = kerf_offset_tool_fill_scene;
  tool_class->pointer = kerf_offset_tool_pointer;
  tool_class->export_extensions = kerf_gcode_extensions;
  tool_class->export_to = kerf_offset_tool_export_to;

  g_type_ensure (KERF_TYPE_DISTANCE_PAGE);
  g_type_ensure (KERF_TYPE_HOLLOW_PAGE);
  g_type_ensure (KERF_TYPE_TOOLPATH_PAGE);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-offset-tool.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfOffsetTool, again_box);
  gtk_widget_class_bind_template_child (widget_class, KerfOffsetTool, bar);
  gtk_widget_class_bind_template_child (widget_class, KerfOffsetTool, pages);
  gtk_widget_class_bind_template_child (widget_class, KerfOffsetTool, toolpath_page);
  gtk_widget_class_bind_template_callback (widget_class, again_cb);
  gtk_widget_class_bind_template_callback (widget_class, page_chosen_cb);
}

static void
kerf_offset_tool_init (KerfOffsetTool *self)
{
  self->missed = g_hash_table_new (NULL, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
  self->page_bindings = g_binding_group_new ();
  self->bar_bindings = g_binding_group_new ();
  g_binding_group_bind (self->page_bindings, "resting", self->again_box, "visible", G_BINDING_DEFAULT);
  g_binding_group_bind (self->bar_bindings, "visible", self->bar, "visible", G_BINDING_DEFAULT);
}
