UNIT_TESTS += \
	tests/unit/terminal/test_files.c \
	tests/unit/terminal/test_protocols.c
