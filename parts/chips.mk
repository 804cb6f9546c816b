# The core, and the tests of chips. In the order of the layers.


if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-chips
tests_unit_chips_LDADD = $(TEST_LDADD)
tests_unit_chips_SOURCES = \
	tests/unit/main.c \
	tests/unit/suites.h \
	tests/unit/base/test_text.c \
	tests/unit/base/test_tlv.c \
	tests/unit/crypto/test_group.c \
	tests/unit/crypto/test_signature.c \
	tests/unit/formats/test_apdu.c \
	tests/unit/formats/test_lds.c \
	tests/unit/formats/test_mrz.c \
	tests/unit/formats/test_pace_libeac.c \
	tests/unit/formats/test_sm.c \
	tests/unit/link/test_link.c \
	tests/unit/certset/test_recipe.c \
	tests/unit/terminal/test_files.c \
	tests/unit/terminal/test_protocols.c \
	tests/unit/chip/test_chip.c \
	tests/unit/rules/test_rules.c \
	tests/unit/runner/test_algorithms.c \
	tests/unit/runner/test_controls.c \
	tests/unit/runner/test_expectation.c \
	tests/unit/runner/test_interpreter.c
tests_libsupport_a_SOURCES = \
	tests/unit/examples.c tests/unit/examples.h \
	tests/unit/libeac.c tests/unit/libeac.h \
	tests/unit/pairwise.c tests/unit/pairwise.h \
	tests/unit/rig.c tests/unit/rig.h \
	tests/unit/runner.c \
	tests/unit/support.c tests/unit/support.h
endif
