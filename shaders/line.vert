// Makes a quad around each segment, in pixels, or with THIN just its two ends.
uniform highp usampler2D segments;
uniform mat4 placement;
uniform mat4 projection;
uniform vec4 clip;
uniform float near_depth;
uniform vec2 half_size;
uniform float radius;
uniform bool round_ends; // a dot has them anyway
uniform float opacity;
uniform vec4 only_colour; // wins where its alpha is 1
uniform vec4 tint;        // mixed into the colour by its alpha
uniform vec4 style_colours[5];

#if MEMBERS
uniform vec4 members[MAX_MEMBERS]; // as in solid.vert; a segment's colour is its member's number, as a float
#endif

flat out vec4 v_colour;
flat out float v_length;
out vec2 v_place; // along and across the segment, from its start

const int SEGMENTS_PER_ROW = 256;

// Keeps what is below the plane. Returns false if nothing is.
bool
trim (inout vec4 a, inout vec4 b, vec4 plane)
{
  float at_a = dot (plane, a);
  float at_b = dot (plane, b);
  vec4 crossing = mix (a, b, at_a / (at_a == at_b ? 1.0 : at_a - at_b));

  a = at_a > 0.0 ? crossing : a;
  b = at_b > 0.0 ? crossing : b;
  return min (at_a, at_b) <= 0.0;
}

// The depth is that of a point slightly nearer, so that a line shows on the surface that it follows.
vec3
project (vec4 seen)
{
  vec4 projected = projection * seen;
  float pixel_size = projected.w / (projection[1][1] * half_size.y);
  vec4 lifted = projection * (seen + vec4 (0.0, 0.0, (radius + 0.5) * pixel_size, 0.0));

  return vec3 (projected.xy / projected.w * half_size, max (lifted.z / lifted.w, -1.0));
}

vec3
decode_colour (uint colour)
{
  int style = int (colour >> 24u);
  vec3 plain = vec3 ((uvec3 (colour) >> uvec3 (16u, 8u, 0u)) & 255u) / 255.0;

  return mix (style > 0 ? style_colours[clamp (style - 1, 0, 4)].rgb : plain, only_colour.rgb, only_colour.a);
}

void
main ()
{
#if THIN
  int segment = gl_VertexID >> 1;
  bool at_end = (gl_VertexID & 1) == 1;
#else
  int segment = gl_VertexID / 6;
  int corner = gl_VertexID - 6 * segment;
  bool at_end = corner == 1 || corner == 2 || corner == 4;
  float side = corner == 2 || corner >= 4 ? 1.0 : -1.0;
#endif
  ivec2 texel = ivec2 (2 * (segment & (SEGMENTS_PER_ROW - 1)), segment / SEGMENTS_PER_ROW);
  uvec4 start = texelFetch (segments, texel, 0);
  uvec4 end = texelFetch (segments, texel + ivec2 (1, 0), 0);
#if MEMBERS
  vec4 member = members[int (uintBitsToFloat (start.w))];
  uint colour = uint (max (member.w, 0.0));
#else
  vec4 member = vec4 (0.0);
  uint colour = start.w;
#endif
  vec4 a = placement * vec4 (uintBitsToFloat (start.xyz) + member.xyz, 1.0);
  vec4 b = placement * vec4 (uintBitsToFloat (end.xyz) + member.xyz, 1.0);
  bool in_front = trim (a, b, vec4 (0.0, 0.0, 1.0, near_depth));
  bool kept = trim (a, b, clip) && member.w >= 0.0;
  vec3 from = project (a);
  vec3 to = project (b);
  vec3 point = at_end ? to : from;

  v_colour = vec4 (mix (decode_colour (colour), tint.rgb, tint.a), opacity);
  v_length = distance (from.xy, to.xy);

#if THIN
  v_place = vec2 (0.0);
#else
  vec2 along = v_length > 1e-4 ? (to.xy - from.xy) / v_length : vec2 (1.0, 0.0);
  float cap = round_ends || start.xyz == end.xyz ? 1.0 : 0.0;
  vec2 margin = (radius + 0.75) * vec2 (at_end ? cap : -cap, side);

  point.xy += margin.x * along + margin.y * vec2 (-along.y, along.x);
  v_place = margin + vec2 (at_end ? cap * v_length : 0.0, 0.0);
#endif

  gl_Position = in_front && kept ? vec4 (point.xy / half_size, point.z, 1.0) : vec4 (2.0, 2.0, 2.0, 1.0);
}
