#include "tools/slice/kerf-layer-source.h"

#include "base/kerf-worker.h"

/* Thicknesses within this ratio look alike, which hides the rounding in a file's heights. */
#define ALIKE_RATIO 1.01

KerfColour
kerf_thickness_scale_get_colour (KerfThicknessScale scale, double thickness)
{
  double fraction = scale.thickest > ALIKE_RATIO * scale.thinnest
                        ? log (thickness / scale.thinnest) / log (scale.thickest / scale.thinnest)
                        : 0.2;

  /* The scale's darkest end would hide the shading. */
  return kerf_scale_colour (KERF_SCALE_RISING, 0.25 + 0.69 * fraction);
}

void
kerf_layer_source_drop_file (KerfLayerSource *self)
{
  kerf_discard_pointer (&self->file, kerf_layer_file_free);
  g_clear_pointer (&self->file_path, g_free);
}

void
kerf_layer_source_take_file (KerfLayerSource *self, KerfLayerFile *file, char *path)
{
  kerf_layer_source_drop_file (self);
  self->file = file;
  self->file_path = path;
  /* A file that is opened starts at its middle. */
  if (file != NULL)
    kerf_discard_pointer (&self->stack, kerf_stack_unref);
  self->file_changed (self->owner);
}

void
kerf_layer_source_clear (KerfLayerSource *self)
{
  kerf_layer_source_drop_file (self);
  kerf_discard_pointer (&self->bodies, g_ptr_array_unref);
  kerf_discard_pointer (&self->slicing, kerf_slicing_unref);
  kerf_discard_pointer (&self->stack, kerf_stack_unref);
  g_clear_pointer (&self->bands, g_bytes_unref);
  g_free (self->runs.items);
}

/* The layer of @stack that stands for the current one. */
static guint32
find_like_layer (const KerfLayerSource *self, const KerfStack *stack)
{
  KerfBox box = kerf_stack_get_box (stack);
  double span = self->stack != NULL ? kerf_box_size (kerf_stack_get_box (self->stack)).z : 0;

  if (self->stack == NULL || fabs (kerf_box_size (box).z - span) > 0.1 * span)
    return kerf_stack_find_layer (stack, kerf_box_centre (box).z);
  if (self->layer + 1 == self->stack->layers.count)
    return stack->layers.count - 1;
  return kerf_stack_find_layer (stack, kerf_layer_get_middle (&self->stack->layers.items[self->layer]));
}

static void
add_to_runs (KerfLayerSource *self, double bottom, double top)
{
  KerfThicknessRun *last = self->runs.count > 0 ? &self->runs.items[self->runs.count - 1] : NULL;
  double thickness = top - bottom;

  if (last != NULL && MAX (last->thickness, thickness) <= ALIKE_RATIO * MIN (last->thickness, thickness))
    {
      last->top = top;
      return;
    }
  kerf_array_push (&self->runs, (KerfThicknessRun){ .top = top, .thickness = thickness });
  self->scale.thinnest = MIN (self->scale.thinnest, thickness);
  self->scale.thickest = MAX (self->scale.thickest, thickness);
}

static void
colour_runs (KerfLayerSource *self, const KerfPlanner *planner)
{
  KerfBand *bands;

  /* A thickness keeps its colour whichever of the others a plan uses. */
  if (planner != NULL)
    {
      guint count;
      const double *allowed = kerf_planner_get_thicknesses (planner, &count);

      self->scale = (KerfThicknessScale){ .thinnest = allowed[0], .thickest = allowed[count - 1] };
    }
  if (self->scale.thickest <= ALIKE_RATIO * self->scale.thinnest)
    return;
  bands = g_new0 (KerfBand, self->runs.count);
  for (size_t i = 0; i < self->runs.count; i++)
    bands[i] = (KerfBand){ self->base + self->runs.items[i].top,
                           kerf_thickness_scale_get_colour (self->scale, self->runs.items[i].thickness) };
  self->bands = g_bytes_new_take (bands, self->runs.count * sizeof *bands);
}

void
kerf_layer_source_update (KerfLayerSource *self, const KerfPlan *plan)
{
  const KerfSlicing *slicing = self->file == NULL ? self->slicing : NULL;
  const KerfStack *stack = self->file != NULL ? self->file->stack : slicing != NULL ? slicing->stack : NULL;

  if (stack != self->stack)
    {
      self->layer = stack != NULL ? find_like_layer (self, stack) : 0;
      self->is_playing = FALSE;
      kerf_discard_pointer (&self->stack, kerf_stack_unref);
      self->stack = stack != NULL ? kerf_stack_ref (stack) : NULL;
    }
  self->base = slicing != NULL ? slicing->mesh->box.min.z : 0;
  self->colour =
      slicing != NULL ? ((const KerfBody *) slicing->bodies->pdata[0])->colour : kerf_palette_colour (0);

  self->runs.count = 0;
  self->scale = (KerfThicknessScale){ .thinnest = INFINITY };
  g_clear_pointer (&self->bands, g_bytes_unref);
  for (size_t i = 0; plan != NULL && i < plan->n_layers; i++)
    add_to_runs (self, plan->boundaries[i], plan->boundaries[i + 1]);
  for (size_t i = 0; plan == NULL && stack != NULL && i < stack->layers.count; i++)
    add_to_runs (self, stack->layers.items[i].bottom, stack->layers.items[i].top);
  colour_runs (self, slicing != NULL ? slicing->planner : NULL);
  self->moved (self->owner);
}

void
kerf_layer_source_go_to (KerfLayerSource *self, gint64 layer, gboolean is_playing)
{
  if (self->stack == NULL)
    return;
  self->layer = CLAMP (layer, 0, (gint64) self->stack->layers.count - 1);
  self->is_playing = is_playing;
  self->moved (self->owner);
}

void
kerf_layer_source_step_problem (KerfLayerSource *self, int direction)
{
  size_t count = self->stack != NULL ? self->stack->marked.count : 0, next = 0;

  while (next < count && self->stack->marked.items[next].first < self->layer + (direction > 0))
    next++;
  if (count > 0)
    kerf_layer_source_go_to (self, self->stack->marked.items[(next + count - (direction < 0)) % count].first,
                             FALSE);
}

KerfSliceRequest
kerf_layer_source_make_request (const KerfLayerSource *self, KerfSliceSettings settings)
{
  gboolean is_placed = self->slicing != NULL && self->build > 0;

  return (KerfSliceRequest){
    .bodies = g_ptr_array_ref (is_placed ? self->slicing->bodies : self->bodies),
    .build = is_placed ? 0 : self->build,
    .settings = settings,
    .earlier = self->slicing != NULL ? kerf_slicing_ref (self->slicing) : NULL,
  };
}

GPtrArray *
kerf_slice_request_dup_bodies (const KerfSliceRequest *request)
{
  return request->build ? kerf_bodies_place_build (request->bodies, request->build)
                        : g_ptr_array_ref (request->bodies);
}

void
kerf_slice_request_clear (KerfSliceRequest *request)
{
  g_clear_pointer (&request->bodies, g_ptr_array_unref);
  g_clear_pointer (&request->earlier, kerf_slicing_unref);
}
