# ICAO test standard Part 6.
if HAVE_SEALS

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-seals
tests_unit_seals_LDADD = $(TEST_LDADD)
tests_unit_seals_SOURCES = \
	tests/unit/seals/main.c \
	tests/unit/seals/suites.h \
	tests/unit/seals/test_barcode.c \
	tests/unit/seals/test_c40.c \
	tests/unit/seals/test_reason.c \
	tests/unit/seals/test_seal.c
endif
endif
