UNIT_TESTS += \
	tests/unit/api/test_run.c
