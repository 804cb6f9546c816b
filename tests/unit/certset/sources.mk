UNIT_TESTS += \
	tests/unit/certset/test_recipe.c
