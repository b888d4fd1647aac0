/* The shader programs of one OpenGL context, each compiled when first used. Variants are separate
 * programs because a software renderer pays for every branch, taken or not. */
#pragma once

#include <epoxy/gl.h>
#include <gio/gio.h>

typedef enum
{
  KERF_SHADER_SOLID,
  KERF_SHADER_LINE,
  KERF_SHADER_SHEET,
  KERF_SHADER_IMPOSTOR,
  KERF_N_SHADERS,
} KerfShader;

/* Each is a macro of the same name in the shaders. */
typedef enum
{
  KERF_VARIANT_CLIPPED = 1 << 0,
  KERF_VARIANT_UNLIT = 1 << 1,
  KERF_VARIANT_VALUES = 1 << 2,
  KERF_VARIANT_COLOURS = 1 << 3,
  KERF_VARIANT_OVERHANG = 1 << 4,
  KERF_VARIANT_BANDS = 1 << 5,
  KERF_VARIANT_SIDES = 1 << 6,
  KERF_VARIANT_THIN = 1 << 7,
  KERF_VARIANT_HATCHED = 1 << 8,
  KERF_VARIANT_MEMBERS = 1 << 9,

  /* Each time that this is added, N_DIVIDERS doubles. A loop of fixed length is unrolled. */
  KERF_VARIANT_MORE_DIVIDERS = 1 << 10,
} KerfVariant;

typedef struct
{
  GHashTable *programs;
  struct KerfProgram *in_use;
  GError *error; /* why the first program that failed to compile did so */
} KerfPrograms;

/* Fails when the context is too old. */
KerfPrograms *kerf_programs_new (GError **error);
void kerf_programs_free (KerfPrograms *programs);

void kerf_programs_use (KerfPrograms *programs, KerfShader shader, KerfVariant variant);

/* In the program in use. @name must be a literal. */
GLint kerf_programs_locate (KerfPrograms *programs, const char *name);
