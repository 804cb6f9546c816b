tests_unit_tests_SOURCES = \
	tests/unit/examples.c tests/unit/examples.h \
	tests/unit/main.c \
	tests/unit/rig.c tests/unit/rig.h \
	tests/unit/suites.h \
	tests/unit/support.c tests/unit/support.h \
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
	tests/unit/runner/test_expectation.c \
	tests/unit/runner/test_interpreter.c
