<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-distance-page.ui</file>
    <file>kerf-hollow-page.ui</file>
    <file>kerf-offset-tool.ui</file>
    <file>kerf-section-bar.ui</file>
    <file>kerf-toolpath-page.ui</file>
  </gresource>
</gresources>
