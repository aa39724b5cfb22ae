set(id org.depthlens.DepthLens)
set(share ${CMAKE_INSTALL_DATADIR})
set(doc ${share}/doc/depthlens)

set(programs depthlens-cli)
if(DEPTHLENS_WINDOW)
    list(APPEND programs depthlens)
    install(FILES desktop/${id}.desktop DESTINATION ${share}/applications)
    install(FILES desktop/${id}.metainfo.xml DESTINATION ${share}/metainfo)
    install(FILES desktop/${id}.xml DESTINATION ${share}/mime/packages)
    install(FILES ../resources/icon.svg DESTINATION ${share}/icons/hicolor/scalable/apps RENAME ${id}.svg)
    # What is loaded at run time, where dpkg-shlibdeps does not see it.
    set(loaded fonts-dejavu-core libgl1-mesa-dri libqt6svg6 qt6-qpa-plugins qt6-wayland)
endif()
install(TARGETS ${programs})
install(FILES completion/_depthlens DESTINATION ${share}/zsh/vendor-completions)
install(DIRECTORY ../docs/ DESTINATION ${doc} FILES_MATCHING PATTERN *.md PATTERN *.png)
install(DIRECTORY ../app/library/example DESTINATION ${doc})

file(READ ../LICENSE licence)
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/copyright "${licence}
The program depthlens links Qt Charts, and so is passed on under the GPL, version 3:
see /usr/share/common-licenses/GPL-3. notice.md lists every library's licence.
")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/copyright DESTINATION ${doc})
foreach(compiled_in libcli11-dev libeigen3-dev libfmt-dev libopencv-contrib-dev nlohmann-json3-dev)
    install(FILES /usr/share/doc/${compiled_in}/copyright DESTINATION ${doc}/licences RENAME ${compiled_in} OPTIONAL)
endforeach()

foreach(program IN LISTS programs)
    install(FILES completion/depthlens.bash DESTINATION ${share}/bash-completion/completions RENAME ${program})
    add_custom_command(OUTPUT ${program}.1.gz COMMAND ${program} --man-page > ${program}.1
        COMMAND gzip -9nf ${program}.1 DEPENDS ${program})
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${program}.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endforeach()
list(TRANSFORM programs APPEND .1.gz OUTPUT_VARIABLE pages)
add_custom_target(man_pages ALL DEPENDS ${pages})

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_NAME depthlens)
set(CPACK_PACKAGE_CONTACT "The DepthLens authors <maintainers@depthlens.invalid>" CACHE STRING "The .deb's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "see where a depth map is wrong, and mend it")
set(CPACK_PACKAGE_DESCRIPTION "DepthLens compares a depth map with its colour image, marks the wrong pixels
without a ground truth, and corrects them. This package holds the window, the
command line, and the C++ library with its CMake package.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_FILE_NAME depthlens-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

# FFmpeg is loaded at run time too.
foreach(library libavcodec libavformat libavutil libswscale)
    string(REGEX MATCH "^[0-9]+" major "${FFMPEG_${library}_VERSION}")
    list(APPEND loaded ${library}${major})
endforeach()
# So are the libraries for recordings, whose packages' names do not follow from their sonames.
foreach(soname IN LISTS loaded_sonames)
    execute_process(COMMAND dpkg-query --search */${soname} OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" package "${owner}")
    list(APPEND loaded ${package})
endforeach()
list(JOIN loaded ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
include(CPack)
