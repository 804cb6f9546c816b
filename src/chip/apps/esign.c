/* The eSign application: the life of its PIN and key, as TR-03105 Part 3.4 tests it. */
#include "chip/apps/esign.h"
#include "base/tlv.h"
#include "chip/os/files.h"
#include "formats/cvc/cvc_key.h"

/* Who may do what: a bit for each enum password_kind. */
enum {
	BY_CAN = 1 << PASSWORD_CAN,
	BY_PIN = 1 << PASSWORD_PIN,
	BY_PUK = 1 << PASSWORD_PUK,
	P1_MASK = 0xFF00,
};

enum status esign_select(struct chip *chip, const struct request *request)
{
	chip->session.pin_verified = false;
	if (request->apdu.p1p2 != SELECT_APPLICATION)
		return chip_select(chip, request);
	if (!view_equal(request->apdu.data, ESIGN_APPLICATION_ID))
		return SW_FILE_NOT_FOUND;
	chip->in_application = true;
	chip->current_file = FILE_COUNT;
	return SW_OK;
}

static bool is_allowed(const struct chip *chip, enum terminal_type type, uint64_t right,
		       unsigned passwords)
{
	const struct session *session = &chip->session;

	return chip->in_application && session->is_bound && session->confined.type == type &&
	       (session->rights & right) == right && (passwords >> session->confined.password & 1);
}

static bool is_signature_terminal(const struct chip *chip, unsigned passwords)
{
	return is_allowed(
		chip, TERMINAL_SIGNATURE,
		chip->fault == FAULT_SIGNATURE_RIGHT_UNCHECKED ? 0 : RIGHT_QUALIFIED_SIGNATURE,
		passwords);
}

static enum status admit_to_pin(const struct chip *chip, const struct apdu *apdu, uint16_t p1,
				unsigned passwords)
{
	if ((apdu->p1p2 & P1_MASK) != p1)
		return SW_WRONG_P1P2;
	if (!is_signature_terminal(chip, passwords))
		return SW_ACCESS_DENIED;
	return (uint8_t)apdu->p1p2 == chip->card.profile.pin_reference ? SW_OK
								       : SW_REFERENCE_NOT_FOUND;
}

static bool names_key(const struct chip *chip, struct view data)
{
	return view_starts_with(data, buffer_view(&chip->card.profile.key_template));
}

static enum status check_usable(const struct chip *chip, enum fault overlooks_block)
{
	const struct card_memory *memory = &chip->card.memory;

	if (!memory->has_pin && chip->fault != FAULT_TERMINATED_PIN_VERIFIES)
		return SW_REFERENCE_UNUSABLE;
	return memory->pin_tries == 0 && chip->fault != overlooks_block ? SW_BLOCKED : SW_OK;
}

static enum status tries_status(unsigned tries)
{
	return (enum status)(SW_TRIES_LEFT | tries);
}

static enum status compare_pin(struct chip *chip, struct view given)
{
	struct card_memory next = chip->card.memory;
	unsigned full = chip->card.profile.retry_counter;
	unsigned left = next.pin_tries > 0 ? next.pin_tries - 1 : 0;

	if (view_equal(given, view_of_text(next.pin.text))) {
		next.pin_tries = full;
		return card_commit(chip, &next, SW_OK);
	}
	if (chip->fault == FAULT_RETRY_COUNTER_FALLS_BY_TWO && left > 0)
		left--;
	if (chip->fault != FAULT_RETRY_COUNTER_NOT_STORED)
		next.pin_tries = left;
	return card_commit(chip, &next, tries_status(left));
}

/* Without data, it asks for the state (ISO/IEC 7816-4). */
enum status esign_verify(struct chip *chip, const struct request *request)
{
	struct session *session = &chip->session;
	enum status status =
		admit_to_pin(chip, &request->apdu, VERIFY_PIN,
			     chip->fault == FAULT_VERIFY_NEEDS_EID_PIN ? BY_PIN : BY_CAN | BY_PIN);

	if (status == SW_OK)
		status = check_usable(chip, FAULT_BLOCKED_PIN_VERIFIES);
	if (status != SW_OK)
		return status;
	if (request->apdu.data.size == 0)
		return session->pin_verified ? SW_OK : tries_status(chip->card.memory.pin_tries);
	status = compare_pin(chip, request->apdu.data);
	session->pin_verified = status == SW_OK;
	return status;
}

static enum status check_new_pin(const struct chip *chip, struct view pin, enum fault takes_short)
{
	const size_t longest = 32;

	for (size_t i = 0; i < pin.size; i++) {
		if (pin.at[i] < '0' || pin.at[i] > '9')
			return SW_WRONG_DATA;
	}
	return pin.size > longest || pin.size == 0 ||
			       (pin.size < chip->card.profile.minimum_pin_length &&
				chip->fault != takes_short)
		       ? SW_WRONG_DATA
		       : SW_OK;
}

static enum status store_pin(struct chip *chip, struct view pin, enum status status)
{
	struct card_memory next = chip->card.memory;

	next.has_pin = true;
	next.pin = label_text(pin);
	next.pin_tries = chip->card.profile.retry_counter;
	chip->session.pin_verified = false;
	return card_commit(chip, &next, status);
}

/* A new PIN must never open a key that was made under an earlier one. */
static enum status set_pin(struct chip *chip, const struct apdu *apdu)
{
	const struct card_memory *memory = &chip->card.memory;
	enum status status = admit_to_pin(chip, apdu, SET_PIN,
					  chip->fault == FAULT_SET_PIN_NEEDS_PUK ? BY_PUK : BY_PIN);

	if (status != SW_OK)
		return status;
	if (memory->has_pin && chip->fault == FAULT_REFUSED_PIN_STORED)
		return store_pin(chip, apdu->data, SW_ACCESS_DENIED);
	if (memory->has_pin && chip->fault != FAULT_PIN_SET_TWICE)
		return SW_ACCESS_DENIED;
	if (memory->has_key && chip->fault != FAULT_PIN_SET_OVER_KEY)
		return SW_REFERENCE_UNUSABLE;
	status = check_new_pin(chip, apdu->data, FAULT_SHORT_PIN_SET);
	return status == SW_OK || chip->fault == FAULT_REFUSED_SHORT_PIN_SET
		       ? store_pin(chip, apdu->data, status)
		       : status;
}

static enum status change_pin(struct chip *chip, const struct apdu *apdu)
{
	size_t length = view_of_text(chip->card.memory.pin.text).size;
	struct view fresh = view_after(apdu->data, length);
	enum status status = admit_to_pin(chip, apdu, CHANGE_PIN, BY_CAN | BY_PIN);

	if (status == SW_OK)
		status = check_usable(chip, FAULT_BLOCKED_PIN_CHANGES);
	if (status == SW_OK)
		status = compare_pin(chip, view_head(apdu->data, length));
	if (status != SW_OK || chip->fault == FAULT_CHANGED_PIN_NOT_STORED)
		return status;
	status = check_new_pin(chip, fresh, FAULT_CHANGE_TO_SHORT_PIN);
	return status == SW_OK || chip->fault == FAULT_REFUSED_CHANGE_STORED
		       ? store_pin(chip, fresh, status)
		       : status;
}

enum status esign_change_reference_data(struct chip *chip, const struct request *request)
{
	return ((request->apdu.p1p2 & P1_MASK) == SET_PIN ? set_pin : change_pin)(chip,
										  &request->apdu);
}

enum status esign_reset_retry_counter(struct chip *chip, const struct request *request)
{
	enum status status =
		admit_to_pin(chip, &request->apdu, UNBLOCK_PIN,
			     chip->fault == FAULT_UNBLOCKING_NEEDS_EID_PIN ? BY_PIN : BY_PUK);

	if (status != SW_OK)
		return status;
	if (!chip->card.memory.has_pin)
		return SW_REFERENCE_UNUSABLE;
	if (chip->card.memory.puk_uses_left == 0)
		return SW_ACCESS_DENIED;
	struct card_memory next = chip->card.memory;
	next.puk_uses_left--;
	if (chip->fault != FAULT_UNBLOCKING_NOT_STORED)
		next.pin_tries = chip->card.profile.retry_counter;
	return card_commit(chip, &next, SW_OK);
}

static enum status terminate_pin(struct chip *chip, const struct apdu *apdu)
{
	enum status status =
		admit_to_pin(chip, apdu, TERMINATE_PIN,
			     chip->fault == FAULT_PIN_TERMINATION_NEEDS_PUK ? BY_PUK : BY_PIN);

	if (status != SW_OK)
		return status;
	if (!chip->card.memory.has_pin)
		return SW_REFERENCE_UNUSABLE;
	struct card_memory next = chip->card.memory;
	next.has_pin = false;
	if (chip->fault != FAULT_TERMINATED_PIN_VERIFIES)
		next.pin = (struct label){ "" };
	chip->session.pin_verified = false;
	return card_commit(chip, &next, SW_OK);
}

static enum status terminate_key(struct chip *chip, const struct apdu *apdu)
{
	const struct card_memory *memory = &chip->card.memory;
	bool too_early = memory->has_pin && chip->fault != FAULT_KEY_TERMINATED_UNDER_PIN;

	if (!is_signature_terminal(chip, chip->fault == FAULT_KEY_TERMINATION_NEEDS_PUK ? BY_PUK
											: BY_PIN))
		return SW_ACCESS_DENIED;
	if (!names_key(chip, apdu->data))
		return SW_REFERENCE_NOT_FOUND;
	if (too_early && chip->fault != FAULT_REFUSED_TERMINATION_DONE)
		return SW_ACCESS_DENIED;
	if (!memory->has_key)
		return SW_REFERENCE_UNUSABLE;
	struct card_memory next = *memory;
	next.has_key = false;
	if (chip->fault != FAULT_TERMINATED_KEY_SIGNS)
		next.key = NULL;
	return card_commit(chip, &next, too_early ? SW_ACCESS_DENIED : SW_OK);
}

enum status esign_terminate(struct chip *chip, const struct request *request)
{
	return (request->apdu.p1p2 == TERMINATE_KEY ? terminate_key
						    : terminate_pin)(chip, &request->apdu);
}

enum status esign_generate_key(struct chip *chip, const struct request *request)
{
	const struct algorithm *algorithm = &chip->card.profile.algorithm;
	const struct card_memory *memory = &chip->card.memory;
	uint64_t right = chip->fault == FAULT_INSTALL_RIGHT_UNCHECKED ? 0 : RIGHT_INSTALL_QUALIFIED;

	if (!is_allowed(chip, TERMINAL_AUTHENTICATION, right, BY_PIN))
		return SW_ACCESS_DENIED;
	if (!names_key(chip, request->apdu.data))
		return SW_REFERENCE_NOT_FOUND;
	if (!memory->has_pin && chip->fault != FAULT_KEY_WITHOUT_PIN)
		return SW_REFERENCE_UNUSABLE;
	if (memory->has_key && chip->fault != FAULT_KEY_GENERATED_TWICE)
		return SW_ACCESS_DENIED;
	struct key *key = algorithm_generate_key(algorithm);
	if (chip->fault != FAULT_PUBLIC_KEY_LEFT_OUT)
		cvc_key_describe(key, algorithm->scheme, true, request->reply);
	tlv_wrap(request->reply, 0, TAG_CV_KEY);
	if (request->reply->size > request->room) { /* no key is kept that nobody has seen */
		key_free(key);
		return SW_WRONG_LENGTH;
	}
	struct card_memory next = *memory;
	next.has_key = true;
	next.key = key;
	enum status status = card_commit(chip, &next, SW_OK);
	if (status != SW_OK)
		buffer_truncate(request->reply, 0);
	return status;
}

static enum status sign_input(const struct chip *chip, struct view input, struct buffer *reply)
{
	const struct esign_profile *profile = &chip->card.profile;
	struct scheme scheme = profile->algorithm.scheme;
	size_t size = hash_size(scheme.hash);
	struct view digest = view_after(input, input.size > size ? input.size - size : 0);
	struct buffer due = { 0 };
	struct error ignored;

	esign_put_input(profile, digest, &due);
	bool ok = digest.size == size && view_equal(input, buffer_view(&due)) &&
		  (chip->fault == FAULT_DIGEST_HASHED_AGAIN ? signature_make
							    : signature_make_from_digest)(
			  chip->card.memory.key, scheme, digest, reply, &ignored);
	buffer_free(&due);
	return ok ? SW_OK : SW_WRONG_DATA;
}

static bool may_sign(const struct chip *chip)
{
	if (!is_signature_terminal(chip, BY_CAN | BY_PIN))
		return chip->fault == FAULT_LESSER_RIGHT_SIGNS &&
		       is_allowed(chip, TERMINAL_SIGNATURE, RIGHT_SIGNATURE, BY_CAN | BY_PIN);
	return chip->session.pin_verified || chip->fault == FAULT_SIGNS_WITHOUT_PIN;
}

/* One verification is good for one signature. */
enum status esign_sign(struct chip *chip, const struct request *request)
{
	if (!may_sign(chip))
		return SW_ACCESS_DENIED;
	if (!chip->card.memory.key)
		return SW_REFERENCE_UNUSABLE;
	if (chip->fault != FAULT_VERIFICATION_OUTLASTS_SIGNATURE)
		chip->session.pin_verified = false;
	return sign_input(chip, request->apdu.data, request->reply);
}
