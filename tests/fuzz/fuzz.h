/* The fuzz targets, and what they share. doc/robustness.md says how to run them. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "base/memory.h"
#include "results/results.h"

/* What most mutations should leave intact, so that they get past the first check. */
enum input_shape {
	SHAPE_BYTES,
	SHAPE_TLV,
	SHAPE_MARKUP, /* JSON or XML */
};

struct fuzz_target {
	const char *name; /* also of its folder in tests/fuzz/corpus */
	void (*run)(struct view input);
	enum input_shape shape;
};

/* NULL beyond the last. */
const struct fuzz_target *fuzz_target_at(size_t index);

/* Ends the process if there is none. */
const struct fuzz_target *fuzz_target_named(const char *name);

void fuzz_run_file(const struct fuzz_target *target, const char *path);

void fuzz_tlv(struct view input);
void fuzz_asn1(struct view input);
void fuzz_sm(struct view input);
void fuzz_lds(struct view input);
void fuzz_cvc(struct view input);
void fuzz_pki(struct view input);
void fuzz_lists(struct view input);
void fuzz_armor(struct view input);
void fuzz_seal(struct view input);
void fuzz_trace(struct view input);
void fuzz_soap(struct view input);
void fuzz_terminal(struct view input);
void fuzz_chip(struct view input);

/* Aborts, which is how a target reports a broken invariant. */
void fuzz_require(bool holds, const char *invariant);

/* For a call that must work, or that must say why it did not. Both return `ok`. */
bool fuzz_must(bool ok, const struct error *error);
bool fuzz_require_cause(bool ok, const struct error *error);

/* Requires that `part` is absent or lies in `whole`. */
void fuzz_require_inside(struct view part, struct view whole);

/* Requires a reason for each verdict that needs one, and frees the results. */
void fuzz_conclude(struct results *results);

/* A stream that keeps nothing. */
FILE *fuzz_null_stream(void);

/* A big-endian number from the front of the input, in which missing bytes count as zero. */
size_t fuzz_take_number(struct view *input, size_t width);

/* As many bytes as a two-byte length says, or all that are left. */
struct view fuzz_take_bytes(struct view *input);

/* A copy without room to spare, so that ASan sees a read beyond it. The caller frees it. */
uint8_t *fuzz_exact_copy(struct view bytes);

#endif
