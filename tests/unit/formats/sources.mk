UNIT_TESTS += \
	tests/unit/formats/test_apdu.c \
	tests/unit/formats/test_edit.c \
	tests/unit/formats/test_lds.c \
	tests/unit/formats/test_mrz.c \
	tests/unit/formats/test_passwords.c \
	tests/unit/formats/test_pace_libeac.c \
	tests/unit/formats/test_sm.c
