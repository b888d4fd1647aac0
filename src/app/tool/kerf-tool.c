#include "tool/kerf-tool.h"

#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-number-row.h"

typedef struct
{
  KerfSession *session;
  KerfViewport *viewport;
  GSimpleActionGroup *actions;
  GtkWidget *bar, *view;
  KerfTool *page; /* or NULL */

  AdwBin *content_bin;
  KerfBanner *problem;
  GtkButton *main_button;

  gboolean is_active;
  KerfChange missed; /* while it was not active */

  KerfStep *step; /* the latest, whether or not its preview has arrived */
  KerfDocument *preview;
  gboolean is_promised, wants_apply;
  KerfStep *applied; /* on its way into the document */
} KerfToolPrivate;

enum
{
  PROP_SESSION = 1,
  PROP_VIEWPORT,
  PROP_CONTENT,
  PROP_BAR,
  PROP_VIEW,
  N_PROPS
};
enum
{
  SCENE_CHANGED,
  STATE_CHANGED,
  NO_FILE,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (KerfTool, kerf_tool, ADW_TYPE_BIN)

#define PRIVATE(self) ((KerfToolPrivate *) kerf_tool_get_instance_private (self))

/* The tool that does the work: its page, if it has pages. */
static KerfTool *
get_page (KerfTool *self)
{
  return PRIVATE (self)->page != NULL ? PRIVATE (self)->page : self;
}

typedef struct
{
  KerfDocument *base;
  KerfStep *step;
} PreviewRequest;

static void
preview_request_free (gpointer data)
{
  g_autofree PreviewRequest *request = data;

  kerf_document_unref (request->base);
  kerf_step_unref (request->step);
}

static gpointer
run_preview (gpointer input, const KerfJob *job, GError **error)
{
  PreviewRequest *request = input;

  return kerf_document_append (request->base, request->step, job, error);
}

static void
announce_state (KerfTool *self)
{
  g_signal_emit (self, signals[STATE_CHANGED], 0);
}

static void
announce_preview (KerfTool *self)
{
  if (KERF_TOOL_GET_CLASS (self)->previewed != NULL)
    KERF_TOOL_GET_CLASS (self)->previewed (self, kerf_tool_get_preview (self));
  kerf_tool_queue_scene (self);
  announce_state (self);
}

/* The session is told, since this is work that opening a file or closing the window would lose. */
static void
set_wants_apply (KerfTool *self, gboolean wants_apply)
{
  KerfToolPrivate *priv = PRIVATE (self);

  if (priv->wants_apply != wants_apply)
    kerf_session_set_expects_commit (priv->session, wants_apply);
  priv->wants_apply = wants_apply;
}

static void
preview_done (gpointer owner, KerfOutcome *outcome)
{
  KerfTool *self = owner;
  KerfToolPrivate *priv = PRIVATE (self);
  gboolean wants_apply = priv->wants_apply;

  kerf_discard_pointer (&priv->preview, kerf_document_unref);
  priv->preview = g_steal_pointer (&outcome->result);
  set_wants_apply (self, FALSE);
  kerf_tool_set_error (self, outcome->error);
  /* After a cancel the step stays, so that Apply can still compute it. */
  if (outcome->error != NULL && !g_error_matches (outcome->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_clear_pointer (&priv->step, kerf_step_unref);
  announce_preview (self);
  if (wants_apply && outcome->error == NULL)
    kerf_tool_apply (self);
}

static const KerfWork preview_work = {
  .run = run_preview,
  .done = preview_done,
  .free_input = preview_request_free,
  .free_result = (GDestroyNotify) kerf_document_unref,
};

static void
start_preview (KerfTool *self)
{
  KerfToolPrivate *priv = PRIVATE (self);
  PreviewRequest *request = g_new (PreviewRequest, 1);

  request->base = kerf_document_ref (kerf_session_get_base (priv->session));
  request->step = kerf_step_ref (priv->step);
  kerf_worker_start_titled (kerf_tool_get_worker (self), &preview_work,
                            KERF_TOOL_GET_CLASS (self)->preview_title, self, request);
}

static void
drop_preview (KerfTool *self)
{
  KerfToolPrivate *priv = PRIVATE (self);

  kerf_worker_stop (kerf_tool_get_worker (self), &preview_work, self);
  kerf_discard_pointer (&priv->preview, kerf_document_unref);
  g_clear_pointer (&priv->step, kerf_step_unref);
  priv->is_promised = FALSE;
  set_wants_apply (self, FALSE);
}

void
kerf_tool_preview_step (KerfTool *self, const KerfStep *step)
{
  KerfToolPrivate *priv = PRIVATE (self);
  KerfStep *kept;

  if (step == NULL)
    {
      drop_preview (self);
      kerf_tool_set_error (self, NULL);
      announce_preview (self);
      return;
    }
  kept = kerf_step_ref (step);
  g_clear_pointer (&priv->step, kerf_step_unref);
  priv->step = kept;
  priv->is_promised = FALSE;
  start_preview (self);
  announce_state (self);
}

void
kerf_tool_promise_step (KerfTool *self)
{
  kerf_worker_stop (kerf_tool_get_worker (self), &preview_work, self);
  PRIVATE (self)->is_promised = TRUE;
  announce_state (self);
}

const KerfStage *
kerf_tool_get_preview (KerfTool *self)
{
  const KerfDocument *preview = PRIVATE (get_page (self))->preview;

  return preview != NULL ? kerf_document_get_last_stage (preview) : NULL;
}

gboolean
kerf_tool_is_previewing (KerfTool *self)
{
  return kerf_worker_is_pending (kerf_tool_get_worker (self), &preview_work, self);
}

gboolean
kerf_tool_can_apply (KerfTool *self)
{
  KerfToolPrivate *priv = PRIVATE (get_page (self));

  return (priv->step != NULL || priv->is_promised) && !priv->wants_apply
         && !kerf_session_is_changing (priv->session);
}

void
kerf_tool_apply (KerfTool *tool)
{
  KerfTool *self = get_page (tool);
  KerfToolPrivate *priv = PRIVATE (self);
  int editing = kerf_session_get_editing (priv->session);

  if (!kerf_tool_can_apply (self))
    return;
  if (!priv->is_promised && !kerf_tool_is_previewing (self) && priv->preview == NULL)
    start_preview (self);
  if (priv->is_promised || kerf_tool_is_previewing (self))
    {
      set_wants_apply (self, TRUE);
      announce_state (self);
      return;
    }

  g_clear_pointer (&priv->applied, kerf_step_unref);
  priv->applied = kerf_step_ref (priv->step);
  if (editing >= 0)
    kerf_session_replace_step (priv->session, editing, priv->step);
  else
    kerf_session_commit (priv->session, priv->preview);
}

static gboolean
holds_step (const KerfDocument *document, const KerfStep *step)
{
  for (guint i = 0; i < kerf_document_get_n_stages (document); i++)
    if (kerf_document_get_stage (document, i)->step == step)
      return TRUE;
  return FALSE;
}

static void
session_changed_cb (KerfTool *self, KerfChange what)
{
  KerfToolPrivate *priv = PRIVATE (self);

  if ((what & KERF_CHANGE_BODIES) && priv->applied != NULL)
    {
      if (holds_step (kerf_session_get_document (priv->session), priv->applied))
        what |= KERF_CHANGE_APPLIED;
      g_clear_pointer (&priv->applied, kerf_step_unref);
    }
  what &= ~(KERF_CHANGE_DRAFT | KERF_CHANGE_PENDING);
  if (!priv->is_active)
    priv->missed |= what;
  if (!priv->is_active || what == 0)
    return;

  if (what & KERF_CHANGE_BODIES)
    {
      drop_preview (self);
      kerf_tool_set_error (self, NULL);
    }
  if (KERF_TOOL_GET_CLASS (self)->refresh != NULL)
    KERF_TOOL_GET_CLASS (self)->refresh (self, what);
  kerf_tool_queue_scene (self);
  announce_state (self);
}

void
kerf_tool_set_active (KerfTool *self, gboolean active)
{
  KerfToolPrivate *priv = PRIVATE (self);
  KerfChange missed = priv->missed;

  if (active == priv->is_active)
    return;
  priv->is_active = active;
  priv->missed = 0;
  if (priv->page != NULL)
    kerf_tool_set_active (priv->page, active);
  if (active)
    {
      session_changed_cb (self, missed | KERF_CHANGE_SHOWN);
      return;
    }
  drop_preview (self);
  if (KERF_TOOL_GET_CLASS (self)->deactivate != NULL)
    KERF_TOOL_GET_CLASS (self)->deactivate (self);
}

void
kerf_tool_set_page (KerfTool *self, KerfTool *page)
{
  KerfToolPrivate *priv = PRIVATE (self);

  if (priv->page != NULL)
    {
      g_signal_handlers_disconnect_by_data (priv->page, self);
      kerf_tool_set_active (priv->page, FALSE);
    }
  priv->page = page;
  if (page == NULL)
    return;
  g_signal_connect_swapped (page, "scene-changed", G_CALLBACK (kerf_tool_queue_scene), self);
  g_signal_connect_swapped (page, "state-changed", G_CALLBACK (announce_state), self);
  kerf_tool_set_active (page, priv->is_active);
}

gboolean
kerf_tool_is_active (KerfTool *self)
{
  return PRIVATE (self)->is_active;
}

KerfSession *
kerf_tool_get_session (KerfTool *self)
{
  return PRIVATE (self)->session;
}

KerfWorker *
kerf_tool_get_worker (KerfTool *self)
{
  return kerf_session_get_worker (PRIVATE (self)->session);
}

KerfViewport *
kerf_tool_get_viewport (KerfTool *self)
{
  return PRIVATE (self)->viewport;
}

GtkWidget *
kerf_tool_get_bar (KerfTool *self)
{
  return PRIVATE (self)->bar;
}

GtkWidget *
kerf_tool_get_view (KerfTool *self)
{
  return PRIVATE (self)->view;
}

GActionMap *
kerf_tool_get_actions (KerfTool *self)
{
  return G_ACTION_MAP (PRIVATE (self)->actions);
}

void
kerf_tool_enable_action (KerfTool *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (kerf_tool_get_actions (self), name)), enabled);
}

void
kerf_tool_set_problem (KerfTool *self, KerfSeverity severity, const char *text)
{
  kerf_banner_show (PRIVATE (self)->problem, severity, text);
}

void
kerf_tool_set_error (KerfTool *self, const GError *error)
{
  gboolean is_shown = error != NULL && !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);

  kerf_tool_set_problem (self, KERF_SEVERITY_ERROR, is_shown ? error->message : NULL);
}

void
kerf_tool_set_main_action (KerfTool *self, const char *label, const char *action_name)
{
  GtkButton *button = PRIVATE (self)->main_button;

  gtk_button_set_label (button, label != NULL ? _ (label) : _ ("_Apply"));
  gtk_widget_set_tooltip_text (GTK_WIDGET (button),
                               label != NULL ? NULL : _ ("Make the preview a step (Ctrl+Enter)"));
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), label != NULL ? action_name : "win.apply");
}

void
kerf_tool_announce_no_file (KerfTool *self)
{
  g_signal_emit (self, signals[NO_FILE], 0);
}

void
kerf_tool_queue_scene (KerfTool *self)
{
  if (PRIVATE (self)->is_active)
    g_signal_emit (self, signals[SCENE_CHANGED], 0);
}

KerfItem *
kerf_tool_add_body (KerfTool *self, KerfScene *scene, const KerfBody *body)
{
  KerfSession *session = PRIVATE (self)->session;
  guint n_selected = kerf_session_count_selected (session);
  KerfItem *item;

  if (!kerf_session_is_visible (session, body->id))
    return NULL;
  item = kerf_scene_add_mesh (scene, body->mesh, body->colour, body->id);
  /* Marking every one of several bodies would only clutter the view. */
  item->selected = kerf_session_is_selected (session, body->id)
                   && (n_selected == 1 || n_selected < kerf_session_get_bodies (session)->len);
  return item;
}

void
kerf_tool_add_bodies (KerfTool *self, KerfScene *scene, const GPtrArray *bodies)
{
  for (guint i = 0; i < bodies->len; i++)
    kerf_tool_add_body (self, scene, bodies->pdata[i]);
}

void
kerf_tool_fill_scene (KerfTool *tool, KerfScene *scene)
{
  KerfTool *self = get_page (tool);
  const KerfStage *preview = kerf_tool_get_preview (self);

  if (KERF_TOOL_GET_CLASS (self)->fill_scene != NULL)
    KERF_TOOL_GET_CLASS (self)->fill_scene (self, scene);
  else
    kerf_tool_add_bodies (
        self, scene, preview != NULL ? preview->bodies : kerf_session_get_bodies (PRIVATE (self)->session));
}

static void
keep_widget (GtkWidget **slot, GtkWidget *widget)
{
  g_clear_object (slot);
  *slot = widget != NULL ? g_object_ref_sink (widget) : NULL;
}

static void
kerf_tool_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  KerfToolPrivate *priv = PRIVATE (KERF_TOOL (object));

  switch (id)
    {
    case PROP_SESSION:
      priv->session = g_value_dup_object (value);
      g_signal_connect_object (priv->session, "changed", G_CALLBACK (session_changed_cb), object,
                               G_CONNECT_SWAPPED);
      break;
    case PROP_VIEWPORT:
      priv->viewport = g_value_dup_object (value);
      break;
    case PROP_CONTENT:
      adw_bin_set_child (priv->content_bin, g_value_get_object (value));
      break;
    case PROP_BAR:
      keep_widget (&priv->bar, g_value_get_object (value));
      break;
    case PROP_VIEW:
      keep_widget (&priv->view, g_value_get_object (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
kerf_tool_dispose (GObject *object)
{
  KerfTool *self = KERF_TOOL (object);
  KerfToolPrivate *priv = PRIVATE (self);

  priv->is_active = FALSE;
  kerf_tool_set_page (self, NULL);
  drop_preview (self);
  g_clear_pointer (&priv->applied, kerf_step_unref);
  g_clear_object (&priv->bar);
  g_clear_object (&priv->view);
  G_OBJECT_CLASS (kerf_tool_parent_class)->dispose (object);
}

static void
kerf_tool_finalize (GObject *object)
{
  KerfToolPrivate *priv = PRIVATE (KERF_TOOL (object));

  g_object_unref (priv->actions);
  g_object_unref (priv->viewport);
  g_object_unref (priv->session);
  G_OBJECT_CLASS (kerf_tool_parent_class)->finalize (object);
}

static void
kerf_tool_class_init (KerfToolClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  GParamSpec *properties[N_PROPS] = { NULL };
  const GParamFlags flags = G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS;

  object_class->set_property = kerf_tool_set_property;
  object_class->dispose = kerf_tool_dispose;
  object_class->finalize = kerf_tool_finalize;
  properties[PROP_SESSION] =
      g_param_spec_object ("session", NULL, NULL, KERF_TYPE_SESSION, flags | G_PARAM_CONSTRUCT_ONLY);
  properties[PROP_VIEWPORT] =
      g_param_spec_object ("viewport", NULL, NULL, GTK_TYPE_WIDGET, flags | G_PARAM_CONSTRUCT_ONLY);
  properties[PROP_CONTENT] = g_param_spec_object ("content", NULL, NULL, GTK_TYPE_WIDGET, flags);
  properties[PROP_BAR] = g_param_spec_object ("bar", NULL, NULL, GTK_TYPE_WIDGET, flags);
  properties[PROP_VIEW] = g_param_spec_object ("view", NULL, NULL, GTK_TYPE_WIDGET, flags);
  g_object_class_install_properties (object_class, N_PROPS, properties);
  signals[SCENE_CHANGED] =
      g_signal_new ("scene-changed", KERF_TYPE_TOOL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[STATE_CHANGED] =
      g_signal_new ("state-changed", KERF_TYPE_TOOL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[NO_FILE] =
      g_signal_new ("no-file", KERF_TYPE_TOOL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  g_type_ensure (KERF_TYPE_BANNER);
  g_type_ensure (KERF_TYPE_FIGURE_ROW);
  g_type_ensure (KERF_TYPE_NUMBER_ROW);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-tool.ui");
  gtk_widget_class_bind_template_child_private (widget_class, KerfTool, content_bin);
  gtk_widget_class_bind_template_child_private (widget_class, KerfTool, problem);
  gtk_widget_class_bind_template_child_private (widget_class, KerfTool, main_button);
}

static void
kerf_tool_init (KerfTool *self)
{
  PRIVATE (self)->actions = g_simple_action_group_new ();
  PRIVATE (self)->missed = KERF_CHANGE_BODIES | KERF_CHANGE_SELECTION | KERF_CHANGE_VISIBILITY
                           | KERF_CHANGE_MACHINE | KERF_CHANGE_UNITS;
  gtk_widget_init_template (GTK_WIDGET (self));
  kerf_tool_set_main_action (self, NULL, NULL);
}

KerfTool *
kerf_tool_new (GType type, KerfSession *session, KerfViewport *viewport)
{
  return g_object_new (type, "session", session, "viewport", viewport, NULL);
}
