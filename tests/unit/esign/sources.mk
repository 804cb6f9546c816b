UNIT_TESTS += \
	tests/unit/esign/test_card.c \
	tests/unit/esign/test_eac2_libeac.c \
	tests/unit/esign/test_worked_examples.c
