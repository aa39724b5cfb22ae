add_method(USES mid_level noise synthesis two_stage LIBRARIES ZLIB::ZLIB)
