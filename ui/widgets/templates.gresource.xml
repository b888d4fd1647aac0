<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-banner.ui</file>
    <file>kerf-figure-row.ui</file>
    <file>kerf-legend.ui</file>
    <file>kerf-number-row.ui</file>
  </gresource>
</gresources>
