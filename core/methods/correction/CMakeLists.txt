add_method(USES detection)
