UNIT_TESTS += \
	tests/unit/seals/test_barcode.c \
	tests/unit/seals/test_c40.c \
	tests/unit/seals/test_reason.c \
	tests/unit/seals/test_seal.c
