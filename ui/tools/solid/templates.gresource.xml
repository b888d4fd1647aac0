<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-combine-tool.ui</file>
    <file>kerf-shape-tool.ui</file>
  </gresource>
</gresources>
