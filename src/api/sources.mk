libemrtd_la_SOURCES = \
	src/api/host_transport.c src/api/host_transport.h \
	src/api/run.c

apidir = $(includedir)/emrtd
api_HEADERS = include/emrtd/run.h include/emrtd/transport.h include/emrtd/version.h
EXTRA_DIST += src/api/exports.map src/api/libemrtd.pc.in

# The interface only grows, so the soname stays libemrtd.so.0. Without some -rpath, libtool makes no
# shared library of a file that it does not install.
noinst_LTLIBRARIES = libemrtd.la
libemrtd_la_LDFLAGS = -version-info 0:0:0 -rpath /unused -Wl,-L. -Wl,--as-needed \
	-Wl,--version-script=$(srcdir)/src/api/exports.map -Wl,--undefined=emrtd_version
libemrtd_la_LIBADD = -lengine $(DEPS_LIBS)
EXTRA_libemrtd_la_DEPENDENCIES = libengine.a src/api/exports.map

SONAME = libemrtd.so.0
pkgconfigdir = $(libdir)/pkgconfig

install-library: libemrtd.la
	$(MKDIR_P) "$(DESTDIR)$(libdir)" "$(DESTDIR)$(pkgconfigdir)"
	$(INSTALL_PROGRAM_ENV) $(INSTALL_PROGRAM) .libs/$(SONAME) "$(DESTDIR)$(libdir)/$(SONAME)"
	$(LN_S) -f $(SONAME) "$(DESTDIR)$(libdir)/libemrtd.so"
	{ printf '%s\n' "prefix=$(prefix)" "libdir=$(libdir)" "includedir=$(includedir)" \
		"pkgdatadir=$(pkgdatadir)" | sed 's/[ #]/\\&/g' && \
		sed 's/@version@/$(VERSION)/' $(srcdir)/src/api/libemrtd.pc.in; \
	} >"$(DESTDIR)$(pkgconfigdir)/libemrtd.pc"
	chmod 644 "$(DESTDIR)$(pkgconfigdir)/libemrtd.pc"

uninstall-library:
	rm -f "$(DESTDIR)$(libdir)/$(SONAME)" "$(DESTDIR)$(libdir)/libemrtd.so" \
		"$(DESTDIR)$(pkgconfigdir)/libemrtd.pc"

.PHONY: install-library uninstall-library
