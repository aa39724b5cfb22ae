add_method(USES synthesis LIBRARIES lean_opencv_video)
