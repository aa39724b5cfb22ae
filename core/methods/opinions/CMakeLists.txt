add_method(USES flow stereo)
