#pragma once

#include <glib-object.h>

/* The type of tool number @index in the switcher's order, or G_TYPE_INVALID after the last. */
GType kerf_tools_get_type (guint index);
