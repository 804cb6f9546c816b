UNIT_TESTS += \
	tests/unit/lab/test_cut_off.c \
	tests/unit/lab/test_glitches.c \
	tests/unit/lab/test_glitches_for_good.c
