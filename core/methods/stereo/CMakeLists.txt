add_method(USES noise LIBRARIES opencv_calib3d)
