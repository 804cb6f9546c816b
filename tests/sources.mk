# Automake's driver runs each file of tests, several at once, and keeps its output in a .log file.
include tests/fuzz/sources.mk
include tests/unit/sources.mk
include tests/later/sources.mk
include tests/bench/sources.mk

# Naming a folder that the build tree has too would put its logs and objects into the tarball.
EXTRA_DIST += tests/coverage.py tests/e2e/stored $(wildcard $(srcdir)/tests/e2e/*.c) \
	$(wildcard $(srcdir)/tests/*/*.py)

E2E_TESTS = $(patsubst $(srcdir)/%,%,$(sort $(wildcard $(srcdir)/tests/e2e/test_*.py)))
ALL_TESTS = $(E2E_TESTS) $(UNIT_TESTS)

# These start first, so that no core waits for one of them at the end.
LONG_TESTS = $(patsubst %,tests/e2e/test_%.py,faults later_release stored examples) \
	tests/unit/lab/test_glitches_for_good.c tests/unit/lab/test_glitches.c \
	tests/unit/runner/test_algorithms.c tests/unit/runner/test_interpreter.c \
	$(patsubst %,tests/e2e/test_%.py,esign run pcsc certs rounds dist odd_fields pki quirks \
		seal_verifiers service_pki service_cases verify reading_glitches final_report \
		glitches report_page)

# Packaging and the manual are the same under the sanitizers; unit-api covers the library.
UNSANITIZED_TESTS = $(patsubst %,tests/e2e/test_%.py,bootstrap dist examples install manual)
USUAL_TESTS = $(filter-out $(if $(SANITIZER_FLAGS),$(UNSANITIZED_TESTS)),$(ALL_TESTS))

# TEST_NAMES='pcsc unit-base' chooses tests/e2e/test_pcsc.py and all files of tests/unit/base.
tests_named = $(filter tests/e2e/test_$(1).py $(1:unit-%=tests/unit/%/)% $(1),$(ALL_TESTS))
KNOWN_NAMES = $(sort $(patsubst tests/unit/%/,unit-%,$(dir $(UNIT_TESTS)))) \
	$(E2E_TESTS:tests/e2e/test_%.py=%)
NAMED_TESTS = $(foreach name,$(TEST_NAMES),$(or $(call tests_named,$(name)), \
	$(error There is no test "$(name)". The tests are: $(KNOWN_NAMES))))
CHOSEN_TESTS = $(if $(TEST_NAMES),$(sort $(NAMED_TESTS)),$(USUAL_TESTS))
ORDERED_TESTS = $(filter $(CHOSEN_TESTS),$(LONG_TESTS)) $(filter-out $(LONG_TESTS),$(CHOSEN_TESTS))
# This is ORDERED_TESTS. Automake would read its functions as names of files.
TESTS = @TEST_LIST@

TEST_EXTENSIONS = .c .py
TAP_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh \
	--comments --diagnostic-string 'Done:'
C_LOG_DRIVER = $(TAP_DRIVER)
C_LOG_COMPILER = tests/unit-tests
PY_LOG_DRIVER = $(TAP_DRIVER)
PY_LOG_COMPILER = $(PYTHON) -B $(srcdir)/tests/e2e/tap.py

# A sanitizer's report must not look like the exit status of a failed case.
# No test may find the reader of the machine that it runs on; those with a pcscd start their own.
AM_TESTS_ENVIRONMENT = export EMRTDTEST="$(abs_builddir)/emrtdtest" EMRTD_DATA_DIR="$(abs_srcdir)" \
	PCSCLITE_CSOCK_NAME="$(abs_builddir)/tests/no-pcscd" \
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	EMRTD_TEST_SAMPLE=$(if $(SANITIZER_FLAGS),1); unset TEST_NAMES;
AM_TESTS_FD_REDIRECT = </dev/null

# For tests in which the curve does not matter: the demo, with the same trust point, on the curve
# for which OpenSSL has fast code, and with a short RSA key to migrate to.
QUICK_TRUST_POINT = <trust-point name="UTTESTCVCA00001" effective="2026-01-01" expiry="2028-12-31"/>
check_DATA = tests/quick/ics.xml
tests/quick/ics.xml: ics/demo.xml certsets/eac1.xml emrtdtest$(EXEEXT)
	$(AM_V_GEN)rm -rf $(@D) && $(MKDIR_P) $(@D) && \
	sed 's/brainpoolP256r1/secp256r1/; s|\.\./certsets/ecdsa|set|; s/bits="2048"/bits="1024"/' $< | \
		sed 's|<migration-target [^>]*>|&$(QUICK_TRUST_POINT)|' >$@.new && \
	EMRTD_DATA_DIR=$(srcdir) ./emrtdtest$(EXEEXT) certs generate --ics $@.new --out $(@D)/set \
		>/dev/null && mv $@.new $@

# The same for the full passport, which shares that set.
check_DATA += tests/quick/passport.xml
tests/quick/passport.xml: ics/passport.xml tests/quick/ics.xml
	$(AM_V_GEN)sed 's/brainpoolP256r1/secp256r1/; s|\.\./certsets/ecdsa|set|' $< >$@

clean-local: clean-tests
clean-tests:
	rm -rf tests/quick

# Otherwise tests would fail for a part that was left out, or be missing without a word.
check_SCRIPTS = whole-build
whole-build: emrtdtest$(EXEEXT)
	@test -n "$(TEST_NAMES)" || ! { ./emrtdtest$(EXEEXT) --help; test -n "$(UNIT_TESTS)" || \
		echo 'This build lacks the unit tests; configure it with check and libeac.'; \
	} | grep '^This build lacks' >&2 || { echo 'So only tests that are named can run.' >&2; exit 1; }

test-programs: $(check_PROGRAMS) $(check_DATA)

.PHONY: clean-tests test-programs whole-build
