add_method(USES flow synthesis)
