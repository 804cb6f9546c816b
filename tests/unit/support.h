/* What the unit tests share. Each test runs in a process of its own. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <check.h>

#include "base/memory.h"
#include "base/text.h"
#include "crypto/entropy.h"
#include "link/link.h"

/* Adds a test that runs `count` times, with `_i` counting from 0. */
void add_test(TCase *cases, const TTest *test, size_t count);

/* The same for a test that needs EMRTD_TEST_DATA, and is reported as skipped without it. */
void add_data_test(TCase *cases, const TTest *test, size_t count);

/* These views live as long as the test. */
struct view hex(const char *text);
struct view keep(struct view bytes);
struct view data_file(const char *name);
struct view vector(const char *file, const char *name);
const char *vector_text(const char *file, const char *name);

void assert_bytes(struct view found, struct view wanted);
void assert_contains(const char *text, const char *part);

/* Hands out `bytes`, and fails the test if asked for more. */
const struct entropy *scripted_entropy(struct view bytes);

/* The same numbers on every run. */
uint32_t seeded_number(uint32_t bound);
extern const struct entropy seeded_entropy;

/* A link to a card that demands these commands in order. A NULL command accepts any. */
struct exchange {
	const char *command;
	const char *response;
};

struct link *scripted_link(const struct exchange *exchanges, size_t count);

/* A link to a card that is a function. */
struct link *function_link(void (*answer)(struct view command, struct buffer *response));

/* Hex text that lives as long as the test: a prefix, bytes and a suffix. */
const char *framed(const char *prefix, struct view bytes, const char *suffix);

#endif
