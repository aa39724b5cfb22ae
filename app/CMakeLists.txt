find_package(CLI11 REQUIRED)

set(precompiled_headers core_headers)
add_folder(app/flags LIGHT USES core/studies LIBRARIES CLI11::CLI11)
add_folder(app/commands LIGHT USES app/flags LIBRARIES nlohmann_json::nlohmann_json)
add_folder(app/cli PROGRAM depthlens-cli LIGHT USES app/commands)
# A tool for developers. It is not installed, so it may use OpenCV's heavier modules.
add_folder(app/train PROGRAM depthlens-train USES app/flags
    LIBRARIES nlohmann_json::nlohmann_json opencv_calib3d opencv_ximgproc)
add_subdirectory(library)
if(DEPTHLENS_PYTHON)
    add_subdirectory(python)
endif()

if(DEPTHLENS_WINDOW)
    set(precompiled_headers ui_headers)
    add_folder(app/window PROGRAM depthlens LIGHT USES app/flags ui/window)
endif()
