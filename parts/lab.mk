# A sample from its first reading to its last round, and judging a run again.

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-lab
tests_unit_lab_LDADD = $(TEST_LDADD)
tests_unit_lab_SOURCES = \
	tests/unit/lab/main.c \
	tests/unit/lab/suites.h \
	tests/unit/lab/test_cut_off.c
endif
