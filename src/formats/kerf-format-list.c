/* Every file format. Messages list them in this order. One that Kerf opens is also in the desktop file. */
#include "io/kerf-zip.h"
#include "layers/kerf-layer-private.h"
#include "mesh/kerf-mesh-file-private.h"

static gboolean
read_slc (gpointer data, KerfFormat *format)
{
  KerfLayerReader *reader = data;

  reader->at = reader->start;
  return kerf_slc_read (reader);
}

static gboolean
read_slc_text (gpointer reader, KerfFormat *format)
{
  return kerf_slc_text_read (reader);
}

static gboolean
read_cli (gpointer reader, KerfFormat *format)
{
  gboolean is_text = FALSE, is_read = kerf_common_layers_read (reader, &is_text);

  *format = is_text ? KERF_FORMAT_CLI_TEXT : KERF_FORMAT_CLI;
  return is_read;
}

static gboolean
write_slc_text (KerfOutput *output, const KerfStack *stack, const KerfJob *job, GError **error)
{
  kerf_slc_text_write (output, stack, job);
  return TRUE;
}

static gboolean
write_cli (KerfOutput *output, const KerfStack *stack, const KerfJob *job, GError **error)
{
  kerf_common_layers_write (output, stack, FALSE, job);
  return TRUE;
}

static gboolean
write_cli_text (KerfOutput *output, const KerfStack *stack, const KerfJob *job, GError **error)
{
  kerf_common_layers_write (output, stack, TRUE, job);
  return TRUE;
}

static gboolean
write_svg (KerfOutput *output, const KerfStack *stack, const KerfJob *job, GError **error)
{
  kerf_svg_write (output, stack, job);
  return TRUE;
}

#define LAYERS (KERF_USE_READ_LAYERS | KERF_USE_WRITE_LAYERS)
#define MESH (KERF_USE_READ_MESH | KERF_USE_WRITE_MESH)

// clang-format off
const KerfFormatInfo kerf_formats[] = {
  [KERF_FORMAT_SLC] = { "slc", "SLC", { "slc" }, N_("3D Systems SLC"), .mime_type = "model/x-slc",
    .uses = LAYERS, .signature = "-SLCVER", .read_layers = read_slc, .write_layers = kerf_slc_write },
  [KERF_FORMAT_SLC_TEXT] = { "slc-text", NULL, { "slc" }, N_("SLC as text"), .label = N_("SLC as text"),
    .uses = LAYERS, .signature = "SLICE No", .read_layers = read_slc_text, .write_layers = write_slc_text },
  [KERF_FORMAT_CLI] = { "cli", "CLI", { "cli" }, N_("Common Layer Interface"), .mime_type = "model/x-common-layer-interface",
    .uses = LAYERS, .signature = "$$HEADERSTART", .read_layers = read_cli, .write_layers = write_cli },
  [KERF_FORMAT_CLI_TEXT] = { "cli-text", NULL, { "cli" }, N_("Common Layer Interface as text"), .label = N_("CLI as text"),
    .uses = LAYERS, .write_layers = write_cli_text },
  [KERF_FORMAT_SVG] = { "svg", "SVG", { "svg" }, N_("SVG drawing"), .uses = KERF_USE_WRITE_LAYERS, .write_layers = write_svg },

  [KERF_FORMAT_STL] = { "stl", "STL", { "stl" }, N_("STL Mesh"), .label = N_("STL, binary"), .mime_type = "model/stl",
    .uses = MESH | KERF_USE_PINS, .is_mesh = kerf_stl_is_surely_binary, .read_mesh = kerf_stl_read_binary,
    .write_mesh = kerf_stl_write_binary },
  [KERF_FORMAT_STL_TEXT] = { "stl-ascii", NULL, { "stl" }, N_("STL Mesh"), .label = N_("STL, ASCII"),
    .uses = MESH, .write_mesh = kerf_stl_write_text },
  [KERF_FORMAT_OBJ] = { "obj", "OBJ", { "obj" }, "OBJ", .mime_type = "model/obj",
    .uses = MESH, .comes_last = TRUE, .write_mesh = kerf_obj_write },
  [KERF_FORMAT_3MF] = { "3mf", "3MF", { "3mf" }, N_("3MF Model"), .mime_type = "model/3mf",
    .uses = MESH | KERF_USE_PINS, .is_mesh = kerf_zip_is_archive, .read_mesh = kerf_3mf_read, .write_mesh = kerf_3mf_write },

  [KERF_FORMAT_MAP_TABLE] = { "map-csv", "CSV", { "csv" }, N_("Table of every measure"), .uses = KERF_USE_MAP, .comes_last = TRUE },
  { "map-png", "PNG", { "png" }, N_("Picture of the map"), .uses = KERF_USE_MAP },
  { "3mf-plan", "3MF", { "3mf" }, N_("3MF with plan"), .label = N_("3MF with plan"), .uses = KERF_USE_LAYER_PLAN, .comes_last = TRUE },
  { "project", "Kerf", { "kerf" }, N_("Kerf Projects"), .mime_type = "application/x-kerf-project", .uses = KERF_USE_PROJECT },
  { "guide", "PDF", { "pdf" }, "PDF", .uses = KERF_USE_GUIDE },
  { "gcode", "G-code", { "nc", "ngc", "gcode", "tap" }, N_("G-code"), .uses = KERF_USE_TOOLPATH },
  { "png", "PNG", { "png" }, N_("PNG Pictures"), .uses = KERF_USE_PICTURE },
  { 0 },
};
// clang-format on
