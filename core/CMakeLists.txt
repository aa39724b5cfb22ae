# The engine's layers, from the bottom up. cmake/folders.cmake explains the words.
share_precompiled_headers(core_headers)

add_folder(core/base LIBRARIES Eigen3::Eigen ${CMAKE_DL_LIBS} APART version.cpp)
target_include_directories(core_base PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(core_base PUBLIC opencv_core opencv_imgproc fmt::fmt)
set_source_files_properties(base/version.cpp PROPERTIES COMPILE_DEFINITIONS DEPTHLENS_VERSION="${PROJECT_VERSION}")
add_folder(core/data USES core/base)
add_folder(core/geometry USES core/data LIBRARIES opencv_calib3d)
add_folder(core/video USES core/data LIBRARIES ffmpeg_headers)

add_subdirectory(methods)

add_folder(core/io/text LIGHT USES core/base LIBRARIES nlohmann_json::nlohmann_json)
add_folder(core/io/formats USES core/video core/methods/coding
    LIBRARIES JPEG::JPEG PNG::PNG TIFF::TIFF TIFF::CXX ZLIB::ZLIB OpenEXR::OpenEXR PkgConfig::ZIP)
add_folder(core/io/cameras LIGHT USES core/data LIBRARIES yaml-cpp EXPAT::EXPAT nlohmann_json::nlohmann_json)
add_folder(core/io/meaning USES core/io/text core/io/formats LIBRARIES nlohmann_json::nlohmann_json)
add_folder(core/io/recordings LIGHT USES core/io/meaning core/io/cameras
    LIBRARIES recording_headers PkgConfig::INFLATERS BZip2::BZip2 ZLIB::ZLIB EXPAT::EXPAT
    APART hdf5.cpp heic.cpp matlab.cpp ros/sqlite_log.cpp)
add_folder(core/io/sources LIGHT USES core/io/recordings LIBRARIES nlohmann_json::nlohmann_json)
add_folder(core/io/writers USES core/io/meaning)
add_folder(core/scenes USES core/io/sources LIBRARIES opencv_calib3d JPEG::JPEG PkgConfig::OPENJPEG)
add_folder(core/drawing USES core/methods/misalignment)
add_folder(core/pipeline LIGHT USES ${method_folders} core/io/sources core/io/writers core/scenes core/drawing
    LIBRARIES nlohmann_json::nlohmann_json)
add_folder(core/studies LIGHT USES core/pipeline LIBRARIES nlohmann_json::nlohmann_json ZLIB::ZLIB)
