<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.depthlens.DepthLens</id>
  <name>DepthLens</name>
  <summary>See where a depth map is wrong, and mend it</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT AND GPL-3.0-only</project_license>
  <description>
    <p>
      DepthLens compares a depth map with its colour image, and marks the pixels that are wrong, without a ground
      truth. It corrects them, and shows before and after in 2D and 3D.
    </p>
    <p>It also plays sequences, estimates depth from stereo, shows what codecs do to depth, and has guided lessons.</p>
  </description>
  <launchable type="desktop-id">org.depthlens.DepthLens.desktop</launchable>
  <provides>
    <binary>depthlens</binary>
    <binary>depthlens-cli</binary>
    <mediatype>application/x-depthlens-project</mediatype>
    <mediatype>application/x-depthlens-multiview</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.1.0" date="2026-12-25"/>
    <release version="1.0.0" date="2026-12-20"/>
  </releases>
</component>
