UNIT_TESTS += \
	tests/unit/base/test_text.c \
	tests/unit/base/test_tlv.c \
	tests/unit/base/test_xml.c
