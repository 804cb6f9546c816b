/* PACE in EAC 2: three passwords, a retry counter and a CHAT (TR-03110-2, 2.2). */
#include "base/tlv.h"
#include "chip/os/application.h"
#include "chip/os/state.h"
#include "chip/protocols/pace.h"
#include "formats/eac/eac2.h"

static const char *find_password(const struct chip *chip, uint32_t reference)
{
	if (reference == PASSWORD_PIN)
		return chip->passwords.pin.text;
	if (reference == PASSWORD_PUK)
		return chip->passwords.puk.text;
	return reference == PASSWORD_CAN ? chip->data.can.text : NULL;
}

static bool read_confinement(const struct chip *chip, struct view data, struct confinement *wanted)
{
	struct cvc_chat chat;
	struct view field;

	if (!tlv_find(data, TAG_CHAT, &field))
		return true;
	if (!cvc_parse_chat(field, &chat) || !chat_type(&chat, &wanted->type))
		return false;
	wanted->has_chat = true;
	wanted->rights = chat_rights(&chat);
	/* No authentication terminal of this card has the right "CAN allowed". */
	return chip->trust.points[wanted->type][NEWER_TRUST_POINT].key &&
	       (wanted->type == TERMINAL_SIGNATURE || wanted->password == PASSWORD_PIN);
}

enum status chip_select_pace2(struct chip *chip, const struct request *request)
{
	struct view data = request->apdu.data;
	const struct pace_info *info = NULL;
	unsigned tries = chip->passwords.pin_tries;
	struct view digits;
	uint32_t reference = 0;

	enum status status = chip_find_pace_info(chip, data, &info);
	if (status != SW_OK)
		return status;
	if (!tlv_is_list(data) || !tlv_find(data, TAG_KEY_NAME, &digits) ||
	    !view_to_number(digits, &reference))
		return SW_WRONG_DATA;
	const char *text = find_password(chip, reference);
	if (!text)
		return SW_REFERENCE_NOT_FOUND;
	struct confinement wanted = { .password = (enum password_kind)reference };
	if (!read_confinement(chip, data, &wanted))
		return SW_WRONG_DATA;
	chip_start_pace(chip, info, &(struct password){ wanted.password, text }, wanted);
	if (wanted.password == PASSWORD_PIN && tries < EID_PIN_TRIES)
		return (enum status)(SW_TRIES_LEFT | tries);
	return SW_OK;
}

/* The last try is suspended, except inside a channel that the CAN has opened. */
static enum status check_pin_state(const struct chip *chip)
{
	unsigned tries = chip->passwords.pin_tries;

	if (tries == 0)
		return SW_BLOCKED;
	if (tries == 1 && chip->session.confined.password != PASSWORD_CAN)
		return SW_CONDITIONS_NOT_MET;
	return SW_OK;
}

static enum status count_try(struct chip *chip, enum status outcome)
{
	unsigned *tries = &chip->passwords.pin_tries;
	unsigned before = *tries;

	*tries = outcome == SW_OK ? EID_PIN_TRIES : before - 1;
	if (!chip_commit_applications(chip)) {
		*tries = before;
		return SW_MEMORY_FAILURE;
	}
	return outcome == SW_OK ? SW_OK : (enum status)(SW_TRIES_LEFT | *tries);
}

enum status chip_continue_pace2(struct chip *chip, const struct request *request)
{
	struct session *session = &chip->session;
	bool by_pin = session->requested.password == PASSWORD_PIN;
	bool is_last = session->pace_stage == PACE_AGREED;
	enum status status = by_pin ? check_pin_state(chip) : SW_OK;

	if (status == SW_OK)
		status = chip_continue_pace(chip, request);
	if (by_pin && is_last &&
	    (status == SW_AUTHENTICATION_FAILED ||
	     (status == SW_OK && chip->passwords.pin_tries < EID_PIN_TRIES)))
		status = count_try(chip, status);
	if (status != SW_OK) {
		chip_abandon_pace(chip);
		sm_close(&session->next_channel);
		buffer_truncate(request->reply, 0);
	} else if (is_last) {
		session->confined = session->requested;
	}
	return status;
}
