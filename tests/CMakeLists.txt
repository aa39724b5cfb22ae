if(TARGET python_module)
    get_target_property(python python_module INTERPRETER)
endif()

# These need nothing but CMake, so a machine without Qt can still test what it has built.
add_test(NAME folders_test COMMAND ${CMAKE_COMMAND} -Dproject=${PROJECT_SOURCE_DIR} -Dscratch=${CMAKE_CURRENT_BINARY_DIR}/folders
    -P ${CMAKE_CURRENT_SOURCE_DIR}/cmake/folders_test.cmake)
add_test(NAME installation_test COMMAND ${CMAKE_COMMAND} -Dbuild=${PROJECT_BINARY_DIR} "-Dflags=${CMAKE_CXX_FLAGS}" -Dpython=${python}
    -Dscratch=${CMAKE_CURRENT_BINARY_DIR}/installation -P ${CMAKE_CURRENT_SOURCE_DIR}/cmake/installation_test.cmake)

find_program(XVFB_RUN xvfb-run)
if(XVFB_RUN AND DEPTHLENS_WINDOW)
    set(on_virtual_screen ${CMAKE_COMMAND} -E env --unset=WAYLAND_DISPLAY QT_QPA_PLATFORM=xcb
        ${XVFB_RUN} --auto-servernum "--server-args=-screen 0 1920x1200x24")
endif()

# The guides open the window.
if(TARGET python_module AND DEPTHLENS_WINDOW)
    file(GLOB python_tests CONFIGURE_DEPENDS python/*_test.py)
    foreach(source IN LISTS python_tests)
        cmake_path(GET source STEM name)
        add_test(NAME python_${name} COMMAND ${on_virtual_screen} ${python} -B -m pytest -q -p no:cacheprovider ${source})
        set_tests_properties(python_${name} PROPERTIES ENVIRONMENT
            "PYTHONPATH=${PROJECT_BINARY_DIR}/python;PROGRAM_FOLDER=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
    endforeach()
endif()

if(DEPTHLENS_WINDOW)
    set(need REQUIRED)
endif()
find_package(Qt6 ${need} QUIET COMPONENTS Test)
if(NOT Qt6Test_FOUND)
    message(STATUS "There is no Qt Test, so only the installed programs are tested.")
    return()
endif()
find_package(OpenCV REQUIRED COMPONENTS calib3d imgcodecs ximgproc)

# Each *_test.cpp in a folder is one Qt Test program. They share a library of helpers and its precompiled headers.
function(add_test_folder folder)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LIBRARIES;LAUNCHER;QT;SUPPORT")
    set(support ${folder}_test_support)
    add_library(${support} STATIC ${arg_SUPPORT})
    target_link_libraries(${support} PUBLIC Qt6::Test ${arg_LIBRARIES})
    target_compile_options(${support} PUBLIC $<$<CONFIG:Release>:-O0>)
    share_precompiled_headers(${folder}_test_headers HEADERS <QTest> <QTemporaryDir> LIBRARIES Qt6::Test ${arg_QT})
    target_compile_options(${folder}_test_headers PRIVATE $<$<CONFIG:Release>:-O0>)
    target_precompile_headers(${support} REUSE_FROM ${folder}_test_headers)
    set_target_properties(${support} PROPERTIES UNITY_BUILD ON)

    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*_test.cpp)
    foreach(source IN LISTS sources)
        string(REGEX REPLACE "\\.cpp$" "" name ${source})
        string(REPLACE "/" "_" name ${name})
        add_executable(${name} ${source})
        # Position-independent code as in the library, or the precompiled headers would not fit.
        set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
            POSITION_INDEPENDENT_CODE OFF COMPILE_OPTIONS "${test_options};-fPIC")
        target_link_libraries(${name} PRIVATE ${support})
        target_precompile_headers(${name} REUSE_FROM ${folder}_test_headers)
        cmake_path(GET source STEM stem)
        add_moc(${name} ${CMAKE_CURRENT_SOURCE_DIR}/${source} ${CMAKE_CURRENT_BINARY_DIR}/moc/${name}/${stem}.moc)
        target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/moc/${name})
        add_test(NAME ${name} COMMAND ${arg_LAUNCHER} $<TARGET_FILE:${name}>)
    endforeach()
endfunction()

get_directory_property(test_options COMPILE_OPTIONS)

# OpenCV's codecs write and read the tests' files independently of ours.
add_test_folder(core LIBRARIES core_studies hwy::hwy opencv_imgcodecs ZLIB::ZLIB OpenEXR::OpenEXR
    SUPPORT support/samples.cpp support/blocks.cpp support/sample_files.cpp support/parsers.cpp support/memory.cpp
    support/tagged_pictures.cpp support/ros_files.cpp support/device_files.cpp support/room.cpp
    support/recording_parsers.cpp support/kernel_results.cpp)
target_link_libraries(core_test_support PRIVATE recording_headers PkgConfig::INFLATERS BZip2::BZip2 ${SQLITE_LINK_LIBRARIES}
    ${HEIF_LINK_LIBRARIES} ${HDF5_LINK_LIBRARIES} ${MATIO_LINK_LIBRARIES})
target_compile_definitions(core_test_support PUBLIC TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
add_test_folder(app LIBRARIES core_test_support depthlens_engine SUPPORT support/program.cpp LAUNCHER ${on_virtual_screen})
target_compile_definitions(app_test_support PUBLIC PROGRAM_FOLDER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
    SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" HAS_WINDOW=$<BOOL:${DEPTHLENS_WINDOW}>)
add_dependencies(app_test_support man_pages)

if(DEPTHLENS_WINDOW)
    add_test_folder(ui QT Qt6::Widgets LIBRARIES ui_window core_test_support SUPPORT support/window_driver.cpp LAUNCHER ${on_virtual_screen})
    find_package(benchmark REQUIRED)
    file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
    add_executable(depthlens-bench ${bench_sources})
    target_link_libraries(depthlens-bench PRIVATE ui_test_support benchmark::benchmark opencv_calib3d opencv_ximgproc)
endif()

# arm/run.sh builds this itself; here it is only kept compiled and linted.
add_library(print_kernel_results OBJECT arm/print_results.cpp)
target_include_directories(print_kernel_results PRIVATE ${PROJECT_SOURCE_DIR})

# Without libFuzzer it only replays files, which keeps it compiled and linted.
add_executable(depthlens-fuzz fuzz/target.cpp)
target_link_libraries(depthlens-fuzz PRIVATE core_test_support)
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
    target_link_options(depthlens-fuzz PRIVATE -fsanitize=fuzzer)
else()
    target_sources(depthlens-fuzz PRIVATE fuzz/replay.cpp)
endif()
