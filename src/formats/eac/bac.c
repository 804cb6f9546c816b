#include "formats/eac/bac.h"

#include <string.h>

#include "base/memory.h"
#include "crypto/hash.h"

enum {
	CRYPTOGRAM_SIZE = BAC_MESSAGE_SIZE - MAC_SIZE
};

static void derive(const char *mrz_information, enum key_use use, struct cipher_key *key)
{
	struct buffer seed = { 0 };

	hash_put(&seed, HASH_SHA1, view_of_text(mrz_information));
	cipher_derive_key(CIPHER_3DES, view_head(buffer_view(&seed), BAC_KEY_SIZE), use, key);
	buffer_free(&seed);
}

static void put_checksum(const char *mrz_information, struct view cryptogram, struct buffer *out)
{
	struct cipher_key key;
	struct buffer padded = { 0 };

	derive(mrz_information, KEY_FOR_MAC, &key);
	buffer_put(&padded, cryptogram);
	cipher_pad(CIPHER_3DES, &padded);
	cipher_mac(&key, buffer_view(&padded), out);
	buffer_free(&padded);
	memory_wipe(&key, sizeof(key));
}

void bac_seal(const char *mrz_information, const struct bac_share *ours, struct view their_nonce,
	      struct buffer *message)
{
	struct cipher_key key;
	struct buffer plain = { 0 };
	size_t start = message->size;

	buffer_put(&plain, VIEW_OF(ours->nonce));
	buffer_put(&plain, their_nonce);
	buffer_put(&plain, VIEW_OF(ours->key));
	derive(mrz_information, KEY_FOR_ENCRYPTION, &key);
	cipher_encrypt(&key, NO_BYTES, buffer_view(&plain), message);
	put_checksum(mrz_information, view_after(buffer_view(message), start), message);
	buffer_free(&plain);
	memory_wipe(&key, sizeof(key));
}

bool bac_unseal(const char *mrz_information, struct view message, struct view our_nonce,
		struct bac_share *theirs)
{
	struct view cryptogram = view_head(message, CRYPTOGRAM_SIZE);
	struct buffer checksum = { 0 };
	struct buffer plain = { 0 };
	struct cipher_key key;

	if (message.size != BAC_MESSAGE_SIZE)
		return false;
	put_checksum(mrz_information, cryptogram, &checksum);
	derive(mrz_information, KEY_FOR_ENCRYPTION, &key);
	cipher_decrypt(&key, NO_BYTES, cryptogram, &plain);
	struct view fields = buffer_view(&plain);
	bool ok = view_equal(buffer_view(&checksum), view_after(message, CRYPTOGRAM_SIZE)) &&
		  view_equal(view_slice(fields, CHALLENGE_SIZE, CHALLENGE_SIZE), our_nonce);
	memcpy(theirs->nonce, fields.at, CHALLENGE_SIZE);
	memcpy(theirs->key, view_after(fields, CRYPTOGRAM_SIZE - BAC_KEY_SIZE).at, BAC_KEY_SIZE);
	buffer_free(&plain);
	buffer_free(&checksum);
	memory_wipe(&key, sizeof(key));
	return ok;
}

void bac_open_channel(const struct bac_share *chip, const struct bac_share *terminal,
		      struct sm_channel *channel)
{
	struct buffer seed = { 0 };
	struct buffer counter = { 0 };

	for (size_t i = 0; i < BAC_KEY_SIZE; i++)
		buffer_put_byte(&seed, chip->key[i] ^ terminal->key[i]);
	buffer_put(&counter, view_after(VIEW_OF(chip->nonce), CHALLENGE_SIZE / 2));
	buffer_put(&counter, view_after(VIEW_OF(terminal->nonce), CHALLENGE_SIZE / 2));
	sm_open(channel, CIPHER_3DES, buffer_view(&seed), buffer_view(&counter));
	buffer_free(&counter);
	buffer_free(&seed);
}
