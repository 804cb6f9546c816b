# make bench BENCHES=chips runs one.
BENCHES = $(patsubst bench_%.py,%,$(notdir $(wildcard $(srcdir)/tests/bench/bench_*.py)))

METERED = EC_POINT_add EC_POINT_mul EC_POINT_oct2point EC_POINT_point2oct \
	EVP_PKEY_sign EVP_PKEY_verify run_execute
EXTRA_PROGRAMS += tests/metered
tests_metered_SOURCES = $(emrtdtest_SOURCES) tests/bench/meter.c
tests_metered_LDADD = $(emrtdtest_LDADD)
tests_metered_LDFLAGS = $(METERED:%=-Wl,--wrap=%)
CLEANFILES += tests/metered

bench: all test-programs
	@$(MAKE) $(AM_MAKEFLAGS) tests/metered
	@status=0; for name in $(BENCHES); do \
		$(PYTHON) -B $(srcdir)/tests/bench/bench_$$name.py . || status=1; \
	done; exit $$status

.PHONY: bench
