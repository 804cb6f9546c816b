# ICAO test standard Part 5.

BUILT_SOURCES += iso_3166.inc
CLEANFILES += iso_3166.inc
if HAVE_COUNTRIES
iso_3166.inc: $(ISO_3166) compile-flags
	$(AM_V_GEN)$(AWK) -F '"' '$$2 == "alpha_2" { two = $$4 } $$2 == "alpha_3" { count++; \
		printf "{ \"%s\", \"%s\", COUNTRY_ISSUER },\n", two, $$4 } \
		END { exit count < 240 }' $(ISO_3166) > $@.new && mv $@.new $@
else
iso_3166.inc: compile-flags
	$(AM_V_GEN): >$@
endif

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-pki
tests_unit_pki_LDADD = $(TEST_LDADD)
tests_unit_pki_SOURCES = \
	tests/unit/pki/main.c \
	tests/unit/pki/pki_tests.h \
	tests/unit/pki/test_der.c \
	tests/unit/pki/test_key_check.c \
	tests/unit/pki/test_pki_set.c
endif
