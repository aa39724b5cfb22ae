include(CMakePackageConfigHelpers)

# Shared, so that its users need none of the engine's dependencies to build.
add_library(depthlens_engine SHARED conversions.cpp pair.cpp sequence.cpp)
set_target_properties(depthlens_engine PROPERTIES OUTPUT_NAME depthlens EXPORT_NAME engine VERSION ${PROJECT_VERSION}
    SOVERSION 1 CXX_VISIBILITY_PRESET hidden UNITY_BUILD ON)
target_link_libraries(depthlens_engine PRIVATE app_flags)
target_compile_options(depthlens_engine PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_features(depthlens_engine INTERFACE cxx_std_17)
target_include_directories(depthlens_engine INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(depthlens_engine PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()

# The tests build it from the installed package; this target gives the linter its flags.
add_executable(depthlens-example EXCLUDE_FROM_ALL example/main.cpp)
target_link_libraries(depthlens-example PRIVATE depthlens_engine)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/DepthLens)
write_basic_package_version_file(DepthLensConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS depthlens_engine EXPORT DepthLens LIBRARY COMPONENT library NAMELINK_COMPONENT development
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT DepthLens NAMESPACE DepthLens:: FILE DepthLensConfig.cmake DESTINATION ${package_folder} COMPONENT development)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/DepthLensConfigVersion.cmake DESTINATION ${package_folder} COMPONENT development)
install(DIRECTORY depthlens TYPE INCLUDE COMPONENT development)
