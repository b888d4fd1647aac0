uniform vec4 colour;
uniform vec4 tint; // mixed into the paint by its alpha
uniform sampler2D colour_table;

#if OVERHANG
uniform vec4 level;
uniform float steepest;
uniform float scale;
#endif

#if SIDES
uniform vec4 dividers[N_DIVIDERS];
uniform uvec2 scopes[N_DIVIDERS];
#endif

in vec3 v_normal;
in vec3 v_paint;
in float v_amount;
in float v_clip;

out vec4 pixel;

vec3
get_paint (vec3 normal)
{
#if VALUES || BANDS
  float last = float (textureSize (colour_table, 0).x - 1);

  return texelFetch (colour_table, ivec2 (int (clamp (v_amount, 0.0, 1.0) * last + 0.5), 0), 0).rgb;
#elif COLOURS || MEMBERS
  return v_paint;
#elif OVERHANG
  float stripe = step (0.55, fract ((gl_FragCoord.x + gl_FragCoord.y) / (9.0 * scale)));
  bool overhangs = dot (normal, level.xyz) < steepest && v_amount > 0.0;

  return overhangs ? mix (vec3 (0.96, 0.25, 0.2), vec3 (0.68, 0.1, 0.12), stripe) : colour.rgb;
#elif SIDES
  uint code = 0u;

  for (int i = 0; i < N_DIVIDERS; i++)
    code |= (uint ((code & scopes[i].x) == scopes[i].y) & uint (dot (dividers[i], vec4 (v_paint, 1.0)) > 0.0)) << i;
  code ^= code >> 16u;
  return texelFetch (colour_table, ivec2 (int ((code ^ (code >> 8u)) & 255u), 0), 0).rgb;
#else
  return colour.rgb;
#endif
}

// A studio that turns with the eye: a key light above left, a fill to the right, and a soft sky.
vec3
light (vec3 paint, vec3 normal)
{
  float key = max (dot (normal, vec3 (-0.5, 0.48, 0.721)), 0.0);
  float fill = max (dot (normal, vec3 (0.86, -0.22, 0.46)), 0.0);
  float gleam = max (dot (normal, vec3 (-0.34, 0.12, 0.933)), 0.0);

  gleam *= gleam;
  gleam *= gleam;
  gleam *= gleam;
  gleam *= gleam;
  return paint * (0.39 + 0.1 * normal.y + 0.14 * normal.z + 0.47 * key + 0.25 * fill) + 0.1 * gleam * gleam;
}

void
main ()
{
#if CLIPPED
  if (v_clip > 0.0)
    discard;
#endif

  vec3 normal = normalize (v_normal);
  vec3 paint = mix (get_paint (normal), tint.rgb, tint.a);

#if UNLIT
  pixel = vec4 (paint, colour.a);
#else
  // The inside of a surface is darker, which shows holes and flipped faces.
  pixel = vec4 (light (gl_FrontFacing ? paint : 0.55 * paint, gl_FrontFacing ? normal : -normal), colour.a);
#endif
}
