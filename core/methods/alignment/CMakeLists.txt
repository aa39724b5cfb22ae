add_method(LIBRARIES hwy::hwy APART window_sums.cpp)
