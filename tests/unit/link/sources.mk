UNIT_TESTS += \
	tests/unit/link/test_hostile.c \
	tests/unit/link/test_link.c \
	tests/unit/link/test_tcp.c
