/* What GObject makes every class spell out, once. */
#pragma once

#include <gio/gio.h>

/* Calls @func (self, arguments…, instance) for as long as both objects last. */
#define kerf_connect(instance, signal, func, self) \
  g_signal_connect_object (instance, signal, G_CALLBACK (func), self, G_CONNECT_SWAPPED)

/* A signal that returns nothing. Give the number of its arguments, then their types. */
#define kerf_signal_new(klass, name, ...) \
  g_signal_new (name, G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, \
                __VA_ARGS__)

/* Takes a reference to @object and keeps it until @owner is finalised, which holds only one of each type.
 * Returns @object. */
static inline gpointer
kerf_object_hold (gpointer owner, gpointer object)
{
  g_object_set_qdata_full (owner, g_type_qname (G_OBJECT_TYPE (object)), object, g_object_unref);
  return object;
}
