<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="kerf">
  <schema id="io.github.kerf3d.Kerf" path="/io/github/kerf3d/Kerf/">
    <key name="window-width" type="i">
      <range min="320" max="32767"/>
      <default>1280</default>
      <summary>Window width</summary>
    </key>
    <key name="window-height" type="i">
      <range min="240" max="32767"/>
      <default>800</default>
      <summary>Window height</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
    <key name="show-sidebar" type="b">
      <default>true</default>
      <summary>Whether the list of parts is shown</summary>
    </key>
    <key name="colour-scheme" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>"system"</default>
      <summary>Colour scheme</summary>
    </key>
    <key name="length-unit" type="s">
      <choices>
        <choice value="mm"/>
        <choice value="in"/>
      </choices>
      <default>"mm"</default>
      <summary>Unit of lengths on screen</summary>
      <description>Files are always written in millimetres.</description>
    </key>
    <key name="navigation" type="s">
      <choices>
        <choice value="kerf"/>
        <choice value="cad"/>
        <choice value="blender"/>
      </choices>
      <default>"kerf"</default>
      <summary>Mouse conventions in the 3D view</summary>
    </key>
    <key name="invert-zoom" type="b">
      <default>false</default>
      <summary>Whether scrolling up zooms out</summary>
    </key>
    <key name="orthographic" type="b">
      <default>false</default>
      <summary>Whether the 3D view has no perspective</summary>
    </key>
    <key name="show-edges" type="b">
      <default>true</default>
      <summary>Whether the 3D view draws sharp edges</summary>
    </key>
    <key name="show-bed" type="b">
      <default>true</default>
      <summary>Whether the 3D view draws the bed and the build volume</summary>
    </key>
    <key name="machine" type="s">
      <default>""</default>
      <summary>Name of the machine for new projects</summary>
      <description>Empty for the first preset.</description>
    </key>
    <key name="export-format" type="s">
      <default>"stl"</default>
      <summary>Format last chosen for exporting</summary>
    </key>
    <key name="last-folder" type="ay">
      <default>b""</default>
      <summary>Folder in which file dialogs start</summary>
    </key>
    <key name="recent-files" type="aay">
      <default>[]</default>
      <summary>Files opened or saved lately, the newest first</summary>
    </key>
  </schema>
</schemalist>
