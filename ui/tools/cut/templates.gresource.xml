<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-dowel-page.ui</file>
    <file>kerf-joint-page.ui</file>
    <file>kerf-piece-group.ui</file>
    <file>kerf-position-page.ui</file>
  </gresource>
</gresources>
