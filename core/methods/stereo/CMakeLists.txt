add_method(USES noise synthesis LIBRARIES opencv_calib3d)
