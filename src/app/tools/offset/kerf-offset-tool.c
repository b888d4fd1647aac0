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
};

G_DEFINE_FINAL_TYPE (KerfOffsetTool, kerf_offset_tool, KERF_TYPE_TOOL)

static KerfTool *
get_page (gpointer self)
{
  return KERF_TOOL (gtk_stack_get_visible_child (KERF_OFFSET_TOOL (self)->pages));
}

static gboolean
kerf_offset_tool_pointer (KerfTool *tool, const KerfPointer *pointer)
{
  KerfToolClass *page_class = KERF_TOOL_GET_CLASS (get_page (tool));

  return page_class->pointer != NULL && page_class->pointer (get_page (tool), pointer);
}

/* A page has the name of its kind of step. */
static gboolean
kerf_offset_tool_takes_step (KerfTool *tool, const KerfStep *step)
{
  return gtk_stack_get_child_by_name (KERF_OFFSET_TOOL (tool)->pages, step->kind->name) != NULL;
}

static void
kerf_offset_tool_load_step (KerfTool *tool, const KerfStep *step)
{
  gtk_stack_set_visible_child_name (KERF_OFFSET_TOOL (tool)->pages, step->kind->name);
  KERF_TOOL_GET_CLASS (get_page (tool))->load_step (get_page (tool), step);
}

static void
kerf_offset_tool_export_to (KerfTool *tool, const char *path, gboolean overwrite)
{
  gtk_stack_set_visible_child_name (KERF_OFFSET_TOOL (tool)->pages, "toolpath");
  KERF_TOOL_GET_CLASS (get_page (tool))->export_to (get_page (tool), path, overwrite);
}

static void
page_chosen_cb (KerfOffsetTool *self)
{
  adw_bin_set_child (self->bar, kerf_tool_get_bar (get_page (self)));
  kerf_tool_set_page (KERF_TOOL (self), get_page (self));
}

static KerfTool *
add_page (KerfOffsetTool *self, GType type)
{
  KerfTool *tool = KERF_TOOL (self),
           *page = kerf_tool_new (type, kerf_tool_get_session (tool), kerf_tool_get_viewport (tool));

  gtk_stack_add_titled (self->pages, GTK_WIDGET (page), KERF_TOOL_GET_CLASS (page)->name,
                        _ (KERF_TOOL_GET_CLASS (page)->title));
  return page;
}

static void
kerf_offset_tool_constructed (GObject *object)
{
  KerfOffsetTool *self = KERF_OFFSET_TOOL (object);
  GActionMap *actions = kerf_tool_get_actions (KERF_TOOL (self));
  g_autoptr (GPropertyAction) mode = g_property_action_new ("mode", self->pages, "visible-child-name");
  KerfTool *toolpath_page;

  G_OBJECT_CLASS (kerf_offset_tool_parent_class)->constructed (object);
  add_page (self, KERF_TYPE_DISTANCE_PAGE);
  add_page (self, KERF_TYPE_HOLLOW_PAGE);
  toolpath_page = add_page (self, KERF_TYPE_TOOLPATH_PAGE);
  g_action_map_add_action (actions, G_ACTION (mode));
  g_action_map_add_action (
      actions, g_action_map_lookup_action (kerf_tool_get_actions (toolpath_page), "export-gcode"));
}

static void
kerf_offset_tool_dispose (GObject *object)
{
  g_signal_handlers_disconnect_by_data (KERF_OFFSET_TOOL (object)->pages, object);
  /* The toolkit keeps the actions beyond the window, and this one holds the pages. */
  g_action_map_remove_action (kerf_tool_get_actions (KERF_TOOL (object)), "mode");
  G_OBJECT_CLASS (kerf_offset_tool_parent_class)->dispose (object);
}

static void
kerf_offset_tool_class_init (KerfOffsetToolClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);

  object_class->constructed = kerf_offset_tool_constructed;
  object_class->dispose = kerf_offset_tool_dispose;
  tool_class->name = "offset";
  tool_class->title = N_ ("Offset");
  tool_class->takes_step = kerf_offset_tool_takes_step;
  tool_class->load_step = kerf_offset_tool_load_step;
  tool_class->pointer = kerf_offset_tool_pointer;
  tool_class->exports = KERF_USE_TOOLPATH;
  tool_class->export_to = kerf_offset_tool_export_to;

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-offset-tool.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfOffsetTool, bar);
  gtk_widget_class_bind_template_child (widget_class, KerfOffsetTool, pages);
  gtk_widget_class_bind_template_callback (widget_class, page_chosen_cb);
}

static void
kerf_offset_tool_init (KerfOffsetTool *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
