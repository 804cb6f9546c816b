# A file of unit tests defines add_NAME_tests() and has a line here.
if HAVE_TEST_DEPS
UNIT_TESTS = \
	tests/unit/api/test_run.c \
	tests/unit/base/test_text.c \
	tests/unit/base/test_tlv.c \
	tests/unit/certset/test_recipe.c \
	tests/unit/chip/test_chip.c \
	tests/unit/chip/test_fault_rows.c \
	tests/unit/crypto/test_group.c \
	tests/unit/crypto/test_signature.c \
	tests/unit/esign/test_card.c \
	tests/unit/esign/test_eac2_libeac.c \
	tests/unit/esign/test_worked_examples.c \
	tests/unit/formats/test_apdu.c \
	tests/unit/formats/test_edit.c \
	tests/unit/formats/test_lds.c \
	tests/unit/formats/test_mrz.c \
	tests/unit/formats/test_pace_libeac.c \
	tests/unit/formats/test_sm.c \
	tests/unit/fuzz/test_corpus.c \
	tests/unit/lab/test_cut_off.c \
	tests/unit/link/test_hostile.c \
	tests/unit/link/test_link.c \
	tests/unit/pki/test_der.c \
	tests/unit/pki/test_key_check.c \
	tests/unit/pki/test_pki_set.c \
	tests/unit/report/test_console.c \
	tests/unit/report/test_encoding.c \
	tests/unit/report/test_evidence.c \
	tests/unit/rules/test_rules.c \
	tests/unit/runner/test_algorithms.c \
	tests/unit/runner/test_controls.c \
	tests/unit/runner/test_expectation.c \
	tests/unit/runner/test_interpreter.c \
	tests/unit/runner/test_step_types.c \
	tests/unit/terminal/test_files.c \
	tests/unit/terminal/test_protocols.c
if HAVE_SEALS
UNIT_TESTS += \
	tests/unit/seals/test_barcode.c \
	tests/unit/seals/test_c40.c \
	tests/unit/seals/test_reason.c \
	tests/unit/seals/test_seal.c
endif
if HAVE_SERVICES
UNIT_TESTS += \
	tests/unit/services/test_address.c \
	tests/unit/services/test_list.c \
	tests/unit/services/test_soap.c
endif

check_PROGRAMS += tests/unit-tests
# libeac has an EVP_PKEY_dup() of its own, and libtool keeps only the last -lcrypto.
tests_unit_tests_LDADD = $(libemrtd_la_OBJECTS) libengine.a $(DEPS_LIBS) \
	$(filter-out -lcrypto,$(TEST_DEPS_LIBS))
tests_unit_tests_DEPENDENCIES = $(libemrtd_la_OBJECTS) libengine.a
tests_unit_tests_SOURCES = $(UNIT_TESTS) $(FUZZ_TARGETS) \
	tests/unit/examples.c tests/unit/examples.h \
	tests/unit/libeac.c tests/unit/libeac.h \
	tests/unit/main.c \
	tests/unit/pairwise.c tests/unit/pairwise.h \
	tests/unit/rig.c tests/unit/rig.h \
	tests/unit/scratch.c tests/unit/scratch.h \
	tests/unit/support.c tests/unit/support.h

BUILT_SOURCES += suites.h
CLEANFILES += suites.h suites.h.new
suites.h: suites.h.new
	@cmp -s $< $@ || cp $< $@
suites.h.new: tests/unit/suites.awk $(UNIT_TESTS) Makefile
	@(cd $(srcdir) && $(AWK) -f tests/unit/suites.awk $(UNIT_TESTS)) >$@
endif

EXTRA_DIST += tests/unit/suites.awk
