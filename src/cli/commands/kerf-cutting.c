#include "commands/kerf-cutting.h"

#include "base/number.h"
#include "call/kerf-report.h"

// clang-format off
const KerfOption kerf_joint_options[] = {
  { "joint", "KIND", N_("The joint: flat, stair, teeth or dovetail") },
  { "along", "X,Y,Z", N_("The direction in which the steps follow each other") },
  { "steps", "N", N_("The number of treads, teeth or tails; sizes that are left out suit the section") },
  { "step-width", "W", N_("The width of a tread, or the pitch of teeth and tails") },
  { "step-height", "H", N_("The height of a riser, a tooth or a tail") },
  { "clearance", "C", N_("The gap between facing surfaces") },
  { "dowels", "N|auto", N_("Sink sockets for this many dowels into each flat or stair joint") },
  { "dowel-diameter", "D", N_("The diameter of the sockets") },
  { "dowel-depth", "D", N_("How deep the sockets go into each piece") },
  { "min-wall", "W", N_("The least material left around a socket") },
  { "pins", NULL, N_("Also write a pin for each dowel") },
  { "engrave", NULL, N_("Sink each piece’s number into a hidden face") },
  { 0 },
};
// clang-format on

static void
read_dowels (KerfCall *call, KerfDowels *dowels)
{
  static const char *const dependants[] = { "dowel-diameter", "dowel-depth", "min-wall", "pins" };

  if (g_strcmp0 (kerf_call_text (call, "dowels"), "auto") == 0
      || (kerf_call_count (call, "dowels", &dowels->count) && dowels->count > 0))
    dowels->mode = KERF_DOWELS_SPREAD;
  kerf_call_nonzero (call, "dowel-diameter", &dowels->diameter);
  kerf_call_nonzero (call, "dowel-depth", &dowels->depth);
  kerf_call_number (call, "min-wall", &dowels->min_wall);
  for (size_t i = 0; i < G_N_ELEMENTS (dependants); i++)
    kerf_call_need (call, dependants[i], "--dowels", kerf_call_has (call, "dowels"));
}

KerfCut
kerf_call_read_joint (KerfCall *call, KerfJointKind usual, KerfStepCut *step)
{
  static const char *const dependants[] = { "along", "steps", "step-width", "step-height" };

  kerf_call_choice (call, "joint", kerf_joint_names, &usual);

  KerfCut cut = kerf_cut_default ((KerfPlane){ 0 }, usual);

  kerf_call_vec3 (call, "along", &cut.joint.along);
  kerf_call_reject_zero (call, "along", kerf_vec3_length (cut.joint.along));
  kerf_call_count (call, "steps", &cut.joint.steps);
  kerf_call_reject_zero (call, "steps", cut.joint.steps);
  kerf_call_nonzero (call, "step-width", &cut.joint.width);
  kerf_call_nonzero (call, "step-height", &cut.joint.height);
  kerf_call_number (call, "clearance", &cut.joint.clearance);
  for (size_t i = 0; i < G_N_ELEMENTS (dependants); i++)
    if (kerf_call_has (call, dependants[i]) && cut.joint.kind == KERF_JOINT_FLAT)
      kerf_call_reject (call, _ ("--%s does not apply to a flat cut. Choose a joint with --joint."),
                        dependants[i]);
  read_dowels (call, &cut.dowels);
  step->pins = kerf_call_has (call, "pins");
  step->engrave = kerf_call_has (call, "engrave");
  return cut;
}

static guint
find_body (const GPtrArray *bodies, KerfBodyId id, guint likely)
{
  guint index = likely % bodies->len;

  while (((const KerfBody *) bodies->pdata[index])->id != id)
    index = (index + 1) % bodies->len;
  return index;
}

static void
begin_body (KerfCall *call, const KerfBody *body, const char *file)
{
  KerfVec3 size = kerf_box_size (body->mesh->box);

  kerf_report_begin_object (call, NULL);
  kerf_report_text (call, "file", file);
  kerf_report_number (call, "volume", body->measures.volume);
  /* Translators: a file's name, then the size and the volume of what it holds. */
  kerf_call_say (call, _ ("  %s: %.1f × %.1f × %.1f mm, %.1f mm³"), file, size.x, size.y, size.z,
                 body->measures.volume);
}

static void
report_dowels (KerfCall *call, const KerfCutReport *cut)
{
  guint count = 0;

  kerf_report_begin_array (call, "dowels");
  for (guint d = 0; d < cut->n_dowels; d++)
    if (cut->dowels[d].state == KERF_DOWEL_SOUND)
      {
        kerf_report_numbers (call, NULL, cut->dowels[d].centre.at, 3);
        count++;
      }
  kerf_report_end_array (call);
  if (count == 0)
    return;
  kerf_report_number (call, "dowel_diameter", cut->dowel_diameter);
  kerf_report_number (call, "dowel_depth", cut->dowel_depth);
  kerf_call_say (call,
                 ngettext ("  %u dowel, in sockets %s mm wide and %s mm deep",
                           "  %u dowels, in sockets %s mm wide and %s mm deep", count),
                 count, kerf_format_significant (cut->dowel_diameter, 6).text,
                 kerf_format_significant (cut->dowel_depth, 6).text);
}

static void
report_joint (KerfCall *call, const KerfCutReport *cut, guint number)
{
  const KerfJoint *joint = &cut->joint;

  kerf_report_begin_object (call, NULL);
  kerf_report_numbers (call, "point", kerf_vec3_step (cut->plane.point, joint->along, joint->shift).at, 3);
  kerf_report_numbers (call, "normal", cut->plane.normal.at, 3);
  kerf_report_text (call, "joint", kerf_joint_names[joint->kind]);
  kerf_report_number (call, "clearance", joint->clearance);
  kerf_report_number (call, "flat_area", cut->flat_area);
  kerf_report_number (call, "glue_area", cut->glue_area);
  if (joint->kind == KERF_JOINT_FLAT)
    /* Translators: the plane's number, the kind of joint, and an area. */
    kerf_call_say (call, _ ("Plane %u: %s, with a glue area of %.1f mm²"), number,
                   kerf_joint_kind_get_title (joint->kind), cut->glue_area);
  else
    {
      kerf_report_numbers (call, "along", joint->along.at, 3);
      kerf_report_int (call, "steps", joint->steps);
      kerf_report_number (call, "step_width", joint->width);
      kerf_report_number (call, "step_height", joint->height);
      /* Translators: the plane's number, the kind of joint, and two areas. */
      kerf_call_say (call, _ ("Plane %u: %s, with a glue area of %.1f mm² against %.1f mm² flat"), number,
                     kerf_joint_kind_get_title (joint->kind), cut->glue_area, cut->flat_area);
      kerf_call_say (
          call,
          ngettext ("  %u step, %.2f mm wide and %.2f mm high, with a clearance of %s mm",
                    "  %u steps, %.2f mm wide and %.2f mm high, with a clearance of %s mm", joint->steps),
          joint->steps, joint->width, joint->height, kerf_format_significant (joint->clearance, 6).text);
    }
  report_dowels (call, cut);
  kerf_report_end_object (call);
}

void
kerf_report_cut (KerfCall *call, const KerfStepCutReport *report, const GPtrArray *bodies,
                 const char *const *files)
{
  const KerfCutResult *result = report->result;

  for (guint i = 0; i < report->warnings->len; i++)
    kerf_call_warn (call, "%s", (const char *) report->warnings->pdata[i]);

  kerf_call_say (call, ngettext ("%u piece", "%u pieces", result->n_pieces), result->n_pieces);
  kerf_report_begin_array (call, "pieces");
  for (guint p = 0; p < result->n_pieces; p++)
    {
      guint index = find_body (bodies, report->pieces[p], p);

      begin_body (call, bodies->pdata[index], files[index]);
      kerf_report_begin_array (call, "sides");
      for (guint c = 0; c < result->n_cuts; c++)
        kerf_report_int (call, NULL, result->pieces[p].sides[c]);
      kerf_report_end_array (call);
      if (((const KerfBody *) bodies->pdata[index])->build > 0)
        kerf_report_placement (call, bodies->pdata[index]);
      kerf_report_end_object (call);
    }
  kerf_report_end_array (call);

  kerf_report_begin_array (call, "joints");
  for (guint c = 0; c < result->n_cuts; c++)
    report_joint (call, &result->cuts[c], c + 1);
  kerf_report_end_array (call);

  if (report->pins->len > 0)
    kerf_call_say (call, ngettext ("%u pin", "%u pins", report->pins->len), report->pins->len);
  kerf_report_begin_array (call, "pins");
  for (guint i = 0; i < report->pins->len; i++)
    {
      guint index = find_body (bodies, g_array_index (report->pins, KerfBodyId, i), result->n_pieces + i);

      begin_body (call, bodies->pdata[index], files[index]);
      kerf_report_end_object (call);
    }
  kerf_report_end_array (call);
}
