# Every folder here is a method, and calls add_method in its own CMakeLists.txt.

# add_method([USES METHOD...] [LIBRARIES TARGET...] [APART FILE...]). Any method may use the layers below the methods.
function(add_method)
    cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "USES;LIBRARIES;APART")
    visit_methods(${arg_USES})
    list(TRANSFORM arg_USES PREPEND core/methods/)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
    add_folder(${folder} USES core/geometry core/video ${arg_USES} LIBRARIES ${arg_LIBRARIES} APART ${arg_APART})
endfunction()

# A method is added after those that it uses. In a circle, one of them is then still missing, which add_folder refuses.
function(visit_methods)
    foreach(method IN LISTS ARGN)
        get_property(visited GLOBAL PROPERTY visited_${method})
        set_property(GLOBAL PROPERTY visited_${method} TRUE)
        if(NOT visited)
            add_subdirectory(${PROJECT_SOURCE_DIR}/core/methods/${method} ${PROJECT_BINARY_DIR}/core/methods/${method})
        endif()
    endforeach()
endfunction()

file(GLOB methods CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(TRANSFORM methods REPLACE /CMakeLists.txt "")
visit_methods(${methods})
list(TRANSFORM methods PREPEND core/methods/)
set(method_folders ${methods} PARENT_SCOPE)
