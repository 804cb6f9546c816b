UNIT_TESTS += \
	tests/unit/runner/test_algorithms.c \
	tests/unit/runner/test_controls.c \
	tests/unit/runner/test_expectation.c \
	tests/unit/runner/test_interpreter.c \
	tests/unit/runner/test_step_types.c
