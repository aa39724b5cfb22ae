add_method(LIBRARIES Eigen3::Eigen)
