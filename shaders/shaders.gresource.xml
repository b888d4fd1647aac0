<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf/shaders">
    <file>line.frag</file>
    <file>line.vert</file>
    <file>sheet.frag</file>
    <file>sheet.vert</file>
    <file>solid.frag</file>
    <file>solid.vert</file>
    <file>impostor.frag</file>
    <file>impostor.vert</file>
  </gresource>
</gresources>
