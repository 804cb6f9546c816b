#include "chip/os/check.h"

#include "chip/faults/fault.h"
#include "chip/os/state.h"

static bool is_among(unsigned wanted, unsigned found)
{
	return wanted == 0 || (wanted & found) != 0;
}

static bool has_reached(const struct session *session, enum session_stage stage)
{
	if (stage == AFTER_CHIP_AUTHENTICATION)
		return session->terminal_key.size > 0;
	return stage != AFTER_LINK_CERTIFICATE || session->link_imported;
}

static bool is_in_scope(const struct chip *chip, const struct fault_scope *only)
{
	const struct command_context *context = &chip->context;
	const struct session *session = &chip->session;

	return (!only->command.ins ||
		command_matches(only->command, context->ins, context->p1p2)) &&
	       is_among(only->protocols, BIT(context->protocol)) &&
	       (!only->file || text_equal(only->file, context->file)) &&
	       !(session->channel.open ? only->outside_session : only->in_session) &&
	       is_among(only->mappings, BIT(session->pace.info.mapping)) &&
	       is_among(only->issuers, context->issuer) &&
	       is_among(only->holders, context->holder) &&
	       is_among(only->terminals, BIT(session->confined.type)) &&
	       (session->rights & (only->with_rights | only->without_rights)) ==
		       only->with_rights &&
	       has_reached(session, only->after);
}

static enum fault_mode mode_at(const struct chip *chip, enum check check)
{
	const struct fault *fault = chip->fault;

	if (!fault || fault->check != check || !is_in_scope(chip, &fault->only))
		return MODE_SOUND;
	return fault->mode;
}

bool chip_check(struct chip *chip, enum check check, bool holds)
{
	enum fault_mode mode = mode_at(chip, check);

	bool refuses = mode == MODE_REFUSED || mode == MODE_REFUSED_IN_PLAIN;

	if (refuses || (mode != MODE_SOUND && !holds))
		chip->context.faulty_check_failed = true;
	switch (mode) {
	case MODE_SKIPPED:
	case MODE_TOO_LATE:
		return true;
	case MODE_ALWAYS_FAILS:
		return false;
	case MODE_INVERTED:
		return !holds;
	default:
		return holds && !refuses;
	}
}

bool chip_does(const struct chip *chip, enum check action)
{
	return mode_at(chip, action) != MODE_SKIPPED;
}

bool chip_does_early(const struct chip *chip, enum check action)
{
	return mode_at(chip, action) == MODE_TOO_EARLY;
}

uint64_t chip_value(const struct chip *chip, enum check check, uint64_t right)
{
	enum fault_mode mode = mode_at(chip, check);

	if (mode == MODE_REPLACED)
		return (uint64_t)chip->fault->value;
	if (mode != MODE_OFF_BY)
		return right;
	int64_t wrong = (int64_t)right + chip->fault->value;
	return wrong > 0 ? (uint64_t)wrong : 0;
}

bool chip_data(const struct chip *chip, enum check check, struct buffer *bytes)
{
	return mode_at(chip, check) == MODE_EDITED && edit_apply(&chip->fault->edit, bytes);
}

enum status chip_finish_checks(struct chip *chip, enum status status, struct buffer *reply)
{
	if (!chip->context.faulty_check_failed)
		return status;
	enum fault_mode mode = chip->fault->mode;
	if (mode == MODE_ENDS_SESSION)
		chip->session.ending = SESSION_ENDS_AFTERWARDS;
	if (mode == MODE_REFUSED_IN_PLAIN)
		chip->session.ending = SESSION_ENDS_AT_ONCE;
	if (mode == MODE_OTHER_STATUS || mode == MODE_REFUSED || mode == MODE_REFUSED_IN_PLAIN ||
	    (mode == MODE_TOO_LATE && status == SW_OK)) {
		buffer_truncate(reply, 0);
		return chip->fault->status;
	}
	return status;
}
