UNIT_TESTS += \
	tests/unit/chip/test_chip.c \
	tests/unit/chip/test_fault_rows.c
