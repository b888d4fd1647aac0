// A square that stands for a whole small solid.
layout (location = 0) in vec4 impostor; // its middle in the eye's space, and its side in pixels
layout (location = 1) in float colour; // 0xRRGGBB

uniform mat4 projection;

flat out vec3 v_colour;

// About what the faces that the eye sees get on average.
const float LIGHT = 0.82;

void
main ()
{
  gl_Position = projection * vec4 (impostor.xyz, 1.0);
  gl_PointSize = impostor.w;
  v_colour = LIGHT * vec3 ((ivec3 (int (colour)) >> ivec3 (16, 8, 0)) & 255) / 255.0;
}
