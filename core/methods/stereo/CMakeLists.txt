add_method(USES noise synthesis LIBRARIES opencv_calib3d hwy::hwy APART node_visit.cpp)
