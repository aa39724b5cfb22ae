cmake_minimum_required(VERSION 3.25)
# VTK's package file needs the C language.
project(DepthLens VERSION 1.0.0 LANGUAGES C CXX)

option(DEPTHLENS_WERROR "Treat compiler warnings as errors" OFF)
option(DEPTHLENS_TESTS "Build the tests and benchmarks" ON)

include(GNUInstallDirs)
include(cmake/toolchain.cmake)

add_subdirectory(core)
add_subdirectory(api)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(packaging)
if(DEPTHLENS_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
