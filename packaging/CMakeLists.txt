# Each component becomes a Debian package; packages.cmake says which.
set(id org.depthlens.DepthLens)
set(share ${CMAKE_INSTALL_DATADIR})
set(doc ${share}/doc/depthlens)

function(install_program program component)
    install(TARGETS ${program} COMPONENT ${component})
    install(FILES completion/depthlens.bash DESTINATION ${share}/bash-completion/completions RENAME ${program}
        COMPONENT ${component})
    add_custom_command(OUTPUT ${program}.1.gz COMMAND ${program} --man-page > ${program}.1
        COMMAND gzip -9nf ${program}.1 DEPENDS ${program})
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${program}.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT ${component})
    set(pages ${pages} ${program}.1.gz PARENT_SCOPE)
endfunction()

install_program(depthlens-cli cli)
install(FILES completion/_depthlens DESTINATION ${share}/zsh/vendor-completions COMPONENT cli)
if(DEPTHLENS_WINDOW)
    install_program(depthlens window)
    install(FILES desktop/${id}.desktop DESTINATION ${share}/applications COMPONENT window)
    install(FILES desktop/${id}.metainfo.xml DESTINATION ${share}/metainfo COMPONENT window)
    install(FILES desktop/${id}.xml DESTINATION ${share}/mime/packages COMPONENT window)
    install(FILES ../resources/icon.svg DESTINATION ${share}/icons/hicolor/scalable/apps RENAME ${id}.svg COMPONENT window)
endif()
add_custom_target(man_pages ALL DEPENDS ${pages})

install(DIRECTORY ../docs/ DESTINATION ${doc} COMPONENT manual
    FILES_MATCHING PATTERN *.md PATTERN *.png PATTERN *.py PATTERN *.sbatch PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ../app/library/example DESTINATION ${doc} COMPONENT manual)

file(READ ../LICENSE licence)
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/copyright "${licence}
The program depthlens links Qt Charts, and so is passed on under the GPL, version 3:
see /usr/share/common-licenses/GPL-3. notice.md in the manual lists every library's licence.
")

# Further arguments go to install().
function(install_licences folder)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/copyright DESTINATION ${folder} ${ARGN})
    foreach(compiled_in libcli11-dev libeigen3-dev libfmt-dev libhwy-dev libopencv-contrib-dev nlohmann-json3-dev pybind11-dev)
        file(REAL_PATH /usr/share/doc/${compiled_in}/copyright text)
        install(FILES ${text} DESTINATION ${folder}/licences RENAME ${compiled_in} OPTIONAL ${ARGN})
    endforeach()
endfunction()

install_licences(${doc} COMPONENT licences)
include(packages.cmake)
