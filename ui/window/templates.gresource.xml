<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-export-dialog.ui</file>
    <file>kerf-preferences.ui</file>
    <file>kerf-units-prompt.ui</file>
    <file>kerf-welcome.ui</file>
    <file>kerf-window.ui</file>
    <file>kerf-workbench.ui</file>
  </gresource>
</gresources>
