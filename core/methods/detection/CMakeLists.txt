add_method(USES misalignment opinions)
embed_file(core_methods_detection verified_model ${PROJECT_SOURCE_DIR}/resources/models/verified.bin)
