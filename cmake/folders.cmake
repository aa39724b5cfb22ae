# add_folder(FOLDER [PROGRAM NAME] [LIGHT] [USES FOLDER...] [LIBRARIES TARGET...] [APART FILE...])
#
# Makes a target of a folder and its sub-folders: core/io/formats becomes the library core_io_formats.
#   PROGRAM    The target is a program of this name.
#   LIGHT      The folder has no loop over pixels, and is optimised only lightly.
#   USES       The folders that it may include, together with those that they use. The build refuses any other.
#              Each must have been added before, so there can be no circle.
#   APART      Files that are compiled alone. The rest are compiled a dozen at a time, because the templates of the
#              standard library and OpenCV cost more than most files' own code.
# A file named *_kernels.cpp is written in Highway (core/base/simd.h).
function(add_folder folder)
    cmake_parse_arguments(PARSE_ARGV 1 arg "LIGHT" "PROGRAM" "USES;LIBRARIES;APART")
    set(path ${PROJECT_SOURCE_DIR}/${folder})
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${path}/*.cpp ${path}/*.h)
    string(REPLACE "/" "_" target ${folder})
    if(arg_PROGRAM)
        set(target ${arg_PROGRAM})
        add_executable(${target} ${files})
        # Position-independent code as in the libraries, or their precompiled headers would not fit.
        set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
        target_compile_options(${target} PRIVATE -fPIC)
    else()
        add_library(${target} STATIC ${files})
    endif()

    set(reachable ${folder})
    foreach(used IN LISTS arg_USES)
        string(REPLACE "/" "_" used_target ${used})
        if(NOT TARGET ${used_target} OR used STREQUAL folder)
            message(FATAL_ERROR "${folder} uses ${used}, which does not come before it: folders must not form a circle.")
        endif()
        get_target_property(further ${used_target} REACHABLE_FOLDERS)
        list(APPEND reachable ${further})
        target_link_libraries(${target} PUBLIC ${used_target})
    endforeach()
    list(REMOVE_DUPLICATES reachable)
    target_link_libraries(${target} PRIVATE ${arg_LIBRARIES})
    set_target_properties(${target} PROPERTIES REACHABLE_FOLDERS "${reachable}" UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12
        OPTIMIZE_DEPENDENCIES ON)

    set(checked ${CMAKE_CURRENT_BINARY_DIR}/${target}.checked)
    set(check ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_includes.cmake)
    add_custom_command(OUTPUT ${checked} DEPENDS ${files} ${check} COMMENT "Checking the includes of ${folder}" VERBATIM
        COMMAND ${CMAKE_COMMAND} -Droot=${PROJECT_SOURCE_DIR} -Dfolder=${folder} "-Dreachable=${reachable}" -P ${check}
        COMMAND ${CMAKE_COMMAND} -E touch ${checked})
    add_custom_target(${target}_includes DEPENDS ${checked})
    add_dependencies(${target} ${target}_includes)

    list(TRANSFORM arg_APART PREPEND ${path}/)
    set(kernels ${files})
    list(FILTER kernels INCLUDE REGEX "_kernels\\.cpp$")
    set_source_files_properties(${arg_APART} ${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
    if(kernels)
        # Fused multiply-adds would round differently on the processors that have them.
        set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS -ffp-contract=off
            COMPILE_DEFINITIONS "${highway_settings}")
        target_link_libraries(${target} PRIVATE hwy::hwy)
    endif()
    if(arg_LIGHT)
        target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
    endif()
    if(precompiled_headers)
        target_precompile_headers(${target} REUSE_FROM ${precompiled_headers})
    endif()
endfunction()

# Makes a target of precompiled headers, which the folders that are added after it share.
function(share_precompiled_headers target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "HEADERS;LIBRARIES")
    file(CONFIGURE OUTPUT ${target}.cpp CONTENT "")
    add_library(${target} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
    target_link_libraries(${target} PRIVATE opencv_core fmt::fmt ${arg_LIBRARIES})
    # The linter works without them, and so notices a missing include.
    target_precompile_headers(${target} PRIVATE <algorithm> <filesystem> <functional> <memory> <mutex> <optional> <span>
        <stop_token> <string> <vector> <fmt/format.h> <opencv2/core.hpp> <opencv2/imgproc.hpp> ${arg_HEADERS})
    set(precompiled_headers ${target} PARENT_SCOPE)
endfunction()

# Runs Qt's moc. AUTOMOC would make it parse every header that the file includes, which takes a hundred times as long.
function(add_moc target input output)
    add_custom_command(OUTPUT ${output} COMMAND Qt6::moc --no-notes ${input} -o ${output} DEPENDS ${input} VERBATIM)
    target_sources(${target} PRIVATE ${output})
endfunction()
