UNIT_TESTS += \
	tests/unit/crypto/test_group.c \
	tests/unit/crypto/test_refusals.c \
	tests/unit/crypto/test_signature.c
