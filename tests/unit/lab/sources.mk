UNIT_TESTS += \
	tests/unit/lab/test_cut_off.c
