<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-body-details.ui</file>
    <file>kerf-machine-dialog.ui</file>
    <file>kerf-machine-picker.ui</file>
    <file>kerf-sidebar.ui</file>
  </gresource>
</gresources>
