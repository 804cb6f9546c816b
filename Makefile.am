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
	rm -rf resources
