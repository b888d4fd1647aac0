#include "sidebar/kerf-body-model.h"

/* A list view builds widgets for about two hundred items, which is too much for one turn of the main loop.
 * So the model grows by a batch at a time until it has that many. */
#define BATCH 16
#define MOST_WIDGETS 224

struct _KerfBodyModel
{
  GObject parent_instance;
  KerfSession *session;
  guint n_items;
  guint growing;
};

static void list_model_init (GListModelInterface *iface);
static void selection_model_init (GtkSelectionModelInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (KerfBodyModel, kerf_body_model, G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init)
                                   G_IMPLEMENT_INTERFACE (GTK_TYPE_SELECTION_MODEL, selection_model_init))

static const KerfBody *
get_body (KerfBodyModel *self, guint position)
{
  GPtrArray *bodies = kerf_session_get_bodies (self->session);

  return position < bodies->len ? bodies->pdata[position] : NULL;
}

static GType
get_item_type (GListModel *model)
{
  return G_TYPE_OBJECT;
}

static guint
get_n_items (GListModel *model)
{
  return KERF_BODY_MODEL (model)->n_items;
}

static gpointer
get_item (GListModel *model, guint position)
{
  return position < get_n_items (model) ? g_object_new (G_TYPE_OBJECT, NULL) : NULL;
}

static void
list_model_init (GListModelInterface *iface)
{
  iface->get_item_type = get_item_type;
  iface->get_n_items = get_n_items;
  iface->get_item = get_item;
}

static gboolean
is_selected (GtkSelectionModel *model, guint position)
{
  KerfBodyModel *self = KERF_BODY_MODEL (model);
  const KerfBody *body = get_body (self, position);

  return body != NULL && kerf_session_is_selected (self->session, body->id);
}

static gboolean
set_selection (GtkSelectionModel *model, GtkBitset *selected, GtkBitset *mask)
{
  KerfBodyModel *self = KERF_BODY_MODEL (model);
  g_autoptr (GArray) ids = g_array_new (FALSE, FALSE, sizeof (KerfBodyId));
  const KerfBody *body;

  for (guint i = 0; (body = get_body (self, i)) != NULL; i++)
    if (gtk_bitset_contains (mask, i) ? gtk_bitset_contains (selected, i) : is_selected (model, i))
      g_array_append_val (ids, body->id);
  kerf_session_select (self->session, (const KerfBodyId *) ids->data, ids->len);
  return TRUE;
}

static void
selection_model_init (GtkSelectionModelInterface *iface)
{
  iface->is_selected = is_selected;
  iface->set_selection = set_selection;
}

static gboolean
resize (gpointer data)
{
  KerfBodyModel *self = data;
  guint before = self->n_items, wanted = kerf_session_get_bodies (self->session)->len;
  guint now = before < MOST_WIDGETS ? MIN (wanted, before + BATCH) : wanted, kept = MIN (before, now);

  self->growing = now < wanted ? g_idle_add (resize, self) : 0;
  self->n_items = now;
  if (now != before)
    g_list_model_items_changed (G_LIST_MODEL (self), kept, before - kept, now - kept);
  return G_SOURCE_REMOVE;
}

static void
session_changed_cb (KerfBodyModel *self, KerfChange what)
{
  guint kept = MIN (self->n_items, kerf_session_get_bodies (self->session)->len);

  if (what & KERF_CHANGE_BODIES)
    {
      g_clear_handle_id (&self->growing, g_source_remove);
      resize (self);
    }
  if ((what & KERF_CHANGE_SELECTION) && kept > 0)
    gtk_selection_model_selection_changed (GTK_SELECTION_MODEL (self), 0, kept);
}

static void
kerf_body_model_finalize (GObject *object)
{
  g_clear_handle_id (&KERF_BODY_MODEL (object)->growing, g_source_remove);
  G_OBJECT_CLASS (kerf_body_model_parent_class)->finalize (object);
}

static void
kerf_body_model_class_init (KerfBodyModelClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = kerf_body_model_finalize;
}

static void
kerf_body_model_init (KerfBodyModel *self)
{
}

KerfBodyModel *
kerf_body_model_new (KerfSession *session)
{
  KerfBodyModel *self = g_object_new (KERF_TYPE_BODY_MODEL, NULL);

  self->session = kerf_object_hold (self, g_object_ref (session));
  resize (self);
  kerf_connect (session, "changed", session_changed_cb, self);
  return self;
}
