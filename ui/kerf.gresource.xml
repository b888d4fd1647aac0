<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file>kerf-banner.ui</file>
    <file>kerf-figure-row.ui</file>
    <file>kerf-number-row.ui</file>
    <file>kerf-tool.ui</file>
    <file>kerf-position-page.ui</file>
    <file>kerf-joint-page.ui</file>
    <file>kerf-dowel-page.ui</file>
    <file>kerf-piece-group.ui</file>
    <file>kerf-split-tool.ui</file>
    <file>kerf-viewport.ui</file>
    <file alias="icons/scalable/actions/joint-dovetail-symbolic.svg">icons/joint-dovetail-symbolic.svg</file>
    <file alias="icons/scalable/actions/joint-teeth-symbolic.svg">icons/joint-teeth-symbolic.svg</file>
    <file alias="icons/scalable/actions/joint-stair-symbolic.svg">icons/joint-stair-symbolic.svg</file>
    <file alias="icons/scalable/actions/joint-flat-symbolic.svg">icons/joint-flat-symbolic.svg</file>
    <file>style.css</file>
  </gresource>
</gresources>
