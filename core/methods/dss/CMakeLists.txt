add_method(LIBRARIES opencv_ml)
embed_file(core_methods_dss dss_model ${PROJECT_SOURCE_DIR}/resources/models/dss.bin)
