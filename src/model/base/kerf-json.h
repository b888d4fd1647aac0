/* JSON objects as text, and back. */
#pragma once

#include "base/error.h"

#include <json-glib/json-glib.h>

/* @text must hold one object. A mistake of syntax is reported with its line. */
JsonObject *kerf_json_parse (const char *text, size_t length, GError **error);

/* The text is valid JSON as long as every number is finite. */
char *kerf_json_print (JsonObject *object, gboolean indented);
