# The engine's libraries. Each folder names those that it uses.
find_package(OpenCV 4 REQUIRED COMPONENTS core imgproc calib3d ml video ximgproc)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy 1 REQUIRED)
target_compile_definitions(hwy::hwy INTERFACE HWY_DISABLED_TARGETS=HWY_SSSE3)  # no processor in use stops there
# The kernels need vectors of a fixed size, and of 128 bits at least. So the fallback is the emulated target, which
# targets_test holds against the others.
set(highway_settings HWY_BROKEN_EMU128=0)
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    # Every 64-bit ARM has NEON, and Highway's dispatch would pass it over where AES is missing, as on a Raspberry Pi 4.
    list(APPEND highway_settings HWY_COMPILE_ONLY_STATIC)
endif()
find_package(nlohmann_json REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(EXPAT REQUIRED)
find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
find_package(ZLIB REQUIRED)
find_package(TIFF REQUIRED COMPONENTS CXX)
find_package(OpenEXR 3 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(OPENJPEG REQUIRED IMPORTED_TARGET libopenjp2)

# Headers only: core/video/ffmpeg.cpp loads the libraries when a video is first met.
pkg_check_modules(FFMPEG REQUIRED libavcodec libavformat libavutil libswscale)
add_library(ffmpeg_headers INTERFACE IMPORTED)
target_include_directories(ffmpeg_headers INTERFACE ${FFMPEG_INCLUDE_DIRS})
target_link_libraries(ffmpeg_headers INTERFACE ${CMAKE_DL_LIBS})

# Small enough to link. bzip2 and zstd come with libzip and TIFF anyway.
find_package(BZip2 REQUIRED)
pkg_check_modules(INFLATERS REQUIRED IMPORTED_TARGET libzstd liblz4)

# Headers only, too: the readers of recordings load these by their sonames when they first meet such a file.
add_library(recording_headers INTERFACE IMPORTED)
# Where VTK is installed, Debian's plain hdf5 is the build that brings in MPI.
foreach(entry SQLITE:sqlite3 HEIF:libheif HDF5:hdf5-serial:hdf5 MATIO:matio)
    string(REPLACE ":" ";" entry ${entry})
    list(POP_FRONT entry name)
    pkg_search_module(${name} REQUIRED ${entry})
    list(GET ${name}_LINK_LIBRARIES 0 library)
    execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE header COMMAND_ERROR_IS_FATAL ANY)
    string(REGEX MATCH "SONAME +([^\n]+)" found "${header}")
    list(APPEND loaded_sonames ${CMAKE_MATCH_1})
    target_compile_definitions(recording_headers INTERFACE ${name}_SONAME="${CMAKE_MATCH_1}")
    target_include_directories(recording_headers INTERFACE ${${name}_INCLUDE_DIRS})
endforeach()

# At every start, the shared ximgproc loads imgcodecs and all its libraries, and the shared video loads dnn and protobuf.
# The filters and the optical flow that we use need none of those.
foreach(module ximgproc video)
    get_target_property(shared opencv_${module} LOCATION)
    cmake_path(GET shared PARENT_PATH library_folder)
    find_library(STATIC_${module} libopencv_${module}.a PATHS ${library_folder} NO_DEFAULT_PATH)
    add_library(lean_opencv_${module} INTERFACE IMPORTED)
    target_link_libraries(lean_opencv_${module} INTERFACE
        $<IF:$<BOOL:${STATIC_${module}}>,${STATIC_${module}},opencv_${module}> opencv_imgproc opencv_core)
endforeach()
