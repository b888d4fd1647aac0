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

/* Cells and their corners share one numbering, with an empty border all round. */
#define GRID 34

static guint8 *
read_picture (const char *picture)
{
  guint8 *filled = g_new0 (guint8, GRID * GRID * GRID);
  int x = 1, y = 1, z = 1;

  for (const char *c = picture; *c != '\0'; c++)
    if (*c == '/')
      x = 1, y = 1, z++;
    else if (*c == ' ')
      x = 1, y++;
    else
      {
        g_assert_true (x < GRID - 1 && y < GRID - 1 && z < GRID - 1);
        filled[x++ + GRID * (y + GRID * z)] = *c == '#';
      }
  return filled;
}

KerfMesh *
kerf_test_voxels (const char *picture, KerfVec3 size)
{
  static const int strides[3] = { 1, GRID, GRID * GRID };
  g_autofree guint8 *filled = read_picture (picture);
  g_auto (KerfBuilder) builder = { 0 };

  for (int z = -1; z < GRID - 1; z++)
    for (int y = -1; y < GRID - 1; y++)
      for (int x = -1; x < GRID - 1; x++)
        kerf_builder_add_vertex (&builder, kerf_vec3 (x * size.x, y * size.y, z * size.z));

  for (int cell = 0; cell < GRID * GRID * GRID; cell++)
    for (int axis = 0; axis < 3 && filled[cell]; axis++)
      {
        int u = strides[(axis + 1) % 3], v = strides[(axis + 2) % 3], far = cell + strides[axis];

        if (!filled[cell - strides[axis]])
          kerf_builder_add_quad (&builder, cell, cell + v, cell + u + v, cell + u);
        if (!filled[far])
          kerf_builder_add_quad (&builder, far, far + u, far + u + v, far + v);
      }
  return kerf_builder_finish (&builder);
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
