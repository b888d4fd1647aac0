<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-layer-bar.ui</file>
    <file>kerf-layer-view.ui</file>
    <file>kerf-plan-curve.ui</file>
    <file>kerf-plan-form.ui</file>
    <file>kerf-problem-list.ui</file>
    <file>kerf-slice-tool.ui</file>
  </gresource>
</gresources>
