add_method(USES stereo)
