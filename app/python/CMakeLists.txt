# The system's own Python comes first: it is the one that Debian's NumPy and a .deb are for.
if(NOT Python_EXECUTABLE AND NOT DEFINED ENV{VIRTUAL_ENV} AND NOT DEFINED ENV{CONDA_PREFIX} AND EXISTS /usr/bin/python3)
    set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that the module is for")
endif()
if(NOT DEPTHLENS_PYTHON STREQUAL "AUTO")
    set(need REQUIRED)
endif()
find_package(Python 3.9 ${need} QUIET COMPONENTS Interpreter Development.Module)
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 ${need} QUIET CONFIG)
if(NOT (Python_FOUND AND pybind11_FOUND))
    message(STATUS "There is no pybind11, or no header of Python's, so the Python module is left out.")
    return()
endif()

set(sites site-packages)
if(EXISTS /etc/debian_version AND Python_EXECUTABLE MATCHES "^/usr/bin/")
    set(sites dist-packages)
endif()
set(DEPTHLENS_PYTHON_FOLDER lib/python3.${Python_VERSION_MINOR}/${sites} CACHE STRING
    "Where the Python module is installed, under the prefix")

# The whole package is put together in the build's folder, where the tests and PYTHONPATH can use it.
set(package ${PROJECT_BINARY_DIR}/python/depthlens)
file(GLOB sources CONFIGURE_DEPENDS engine/*.cpp)
Python_add_library(python_engine MODULE WITH_SOABI ${sources})
set_target_properties(python_engine PROPERTIES OUTPUT_NAME _engine LIBRARY_OUTPUT_DIRECTORY ${package}
    CXX_VISIBILITY_PRESET hidden UNITY_BUILD ON)
target_link_libraries(python_engine PRIVATE app_commands pybind11::headers)
target_compile_options(python_engine PRIVATE $<$<CONFIG:Release>:-O1>)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(python_engine PRIVATE LINKER:--exclude-libs,ALL)
endif()

file(GLOB files CONFIGURE_DEPENDS depthlens/*.py depthlens/*.pyi depthlens/py.typed)
add_custom_command(OUTPUT ${package}/__init__.pyi DEPENDS python_engine ${files} write_stubs.py VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy ${files} ${package}
    COMMAND ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/write_stubs.py ${package}/__init__.pyi)
add_custom_target(python_module ALL DEPENDS ${package}/__init__.pyi)
set_target_properties(python_module PROPERTIES INTERPRETER ${Python_EXECUTABLE}
    PYTHON_MINOR ${Python_VERSION_MINOR})

# Under /usr, Debian's Python looks in another folder, and the prefix can be chosen as late as when installing.
install(CODE "set(python_folder ${DEPTHLENS_PYTHON_FOLDER})" COMPONENT python)
install(CODE [[
    if(CMAKE_INSTALL_PREFIX MATCHES "/usr/?$" AND python_folder MATCHES "dist-packages$")
        set(python_folder lib/python3/dist-packages)
    endif()]] COMPONENT python)
install(TARGETS python_engine DESTINATION \${python_folder}/depthlens COMPONENT python)
install(FILES ${files} ${package}/__init__.pyi DESTINATION \${python_folder}/depthlens COMPONENT python)
