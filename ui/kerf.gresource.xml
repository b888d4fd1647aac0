<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-banner.ui</file>
    <file>kerf-figure-row.ui</file>
    <file>kerf-number-row.ui</file>
    <file>kerf-tool.ui</file>
    <file>kerf-viewport.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
