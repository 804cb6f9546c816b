AM_CPPFLAGS = -D_GNU_SOURCE -DOPENSSL_API_COMPAT=30000 -DOPENSSL_NO_DEPRECATED \
	-DPKGDATADIR='"$(pkgdatadir)"' -I$(srcdir)/include -I$(srcdir)/src $(DEPS_CFLAGS)
AM_CFLAGS = -std=c11 -fstack-protector-strong $(WARNING_FLAGS) $(SANITIZER_FLAGS)

bin_PROGRAMS = emrtdtest
noinst_LIBRARIES = libemrtd.a
emrtdtest_LDADD = libemrtd.a $(DEPS_LIBS)
include src/sources.mk

# What the program reads at run time. In the build tree it finds these through "resources".
RESOURCE_FOLDERS = certsets ics suites
EXTRA_DIST = $(RESOURCE_FOLDERS) README.md bootstrap doc

all-local:
	@$(MKDIR_P) resources
	@for folder in $(RESOURCE_FOLDERS); do \
		test -e resources/$$folder || $(LN_S) -f "$(abs_srcdir)/$$folder" resources/; \
	done

install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(pkgdatadir)"
	cd "$(srcdir)" && find $(RESOURCE_FOLDERS) -type f | while read -r file; do \
		$(MKDIR_P) "$(DESTDIR)$(pkgdatadir)/$${file%/*}" && \
		$(INSTALL_DATA) "$$file" "$(DESTDIR)$(pkgdatadir)/$$file" || exit 1; \
	done

uninstall-local:
	cd "$(DESTDIR)$(pkgdatadir)" && rm -rf $(RESOURCE_FOLDERS)

clean-local:
	rm -rf resources tidy

if HAVE_TEST_DEPS
check_PROGRAMS = tests/unit-tests
tests_unit_tests_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/tests/unit $(TEST_DEPS_CFLAGS)
tests_unit_tests_LDADD = libemrtd.a $(DEPS_LIBS) $(TEST_DEPS_LIBS)
include tests/sources.mk
endif
EXTRA_DIST += tests/run.py tests/bench.py tests/e2e

check-local:
	$(PYTHON) -B $(srcdir)/tests/run.py .

bench: all
	$(PYTHON) -B $(srcdir)/tests/bench.py .

LINTED_C = $(libemrtd_a_SOURCES) $(emrtdtest_SOURCES) $(tests_unit_tests_SOURCES)
TIDY_STAMPS = $(patsubst %.c,tidy/%.done,$(filter %.c,$(LINTED_C)))

tidy/%.done: %.c $(srcdir)/.clang-tidy $(filter %.h,$(LINTED_C))
	@clang-tidy --quiet $< -- -std=c11 $(DEFS) $(tests_unit_tests_CPPFLAGS) 2>/dev/null
	@$(MKDIR_P) $(@D) && touch $@

lint: $(TIDY_STAMPS)
	cd $(srcdir) && clang-format --dry-run --Werror $(LINTED_C)
	cd $(srcdir) && shellcheck bootstrap .ci/run && flake8 tests

format:
	cd $(srcdir) && clang-format -i $(LINTED_C)

.PHONY: bench lint format
