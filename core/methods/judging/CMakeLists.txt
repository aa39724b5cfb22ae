add_method(USES synthesis)
