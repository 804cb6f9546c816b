UNIT_TESTS += \
	tests/unit/pki/test_asn1.c \
	tests/unit/pki/test_der.c \
	tests/unit/pki/test_key_check.c \
	tests/unit/pki/test_pki_set.c
