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

out vec3 v_normal;
out vec3 v_paint;
out float v_amount;
out float v_clip;

void
main ()
{
  vec4 seen = placement * vec4 (position, 1.0);

  gl_Position = projection * seen;
  v_normal = turn * normal.xyz;
  v_clip = dot (clip, seen);

#if SIDES
  v_paint = seen.xyz;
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
