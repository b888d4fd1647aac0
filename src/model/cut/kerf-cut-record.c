#include "cut/kerf-cut-record.h"

#include "cut/cut.h"

static void
serialize_joint (KerfRecord *record, void *value)
{
  KerfJoint *joint = value;

  kerf_record_choice (record, "kind", kerf_joint_names, &joint->kind);
  kerf_record_vec3 (record, "along", &joint->along);
  kerf_record_uint (record, "steps", &joint->steps);
  kerf_record_number (record, "width", &joint->width);
  kerf_record_number (record, "height", &joint->height);
  kerf_record_number (record, "shift", &joint->shift);
  kerf_record_number (record, "clearance", &joint->clearance);
  kerf_record_number (record, "max_reach", &joint->max_reach);
}

static void
serialize_place (KerfRecord *record, void *place)
{
  kerf_record_vec3 (record, NULL, place);
}

static void
serialize_places (KerfRecord *record, KerfDowels *dowels)
{
  g_autoptr (GArray) places = g_array_new (FALSE, TRUE, sizeof (KerfVec3));

  if (!kerf_record_is_reading (record))
    g_array_append_vals (places, dowels->places, MIN (dowels->count, KERF_MAX_DOWELS));
  kerf_record_array (record, "places", serialize_place, places, NULL);
  if (!kerf_record_is_reading (record))
    return;
  if (places->len > KERF_MAX_DOWELS)
    kerf_record_reject (record, "places");
  for (dowels->count = 0; dowels->count < MIN (places->len, KERF_MAX_DOWELS); dowels->count++)
    dowels->places[dowels->count] = g_array_index (places, KerfVec3, dowels->count);
}

static void
serialize_dowels (KerfRecord *record, void *value)
{
  static const char *const modes[] = { "none", "spread", "placed", NULL };
  KerfDowels *dowels = value;

  kerf_record_choice (record, "mode", modes, &dowels->mode);
  kerf_record_number (record, "diameter", &dowels->diameter);
  kerf_record_number (record, "depth", &dowels->depth);
  kerf_record_number (record, "min_wall", &dowels->min_wall);
  if (dowels->mode == KERF_DOWELS_PLACED)
    serialize_places (record, dowels);
  else
    kerf_record_uint (record, "count", &dowels->count);
}

static void
serialize_scope (KerfRecord *record, void *value)
{
  KerfScope *scope = value;

  kerf_record_int (record, "side", &scope->side);
  kerf_record_uint (record, "parent", &scope->parent);
  kerf_record_flag (record, "only_nearest", &scope->only_nearest);
  kerf_record_vec3 (record, "point", &scope->point);
}

void
kerf_cut_serialize (KerfRecord *record, void *value)
{
  KerfCut *cut = value;

  kerf_record_vec3 (record, "point", &cut->plane.point);
  kerf_record_vec3 (record, "normal", &cut->plane.normal);
  kerf_record_object (record, "joint", serialize_joint, &cut->joint);
  kerf_record_object (record, "dowels", serialize_dowels, &cut->dowels);
  kerf_record_object (record, "scope", serialize_scope, &cut->scope);
  kerf_record_flag (record, "locked", &cut->locked);
}
