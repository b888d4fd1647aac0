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
    <file>kerf-banner.ui</file>
    <file>kerf-body-details.ui</file>
    <file>kerf-distance-page.ui</file>
    <file>kerf-dowel-page.ui</file>
    <file>kerf-export-dialog.ui</file>
    <file>kerf-figure-row.ui</file>
    <file>kerf-fit-group.ui</file>
    <file>kerf-hollow-page.ui</file>
    <file>kerf-joint-page.ui</file>
    <file>kerf-layer-bar.ui</file>
    <file>kerf-layer-view.ui</file>
    <file>kerf-legend.ui</file>
    <file>kerf-machine-dialog.ui</file>
    <file>kerf-machine-picker.ui</file>
    <file>kerf-number-row.ui</file>
    <file>kerf-offset-tool.ui</file>
    <file>kerf-orient-tool.ui</file>
    <file>kerf-piece-group.ui</file>
    <file>kerf-place-tool.ui</file>
    <file>kerf-plan-curve.ui</file>
    <file>kerf-plan-form.ui</file>
    <file>kerf-pose-list.ui</file>
    <file>kerf-position-page.ui</file>
    <file>kerf-preferences.ui</file>
    <file>kerf-problem-list.ui</file>
    <file>kerf-sidebar.ui</file>
    <file>kerf-skin-bar.ui</file>
    <file>kerf-slice-tool.ui</file>
    <file>kerf-split-tool.ui</file>
    <file>kerf-status-bar.ui</file>
    <file>kerf-step-list.ui</file>
    <file>kerf-tool.ui</file>
    <file>kerf-toolpath-page.ui</file>
    <file>kerf-units-prompt.ui</file>
    <file>kerf-viewport.ui</file>
    <file>kerf-welcome.ui</file>
    <file>kerf-window.ui</file>
    <file>kerf-workbench.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
