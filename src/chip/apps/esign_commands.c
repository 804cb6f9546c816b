/* The life of the eSign-PIN and the signature key, as TR-03105 Part 3.4 tests it. */
#include "base/memory.h"
#include "base/tlv.h"
#include "chip/apps/esign.h"
#include "chip/os/check.h"
#include "chip/os/state.h"
#include "formats/cvc/cvc_key.h"

enum {
	BY_CAN = BIT(PASSWORD_CAN),
	BY_PIN = BIT(PASSWORD_PIN),
	BY_PUK = BIT(PASSWORD_PUK),
	LONGEST_PIN = 32,
};

/*
 * Makes `next` durable and the card's memory, and returns `status` if that works. It takes over a
 * new key, and wipes `next`.
 */
static enum status commit(struct chip *chip, struct esign_memory *next, enum status status)
{
	struct esign_memory *memory = &esign_of(chip)->memory;
	struct esign_memory before = *memory;

	*memory = *next;
	bool ok = chip_commit_applications(chip);
	if (!ok)
		*memory = before;
	if (next->key != before.key)
		key_free(ok ? before.key : next->key);
	memory_wipe(&before, sizeof(before));
	memory_wipe(next, sizeof(*next));
	return ok ? status : SW_MEMORY_FAILURE;
}

static bool is_terminal(const struct chip *chip, enum terminal_type type, unsigned passwords)
{
	const struct session *session = &chip->session;

	return chip->context.in_application && session->is_bound &&
	       session->confined.type == type &&
	       (chip_value(chip, VALUE_ESIGN_PASSWORDS, passwords) &
		BIT(session->confined.password)) != 0;
}

static bool has_right(struct chip *chip, uint64_t right)
{
	return chip_check(chip, CHECK_ESIGN_RIGHT, (chip->session.rights & right) != 0);
}

static bool is_signature_terminal(struct chip *chip, unsigned passwords)
{
	return is_terminal(chip, TERMINAL_SIGNATURE, passwords) &&
	       has_right(chip, RIGHT_QUALIFIED_SIGNATURE);
}

static enum status admit_to_pin(struct chip *chip, const struct apdu *apdu, unsigned passwords)
{
	if (!is_signature_terminal(chip, passwords))
		return SW_ACCESS_DENIED;
	if ((uint8_t)apdu->p1p2 != esign_of(chip)->profile.pin_reference)
		return SW_REFERENCE_NOT_FOUND;
	return SW_OK;
}

static bool names_key(const struct esign_card *card, struct view data)
{
	return view_starts_with(data, buffer_view(&card->profile.key_template));
}

static enum status admit_to_comparison(struct chip *chip, const struct apdu *apdu)
{
	const struct esign_memory *memory = &esign_of(chip)->memory;
	enum status status = admit_to_pin(chip, apdu, BY_CAN | BY_PIN);

	if (status != SW_OK)
		return status;
	if (!chip_check(chip, CHECK_ESIGN_PIN_EXISTS, memory->has_pin))
		return SW_REFERENCE_UNUSABLE;
	if (!chip_check(chip, CHECK_ESIGN_PIN_NOT_BLOCKED, memory->pin_tries > 0))
		return SW_BLOCKED;
	return SW_OK;
}

static enum status tries_status(unsigned tries)
{
	return (enum status)(SW_TRIES_LEFT | tries);
}

static enum status compare_pin(struct chip *chip, struct view given)
{
	struct esign_memory next = esign_of(chip)->memory;
	unsigned left = next.pin_tries > 0 ? next.pin_tries - 1 : 0;

	if (view_equal(given, view_of_text(next.pin.text))) {
		next.pin_tries = esign_of(chip)->profile.retry_counter;
		return commit(chip, &next, SW_OK);
	}
	left = (unsigned)chip_value(chip, VALUE_ESIGN_TRIES_LEFT, left);
	if (chip_does(chip, ACTION_ESIGN_STORE_TRIES))
		next.pin_tries = left;
	return commit(chip, &next, tries_status(left));
}

/* Without data, it asks for the state (ISO/IEC 7816-4). */
static enum status verify(struct chip *chip, const struct request *request)
{
	struct esign_card *card = esign_of(chip);
	enum status status = admit_to_comparison(chip, &request->apdu);

	if (status != SW_OK)
		return status;
	if (request->apdu.data.size == 0)
		return card->pin_verified ? SW_OK : tries_status(card->memory.pin_tries);
	status = compare_pin(chip, request->apdu.data);
	card->pin_verified = status == SW_OK;
	return status;
}

static bool is_digits(struct view pin)
{
	for (size_t i = 0; i < pin.size; i++) {
		if (pin.at[i] < '0' || pin.at[i] > '9')
			return false;
	}
	return pin.size > 0 && pin.size <= LONGEST_PIN;
}

static enum status store_pin(struct chip *chip, struct view pin)
{
	struct esign_card *card = esign_of(chip);

	if (!is_digits(pin) ||
	    !chip_check(chip, CHECK_ESIGN_PIN_LENGTH, pin.size >= card->profile.minimum_pin_length))
		return SW_WRONG_DATA;
	struct esign_memory next = card->memory;
	next.has_pin = true;
	next.pin = label_text(pin);
	next.pin_tries = card->profile.retry_counter;
	card->pin_verified = false;
	return commit(chip, &next, SW_OK);
}

/* A new PIN must never open a key that was made under an earlier one. */
static enum status set_pin(struct chip *chip, const struct request *request)
{
	const struct esign_memory *memory = &esign_of(chip)->memory;
	enum status status = admit_to_pin(chip, &request->apdu, BY_PIN);

	if (status != SW_OK)
		return status;
	if (!chip_check(chip, CHECK_ESIGN_NO_PIN, !memory->has_pin))
		return SW_ACCESS_DENIED;
	if (!chip_check(chip, CHECK_ESIGN_NO_KEY, !memory->has_key))
		return SW_REFERENCE_UNUSABLE;
	return store_pin(chip, request->apdu.data);
}

static enum status change_pin(struct chip *chip, const struct request *request)
{
	const struct apdu *apdu = &request->apdu;
	size_t length = view_of_text(esign_of(chip)->memory.pin.text).size;
	enum status status = admit_to_comparison(chip, apdu);

	if (status == SW_OK)
		status = compare_pin(chip, view_head(apdu->data, length));
	if (status != SW_OK || !chip_does(chip, ACTION_ESIGN_REPLACE_PIN))
		return status;
	return store_pin(chip, view_after(apdu->data, length));
}

static enum status unblock_pin(struct chip *chip, const struct request *request)
{
	const struct esign_card *card = esign_of(chip);
	enum status status = admit_to_pin(chip, &request->apdu, BY_PUK);

	if (status != SW_OK)
		return status;
	if (!card->memory.has_pin)
		return SW_REFERENCE_UNUSABLE;
	if (chip->passwords.puk_uses_left == 0)
		return SW_ACCESS_DENIED;
	struct esign_memory next = card->memory;
	if (chip_does(chip, ACTION_ESIGN_UNBLOCK_PIN))
		next.pin_tries = card->profile.retry_counter;
	chip->passwords.puk_uses_left--;
	status = commit(chip, &next, SW_OK);
	if (status != SW_OK)
		chip->passwords.puk_uses_left++;
	return status;
}

static enum status terminate_pin(struct chip *chip, const struct request *request)
{
	struct esign_card *card = esign_of(chip);
	enum status status = admit_to_pin(chip, &request->apdu, BY_PIN);

	if (status != SW_OK)
		return status;
	if (!card->memory.has_pin)
		return SW_REFERENCE_UNUSABLE;
	struct esign_memory next = card->memory;
	next.has_pin = false;
	/* A PIN is erased as soon as nothing can be compared with it. */
	if (!chip_check(chip, CHECK_ESIGN_PIN_EXISTS, next.has_pin))
		next.pin = (struct label){ "" };
	card->pin_verified = false;
	return commit(chip, &next, SW_OK);
}

static enum status terminate_key(struct chip *chip, const struct request *request)
{
	const struct esign_card *card = esign_of(chip);

	if (!is_signature_terminal(chip, BY_PIN))
		return SW_ACCESS_DENIED;
	if (!names_key(card, request->apdu.data))
		return SW_REFERENCE_NOT_FOUND;
	if (!chip_check(chip, CHECK_ESIGN_NO_PIN, !card->memory.has_pin))
		return SW_ACCESS_DENIED;
	if (!card->memory.has_key)
		return SW_REFERENCE_UNUSABLE;
	struct esign_memory next = card->memory;
	next.has_key = false;
	if (chip_does(chip, ACTION_ESIGN_ERASE_KEY))
		next.key = NULL;
	return commit(chip, &next, SW_OK);
}

static enum status generate_key(struct chip *chip, const struct request *request)
{
	const struct esign_card *card = esign_of(chip);
	const struct algorithm *algorithm = &card->profile.algorithm;

	if (!is_terminal(chip, TERMINAL_AUTHENTICATION, BY_PIN) ||
	    !has_right(chip, RIGHT_INSTALL_QUALIFIED))
		return SW_ACCESS_DENIED;
	if (!names_key(card, request->apdu.data))
		return SW_REFERENCE_NOT_FOUND;
	if (!chip_check(chip, CHECK_ESIGN_KEY_HAS_PIN, card->memory.has_pin))
		return SW_REFERENCE_UNUSABLE;
	if (!chip_check(chip, CHECK_ESIGN_NO_KEY, !card->memory.has_key))
		return SW_ACCESS_DENIED;
	struct key *key = algorithm_generate_key(algorithm);
	cvc_key_describe(key, algorithm->scheme, true, request->reply);
	tlv_wrap(request->reply, 0, TAG_CV_KEY);
	if (request->reply->size > request->room) { /* no key is kept that nobody has seen */
		key_free(key);
		return SW_WRONG_LENGTH;
	}
	struct esign_memory next = card->memory;
	next.has_key = true;
	next.key = key;
	enum status status = commit(chip, &next, SW_OK);
	if (status != SW_OK)
		buffer_truncate(request->reply, 0);
	return status;
}

static enum status sign_input(struct chip *chip, struct view input, struct buffer *reply)
{
	const struct esign_card *card = esign_of(chip);
	struct scheme scheme = card->profile.algorithm.scheme;
	size_t size = hash_size(scheme.hash);
	struct view digest = view_after(input, input.size > size ? input.size - size : 0);
	struct buffer due = { 0 };
	struct error ignored;

	esign_put_input(&card->profile, digest, &due);
	bool ok = digest.size == size && view_equal(input, buffer_view(&due));
	buffer_free(&due);
	if (!ok)
		return SW_WRONG_DATA;
	if (chip_check(chip, CHECK_ESIGN_INPUT_IS_HASH, true))
		ok = signature_make_from_digest(card->memory.key, scheme, digest, reply, &ignored);
	else
		ok = signature_make(card->memory.key, scheme, digest, reply, &ignored);
	return ok ? SW_OK : SW_WRONG_DATA;
}

/* One verification is good for one signature. */
static enum status sign(struct chip *chip, const struct request *request)
{
	struct esign_card *card = esign_of(chip);
	bool may_sign = has_right(chip, RIGHT_QUALIFIED_SIGNATURE) &&
			chip_check(chip, CHECK_ESIGN_PIN_VERIFIED, card->pin_verified);

	if (!is_terminal(chip, TERMINAL_SIGNATURE, BY_CAN | BY_PIN) ||
	    !chip_check(chip, CHECK_ESIGN_MAY_SIGN, may_sign))
		return SW_ACCESS_DENIED;
	if (!card->memory.key)
		return SW_REFERENCE_UNUSABLE;
	if (chip_does(chip, ACTION_ESIGN_SPEND_VERIFICATION))
		card->pin_verified = false;
	return sign_input(chip, request->apdu.data, request->reply);
}

const struct route esign_routes[] = {
	{ ESIGN_VERIFY, .handle = verify },
	{ ESIGN_SET_PIN, .handle = set_pin },
	{ ESIGN_CHANGE_PIN, .handle = change_pin },
	{ ESIGN_UNBLOCK_PIN, .handle = unblock_pin },
	{ ESIGN_TERMINATE_PIN, .handle = terminate_pin },
	{ ESIGN_TERMINATE_KEY, .handle = terminate_key },
	{ ESIGN_GENERATE_KEY, .handle = generate_key },
	{ ESIGN_SIGN, .handle = sign },
	{ .handle = NULL },
};
