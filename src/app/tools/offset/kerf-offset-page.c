#include "tools/offset/kerf-offset-page.h"

typedef struct
{
  KerfTool *tool; /* owns the page */
  GtkWidget *bar;
  GPtrArray *targets;
  gboolean is_resting;
} KerfOffsetPagePrivate;

enum
{
  PROP_BAR = 1,
  PROP_RESTING,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (KerfOffsetPage, kerf_offset_page, ADW_TYPE_BIN)

#define PRIVATE(self) ((KerfOffsetPagePrivate *) kerf_offset_page_get_instance_private (self))

KerfTool *
kerf_offset_page_get_tool (KerfOffsetPage *self)
{
  return PRIVATE (self)->tool;
}

const GPtrArray *
kerf_offset_page_get_targets (KerfOffsetPage *self)
{
  return PRIVATE (self)->targets;
}

GtkWidget *
kerf_offset_page_get_bar (KerfOffsetPage *self)
{
  return PRIVATE (self)->bar;
}

void
kerf_offset_page_attach (KerfOffsetPage *self, KerfTool *tool)
{
  PRIVATE (self)->tool = tool;
  if (KERF_OFFSET_PAGE_GET_CLASS (self)->attach != NULL)
    KERF_OFFSET_PAGE_GET_CLASS (self)->attach (self);
}

static void
set_resting (KerfOffsetPage *self, gboolean is_resting)
{
  PRIVATE (self)->is_resting = is_resting;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_RESTING]);
}

void
kerf_offset_page_preview (KerfOffsetPage *self)
{
  KerfOffsetPagePrivate *priv = PRIVATE (self);
  g_autoptr (KerfStep) step =
      priv->targets->len > 0 ? KERF_OFFSET_PAGE_GET_CLASS (self)->make_step (self, priv->targets) : NULL;

  set_resting (self, FALSE);
  kerf_tool_preview_step (priv->tool, step);
}

/* Takes @targets. Returns whether they are other bodies or other shapes than before. */
static gboolean
take_targets (KerfOffsetPage *self, GPtrArray *targets)
{
  KerfOffsetPagePrivate *priv = PRIVATE (self);
  gboolean differ = targets->len != priv->targets->len;

  for (guint i = 0; i < targets->len && !differ; i++)
    {
      const KerfBody *now = targets->pdata[i], *before = priv->targets->pdata[i];

      differ = now->id != before->id || now->mesh != before->mesh;
    }
  kerf_discard_pointer (&priv->targets, g_ptr_array_unref);
  priv->targets = targets;
  return differ;
}

void
kerf_offset_page_load_step (KerfOffsetPage *self, const KerfStep *step)
{
  take_targets (self, kerf_session_dup_step_targets (kerf_tool_get_session (PRIVATE (self)->tool), step));
  KERF_OFFSET_PAGE_GET_CLASS (self)->load_step (self, step);
  kerf_offset_page_preview (self);
}

static void
refresh_step (KerfOffsetPage *self, KerfChange what)
{
  KerfOffsetPageClass *klass = KERF_OFFSET_PAGE_GET_CLASS (self);
  KerfTool *tool = PRIVATE (self)->tool;
  KerfSession *session = kerf_tool_get_session (tool);
  gboolean has_lost_preview = (what & (KERF_CHANGE_BODIES | KERF_CHANGE_SHOWN)) != 0;

  /* An earlier step keeps its own targets, whatever is selected meanwhile. */
  if (kerf_session_get_editing (session) >= 0 && !has_lost_preview)
    return;

  gboolean differ = take_targets (self, kerf_session_dup_targets (session));

  if (differ || (what & KERF_CHANGE_PROJECT))
    klass->suit (self, PRIVATE (self)->targets, what);
  if (what & KERF_CHANGE_APPLIED)
    {
      kerf_tool_preview_step (tool, NULL);
      set_resting (self, TRUE);
    }
  else if (differ || has_lost_preview)
    {
      kerf_tool_preview_step (tool, NULL);
      kerf_offset_page_preview (self);
    }
}

static void
kerf_offset_page_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_RESTING)
    g_value_set_boolean (value, PRIVATE (KERF_OFFSET_PAGE (object))->is_resting);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
kerf_offset_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_BAR)
    PRIVATE (KERF_OFFSET_PAGE (object))->bar = g_object_ref_sink (g_value_get_object (value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
kerf_offset_page_finalize (GObject *object)
{
  KerfOffsetPagePrivate *priv = PRIVATE (KERF_OFFSET_PAGE (object));

  g_clear_object (&priv->bar);
  g_ptr_array_unref (priv->targets);
  G_OBJECT_CLASS (kerf_offset_page_parent_class)->finalize (object);
}

static void
kerf_offset_page_class_init (KerfOffsetPageClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = kerf_offset_page_get_property;
  object_class->set_property = kerf_offset_page_set_property;
  object_class->finalize = kerf_offset_page_finalize;
  klass->refresh = refresh_step;
  properties[PROP_BAR] =
      g_param_spec_object ("bar", NULL, NULL, GTK_TYPE_WIDGET, G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS);
  properties[PROP_RESTING] =
      g_param_spec_boolean ("resting", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
kerf_offset_page_init (KerfOffsetPage *self)
{
  PRIVATE (self)->targets = kerf_bodies_new ();
}
