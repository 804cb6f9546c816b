UNIT_TESTS += \
	tests/unit/report/test_case_patterns.c \
	tests/unit/report/test_console.c \
	tests/unit/report/test_encoding.c \
	tests/unit/report/test_evidence.c
