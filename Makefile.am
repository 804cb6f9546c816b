AM_CPPFLAGS = -D_GNU_SOURCE -DOPENSSL_API_COMPAT=30000 -DOPENSSL_NO_DEPRECATED \
	-DPKGDATADIR='"$(pkgdatadir)"' -I$(srcdir)/include -I$(srcdir)/src \
	-I$(srcdir)/tests/unit $(DEPS_CFLAGS)
# The program and the shared library are linked from the same objects.
CODE_FLAGS = -fPIC -fno-semantic-interposition -fstack-protector-strong $(SANITIZER_FLAGS)
AM_CFLAGS = -std=c11 $(CODE_FLAGS) $(WARNING_FLAGS)
AM_CXXFLAGS = -std=c++17 $(CODE_FLAGS) -Wall -Wextra $(WERROR_FLAG)

bin_PROGRAMS = emrtdtest
noinst_LIBRARIES = libemrtd.a
emrtdtest_LDADD = libemrtd.a $(DEPS_LIBS)
libemrtd_a_SOURCES =
emrtdtest_SOURCES =
check_PROGRAMS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = $(RESOURCE_FOLDERS) README.md bootstrap doc parts tests/run.py tests/bench tests/e2e \
	.ci .clang-format .clang-tidy .flake8 $(shell cd $(srcdir) && find src tests -name '*.h')

# What the program reads at run time. In the build tree it finds these through "resources".
RESOURCE_FOLDERS = certsets ics suites

if HAVE_TEST_DEPS
check_LIBRARIES = tests/libsupport.a
TEST_LDADD = tests/libsupport.a libemrtd.a $(DEPS_LIBS) $(TEST_DEPS_LIBS)
endif

include src/base/sources.mk
include src/crypto/sources.mk
include src/formats/sources.mk
include src/link/sources.mk
include src/results/sources.mk
include src/ics/sources.mk
include src/certset/sources.mk
include src/terminal/sources.mk
include src/chip/sources.mk
include src/rules/sources.mk
include src/pki/sources.mk
include src/runner/sources.mk
include src/seal/sources.mk
include src/service/sources.mk
include src/report/sources.mk
include src/cli/sources.mk
include parts/chips.mk
include parts/lab.mk
include parts/esign.mk
include parts/reports.mk
include parts/pki.mk
include parts/seals.mk
include parts/services.mk
include parts/fuzz.mk
include parts/install.mk
include parts/bench.mk

# Configuring again with another prefix or other parts must not leave stale objects.
$(libemrtd_a_OBJECTS) $(emrtdtest_OBJECTS): compile-flags
compile-flags: compile-flags.new
	@cmp -s $< $@ || cp $< $@
compile-flags.new: Makefile
	@printf '%s\n' $(DEFS) $(AM_CPPFLAGS) $(CPPFLAGS) $(AM_CFLAGS) $(CFLAGS) >$@
CLEANFILES += compile-flags compile-flags.new

all-local:
	@$(MKDIR_P) resources
	@for folder in $(RESOURCE_FOLDERS); do \
		test -e resources/$$folder || $(LN_S) -f "$(abs_srcdir)/$$folder" resources/; \
	done

clean-local:
	rm -rf resources tidy

test-programs: $(check_PROGRAMS)

check-local:
	$(PYTHON) -B $(srcdir)/tests/run.py . $(TEST_NAMES)

# make lint LINTED='src/base/tlv.c' checks some files only.
LINTED = $(shell cd $(srcdir) && find examples include src tests -name '*.[ch]' -o -name '*.cpp')
TIDY_STAMPS = $(patsubst %.c,tidy/%.done,$(filter %.c,$(LINTED)))
# The paths that the analyzer follows in each function. Its usual 225000 take too long for CI.
ANALYZER_NODES = 25000

tidy/%.done: %.c $(srcdir)/.clang-tidy $(filter %.h,$(LINTED)) | $(BUILT_SOURCES)
	@clang-tidy --quiet $< -- -std=c11 $(DEFS) -I. $(AM_CPPFLAGS) \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES) 2>/dev/null
	@$(MKDIR_P) $(@D) && touch $@

lint: $(TIDY_STAMPS)
	cd $(srcdir) && clang-format --dry-run --Werror $(LINTED)
	cd $(srcdir) && shellcheck bootstrap .ci/run completion/emrtdtest tests/fuzz/run
	cd $(srcdir) && flake8 tests

format:
	cd $(srcdir) && clang-format -i $(LINTED)

.PHONY: lint format test-programs
