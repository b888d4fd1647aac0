#include "kerf-test.h"

#include "mesh/builder.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void
kerf_assert_solid (const KerfMesh *mesh)
{
  g_assert_nonnull (mesh);
  g_assert_true (kerf_mesh_is_valid (mesh));
  g_assert_true (kerf_mesh_is_closed (mesh));
  g_assert_cmpfloat (kerf_test_volume (mesh), >, 0);

  /* Twins already balance every edge, and equal vertices round alike: only collapsing is left to check. */
  for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
    {
      KerfVec3 from = mesh->vertices[mesh->corners[edge]],
               to = mesh->vertices[mesh->corners[kerf_edge_next (edge)]];

      g_assert_true ((float) from.x != (float) to.x || (float) from.y != (float) to.y
                     || (float) from.z != (float) to.z);
    }
}

double
kerf_test_volume (const KerfMesh *mesh)
{
  return kerf_mesh_measure (mesh).volume;
}

static guint64
hash_bytes (guint64 hash, const void *bytes, size_t size)
{
  for (size_t i = 0; i < size; i++)
    hash = (hash ^ ((const guint8 *) bytes)[i]) * 0x100000001b3;
  return hash;
}

guint64
kerf_test_hash_mesh (const KerfMesh *mesh)
{
  guint64 hash = hash_bytes (0xcbf29ce484222325, mesh->vertices, mesh->n_vertices * sizeof (KerfVec3));

  return hash_bytes (hash, mesh->corners, 3 * sizeof (guint32) * mesh->n_triangles);
}

KerfMesh *
kerf_test_box (double x0, double y0, double z0, double x1, double y1, double z1)
{
  return kerf_shape_box (kerf_vec3 (x0, y0, z0), kerf_vec3 (x1, y1, z1));
}

KerfMesh *
kerf_test_join (KerfMesh *first, KerfMesh *second)
{
  KerfMesh *both = kerf_mesh_merge ((const KerfMesh *[]){ first, second }, 2);

  kerf_mesh_unref (first);
  kerf_mesh_unref (second);
  return both;
}

#define GRID 32

static gboolean
is_marked (const int cell[3], const void *marks)
{
  return ((const guint8 *) marks)[cell[0] + GRID * (cell[1] + GRID * cell[2])];
}

KerfMesh *
kerf_test_voxels (const char *picture, KerfVec3 size)
{
  g_autofree guint8 *marks = g_new0 (guint8, GRID * GRID * GRID);
  int x = 0, y = 0, z = 0, counts[3] = { 0 };

  for (const char *c = picture; *c != '\0'; c++)
    if (*c == '/')
      x = 0, y = 0, z++;
    else if (*c == ' ')
      x = 0, y++;
    else
      {
        g_assert_true (x < GRID && y < GRID && z < GRID);
        marks[x++ + GRID * (y + GRID * z)] = *c == '#';
        counts[0] = MAX (counts[0], x);
        counts[1] = MAX (counts[1], y + 1);
        counts[2] = MAX (counts[2], z + 1);
      }
  return kerf_shape_cells (counts, size, is_marked, marks);
}

KerfVec3
kerf_test_random_direction (GRand *random)
{
  double z = g_rand_double_range (random, -1, 1), turn = g_rand_double_range (random, 0, 2 * G_PI);

  return kerf_vec3 (sqrt (1 - z * z) * cos (turn), sqrt (1 - z * z) * sin (turn), z);
}

static char *scratch_folder;

static int
remove_entry (const char *path, const struct stat *status, int kind, struct FTW *position)
{
  return remove (path);
}

static void
remove_scratch_folder (void)
{
  nftw (scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
  g_free (scratch_folder);
}

char *
kerf_test_path (const char *name)
{
  if (scratch_folder == NULL)
    {
      scratch_folder = g_dir_make_tmp ("kerf-test-XXXXXX", NULL);
      g_assert_nonnull (scratch_folder);
      atexit (remove_scratch_folder);
    }
  return g_build_filename (scratch_folder, name, NULL);
}
