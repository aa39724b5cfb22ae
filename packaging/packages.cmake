# The Debian packages, and one tarball of everything.
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_NAME depthlens)
set(CPACK_PACKAGE_CONTACT "The DepthLens authors <maintainers@depthlens.invalid>" CACHE STRING "The packages' maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "see where a depth map is wrong, and mend it")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_FILE_NAME depthlens-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# Release 1.0.0 had everything in the one package.
set(CPACK_DEBIAN_PACKAGE_REPLACES "depthlens (<< 1.1.0)")

# Debian wants a changelog in each package. The history is in git, so it only names the release.
file(STRINGS desktop/${id}.metainfo.xml release REGEX "<release version=\"${PROJECT_VERSION}\"")
string(REGEX MATCH "[0-9]+-[0-9]+-[0-9]+" day "${release}")
execute_process(COMMAND date --utc --rfc-email --date=${day} OUTPUT_VARIABLE date OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/changelog "depthlens (${PROJECT_VERSION}) unstable; urgency=medium

  * DepthLens ${PROJECT_VERSION}. The manual in depthlens-doc says what it does.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
execute_process(COMMAND gzip -9nf ${CMAKE_CURRENT_BINARY_DIR}/changelog)

# debian_package(COMPONENT NAME SECTION CONTENTS [DEPENDENCY...])
macro(debian_package component name section contents)
    string(TOUPPER ${component} key)
    list(APPEND CPACK_COMPONENTS_ALL ${component})
    set(CPACK_DEBIAN_${key}_PACKAGE_NAME ${name})
    set(CPACK_DEBIAN_${key}_PACKAGE_SECTION ${section})
    set(CPACK_DEBIAN_${key}_DESCRIPTION "DepthLens says whether a depth map is wrong, where and why, without a ground
truth, and mends it.

This package holds ${contents}.")
    string(JOIN ", " CPACK_DEBIAN_${key}_PACKAGE_DEPENDS ${ARGN})
    if(NOT ${name} STREQUAL "depthlens")
        set(CPACK_DEBIAN_${key}_PACKAGE_BREAKS "${CPACK_DEBIAN_PACKAGE_REPLACES}")
    endif()
    install_licences(${share}/doc/${name} COMPONENT ${component} EXCLUDE_FROM_ALL)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/changelog.gz DESTINATION ${share}/doc/${name} COMPONENT ${component} EXCLUDE_FROM_ALL)
endmacro()

# FFmpeg is loaded at run time, where dpkg-shlibdeps does not see it.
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

set(same "(= ${PROJECT_VERSION})")
debian_package(cli depthlens-cli science "the command line, which needs neither Qt nor a display" ${loaded})
debian_package(library libdepthlens1 libs "the shared C++ library" ${loaded})
debian_package(development libdepthlens-dev libdevel "the C++ library's header and its CMake package" "libdepthlens1 ${same}")
debian_package(manual depthlens-doc doc "the manual and its examples")
set(CPACK_DEBIAN_MANUAL_PACKAGE_ARCHITECTURE all)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_BINARY_DIR}/triggers)
file(WRITE ${CPACK_DEBIAN_LIBRARY_PACKAGE_CONTROL_EXTRA} "activate-noawait ldconfig\n")
if(TARGET python_module)
    get_target_property(minor python_module PYTHON_MINOR)
    math(EXPR next "${minor} + 1")
    debian_package(python python3-depthlens python "the Python module" ${loaded}
        "python3 (>= 3.${minor}~)" "python3 (<< 3.${next})" python3-numpy)
    set(CPACK_DEBIAN_PYTHON_PACKAGE_SUGGESTS depthlens)
endif()
if(DEPTHLENS_WINDOW)
    # An upgrade from the one package keeps all that it had.
    debian_package(window depthlens science "the window, and brings the command line and the library"
        "depthlens-cli ${same}" "libdepthlens-dev ${same}" "depthlens-doc ${same}"
        fonts-dejavu-core libgl1-mesa-dri libqt6svg6 qt6-qpa-plugins qt6-wayland)
endif()
include(CPack)
