find_package(Qt6 REQUIRED COMPONENTS Test)

# Each *_test.cpp is one Qt Test program, named after its folder and file.
function(add_test_folder folder)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LIBRARIES;LAUNCHER")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*_test.cpp)
    foreach(source IN LISTS sources)
        string(REGEX REPLACE "\\.cpp$" "" name ${source})
        string(REPLACE "/" "_" name ${name})
        add_executable(${name} ${source})
        set_target_properties(${name} PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
        target_link_libraries(${name} PRIVATE Qt6::Test ${arg_LIBRARIES})
        add_test(NAME ${name} COMMAND ${arg_LAUNCHER} $<TARGET_FILE:${name}>)
    endforeach()
endfunction()

add_test_folder(core LIBRARIES depthlens_core)
