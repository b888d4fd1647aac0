<?xml version="1.0" encoding="UTF-8"?>
<!-- STL, 3MF and OBJ are in shared-mime-info already. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-kerf-project">
    <comment>Kerf project</comment>
    <comment xml:lang="ko">Kerf 프로젝트</comment>
    <sub-class-of type="application/zip"/>
    <icon name="io.github.kerf3d.Kerf"/>
    <glob pattern="*.kerf"/>
  </mime-type>
  <mime-type type="model/x-slc">
    <comment>SLC layer contours</comment>
    <comment xml:lang="ko">SLC 단면 윤곽</comment>
    <magic priority="60">
      <match type="string" offset="0:64" value="-SLCVER"/>
    </magic>
    <glob pattern="*.slc"/>
  </mime-type>
  <mime-type type="model/x-common-layer-interface">
    <comment>Common Layer Interface contours</comment>
    <comment xml:lang="ko">Common Layer Interface 단면 윤곽</comment>
    <magic priority="60">
      <match type="string" offset="0:256" value="$$HEADERSTART"/>
    </magic>
    <glob pattern="*.cli"/>
  </mime-type>
</mime-info>
