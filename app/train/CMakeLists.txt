# A tool for developers. It is not installed, so it may use OpenCV's heavier modules.
find_package(OpenCV 4 REQUIRED COMPONENTS calib3d ximgproc)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(depthlens-train ${sources})
target_link_libraries(depthlens-train PRIVATE depthlens_flags nlohmann_json::nlohmann_json opencv_calib3d opencv_ximgproc)
target_precompile_headers(depthlens-train PRIVATE ${DEPTHLENS_COMMON_HEADERS})
