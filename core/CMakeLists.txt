find_package(OpenCV 4 REQUIRED COMPONENTS core imgproc calib3d ml video ximgproc)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
find_package(ZLIB REQUIRED)
find_package(TIFF REQUIRED COMPONENTS CXX)
find_package(OpenEXR 3 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(OPENJPEG REQUIRED IMPORTED_TARGET libopenjp2)
# Headers only: io/ffmpeg.cpp loads the libraries when a video is first met.
pkg_check_modules(FFMPEG REQUIRED libavcodec libavformat libavutil libswscale)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(depthlens_core STATIC ${sources})
target_include_directories(depthlens_core PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(depthlens_core
    PUBLIC opencv_core opencv_imgproc fmt::fmt
    PRIVATE opencv_calib3d nlohmann_json::nlohmann_json yaml-cpp JPEG::JPEG PNG::PNG TIFF::TIFF TIFF::CXX
        ZLIB::ZLIB OpenEXR::OpenEXR PkgConfig::ZIP PkgConfig::OPENJPEG opencv_ml ${CMAKE_DL_LIBS})
target_include_directories(depthlens_core SYSTEM PRIVATE ${FFMPEG_INCLUDE_DIRS})

# The shared ximgproc loads imgcodecs and all its libraries at every start; the two filters that we use need none.
get_target_property(shared_ximgproc opencv_ximgproc LOCATION)
cmake_path(GET shared_ximgproc PARENT_PATH opencv_library_folder)
find_library(STATIC_XIMGPROC libopencv_ximgproc.a PATHS ${opencv_library_folder} NO_DEFAULT_PATH)
target_link_libraries(depthlens_core
    PRIVATE Eigen3::Eigen $<IF:$<BOOL:${STATIC_XIMGPROC}>,${STATIC_XIMGPROC},opencv_ximgproc> opencv_imgproc opencv_core)

# Likewise the shared video loads dnn and protobuf, which the optical flow does not need.
find_library(STATIC_VIDEO libopencv_video.a PATHS ${opencv_library_folder} NO_DEFAULT_PATH)
target_link_libraries(depthlens_core
    PRIVATE $<IF:$<BOOL:${STATIC_VIDEO}>,${STATIC_VIDEO},opencv_video> opencv_imgproc opencv_core)

set_source_files_properties(model/version.cpp PROPERTIES
    COMPILE_DEFINITIONS DEPTHLENS_VERSION="${PROJECT_VERSION}" SKIP_PRECOMPILE_HEADERS ON)
target_precompile_headers(depthlens_core PRIVATE ${DEPTHLENS_COMMON_HEADERS})

include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
embed_file(depthlens_core verified_model ${PROJECT_SOURCE_DIR}/resources/models/verified.bin)
embed_file(depthlens_core dss_model ${PROJECT_SOURCE_DIR}/resources/models/dss.bin)
