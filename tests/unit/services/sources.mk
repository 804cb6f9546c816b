UNIT_TESTS += \
	tests/unit/services/test_address.c \
	tests/unit/services/test_list.c \
	tests/unit/services/test_soap.c
