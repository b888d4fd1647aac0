#include "gl/kerf-programs-private.h"

#include "base/error.h"
#include "cache/kerf-batch-private.h"
#include "kerf-shaders.h"

static const char *const shader_names[KERF_N_SHADERS] = { "solid", "line", "sheet", "impostor" };
static const char *const variant_names[] = { "CLIPPED", "UNLIT", "VALUES", "COLOURS", "OVERHANG",
                                             "BANDS",   "SIDES", "THIN",   "HATCHED", "MEMBERS" };

typedef struct KerfProgram
{
  GLuint id;
  GHashTable *locations; /* by the address of the name */
} Program;

static void
program_free (gpointer data)
{
  Program *program = data;

  glDeleteProgram (program->id);
  g_hash_table_unref (program->locations);
  g_free (program);
}

KerfPrograms *
kerf_programs_new (GError **error)
{
  int version = epoxy_gl_version ();
  KerfPrograms *programs;

  if (version < (epoxy_is_desktop_gl () ? 33 : 30))
    {
      /* Translators: %d.%d is a version number. */
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                   _ ("The graphics driver offers only OpenGL %d.%d."), version / 10, version % 10);
      return NULL;
    }

  programs = g_new0 (KerfPrograms, 1);
  programs->programs = g_hash_table_new_full (NULL, NULL, NULL, program_free);
  return programs;
}

void
kerf_programs_free (KerfPrograms *programs)
{
  g_hash_table_unref (programs->programs);
  g_clear_error (&programs->error);
  g_free (programs);
}

/* @get_log is OpenGL's function for the shader or program @object. */
static void
keep_error (KerfPrograms *programs, GLuint object, PFNGLGETSHADERINFOLOGPROC get_log)
{
  g_autofree char *text = NULL;
  char log[512] = "";

  get_log (object, sizeof log, NULL, log);
  text = g_utf8_make_valid (log, -1);
  if (programs->error == NULL)
    /* Translators: %s is the driver's own message. */
    g_set_error (&programs->error, G_IO_ERROR, G_IO_ERROR_FAILED,
                 _ ("The graphics driver rejected a shader: %s"), text);
}

static void
attach_shader (KerfPrograms *programs, GLuint program, GLenum type, KerfShader which, KerfVariant variant)
{
  g_autofree char *path = g_strdup_printf ("/io/github/kerf3d/Kerf/shaders/%s.%s", shader_names[which],
                                           type == GL_VERTEX_SHADER ? "vert" : "frag");
  g_autoptr (GBytes) body = g_resource_lookup_data (kerf_shaders_get_resource (), path, 0, NULL);
  g_autoptr (GString) text = g_string_new (
      epoxy_is_desktop_gl () ? "#version 330 core\n"
                             : "#version 300 es\nprecision highp float;\nprecision highp int;\n");
  GLuint shader = glCreateShader (type);
  GLint compiled;

  for (guint i = 0; i < G_N_ELEMENTS (variant_names); i++)
    g_string_append_printf (text, "#define %s %u\n", variant_names[i], variant >> i & 1u);
  g_string_append_printf (text, "#define N_DIVIDERS %u\n", 1u << variant / KERF_VARIANT_MORE_DIVIDERS);
  g_string_append_printf (text, "#define MAX_MEMBERS %d\n", KERF_MAX_MEMBERS);
  g_string_append_len (text, g_bytes_get_data (body, NULL), g_bytes_get_size (body));

  glShaderSource (shader, 1, (const char *const *) &text->str, NULL);
  glCompileShader (shader);
  glGetShaderiv (shader, GL_COMPILE_STATUS, &compiled);
  if (!compiled)
    keep_error (programs, shader, glGetShaderInfoLog);
  glAttachShader (program, shader);
  glDeleteShader (shader);
}

static Program *
compile (KerfPrograms *programs, KerfShader shader, KerfVariant variant)
{
  Program *program = g_new (Program, 1);
  GLint linked;

  *program = (Program){ glCreateProgram (), g_hash_table_new (NULL, NULL) };
  attach_shader (programs, program->id, GL_VERTEX_SHADER, shader, variant);
  attach_shader (programs, program->id, GL_FRAGMENT_SHADER, shader, variant);
  glLinkProgram (program->id);
  glGetProgramiv (program->id, GL_LINK_STATUS, &linked);
  if (!linked)
    keep_error (programs, program->id, glGetProgramInfoLog);
  return program;
}

void
kerf_programs_use (KerfPrograms *programs, KerfShader shader, KerfVariant variant)
{
  gpointer key = GUINT_TO_POINTER (variant * KERF_N_SHADERS + shader);

  programs->in_use = g_hash_table_lookup (programs->programs, key);
  if (programs->in_use == NULL)
    {
      programs->in_use = compile (programs, shader, variant);
      g_hash_table_insert (programs->programs, key, programs->in_use);
    }
  glUseProgram (programs->in_use->id);
}

GLint
kerf_programs_locate (KerfPrograms *programs, const char *name)
{
  gpointer stored;

  if (!g_hash_table_lookup_extended (programs->in_use->locations, name, NULL, &stored))
    {
      stored = GINT_TO_POINTER (glGetUniformLocation (programs->in_use->id, name));
      g_hash_table_insert (programs->in_use->locations, (gpointer) name, stored);
    }
  return GPOINTER_TO_INT (stored);
}
