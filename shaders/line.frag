uniform float radius;

flat in vec4 v_colour;
flat in float v_length;
in vec2 v_place;

out vec4 pixel;

void
main ()
{
#if THIN
  pixel = v_colour;
#else
  float away = length (vec2 (v_place.x - clamp (v_place.x, 0.0, v_length), v_place.y));

  pixel = vec4 (v_colour.rgb, v_colour.a * clamp (radius + 0.5 - away, 0.0, 1.0));
#endif
}
