find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB flag_sources CONFIGURE_DEPENDS flags/*.cpp)
add_library(depthlens_flags STATIC ${flag_sources})
target_link_libraries(depthlens_flags PUBLIC depthlens_core PRIVATE CLI11::CLI11)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(depthlens-cli ${cli_sources})
target_link_libraries(depthlens-cli PRIVATE depthlens_flags nlohmann_json::nlohmann_json)

add_executable(depthlens window/main.cpp)
target_link_libraries(depthlens PRIVATE depthlens_flags depthlens_ui)
target_precompile_headers(depthlens-cli PRIVATE ${DEPTHLENS_COMMON_HEADERS})
add_subdirectory(train)
