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

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-lab
tests_unit_lab_LDADD = $(TEST_LDADD)
tests_unit_lab_SOURCES = \
	tests/unit/lab/main.c \
	tests/unit/lab/suites.h \
	tests/unit/lab/test_cut_off.c
endif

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

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-reports
tests_unit_reports_LDADD = $(TEST_LDADD)
tests_unit_reports_SOURCES = \
	tests/unit/report/main.c \
	tests/unit/report/suites.h \
	tests/unit/report/test_console.c \
	tests/unit/report/test_encoding.c \
	tests/unit/report/test_evidence.c
endif

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-pki
tests_unit_pki_LDADD = $(TEST_LDADD)
tests_unit_pki_SOURCES = \
	tests/unit/pki/main.c \
	tests/unit/pki/pki_tests.h \
	tests/unit/pki/test_der.c \
	tests/unit/pki/test_key_check.c \
	tests/unit/pki/test_pki_set.c
endif

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-api
tests_unit_api_LDADD = $(libemrtd_la_OBJECTS) $(TEST_LDADD)
tests_unit_api_SOURCES = tests/unit/api/test_run.c
tests_libsupport_a_SOURCES += tests/unit/scratch.c tests/unit/scratch.h
endif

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

if HAVE_SERVICES
if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-services
tests_unit_services_LDADD = $(TEST_LDADD)
tests_unit_services_SOURCES = \
	tests/unit/services/main.c \
	tests/unit/services/test_address.c \
	tests/unit/services/test_list.c \
	tests/unit/services/test_soap.c
tests_unit_services_SOURCES += tests/unit/services/suites.h
endif
endif

