add_method(USES alignment detection)
