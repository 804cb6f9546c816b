# What "make install" puts beside the program: the shared library, the manual and the resources.

# libemrtd.a is the whole engine and stays in the build tree. The shared library takes from it what
# the public functions reach, so nothing is compiled twice. Its number never changes.
SONAME = libemrtd.so.0
noinst_PROGRAMS = libemrtd.so.0
libemrtd_so_0_SOURCES = src/api/host_transport.c src/api/host_transport.h src/api/run.c
libemrtd_so_0_LDFLAGS = -shared -Wl,-soname,$(SONAME) -Wl,--as-needed \
	-Wl,--version-script=$(srcdir)/src/api/exports.map -Wl,--undefined=emrtd_version
libemrtd_so_0_LDADD = libemrtd.a $(DEPS_LIBS)
EXTRA_libemrtd_so_0_DEPENDENCIES = src/api/exports.map
$(libemrtd_so_0_OBJECTS): compile-flags

apidir = $(includedir)/emrtd
api_HEADERS = include/emrtd/run.h include/emrtd/transport.h include/emrtd/version.h
pkgconfigdir = $(libdir)/pkgconfig
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = completion/emrtdtest
exampledir = $(docdir)/examples
dist_example_DATA = examples/tcp_emulator.c
EXTRA_DIST += src/api/exports.map src/api/libemrtd.pc.in

dist_man_MANS = doc/man/libemrtd.3
if CAN_RUN_PROGRAM
man_MANS = emrtdtest.1
endif
CLEANFILES += emrtdtest.1
emrtdtest.1: doc/man/emrtdtest.1.in doc/man/commands.awk emrtdtest$(EXEEXT)
	$(AM_V_GEN)$(AWK) -v program=./emrtdtest$(EXEEXT) -v version=$(VERSION) \
		-f $(srcdir)/doc/man/commands.awk $(srcdir)/doc/man/emrtdtest.1.in >$@.new && \
		mv $@.new $@

install-exec-local: $(SONAME)
	$(MKDIR_P) "$(DESTDIR)$(libdir)" "$(DESTDIR)$(pkgconfigdir)"
	$(INSTALL_PROGRAM_ENV) $(INSTALL_PROGRAM) $(SONAME) "$(DESTDIR)$(libdir)/$(SONAME)"
	$(LN_S) -f $(SONAME) "$(DESTDIR)$(libdir)/libemrtd.so"
	{ printf '%s\n' "prefix=$(prefix)" "libdir=$(libdir)" "includedir=$(includedir)" \
		"pkgdatadir=$(pkgdatadir)" | sed 's/[ #]/\\&/g' && \
		sed 's/@version@/$(VERSION)/' $(srcdir)/src/api/libemrtd.pc.in; \
	} >"$(DESTDIR)$(pkgconfigdir)/libemrtd.pc"
	chmod 644 "$(DESTDIR)$(pkgconfigdir)/libemrtd.pc"

# Each prints the files of its kind, as paths from the top of the source.
LIST_RESOURCES = cd "$(srcdir)" && find $(RESOURCE_FOLDERS) -type f
LIST_PAGES = cd "$(srcdir)" && find README.md doc -path doc/man -prune -o -type f -print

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

uninstall-local:
	rm -f "$(DESTDIR)$(libdir)/$(SONAME)" "$(DESTDIR)$(libdir)/libemrtd.so" \
		"$(DESTDIR)$(pkgconfigdir)/libemrtd.pc"
	$(call uninstall_listed,$(LIST_RESOURCES),$(pkgdatadir))
	$(call uninstall_listed,$(LIST_PAGES),$(docdir))

# distcheck runs this too.
installcheck-local:
	folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && cd "$$folder" && \
		env -u EMRTD_DATA_DIR "$(bindir)/emrtdtest" demo >/dev/null

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-api
tests_unit_api_LDADD = $(TEST_LDADD)
tests_unit_api_SOURCES = $(libemrtd_so_0_SOURCES) tests/unit/api/test_run.c
tests_libsupport_a_SOURCES += tests/unit/scratch.c tests/unit/scratch.h
endif
