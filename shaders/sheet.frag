uniform float scale;

in vec4 v_colour;

out vec4 pixel;

void
main ()
{
  pixel = v_colour;

#if HATCHED
  float pitch = 8.0 * scale;
  float from_line = pitch * abs (fract ((gl_FragCoord.x - gl_FragCoord.y) / pitch) - 0.5);

  pixel.rgb *= mix (0.5, 1.0, clamp (from_line - 0.6 * scale + 0.4, 0.0, 1.0));
#endif
}
