UNIT_TESTS += \
	tests/unit/rules/test_rules.c
