/* All cuts come first. Sockets and numbers are planned in the pieces that remain, so that their walls hold
 * against later cuts too. */
#include "cut/cut.h"

#include "cut/cutting-private.h"
#include "cutter/pieces-private.h"
#include "query/geometry-private.h"

/* mm. */
#define USUAL_MIN_WALL 1.2

typedef KERF_ARRAY (KerfPiece) Pieces;

KerfCut
kerf_cut_default (KerfPlane plane, KerfJointKind kind)
{
  return (KerfCut){ .plane = plane,
                    .joint = kerf_joint_default (kind),
                    .dowels = { .min_wall = USUAL_MIN_WALL } };
}

gboolean
kerf_cut_check (const KerfCut *cut, GError **error)
{
  const KerfDowels *dowels = &cut->dowels;

  if (!kerf_joint_check (&cut->joint, cut->plane, error))
    return FALSE;
  if (dowels->mode == KERF_DOWELS_NONE)
    return TRUE;
  if (!kerf_joint_get_shape (&cut->joint)->takes_dowels)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("Only flat and stair joints can have dowels."));
  return kerf_params_check (kerf_dowel_params, dowels, error);
}

void
kerf_cut_reset_joint (KerfCut *cut, KerfJointKind kind)
{
  KerfJoint joint = kerf_joint_default (kind);

  joint.max_reach = cut->joint.max_reach;
  if (cut->joint.clearance != kerf_joint_default (cut->joint.kind).clearance)
    joint.clearance = cut->joint.clearance;
  cut->joint = joint;
  if (!kerf_joint_get_shape (&joint)->takes_dowels)
    cut->dowels.mode = KERF_DOWELS_NONE;
}

void
kerf_cuts_remove (GArray *cuts, guint index)
{
  KerfScope inherited = g_array_index (cuts, KerfCut, index).scope;

  g_array_remove_index (cuts, index);
  for (guint c = index; c < cuts->len; c++)
    {
      KerfScope *scope = &g_array_index (cuts, KerfCut, c).scope;

      if (scope->side != 0 && scope->parent > index)
        scope->parent--;
      else if (scope->side != 0 && scope->parent == index)
        {
          scope->side = inherited.side;
          scope->parent = inherited.parent;
          if (!scope->only_nearest)
            *scope = inherited;
        }
    }
}

KerfCutResult *
kerf_cut_result_ref (const KerfCutResult *result)
{
  return g_atomic_rc_box_acquire ((KerfCutResult *) result);
}

static void
clear_piece (KerfPiece *piece)
{
  kerf_mesh_unref (piece->mesh);
  g_free (piece->sides);
}

static void
clear_result (gpointer data)
{
  KerfCutResult *result = data;

  for (guint p = 0; p < result->n_pieces; p++)
    clear_piece (&result->pieces[p]);
  g_free (result->pieces);
  g_free (result->cuts);
  g_free (result->contacts);
}

void
kerf_cut_result_unref (KerfCutResult *result)
{
  g_atomic_rc_box_release_full (result, clear_result);
}

static gboolean
lies_across (const KerfCutResult *result, guint cut, guint below, guint above)
{
  return cut < result->n_cuts && below < result->n_pieces && above < result->n_pieces
         && result->pieces[below].sides[cut] == -1 && result->pieces[above].sides[cut] == 1;
}

gboolean
kerf_cut_result_is_valid (const KerfCutResult *result)
{
  gboolean valid = TRUE;
  guint n_sound = 0, n_in_contacts = 0, n_groups = 0;

  for (guint p = 0; p < result->n_pieces; p++)
    n_groups += result->pieces[p].group == n_groups;

  for (const KerfPiece *piece = result->pieces; piece < result->pieces + result->n_pieces; piece++)
    valid &=
        kerf_mesh_is_closed (piece->mesh) && (piece == result->pieces || piece[-1].source <= piece->source);
  for (guint i = 0; i < result->n_contacts; i++)
    {
      const KerfContact *contact = &result->contacts[i];

      valid &= lies_across (result, contact->cut, contact->below, contact->above) && contact->area > 0
               && contact->n_normals > 0
               && result->pieces[contact->below].group != result->pieces[contact->above].group
               && (i == 0 || contact[-1].cut <= contact->cut);
      n_in_contacts += contact->n_dowels;
    }
  for (guint c = 0; c < result->n_cuts; c++)
    for (const KerfDowel *dowel = result->cuts[c].dowels;
         dowel < result->cuts[c].dowels + result->cuts[c].n_dowels; dowel++)
      {
        valid &= dowel->state != KERF_DOWEL_SOUND || lies_across (result, c, dowel->below, dowel->above);
        n_sound += dowel->state == KERF_DOWEL_SOUND;
      }
  return valid && n_sound == n_in_contacts && n_groups == result->n_groups;
}

/* Appends @meshes as the children of @parent, on @side of @cut unless that is 0. */
static void
add_child_pieces (Pieces *pieces, const KerfPiece *parent, const GPtrArray *meshes, guint n_cuts, guint cut,
                  int side)
{
  for (guint m = 0; m < meshes->len; m++)
    {
      KerfPiece child = { .mesh = kerf_mesh_ref (meshes->pdata[m]),
                          .source = parent->source,
                          .group = parent->group,
                          .sides = kerf_copy (gint8, parent->sides, n_cuts) };

      if (side != 0)
        child.sides[cut] = side;
      kerf_array_push (pieces, child);
    }
}

static void
adopt_pieces (KerfCutResult *result, const Pieces *pieces)
{
  g_free (result->pieces);
  result->pieces = pieces->items;
  result->n_pieces = pieces->count;
}

static void
separate (KerfCutResult *result, KerfBox box, const KerfJob *job)
{
  Pieces pieces = { 0 };

  for (KerfPiece *piece = result->pieces; piece < result->pieces + result->n_pieces; piece++)
    {
      g_autoptr (GPtrArray) meshes =
          kerf_mesh_separate_pieces (piece->mesh, piece->mesh, kerf_box_epsilon (box), job, NULL);

      add_child_pieces (&pieces, piece, meshes, result->n_cuts, 0, 0);
      clear_piece (piece);
    }
  adopt_pieces (result, &pieces);
  kerf_cut_result_regroup (result, KERF_NONE, FALSE, job);
}

/* To the surface, or @max_distance if that is nearer. One query does not repay a tree. */
static double
distance_to (const KerfMesh *mesh, KerfVec3 point, double max_distance)
{
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (kerf_box_overlaps (kerf_mesh_triangle_box (mesh, t),
                           kerf_box_grow ((KerfBox){ point, point }, max_distance)))
      {
        double distance = kerf_vec3_distance (point, kerf_mesh_triangle_nearest (mesh, t, point));

        max_distance = distance < max_distance ? distance : max_distance;
      }
  return max_distance;
}

static void
choose_pieces (const KerfCutResult *result, const KerfScope *scope, const KerfJob *job, KerfIndices *chosen)
{
  double nearest = INFINITY;

  for (guint p = 0; p < result->n_pieces; p++)
    if (scope->side == 0 || result->pieces[p].sides[scope->parent] == scope->side)
      kerf_array_push (chosen, p);
  if (!scope->only_nearest || chosen->count <= 1)
    return;
  for (size_t i = 0; i < chosen->count && !kerf_job_is_cancelled (job); i++)
    {
      double distance = distance_to (result->pieces[chosen->items[i]].mesh, scope->point, nearest);

      if (distance < nearest)
        {
          nearest = distance;
          chosen->items[0] = chosen->items[i];
        }
    }
  chosen->count = 1;
  if (scope->without_group)
    return;

  guint group = result->pieces[chosen->items[0]].group;

  chosen->count = 0;
  for (guint p = 0; p < result->n_pieces; p++)
    if (result->pieces[p].group == group)
      kerf_array_push (chosen, p);
}

static gboolean
make_cut (KerfCutResult *result, const KerfCut *cut, guint index, KerfCutInput input, const KerfJob *job,
          GError **error)
{
  g_auto (KerfIndices) chosen = { 0 };

  choose_pieces (result, &cut->scope, job, &chosen);

  g_autofree const KerfMesh **meshes = kerf_new (const KerfMesh *, chosen.count);

  for (size_t i = 0; i < chosen.count; i++)
    meshes[i] = result->pieces[chosen.items[i]].mesh;
  input.meshes = meshes;
  input.n_meshes = chosen.count;

  g_autoptr (GPtrArray) halves = kerf_cut_divide (&input, cut, &result->cuts[index], job, error);
  Pieces pieces = { 0 };

  if (halves == NULL)
    return FALSE;
  for (size_t p = 0, i = 0; p < result->n_pieces; p++)
    if (i < chosen.count && chosen.items[i] == p)
      {
        add_child_pieces (&pieces, &result->pieces[p], halves->pdata[2 * i], result->n_cuts, index, -1);
        add_child_pieces (&pieces, &result->pieces[p], halves->pdata[2 * i + 1], result->n_cuts, index, 1);
        clear_piece (&result->pieces[p]);
        i++;
      }
    else
      kerf_array_push (&pieces, result->pieces[p]);
  adopt_pieces (result, &pieces);
  kerf_cut_result_regroup (result, index, input.are_pieces, job);
  return TRUE;
}

static gboolean
check_scope (const KerfScope *scope, guint index, GError **error)
{
  if (scope->side < -1 || scope->side > 1 || (scope->side != 0 && scope->parent >= index))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A cut can only be kept to one side of an earlier cut."));
  return TRUE;
}

/* Says which cut failed, where there are several. */
static gboolean
name_failed_cut (guint index, guint n_cuts, GError **error)
{
  if (n_cuts > 1 && error != NULL && (*error)->domain == KERF_ERROR)
    /* Translators: this comes before a sentence that says what is wrong with the cut. */
    g_prefix_error (error, _ ("Plane %u: "), index + 1);
  return FALSE;
}

static gboolean
check_input (const KerfMesh *const *meshes, guint n_meshes, const KerfCut *cuts, guint n_cuts, GError **error)
{
  if (n_cuts > KERF_MAX_CUTS)
    return kerf_fail (error, KERF_ERROR_LIMIT, _ ("At most %d cuts can be made at once."), KERF_MAX_CUTS);
  for (guint c = 0; c < n_cuts; c++)
    if (!kerf_cut_check (&cuts[c], error) || !check_scope (&cuts[c].scope, c, error))
      return name_failed_cut (c, n_cuts, error);
  for (guint m = 0; m < n_meshes; m++)
    if (!kerf_mesh_is_closed (meshes[m]))
      return kerf_fail (
          error, KERF_ERROR_NOT_SOLID,
          _ ("The part is an open surface, so it has no inside to cut. Close it in the program that made it."));
  return TRUE;
}

/* With room for @most_pieces, and none yet. */
static void
cutting_init (KerfCutting *cutting, guint most_pieces, guint n_groups, guint n_cuts)
{
  cutting->result = g_atomic_rc_box_new0 (KerfCutResult);
  *cutting->result = (KerfCutResult){ .pieces = kerf_new (KerfPiece, most_pieces),
                                      .cuts = kerf_new0 (KerfCutReport, n_cuts),
                                      .n_cuts = n_cuts,
                                      .n_groups = n_groups };
  cutting->box = kerf_box_empty ();
}

static void
add_source (KerfCutting *cutting, const KerfMesh *mesh, guint source, guint group)
{
  KerfCutResult *result = cutting->result;

  g_assert (group < result->n_groups);
  result->pieces[result->n_pieces++] = (KerfPiece){
    .mesh = kerf_mesh_ref (mesh), .source = source, .sides = kerf_new0 (gint8, result->n_cuts), .group = group
  };
  cutting->box = kerf_box_union (cutting->box, mesh->box);
}

static gboolean
make_cuts (KerfCutting *cutting, const KerfCut *cuts, const KerfJob *job, GError **error)
{
  KerfCutResult *result = cutting->result;
  guint n_cuts = result->n_cuts;

  /* A first cut through everything separates the pieces anyway. */
  gboolean separates_first = n_cuts == 0 || cuts[0].scope.only_nearest;

  if (separates_first)
    separate (result, cutting->box, job);
  for (guint c = 0; c < n_cuts; c++)
    {
      KerfJob stage = kerf_job_stage (job, (double) c / n_cuts, (c + 1.0) / n_cuts);

      if (!make_cut (result, &cuts[c], c,
                     (KerfCutInput){ .are_pieces = separates_first || c > 0, .box = cutting->box }, &stage,
                     error))
        return name_failed_cut (c, n_cuts, error);
    }
  if (!kerf_job_check (job, error))
    return FALSE;
  kerf_validate (kerf_cut_result_is_valid (result));
  return TRUE;
}

static void
cutting_clear (KerfCutting *cutting)
{
  for (guint c = 0; cutting->cutters != NULL && c < cutting->result->n_cuts; c++)
    kerf_cutter_clear (&cutting->cutters[c]);
  for (size_t f = 0; f < cutting->faces.count; f++)
    kerf_face_clear (&cutting->faces.items[f]);
  g_free (cutting->cutters);
  g_free (cutting->faces.items);
  g_free (cutting->mates.items);
  g_free (cutting->bores.items);
  g_clear_pointer (&cutting->result, kerf_cut_result_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfCutting, cutting_clear)

KerfCutResult *
kerf_cut_meshes (const KerfMesh *const *meshes, const guint32 *groups, guint n_meshes, const KerfCut *cuts,
                 guint n_cuts, gboolean engrave, const KerfJob *job, GError **error)
{
  KerfJob dividing = kerf_job_stage (job, 0, 0.7), finding = kerf_job_stage (job, 0.7, 0.8);
  KerfJob planning = kerf_job_stage (job, 0.8, 0.8), sinking = kerf_job_stage (job, 0.9, 1);
  g_auto (KerfCutting) cutting = { 0 };

  if (!check_input (meshes, n_meshes, cuts, n_cuts, error))
    return NULL;
  cutting_init (&cutting, n_meshes, n_meshes, n_cuts);
  for (guint m = 0; m < n_meshes; m++)
    add_source (&cutting, meshes[m], m, groups != NULL ? groups[m] : m);
  if (!make_cuts (&cutting, cuts, &dividing, error))
    return NULL;
  cutting.cutters = kerf_new (KerfCutter, n_cuts);
  for (guint c = 0; c < n_cuts; c++)
    kerf_cutter_init_joint (&cutting.cutters[c], cutting.result->cuts[c].plane,
                            &cutting.result->cuts[c].joint, 0, cutting.box);

  cutting.job = &finding;
  kerf_cutting_find_faces (&cutting);
  cutting.job = &planning;
  kerf_cutting_find_contacts (&cutting);
  for (guint c = 0; c < n_cuts; c++)
    kerf_cutting_plan_dowels (&cutting, c, &cuts[c].dowels);
  if (engrave)
    kerf_cutting_plan_numbers (&cutting);
  cutting.job = &sinking;
  kerf_cutting_sink_pockets (&cutting);
  if (!kerf_job_check (job, error))
    return NULL;
  kerf_validate (kerf_cut_result_is_valid (cutting.result));
  return kerf_cut_result_ref (cutting.result);
}

KerfCutResult *
kerf_cut_once (const KerfCutResult *earlier, guint group, const KerfCut *cut, const KerfJob *job,
               GError **error)
{
  g_auto (KerfCutting) cutting = { 0 };
  KerfCut unscoped = *cut;

  unscoped.scope = (KerfScope){ 0 };
  if (!kerf_cut_check (cut, error))
    return NULL;
  cutting_init (&cutting, earlier->n_pieces, 1, 1);
  for (const KerfPiece *piece = earlier->pieces; piece < earlier->pieces + earlier->n_pieces; piece++)
    if (piece->group == group)
      add_source (&cutting, piece->mesh, piece->source, 0);
  if (!make_cut (cutting.result, &unscoped, 0, (KerfCutInput){ .are_pieces = TRUE, .box = cutting.box }, job,
                 error)
      || !kerf_job_check (job, error))
    return NULL;
  kerf_validate (kerf_cut_result_is_valid (cutting.result));
  return kerf_cut_result_ref (cutting.result);
}
