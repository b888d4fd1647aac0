/* Each group sheds the boxes that miss the other group altogether, and the larger is then halved. */
#include "cut/boxes.h"

typedef struct
{
  KerfItemBox *items;
  size_t count;
} Group;

typedef struct
{
  const KerfJob *job;
  KerfItemPairFunc func;
  void *data;
} Pairing;

static void
move_to (KerfItemBox *item, KerfItemBox *place)
{
  KerfItemBox displaced = *place;

  *place = *item;
  *item = displaced;
}

static Group
keep_near (Group group, Group other)
{
  KerfBox bounds = kerf_box_empty ();
  size_t n_kept = 0;

  for (size_t i = 0; i < other.count; i++)
    bounds = kerf_box_union (bounds, other.items[i].box);
  for (size_t i = 0; i < group.count; i++)
    if (kerf_box_overlaps (group.items[i].box, bounds))
      move_to (&group.items[i], &group.items[n_kept++]);
  return (Group){ group.items, n_kept };
}

/* Neither half is empty. */
static void
halve (Group group, Group halves[2])
{
  KerfBox centres = kerf_box_empty ();
  size_t n_low = 0;

  for (size_t i = 0; i < group.count; i++)
    centres = kerf_box_include (centres, kerf_box_centre (group.items[i].box));

  int axis = kerf_vec3_longest_axis (kerf_box_size (centres));

  for (size_t i = 0; i < group.count; i++)
    if (kerf_box_centre (group.items[i].box).at[axis] < kerf_box_centre (centres).at[axis])
      move_to (&group.items[i], &group.items[n_low++]);
  if (n_low == 0 || n_low == group.count)
    n_low = group.count / 2;
  halves[0] = (Group){ group.items, n_low };
  halves[1] = (Group){ group.items + n_low, group.count - n_low };
}

static void
pair_groups (const Pairing *pairing, Group firsts, Group seconds)
{
  firsts = keep_near (firsts, seconds);
  seconds = keep_near (seconds, firsts);
  if (MIN (firsts.count, seconds.count) <= 1)
    {
      for (size_t i = 0; i < firsts.count; i++)
        for (size_t j = 0; j < seconds.count; j++)
          if (kerf_box_overlaps (firsts.items[i].box, seconds.items[j].box)
              && !kerf_job_is_cancelled (pairing->job))
            pairing->func (firsts.items[i].item, seconds.items[j].item, pairing->data);
      return;
    }

  gboolean halves_firsts = firsts.count >= seconds.count;
  Group halves[2];

  halve (halves_firsts ? firsts : seconds, halves);
  for (int i = 0; i < 2 && !kerf_job_is_cancelled (pairing->job); i++)
    pair_groups (pairing, halves_firsts ? halves[i] : firsts, halves_firsts ? seconds : halves[i]);
}

void
kerf_item_boxes_pair (KerfItemBoxes *firsts, KerfItemBoxes *seconds, const KerfJob *job,
                      KerfItemPairFunc func, void *data)
{
  pair_groups (&(Pairing){ job, func, data }, (Group){ firsts->items, firsts->count },
               (Group){ seconds->items, seconds->count });
}
