# A file of unit tests defines add_NAME_tests() and has a line in its folder's sources.mk.
if HAVE_TEST_DEPS
UNIT_TESTS =
include tests/unit/api/sources.mk
include tests/unit/base/sources.mk
include tests/unit/certset/sources.mk
include tests/unit/chip/sources.mk
include tests/unit/crypto/sources.mk
include tests/unit/esign/sources.mk
include tests/unit/formats/sources.mk
include tests/unit/fuzz/sources.mk
include tests/unit/lab/sources.mk
include tests/unit/link/sources.mk
include tests/unit/pki/sources.mk
include tests/unit/report/sources.mk
include tests/unit/rules/sources.mk
include tests/unit/runner/sources.mk
include tests/unit/terminal/sources.mk
if HAVE_SEALS
include tests/unit/seals/sources.mk
endif
if HAVE_SERVICES
include tests/unit/services/sources.mk
endif

check_PROGRAMS += tests/unit-tests
# libeac has an EVP_PKEY_dup() of its own, and libtool keeps only the last -lcrypto.
tests_unit_tests_LDADD = $(libemrtd_la_OBJECTS) libengine.a $(DEPS_LIBS) \
	$(filter-out -lcrypto,$(TEST_DEPS_LIBS))
tests_unit_tests_DEPENDENCIES = $(libemrtd_la_OBJECTS) libengine.a
tests_unit_tests_SOURCES = $(UNIT_TESTS) $(FUZZ_TARGETS) \
	tests/unit/examples.c tests/unit/examples.h \
	tests/unit/lab/glitch_sweep.c tests/unit/lab/glitch_sweep.h \
	tests/unit/lab/sample_in_lab.c tests/unit/lab/sample_in_lab.h \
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
