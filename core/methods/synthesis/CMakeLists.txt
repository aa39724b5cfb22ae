add_method(USES truth)
