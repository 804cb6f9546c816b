UNIT_TESTS += \
	tests/unit/fuzz/test_corpus.c
