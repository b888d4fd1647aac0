/* What the tests of cutting share. */
#pragma once

#include "cut/cut.h"
#include "kerf-test.h"

/* A flat cut at height @z. */
static inline KerfCut
kerf_test_level_cut (double z)
{
  return kerf_cut_default ((KerfPlane){ kerf_vec3 (0, 0, z), kerf_vec3_axis (2) }, KERF_JOINT_FLAT);
}

/* Makes cuts that must succeed and give solid pieces. */
static inline KerfCutResult *
kerf_test_cut (const KerfMesh *mesh, const KerfCut *cuts, guint n_cuts, gboolean engrave)
{
  g_autoptr (GError) error = NULL;
  KerfCutResult *result = kerf_cut_meshes (&mesh, NULL, 1, cuts, n_cuts, engrave, NULL, &error);

  g_assert_no_error (error);
  for (guint p = 0; p < result->n_pieces; p++)
    kerf_assert_solid (result->pieces[p].mesh);
  return result;
}

/* Over the pieces on @side of the first cut, or over all for 0. */
static inline KerfMeasures
kerf_test_sum_pieces (const KerfCutResult *result, int side)
{
  KerfMeasures sum = { 0 };

  for (guint p = 0; p < result->n_pieces; p++)
    if (side == 0 || result->pieces[p].sides[0] == side)
      {
        KerfMeasures measures = kerf_mesh_measure (result->pieces[p].mesh);

        sum.volume += measures.volume;
        sum.area += measures.area;
      }
  return sum;
}

static inline void
kerf_assert_cut_fails (const KerfMesh *mesh, KerfCut cut, KerfError code, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (kerf_cut_meshes (&mesh, NULL, 1, &cut, 1, FALSE, NULL, &error));
  g_assert_error (error, KERF_ERROR, (int) code);
  g_assert_nonnull (g_strrstr (error->message, words));
}
