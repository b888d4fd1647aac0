uniform float radius;

flat in vec4 v_colour;
flat in float v_length;
in vec2 v_place;

out vec4 pixel;

// Pixels over which a rim fades. With just one, a slanting hairline looks twisted like a rope.
const float FADE = 1.3;

void
main ()
{
#if THIN
  pixel = v_colour;
#else
  float away = length (vec2 (v_place.x - clamp (v_place.x, 0.0, v_length), v_place.y));

  pixel = vec4 (v_colour.rgb, v_colour.a * clamp (0.5 + (radius - away) / FADE, 0.0, 1.0));
#endif
}
