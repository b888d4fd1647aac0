#include "assembly/assembly.h"

#include "base/number.h"

char *
kerf_assembly_list_pieces (const KerfAssembly *assembly, guint begin, guint end)
{
  g_autofree guint8 *listed = g_new0 (guint8, assembly->n_pieces + 1);
  GString *text = g_string_new (NULL);

  for (guint i = begin; i < end; i++)
    listed[assembly->order[i]] = TRUE;
  for (guint first = 0; first < assembly->n_pieces; first++)
    if (listed[first])
      {
        guint last = first;

        while (listed[last + 1])
          last++;
        g_string_append_printf (text, "%s%u", text->len ? ", " : "", first + 1);
        if (last > first + 1)
          {
            g_string_append_printf (text, "–%u", last + 1);
            first = last;
          }
      }
  return g_string_free (text, FALSE);
}

/* "−X" along an axis, and otherwise the three components. */
static char *
describe_direction (KerfVec3 direction)
{
  int axis = kerf_vec3_longest_axis (direction);
  GString *text = g_string_new (NULL);

  if (fabs (direction.at[axis]) > cos (kerf_radians (1)))
    g_string_printf (text, "%s%c", direction.at[axis] < 0 ? "-" : "+", "XYZ"[axis]);
  else
    for (int i = 0; i < 3; i++)
      {
        g_string_append (text, i ? ", " : "(");
        kerf_number_append (text, direction.at[i], 2);
        g_string_append (text, i == 2 ? ")" : "");
      }
  g_string_replace (text, "-", "−", 0);
  return g_string_free (text, FALSE);
}

char *
kerf_assembly_describe_step (const KerfAssembly *assembly, guint index)
{
  KerfAssemblyStep step = assembly->steps[index];
  g_autofree char *fixed = kerf_assembly_list_pieces (assembly, step.begin, step.middle);
  g_autofree char *moving = kerf_assembly_list_pieces (assembly, step.middle, step.end);
  g_autofree char *direction = describe_direction (step.direction);
  gulong n_fixed = step.middle - step.begin;

  if (step.end - step.middle == 1)
    /* Translators: a piece's number, one or more others such as "1–3, 7", and a direction such as "−X". */
    return g_strdup_printf (
        ngettext ("Fit piece %s to piece %s along %s.", "Fit piece %s to pieces %s along %s.", n_fixed),
        moving, fixed, direction);

  /* Translators: several pieces' numbers such as "1–3, 7", one or more others, and a direction such as "−X".
   */
  return g_strdup_printf (ngettext ("Fit pieces %s together to piece %s along %s.",
                                    "Fit pieces %s together to pieces %s along %s.", n_fixed),
                          moving, fixed, direction);
}

char *
kerf_assembly_describe_lock (const KerfAssembly *assembly)
{
  for (guint i = assembly->n_steps; i-- > 0;)
    if (assembly->steps[i].locked)
      {
        g_autofree char *pieces =
            kerf_assembly_list_pieces (assembly, assembly->steps[i].begin, assembly->steps[i].end);

        /* Translators: the pieces' numbers, such as "1–3, 7". */
        return g_strdup_printf (
            _ ("The joints of pieces %s lock each other, so these cannot be added one at a time. Join them in groups, as the assembly order says."),
            pieces);
      }
  return NULL;
}
