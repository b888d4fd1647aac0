<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-piece-group.ui</file>
    <file>kerf-plane-pages.ui</file>
  </gresource>
</gresources>
