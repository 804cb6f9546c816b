/* Where the passphrases of private keys come from. */
#ifndef CRYPTO_PASSPHRASE_H
#define CRYPTO_PASSPHRASE_H

#include "base/bytes.h"
#include "base/error.h"

#define PASSPHRASE_ADVICE "put it in EMRTD_PASSPHRASE, or name its file in EMRTD_PASSPHRASE_FILE"

/* Starts zero-initialised. Each ends with a NUL. */
struct passphrases {
	struct buffer *each;
	size_t count;
};

/* Adds each line of EMRTD_PASSPHRASE_FILE, or else EMRTD_PASSPHRASE, if either is set. */
bool passphrases_from_environment(struct passphrases *list, struct error *error);

/* Adds one that is typed. False without a terminal, or if nothing is typed. */
bool passphrases_ask(struct passphrases *list, const char *prompt);

void passphrases_add(struct passphrases *list, const char *text);
const char *passphrases_at(const struct passphrases *list, size_t index);
void passphrases_free(struct passphrases *list);

#endif
