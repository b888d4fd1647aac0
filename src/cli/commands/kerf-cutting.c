#include "commands/kerf-cutting.h"

#include "base/number.h"
#include "call/kerf-report.h"

// clang-format off
const KerfOption kerf_joint_options[] = {
  { "dowels", "N|auto", N_("Sink sockets for this many dowels into each flat or stair joint") },
  { 0 },
};
// clang-format on

KerfCut
kerf_call_read_joint (KerfCall *call, KerfJointKind usual, KerfStepCut *step)
{
  KerfCut cut = { .joint.kind = usual };

  /* Twice, because the defaults depend on the kind. */
  kerf_call_read_params (call, kerf_joint_params, &cut.joint);
  cut = kerf_cut_default (cut.plane, cut.joint.kind);
  kerf_call_read_params (call, kerf_joint_params, &cut.joint);
  for (const KerfParam *param = kerf_joint_params; param->key != NULL; param++)
    if (kerf_joint_is_flat (&cut.joint) && param->flags & KERF_PARAM_AUTO
        && kerf_param_get (param, &cut.joint) != 0)
      kerf_call_reject (call, _ ("--%s does not apply to a flat cut. Choose a joint with --joint."),
                        kerf_param_get_option (param));

  if (g_strcmp0 (kerf_call_text (call, "dowels"), "auto") == 0
      || (kerf_call_count (call, "dowels", &cut.dowels.count) && cut.dowels.count > 0))
    cut.dowels.mode = KERF_DOWELS_SPREAD;
  kerf_call_read_params (call, kerf_dowel_params, &cut.dowels);
  for (const KerfParam *param = kerf_dowel_params; param->key != NULL; param++)
    if (kerf_param_get_option (param) != NULL)
      kerf_call_need (call, kerf_param_get_option (param), "--dowels", kerf_call_has (call, "dowels"));
  kerf_call_read_params (call, kerf_step_cut_params, step);
  kerf_call_need (call, "pins", "--dowels", kerf_call_has (call, "dowels"));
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
  kerf_report_text (call, "joint", kerf_joint_get_shape (joint)->choice.name);
  kerf_report_number (call, "clearance", joint->clearance);
  kerf_report_number (call, "flat_area", cut->flat_area);
  kerf_report_number (call, "glue_area", cut->glue_area);
  if (kerf_joint_is_flat (joint))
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
      kerf_report_int (call, "group", result->pieces[p].group + 1);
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
