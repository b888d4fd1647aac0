/* Assertions, shapes and scratch files that tests and benchmarks share. */
#pragma once

#include "base/error.h"
#include "kerf-test-shapes.h"
#include "mesh/measure.h"

#define kerf_assert_near(found, expected, allowance) \
  g_assert_cmpfloat (fabs ((double) (found) - (expected)), <=, (allowance))

#define kerf_assert_vec3_near(found, expected, allowance) \
  g_assert_cmpfloat (kerf_vec3_distance ((found), (expected)), <=, (allowance))

/* Valid, of positive volume, and closed also as an STL reader sees it: rounded to float32 and welded by
 * position, with no collapsed triangle. */
void kerf_assert_solid (const KerfMesh *mesh);

double kerf_test_volume (const KerfMesh *mesh);

/* Equal only for the same vertices and triangles in the same order. */
guint64 kerf_test_hash_mesh (const KerfMesh *mesh);

KerfMesh *kerf_test_box (double x0, double y0, double z0, double x1, double y1, double z1);

/* Takes both meshes and returns them as one. */
KerfMesh *kerf_test_join (KerfMesh *first, KerfMesh *second);

/* The surface of the cells marked '#' in @picture, each @size big. Characters run along X, rows ended
 * by ' ' along Y, and floors ended by '/' along Z. */
KerfMesh *kerf_test_voxels (const char *picture, KerfVec3 size);

KerfVec3 kerf_test_random_direction (GRand *random);

/* A path in a folder of this process's own, which is removed at exit. */
char *kerf_test_path (const char *name);
