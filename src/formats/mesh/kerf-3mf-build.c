/* Turns the build of a parsed package into objects: one for each copy of each mesh, or for each of its parts
 * or materials, and a group for each item. The whole is counted before any of it is made. */
#include "mesh/kerf-3mf-private.h"
#include "mesh/weld.h"
#include "repair/groups.h"

#include <string.h>

#define MOST_NAMES_LISTED 5

/* What an object inherits from those that use it. */
typedef struct
{
  KerfTransform transform;
  const char *name;
  gboolean name_is_final; /* a slicer's, or that of an object with one component */
  guint extruder;
  Kerf3mfRole role;
  KerfObjectHeader paint; /* SolidWorks gives it to the object that holds the components */
} Inherited;

typedef struct
{
  Kerf3mfPackage *package;
  const KerfJob *job;
  guint64 n_triangles, n_made;
} Expansion;

static Kerf3mfObject *
find_object (const Kerf3mfPackage *package, const Kerf3mfUse *use)
{
  return kerf_3mf_find_resource (&package->objects, use->model, use->object_id);
}

static const Kerf3mfSettings *
find_settings (const Kerf3mfPackage *package, const Kerf3mfObject *object)
{
  return object->model == package->root_model
             ? g_hash_table_lookup (package->settings, GUINT_TO_POINTER (object->id))
             : NULL;
}

/* Adds the object of @use to the counts of @user. */
static gboolean
count_use (Kerf3mfPackage *package, Kerf3mfObject *user, const Kerf3mfUse *use, guint depth, GError **error)
{
  Kerf3mfObject *object = find_object (package, use);

  if (object == NULL)
    {
      g_autofree char *cause = g_strdup_printf (_ ("Object %u is used but never defined."), use->object_id);

      return kerf_xml_fail_at (error, KERF_ERROR_FORMAT, user->entry, use->line, cause);
    }
  if (depth + MAX (object->height, 1) > KERF_3MF_MAX_NESTING)
    {
      g_autofree char *cause = g_strdup_printf (
          _ ("Components contain themselves, or are nested more than %d deep."), KERF_3MF_MAX_NESTING);

      return kerf_xml_fail_at (error, KERF_ERROR_LIMIT, user->entry, use->line, cause);
    }

  if (object->height == 0)
    {
      Kerf3mfObject sum = { .entry = object->entry,
                            .height = 1,
                            .n_leaves = object->components.count == 0 || object->faces.corners.count > 0,
                            .n_triangles = object->faces.corners.count / 3,
                            .n_vertices = object->faces.vertices.count };

      for (size_t i = 0; i < object->components.count; i++)
        if (!count_use (package, &sum, &object->components.items[i], depth + 1, error))
          return FALSE;
      object->height = sum.height;
      object->n_leaves = sum.n_leaves;
      object->n_triangles = sum.n_triangles;
      object->n_vertices = sum.n_vertices;
    }
  user->height = MAX (user->height, object->height + 1);
  user->n_leaves += object->n_leaves;
  user->n_triangles += object->n_triangles;
  user->n_vertices += object->n_vertices;
  return kerf_reading_check_objects (user->n_leaves, error)
         && kerf_reading_check_size (user->n_triangles, user->n_vertices, error);
}

/* Slicers name an object after the file that it came from. */
static const char *
strip_extension (Kerf3mfPackage *package, const char *name)
{
  if (name == NULL || kerf_mesh_format_for_path (name) == KERF_FORMAT_NONE)
    return name;

  g_autofree char *stem = g_strndup (name, strrchr (name, '.') - name);

  return g_string_chunk_insert_const (package->strings, stem);
}

static gboolean
shapes_material (Kerf3mfRole role)
{
  return role == KERF_3MF_SOLID || role == KERF_3MF_NEGATIVE;
}

static void
note_left_out (KerfReading *reading, const Inherited *inherited)
{
  const char *name = inherited->name != NULL ? inherited->name : _ ("Unnamed");

  if (inherited->role == KERF_3MF_MODIFIER)
    kerf_reading_note (reading, _ ("The modifier “%s” was left out, since it is not solid."), name);
  else if (inherited->role == KERF_3MF_SUPPORT)
    kerf_reading_note (reading, _ ("“%s” was left out, since it only places or blocks supports."), name);
  else
    kerf_reading_note (reading, _ ("“%s” was left out, since the file says that it is not to be built."),
                       name);
}

static void
apply_settings (Inherited *inherited, const Kerf3mfSettings *settings, gboolean takes_name)
{
  if (settings->name != NULL && (takes_name || inherited->name == NULL || settings->role != KERF_3MF_SOLID))
    {
      inherited->name = settings->name;
      inherited->name_is_final = TRUE;
    }
  if (settings->extruder > 0)
    inherited->extruder = settings->extruder;
  if (settings->role != KERF_3MF_SOLID)
    inherited->role = settings->role;
}

static KerfObjectHeader
find_paint (const Kerf3mfPackage *package, const Kerf3mfObject *object, const Kerf3mfPaint *paint,
            KerfObjectHeader fallback)
{
  const GArray *palette = kerf_3mf_find_resource (&package->palettes, object->model, paint->group_id);

  return palette != NULL && paint->index < palette->len
             ? g_array_index (palette, KerfObjectHeader, paint->index)
             : fallback;
}

static KerfObjectHeader
make_header (const Kerf3mfPackage *package, const Kerf3mfObject *object, const Kerf3mfPaint *paint,
             const char *name, const Inherited *inherited)
{
  KerfObjectHeader header = find_paint (package, object, paint, inherited->paint);

  header.name = name;
  header.extruder = inherited->extruder;
  header.is_negative = inherited->role == KERF_3MF_NEGATIVE;
  return header;
}

static gboolean
copy_moved (const KerfBuilder *faces, KerfTransform transform, KerfBuilder *copy, GError **error)
{
  gboolean valid = TRUE;
  int mirrored = kerf_transform_determinant (transform) < 0;

  kerf_array_reserve (&copy->vertices, faces->vertices.count);
  kerf_array_reserve (&copy->corners, faces->corners.count);
  copy->vertices.count = faces->vertices.count;
  copy->corners.count = faces->corners.count;
  for (size_t v = 0; v < faces->vertices.count; v++)
    {
      KerfVec3 point = copy->vertices.items[v] = kerf_transform_point (&transform, faces->vertices.items[v]);

      valid &= kerf_coordinate_is_valid (point.x) && kerf_coordinate_is_valid (point.y)
               && kerf_coordinate_is_valid (point.z);
    }
  for (size_t first = 0; first < faces->corners.count; first += 3)
    {
      copy->corners.items[first] = faces->corners.items[first];
      copy->corners.items[first + 1] = faces->corners.items[first + 1 + mirrored];
      copy->corners.items[first + 2] = faces->corners.items[first + 2 - mirrored];
    }
  return valid
         || kerf_fail (error, KERF_ERROR_FORMAT,
                       _ ("A transform or the unit takes a coordinate beyond ±10¹²."));
}

static gboolean
weld (const Expansion *expansion, KerfBuilder *faces, GError **error)
{
  kerf_weld_identical (faces, expansion->job);
  return kerf_job_check (expansion->job, error);
}

static gboolean
add_by_materials (Expansion *expansion, const Kerf3mfObject *object, KerfBuilder *faces,
                  const Inherited *inherited, GError **error)
{
  Kerf3mfPackage *package = expansion->package;
  const char *name = strip_extension (package, inherited->name);
  size_t n_triangles = faces->corners.count / 3;
  g_autofree guint32 *groups = kerf_new (guint32, object->paints.count > 1 ? n_triangles : 0);
  g_auto (KerfHeaderTable) table = { 0 };

  for (size_t i = 0; i < object->paints.count && !kerf_job_is_cancelled_at (expansion->job, i); i++)
    {
      const Kerf3mfPaint *paint = &object->paints.items[i];
      KerfObjectHeader header = make_header (package, object, paint, name, inherited);
      guint32 group = kerf_header_table_add (&table, &header);
      size_t end = i + 1 < object->paints.count ? paint[1].first : n_triangles;

      for (size_t t = paint->first; object->paints.count > 1 && t < end; t++)
        groups[t] = group;
    }
  return weld (expansion, faces, error)
         && kerf_reading_add_groups (package->reading, faces, groups, table.items, table.count, error);
}

/* Each triangle's part; those in none get the number of parts. */
static guint32 *
assign_parts (const Kerf3mfPackage *package, const GArray *parts, size_t n_triangles, GError **error)
{
  g_autofree guint32 *part_of = kerf_new (guint32, n_triangles);

  for (size_t t = 0; t < n_triangles; t++)
    part_of[t] = parts->len;
  for (guint i = 0; i < parts->len; i++)
    {
      const Kerf3mfSettings *part = &g_array_index (parts, Kerf3mfSettings, i);
      size_t t = part->first;

      while (t <= part->last && t < n_triangles && part_of[t] == parts->len)
        part_of[t++] = i;
      if (t <= part->last)
        {
          kerf_xml_fail_at (error, KERF_ERROR_FORMAT, package->settings_entry, part->line,
                            _ ("A part claims triangles that its object lacks, or that another part has."));
          return NULL;
        }
    }
  return g_steal_pointer (&part_of);
}

/* The run that holds @triangle. */
static const Kerf3mfPaint *
find_run (const Kerf3mfObject *object, guint32 triangle)
{
  size_t low = 0, high = object->paints.count;

  while (high - low > 1)
    {
      size_t middle = (low + high) / 2;

      if (object->paints.items[middle].first <= triangle)
        low = middle;
      else
        high = middle;
    }
  return &object->paints.items[low];
}

static gboolean
add_by_volumes (Expansion *expansion, const Kerf3mfObject *object, KerfBuilder *faces, const GArray *parts,
                const Inherited *outer, GError **error)
{
  Kerf3mfPackage *package = expansion->package;
  g_autofree guint32 *part_of = assign_parts (package, parts, faces->corners.count / 3, error);

  if (part_of == NULL)
    return FALSE;

  g_autofree KerfBuilder *volumes = kerf_groups_separate (faces, part_of, parts->len + 1);
  gboolean added = TRUE;

  for (guint i = 0; i <= parts->len; i++)
    {
      Inherited inherited = *outer;

      if (i < parts->len)
        apply_settings (&inherited, &g_array_index (parts, Kerf3mfSettings, i), TRUE);
      if (!shapes_material (inherited.role))
        note_left_out (package->reading, &inherited);
      else if (added)
        {
          guint32 first = i < parts->len ? g_array_index (parts, Kerf3mfSettings, i).first : 0;
          KerfObjectHeader header = make_header (package, object, find_run (object, first),
                                                 strip_extension (package, inherited.name), &inherited);

          added = weld (expansion, &volumes[i], error)
                  && kerf_reading_add (package->reading, &volumes[i], &header, error);
        }
      kerf_builder_clear (&volumes[i]);
    }
  return added;
}

static gboolean
add_mesh (Expansion *expansion, const Kerf3mfObject *object, const GArray *parts, Inherited inherited,
          GError **error)
{
  g_auto (KerfBuilder) faces = { 0 };
  size_t n_triangles = object->faces.corners.count / 3;
  const Kerf3mfSettings *first =
      parts != NULL && parts->len > 0 ? &g_array_index (parts, Kerf3mfSettings, 0) : NULL;
  gboolean divided = first != NULL && first->first != KERF_NONE
                     && (parts->len > 1 || first->first > 0 || first->last != n_triangles - 1);

  if (divided && parts->len > n_triangles)
    return kerf_xml_fail_at (error, KERF_ERROR_FORMAT, expansion->package->settings_entry, first->line,
                             _ ("An object has more parts than triangles."));
  if (first != NULL && !divided)
    apply_settings (&inherited, first, FALSE);
  if (!shapes_material (inherited.role))
    {
      note_left_out (expansion->package->reading, &inherited);
      return TRUE;
    }

  expansion->n_made += n_triangles;
  kerf_job_report (expansion->job, (double) expansion->n_made / expansion->n_triangles);
  if (!copy_moved (&object->faces, inherited.transform, &faces, error))
    return FALSE;
  return divided ? add_by_volumes (expansion, object, &faces, parts, &inherited, error)
                 : add_by_materials (expansion, object, &faces, &inherited, error);
}

/* Parts come in the order of the components, several of which may share a mesh and so an id. */
static const Kerf3mfSettings *
find_part (const GArray *parts, size_t index, guint32 object_id)
{
  for (guint i = 0; parts != NULL && i < MIN (parts->len, 1000); i++)
    {
      const Kerf3mfSettings *part = &g_array_index (parts, Kerf3mfSettings, (index + i) % parts->len);

      if (part->object_id == object_id)
        return part;
    }
  return NULL;
}

static gboolean
expand (Expansion *expansion, const Kerf3mfUse *use, Inherited inherited, GError **error)
{
  Kerf3mfPackage *package = expansion->package;
  const Kerf3mfObject *object = find_object (package, use);
  const Kerf3mfSettings *settings = find_settings (package, object);
  const GArray *parts = settings != NULL ? settings->parts : NULL;

  inherited.transform = kerf_transform_then (use->transform, inherited.transform);
  inherited.paint = find_paint (package, object, &object->default_paint, inherited.paint);
  if (object->name != NULL && !inherited.name_is_final)
    inherited.name = object->name;
  if (object->extruder > 0)
    inherited.extruder = object->extruder;
  if (inherited.role == KERF_3MF_SOLID)
    inherited.role = object->role;
  if (settings != NULL)
    apply_settings (&inherited, settings, TRUE);

  if (!kerf_job_check (expansion->job, error)
      || (object->faces.corners.count > 0 && !add_mesh (expansion, object, parts, inherited, error)))
    return FALSE;

  for (size_t i = 0; i < object->components.count; i++)
    {
      const Kerf3mfUse *component = &object->components.items[i];
      const Kerf3mfSettings *part = find_part (parts, i, component->object_id);
      Inherited inner = inherited;

      inner.name_is_final = inherited.name != NULL && object->components.count == 1;
      if (part != NULL)
        apply_settings (&inner, part, object->components.count > 1);
      if (!expand (expansion, component, inner, error))
        return FALSE;
    }
  return TRUE;
}

/* NULL if it has none. */
static const char *
find_item_name (Kerf3mfPackage *package, const Kerf3mfUse *item)
{
  const Kerf3mfObject *object = find_object (package, item);
  const Kerf3mfSettings *settings = object != NULL ? find_settings (package, object) : NULL;

  if (settings != NULL && settings->name != NULL)
    return strip_extension (package, settings->name);
  return object != NULL ? strip_extension (package, object->name) : NULL;
}

/* Takes them from the package's items, with one note for all. */
static gboolean
remove_switched_off (Kerf3mfPackage *package, GError **error)
{
  Kerf3mfUse *items = (Kerf3mfUse *) (void *) package->items->data;
  g_autoptr (GString) names = g_string_new (NULL);
  guint n_on = 0, n_off = 0;

  for (guint i = 0; i < package->items->len; i++)
    if (!items[i].is_switched_off)
      items[n_on++] = items[i];
    else if (++n_off <= MOST_NAMES_LISTED)
      {
        const char *name = find_item_name (package, &items[i]);

        g_string_append_printf (names, "%s“%s”", n_off > 1 ? ", " : "", name != NULL ? name : _ ("Unnamed"));
      }
  if (n_off == 0)
    return TRUE;
  if (n_on == 0)
    return kerf_fail (
        error, KERF_ERROR_FORMAT,
        _ ("All its objects are switched off. Make one printable in the slicer, and save the file again."));
  if (n_off > MOST_NAMES_LISTED)
    g_string_append (names, ", …");
  g_array_set_size (package->items, n_on);
  kerf_reading_note (package->reading,
                     /* Translators: %s is a list of names. */
                     ngettext ("%u object is switched off in the file, and was left out: %s.",
                               "%u objects are switched off in the file, and were left out: %s.", n_off),
                     n_off, names->str);
  return TRUE;
}

gboolean
kerf_3mf_expand_build (Kerf3mfPackage *package, const char *root_entry, const KerfJob *job, GError **error)
{
  Kerf3mfObject build = { .entry = root_entry };

  if (package->items->len == 0 && package->objects.items->len > 0)
    return kerf_fail (error, KERF_ERROR_FORMAT,
                      _ ("It defines objects, but places none of them in its build."));
  if (!remove_switched_off (package, error))
    return FALSE;

  const Kerf3mfUse *items = (const Kerf3mfUse *) (void *) package->items->data;

  for (guint i = 0; i < package->items->len; i++)
    if (!count_use (package, &build, &items[i], 0, error))
      return FALSE;

  if (package->n_plates > 1)
    kerf_reading_note (package->reading,
                       ngettext ("The file has %u plate, which was opened as one scene.",
                                 "The file has %u plates, which were opened side by side as one scene.",
                                 package->n_plates),
                       package->n_plates);

  Expansion expansion = { .package = package, .job = job, .n_triangles = build.n_triangles };

  for (guint i = 0; i < package->items->len; i++)
    {
      guint first = package->reading->file->objects->len;

      if (!expand (&expansion, &items[i], (Inherited){ .transform = kerf_transform_identity () }, error))
        return FALSE;
      kerf_reading_group (package->reading, first, find_item_name (package, &items[i]));
    }
  return TRUE;
}
