<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-depthlens-project">
    <comment>DepthLens project</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.depthlens.DepthLens"/>
    <glob pattern="*.depthlens"/>
  </mime-type>
  <mime-type type="application/x-depthlens-multiview">
    <comment>DepthLens multiview video</comment>
    <icon name="org.depthlens.DepthLens"/>
    <magic><match type="string" offset="0" value="DLMV"/></magic>
    <glob pattern="*.dlmv"/>
  </mime-type>
</mime-info>
