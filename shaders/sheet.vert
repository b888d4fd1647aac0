uniform vec4 corners[4]; // already projected
uniform vec4 first_colour;
uniform vec4 last_colour;

out vec4 v_colour;

void
main ()
{
  gl_Position = corners[gl_VertexID];
  v_colour = gl_VertexID < 2 ? first_colour : last_colour;
}
