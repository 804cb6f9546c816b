# Signature cards: EAC 2 and the eSign application. In the order of the layers.

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-esign
tests_unit_esign_LDADD = $(TEST_LDADD)
tests_unit_esign_SOURCES = \
	tests/unit/esign/main.c \
	tests/unit/esign/suites.h \
	tests/unit/esign/test_card.c \
	tests/unit/esign/test_eac2_libeac.c \
	tests/unit/esign/test_worked_examples.c
endif
