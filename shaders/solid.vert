// Lighting, planes and heights are all in the eye's space.
layout (location = 0) in vec3 position;
layout (location = 1) in vec4 normal;
layout (location = 2) in vec4 paint;

uniform mat4 placement;
uniform mat4 projection;
uniform mat3 turn;
uniform vec4 clip;
uniform vec4 level;
uniform vec2 range; // the start, and one over the length

#if MEMBERS
uniform vec4 members[MAX_MEMBERS]; // a shift, and 0xRRGGBB or, for one that is left out, a negative number
#endif

out vec3 v_normal;
out vec3 v_paint;
out float v_amount;
out float v_clip;

void
main ()
{
#if MEMBERS
  vec4 member = members[int (paint.x)];
  vec4 seen = placement * vec4 (position + member.xyz, 1.0);

  gl_Position = member.w < 0.0 ? vec4 (2.0, 2.0, 2.0, 1.0) : projection * seen;
#else
  vec4 seen = placement * vec4 (position, 1.0);

  gl_Position = projection * seen;
#endif
  v_normal = turn * normal.xyz;
  v_clip = dot (clip, seen);

#if SIDES
  v_paint = seen.xyz;
#elif MEMBERS
  v_paint = vec3 ((ivec3 (int (member.w)) >> ivec3 (16, 8, 0)) & 255) / 255.0;
#else
  v_paint = paint.rgb;
#endif

#if VALUES
  v_amount = (paint.x - range.x) * range.y;
#elif BANDS
  v_amount = dot (level, seen) * range.y;
#else
  v_amount = dot (level, seen);
#endif
}
