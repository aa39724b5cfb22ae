add_method()
