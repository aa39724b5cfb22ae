add_method(USES detection upsampling)
