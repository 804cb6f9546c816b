AM_CPPFLAGS = -include config.h -DPKGDATADIR='"$(pkgdatadir)"' -I$(srcdir)/include \
	-I$(srcdir)/src -I$(srcdir)/tests/unit $(DEPS_CFLAGS)
# The program and the shared library are linked from the same objects.
CODE_FLAGS = -fPIC -fno-semantic-interposition -fstack-protector-strong $(SANITIZER_FLAGS)
AM_CFLAGS = -std=c11 $(CODE_FLAGS) $(WARNING_FLAGS)
AM_CXXFLAGS = -std=c++17 $(CODE_FLAGS) -Wall -Wextra $(WERROR_FLAG)

noinst_PROGRAMS = emrtdtest
# All below the command line and the public functions. It is a plain archive, so the shared library
# takes only what it calls and needs neither a reader's library nor an optional one. Of a libtool
# convenience library it would take everything.
noinst_LIBRARIES = libengine.a
emrtdtest_LDADD = libengine.a $(DEPS_LIBS)
libengine_a_SOURCES =
emrtdtest_SOURCES =
check_PROGRAMS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = $(RESOURCE_FOLDERS) bootstrap debian-packages.txt .ci .clang-format .clang-tidy .flake8

# What the program reads at run time. In the build tree it finds these through "resources".
RESOURCE_FOLDERS = certsets ics suites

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
include src/api/sources.mk
include doc/sources.mk
include tests/sources.mk

# Configuring again with another prefix or other flags must not leave stale objects.
$(libengine_a_OBJECTS) $(emrtdtest_OBJECTS) $(libemrtd_la_OBJECTS): compile-flags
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

# "libtool --mode=install" fails where the prefix has a space, so it installs nothing here.
INSTALLED_PROGRAM = $(DESTDIR)$(bindir)/$$(echo emrtdtest | sed '$(transform)')$(EXEEXT)

install-exec-local: emrtdtest$(EXEEXT) install-library
	$(MKDIR_P) "$(DESTDIR)$(bindir)"
	$(INSTALL_PROGRAM_ENV) $(INSTALL_PROGRAM) emrtdtest$(EXEEXT) "$(INSTALLED_PROGRAM)"

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = completion/emrtdtest

# Each prints the files of its kind, as paths from the top of the source.
LIST_RESOURCES = cd "$(srcdir)" && find $(RESOURCE_FOLDERS) -type f
LIST_PAGES = cd "$(srcdir)" && find README.md doc -path doc/man -prune -o \
	-type f ! -name sources.mk -print

# $(call install_listed,LIST,FOLDER), with one call of install for all files of a subfolder.
install_listed = ($(1)) | sed 's|^|./|; s|/[^/]*$$||' | sort -u | while read -r folder; do \
		(umask 022 && $(MKDIR_P) "$(DESTDIR)$(2)/$$folder") && \
		$(INSTALL_DATA) $$( ($(1)) | sed -n "s|^|./|; \|^$$folder/[^/]*$$|s|^|$(srcdir)/|p") \
			"$(DESTDIR)$(2)/$$folder" || exit 1; \
	done

# Whatever users have put into these folders stays.
uninstall_listed = test ! -d "$(DESTDIR)$(2)" || { \
		($(1)) | (cd "$(DESTDIR)$(2)" && xargs rm -f) && \
		find "$(DESTDIR)$(2)" -type d -empty -delete; \
	}

install-data-local:
	$(call install_listed,$(LIST_RESOURCES),$(pkgdatadir))
	$(call install_listed,$(LIST_PAGES),$(docdir))

uninstall-local: uninstall-library
	rm -f "$(INSTALLED_PROGRAM)"
	$(call uninstall_listed,$(LIST_RESOURCES),$(pkgdatadir))
	$(call uninstall_listed,$(LIST_PAGES),$(docdir))

# distcheck runs this too.
installcheck-local:
	folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && cd "$$folder" && \
		env -u EMRTD_DATA_DIR "$(bindir)/emrtdtest" demo >/dev/null

# make lint LINTED='src/base/tlv.c' checks some files only.
LINTED = $(shell cd $(srcdir) && find examples include src tests -name '*.[ch]' -o -name '*.cpp')
TIDY_STAMPS = $(patsubst %.c,tidy/%.done,$(filter %.c,$(LINTED)))
# The paths that the analyzer follows in each function. Its usual 225000 take too long for CI.
ANALYZER_NODES = 25000

tidy/%.done: %.c $(srcdir)/.clang-tidy $(filter %.h,$(LINTED)) | config.h $(BUILT_SOURCES)
	@clang-tidy --quiet $< -- -std=c11 $(DEFS) -I. $(AM_CPPFLAGS) \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES) 2>/dev/null
	@$(MKDIR_P) $(@D) && touch $@

lint: $(TIDY_STAMPS)
	cd $(srcdir) && clang-format --dry-run --Werror $(LINTED)
	cd $(srcdir) && shellcheck bootstrap .ci/run completion/emrtdtest tests/fuzz/run \
		tests/e2e/stored/store
	cd $(srcdir) && flake8 tests

format:
	cd $(srcdir) && clang-format -i $(LINTED)

.PHONY: lint format
