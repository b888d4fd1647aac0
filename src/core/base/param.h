/* A table of parameters describes the fields of an options struct. It stands beside that struct, ends on
 * { 0 }, and is the only place that names a setting. It gives the range check here, the project file
 * (kerf_record_params), the option with its help and its row in the manual (kerf_call_read_params), and the
 * panel's row (KerfForm). Lists, and rules between fields, stay with the struct's own check. */
#pragma once

#include "base/error.h"
#include "base/vec.h"

#include <stddef.h>

/* What a number measures. Values are millimetres, degrees, seconds and percentages. */
typedef enum
{
  KERF_QUANTITY_NUMBER,
  KERF_QUANTITY_COUNT,
  KERF_QUANTITY_LENGTH,
  KERF_QUANTITY_AREA,
  KERF_QUANTITY_VOLUME,
  KERF_QUANTITY_ANGLE,
  KERF_QUANTITY_PERCENT,
  KERF_QUANTITY_SECONDS,  /* "12.5 s" */
  KERF_QUANTITY_DURATION, /* "3 h 20 min" */
} KerfQuantity;

typedef enum
{
  KERF_PARAM_DOUBLE,
  KERF_PARAM_UINT,
  KERF_PARAM_FLAG,   /* gboolean */
  KERF_PARAM_CHOICE, /* an enum that counts from 0 */
  KERF_PARAM_VECTOR, /* KerfVec3, typed as X,Y,Z; the range holds for each coordinate */
  KERF_PARAM_SIZE,   /* likewise, typed as XxYxZ */
} KerfParamType;

typedef enum
{
  KERF_PARAM_AUTO = 1 << 0,      /* zero means "fit it to the part", and passes whatever the range */
  KERF_PARAM_NOT_ZERO = 1 << 1,  /* zero fails whatever the range */
  KERF_PARAM_REQUIRED = 1 << 2,  /* the command line has no default */
  KERF_PARAM_NO_OPTION = 1 << 3, /* the command line does not offer it */
  KERF_PARAM_NO_ROW = 1 << 4,    /* a panel shows it only where its template asks */
  KERF_PARAM_OPTIONAL = 1 << 5,  /* a result that is left out where it is NAN */
} KerfParamFlags;

/* The head of each row in a list of choices, which ends on a NULL name. */
typedef struct
{
  const char *name;  /* in project files and on the command line, so it never changes */
  const char *title; /* marked with N_() */
} KerfChoice;

typedef struct
{
  const char *key; /* the field's name; in project files, so it never changes */
  size_t offset;
  KerfParamType type;
  KerfQuantity quantity;
  const char *title, *help; /* marked with N_(); NULL for a field that is only stored */

  KerfParamFlags flags;
  double min, max;    /* both 0 for any finite number */
  const char *option; /* where it is not the key with hyphens */
  double step;        /* of the row's buttons; 0 for 1 */
  int digits;         /* the row's decimals; 0 for 2 */

  const KerfChoice *choices;
  size_t choice_size;
} KerfParam;

/* Each takes the struct and its field, then the title, the help, and any other members by name. A field whose
 * stored key differs from its name says so with KERF_PARAM_AS. */
// clang-format off
#define KERF_PARAM_AS(key, Struct, field, type, quantity, ...) \
  { key, offsetof (Struct, field), KERF_PARAM_##type, KERF_QUANTITY_##quantity, __VA_ARGS__ }
#define KERF_NUMBER(Struct, field, quantity, ...) KERF_PARAM_AS (#field, Struct, field, DOUBLE, quantity, __VA_ARGS__)
#define KERF_LENGTH(Struct, field, ...) KERF_PARAM_AS (#field, Struct, field, DOUBLE, LENGTH, __VA_ARGS__)
#define KERF_COUNT(Struct, field, ...) KERF_PARAM_AS (#field, Struct, field, UINT, COUNT, __VA_ARGS__)
#define KERF_FLAG(Struct, field, ...) KERF_PARAM_AS (#field, Struct, field, FLAG, NUMBER, __VA_ARGS__)
#define KERF_VECTOR(Struct, field, ...) KERF_PARAM_AS (#field, Struct, field, VECTOR, LENGTH, __VA_ARGS__)
#define KERF_SIZE(Struct, field, ...) KERF_PARAM_AS (#field, Struct, field, SIZE, LENGTH, __VA_ARGS__)

/* @rows is an array of KerfChoice, or of structs that start with one. */
#define KERF_CHOICE(Struct, field, rows, ...) \
  KERF_PARAM_AS (#field, Struct, field, CHOICE, NUMBER, __VA_ARGS__, .choices = (const KerfChoice *) (rows), .choice_size = sizeof *(rows))
// clang-format on

/* @key must be in the table. */
const KerfParam *kerf_params_find (const KerfParam *params, const char *key);

/* Some rows of a table, with a bit for each. */
typedef guint64 KerfParamSet;

static inline KerfParamSet
kerf_params_select (const KerfParam *params, const char *key)
{
  return (KerfParamSet) 1 << (kerf_params_find (params, key) - params);
}

/* Copies the fields of the rows in @set. */
void kerf_params_copy (const KerfParam *params, KerfParamSet set, const void *from, void *to);

/* Fails with KERF_ERROR_SETTING for the first field of @values that is outside its range. */
gboolean kerf_params_check (const KerfParam *params, const void *values, GError **error);

gboolean kerf_params_equal (const KerfParam *params, const void *a, const void *b);

static inline gboolean
kerf_param_is (const KerfParam *param, const char *key)
{
  return g_str_equal (param->key, key);
}

static inline gboolean
kerf_param_is_vector (const KerfParam *param)
{
  return param->type == KERF_PARAM_VECTOR || param->type == KERF_PARAM_SIZE;
}

static inline void *
kerf_param_locate (const KerfParam *param, const void *values)
{
  return (char *) values + param->offset;
}

/* Any field as a number. A vector gives its length, and cannot be set. */
double kerf_param_get (const KerfParam *param, const void *values);
void kerf_param_set (const KerfParam *param, void *values, double value);

/* NULL just past the last. */
const KerfChoice *kerf_param_get_choice (const KerfParam *param, guint index);

/* Ignores case. */
gboolean kerf_param_find_choice (const KerfParam *param, const char *name, guint *out_index);

/* What follows a value in a sentence, such as " mm". */
const char *kerf_param_get_unit (const KerfParam *param);

/* Translated, such as "from 0.01 to 100 mm"; NULL where any number will do. */
char *kerf_param_describe_range (const KerfParam *param);
