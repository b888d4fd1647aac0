#include "kerf-tools.h"

/* Split */

/* Orient */

/* Offset */

/* Slice */

GType
kerf_tools_get_type (guint index)
{
  const GType types[] = {
    /* Split */

    /* Orient */

    /* Offset */

    /* Slice */

    G_TYPE_INVALID,
  };

  return index < G_N_ELEMENTS (types) ? types[index] : G_TYPE_INVALID;
}
