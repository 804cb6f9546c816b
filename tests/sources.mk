# Automake's driver runs each file of tests, several at once, and keeps its output in a .log file.
include tests/fuzz/sources.mk
include tests/unit/sources.mk
include tests/bench/sources.mk

EXTRA_DIST += tests/coverage.py tests/e2e

E2E_TESTS = $(patsubst $(srcdir)/%,%,$(sort $(wildcard $(srcdir)/tests/e2e/test_*.py)))
ALL_TESTS = $(E2E_TESTS) $(UNIT_TESTS)

# These start first and in this order, so that no core waits for one of them at the end.
LONG_TESTS = tests/unit/runner/test_algorithms.c \
	$(patsubst %,tests/e2e/test_%.py,faults run examples pcsc certs esign quirks)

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
AM_TESTS_ENVIRONMENT = export EMRTDTEST="$(abs_builddir)/emrtdtest" EMRTD_DATA_DIR="$(abs_srcdir)" \
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1; unset TEST_NAMES;
AM_TESTS_FD_REDIRECT = </dev/null

# Otherwise tests would fail for a part that was left out, or be missing without a word.
check_SCRIPTS = whole-build
whole-build: emrtdtest$(EXEEXT)
	@test -n "$(TEST_NAMES)" || ! { ./emrtdtest$(EXEEXT) --help; test -n "$(UNIT_TESTS)" || \
		echo 'This build lacks the unit tests; configure it with check and libeac.'; \
	} | grep '^This build lacks' >&2 || { echo 'So only tests that are named can run.' >&2; exit 1; }

test-programs: $(check_PROGRAMS)

.PHONY: test-programs whole-build
