<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/kerf3d/Kerf">
    <file alias="gtk/help-overlay.ui">help-overlay.ui</file>
    <file alias="icons/scalable/actions/kerf-centre-symbolic.svg">icons/kerf-centre-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-joint-dovetail-symbolic.svg">icons/kerf-joint-dovetail-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-joint-flat-symbolic.svg">icons/kerf-joint-flat-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-joint-stair-symbolic.svg">icons/kerf-joint-stair-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-joint-teeth-symbolic.svg">icons/kerf-joint-teeth-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-lay-face-symbolic.svg">icons/kerf-lay-face-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-machine-symbolic.svg">icons/kerf-machine-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-measure-symbolic.svg">icons/kerf-measure-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-mirror-symbolic.svg">icons/kerf-mirror-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-move-symbolic.svg">icons/kerf-move-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-offset-symbolic.svg">icons/kerf-offset-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-orient-symbolic.svg">icons/kerf-orient-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-rotate-symbolic.svg">icons/kerf-rotate-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-scale-symbolic.svg">icons/kerf-scale-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-slice-symbolic.svg">icons/kerf-slice-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-split-symbolic.svg">icons/kerf-split-symbolic.svg</file>
    <file alias="icons/scalable/actions/kerf-view-symbolic.svg">icons/kerf-view-symbolic.svg</file>
    <file alias="icons/scalable/apps/io.github.kerf3d.Kerf.svg">../data/icons/io.github.kerf3d.Kerf.svg</file>
    <file>style.css</file>
  </gresource>
</gresources>
