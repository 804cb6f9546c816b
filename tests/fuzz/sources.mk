# Hostile input.

EXTRA_DIST += tests/fuzz/bac.xml tests/fuzz/corpus tests/fuzz/mrz.txt tests/fuzz/run

FUZZ_TARGETS = \
	tests/fuzz/cached_chip.c tests/fuzz/cached_chip.h \
	tests/fuzz/fuzz.c tests/fuzz/fuzz.h \
	tests/fuzz/scripted_chip.c tests/fuzz/scripted_chip.h \
	tests/fuzz/target_armor.c \
	tests/fuzz/target_asn1.c \
	tests/fuzz/target_chip.c \
	tests/fuzz/target_cvc.c \
	tests/fuzz/target_lds.c \
	tests/fuzz/target_pki.c \
	tests/fuzz/target_sm.c \
	tests/fuzz/target_terminal.c \
	tests/fuzz/target_tlv.c \
	tests/fuzz/target_trace.c
if HAVE_SEALS
FUZZ_TARGETS += tests/fuzz/target_seal.c
endif
if HAVE_SERVICES
FUZZ_TARGETS += tests/fuzz/target_soap.c
endif

check_PROGRAMS += tests/fuzz-replay
tests_fuzz_replay_LDADD = libengine.a $(DEPS_LIBS)
tests_fuzz_replay_SOURCES = $(FUZZ_TARGETS) tests/fuzz/replay.c

# It needs clang: tests/fuzz/run configures a build for it.
EXTRA_PROGRAMS = tests/fuzzer
tests_fuzzer_LDADD = libengine.a $(DEPS_LIBS)
tests_fuzzer_LDFLAGS = -fsanitize=fuzzer
tests_fuzzer_SOURCES = $(FUZZ_TARGETS) tests/fuzz/libfuzzer.c

fuzzer: config.h $(BUILT_SOURCES)
	$(MAKE) $(AM_MAKEFLAGS) tests/fuzzer

.PHONY: fuzzer
