UNIT_TESTS += \
	tests/unit/rules/test_doc9303.c \
	tests/unit/rules/test_rules.c
