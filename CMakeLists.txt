cmake_minimum_required(VERSION 3.25)
# VTK's package file needs the C language.
project(DepthLens VERSION 1.0.0 LANGUAGES C CXX)

option(DEPTHLENS_WINDOW "Build the window, which needs Qt and VTK" ON)
option(DEPTHLENS_TESTS "Build the tests and benchmarks" ON)
option(DEPTHLENS_WERROR "Treat compiler warnings as errors" OFF)

include(GNUInstallDirs)
include(cmake/toolchain.cmake)
include(cmake/libraries.cmake)
include(cmake/embed.cmake)
include(cmake/folders.cmake)

add_subdirectory(core)
if(DEPTHLENS_WINDOW)
    add_subdirectory(ui)
endif()
add_subdirectory(app)
add_subdirectory(packaging)
if(DEPTHLENS_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
