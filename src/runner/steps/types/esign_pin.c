/* The commands on the eSign-PIN, and what each leaves in the card. */
#include "base/memory.h"
#include "formats/iso7816/status.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/pass.h"
#include "runner/steps/card_change.h"

/*
 * The first two are the statement's: the one that the card has when a case starts, and the other.
 */
enum pin_operand {
	OPERAND_CURRENT,
	OPERAND_NEW,
	OPERAND_SHORT,
	OPERAND_WRONG
};

struct pin_use {
	enum pin_operand pin;
	bool counts_down;
	bool until_blocked;
};

static bool parse_pin(const xmlNode *element, struct step *step, struct error *error)
{
	static const char *const operands[] = { "current", "new", "short", "wrong" };
	struct pin_use *use = step_add_arguments(step, sizeof(*use));

	use->pin = (enum pin_operand)xml_choice(element, "pin", operands, COUNT_OF(operands));
	use->counts_down = xml_flag(element, "counts-down");
	use->until_blocked = xml_attribute(element, "repeat") != NULL;
	return !use->counts_down || use->pin == OPERAND_WRONG || use->pin == OPERAND_NEW ||
	       xml_error(error, element, "counts-down needs pin=\"wrong\" or pin=\"new\"");
}

static const struct pin_use *use_of(const struct step *step)
{
	return step->arguments;
}

static unsigned all_tries(const struct pass_context *pass)
{
	return pass->sample->ics->esign.profile.retry_counter;
}

static enum pin_state other_than(enum pin_state pin)
{
	return pin == PIN_SECOND ? PIN_FIRST : PIN_SECOND;
}

/* Which of the statement's two PINs the step means, if either. */
static enum pin_state pin_meant(const struct pass_context *pass, enum pin_operand operand)
{
	enum pin_state current = pass->pin_at_start == PIN_SECOND ? PIN_SECOND : PIN_FIRST;

	if (operand == OPERAND_CURRENT)
		return current;
	return operand == OPERAND_NEW ? other_than(current) : PIN_UNKNOWN;
}

static struct view digits_of(const struct signature_card *card, enum pin_state pin)
{
	return view_of_text(
		card->secrets[pin == PIN_SECOND ? SECRET_SECOND_ESIGN_PIN : SECRET_ESIGN_PIN].text);
}

/* As long as the current PIN, so that nothing but its value is wrong, and neither of the two. */
static void put_wrong_pin(const struct signature_card *card, enum pin_state current,
			  struct buffer *out)
{
	buffer_put(out, digits_of(card, current));
	for (uint8_t digit = '0'; out->size > 0 && digit <= '9'; digit++) {
		out->at[out->size - 1] = digit;
		if (!view_equal(buffer_view(out), digits_of(card, PIN_FIRST)) &&
		    !view_equal(buffer_view(out), digits_of(card, PIN_SECOND)))
			return;
	}
}

/* Returns the words for it, which never give its value away. */
static const char *put_pin(const struct pass_context *pass, enum pin_operand operand,
			   struct buffer *out)
{
	const struct sample *sample = pass->sample;
	size_t too_short = sample->ics->esign.profile.minimum_pin_length - 1;
	struct buffer pin = { 0 };

	if (operand == OPERAND_WRONG)
		put_wrong_pin(&sample->card, pin_meant(pass, OPERAND_CURRENT), &pin);
	else if (operand == OPERAND_SHORT)
		buffer_put(&pin, view_head(digits_of(&sample->card, pin_meant(pass, OPERAND_NEW)),
					   too_short));
	else
		buffer_put(&pin, digits_of(&sample->card, pin_meant(pass, operand)));
	buffer_put(out, buffer_view(&pin));
	buffer_free(&pin);
	return (const char *const[]){ "the eSign-PIN", "the new eSign-PIN",
				      "an eSign-PIN that is too short",
				      "a wrong eSign-PIN" }[operand];
}

static bool finish(const struct pass_context *pass, enum instruction ins, uint16_t p1,
		   struct command *command)
{
	command->apdu = (struct apdu){ .ins = (uint8_t)ins,
				       .p1p2 = p1 | pass->sample->ics->esign.profile.pin_reference,
				       .data = buffer_view(&command->storage) };
	return true;
}

static bool build_set(struct pass_context *pass, const struct step *step, struct command *command)
{
	command->action = label_format("CHANGE REFERENCE DATA to set %s",
				       put_pin(pass, use_of(step)->pin, &command->storage));
	return finish(pass, INS_CHANGE_REFERENCE_DATA, SET_PIN, command);
}

static bool build_change(struct pass_context *pass, const struct step *step,
			 struct command *command)
{
	put_pin(pass, OPERAND_CURRENT, &command->storage);
	command->action = label_format("CHANGE REFERENCE DATA from the eSign-PIN to %s",
				       put_pin(pass, use_of(step)->pin, &command->storage));
	return finish(pass, INS_CHANGE_REFERENCE_DATA, CHANGE_PIN, command);
}

/* 63CX stands for exactly the tries that are due, and the other answers only for the last try. */
static void expect_next_count(const struct pass_context *pass, struct expectation *expectation)
{
	unsigned used = pass->sample->card.state.wrong_tries + 1;
	unsigned left = used < all_tries(pass) ? all_tries(pass) - used : 0;

	expectation->any_tries = false;
	if (left > 0 || expectation->status_count == COUNT_OF(expectation->statuses))
		expectation->status_count = 0;
	expectation->statuses[expectation->status_count++] = (uint16_t)(SW_TRIES_LEFT | left);
}

static bool build_verify(struct pass_context *pass, const struct step *step,
			 struct command *command)
{
	if (use_of(step)->counts_down)
		expect_next_count(pass, &command->expectation);
	command->action =
		label_format("VERIFY with %s", put_pin(pass, use_of(step)->pin, &command->storage));
	return finish(pass, INS_VERIFY, VERIFY_PIN, command);
}

static bool build_unblock(struct pass_context *pass, const struct step *step,
			  struct command *command)
{
	(void)step;
	command->action = label_format("RESET RETRY COUNTER of the eSign-PIN");
	return finish(pass, INS_RESET_RETRY_COUNTER, UNBLOCK_PIN, command);
}

static bool build_terminate(struct pass_context *pass, const struct step *step,
			    struct command *command)
{
	(void)step;
	command->action = label_format("TERMINATE of the eSign-PIN");
	return finish(pass, INS_TERMINATE, TERMINATE_PIN, command);
}

static struct card_state if_refused(const struct pass_context *pass, const struct step *step,
				    struct card_state state)
{
	uint16_t status = pass->terminal->response.status;
	unsigned tries = 0;

	if (status_counts_tries(status, &tries) && tries > 0)
		state.wrong_tries += state.wrong_tries < all_tries(pass);
	else if (status == SW_TRIES_LEFT || status == SW_BLOCKED ||
		 (status == SW_ACCESS_DENIED && use_of(step)->counts_down &&
		  use_of(step)->pin == OPERAND_WRONG))
		state.wrong_tries = all_tries(pass);
	return state;
}

/* A command after which, if it is taken, the card has this PIN with all its tries. */
static struct card_change change_to(const struct pass_context *pass, enum pin_state pin)
{
	const struct card_state *now = &pass->sample->card.state;
	struct card_change change = { *now, *now, if_refused, false };

	change.if_unanswered.pin = PIN_UNKNOWN;
	change.if_taken.pin = pin;
	change.if_taken.wrong_tries = 0;
	return change;
}

static bool send_pin(struct pass_context *pass, const struct step *step,
		     const struct command *command)
{
	const struct card_change change = change_to(pass, pin_meant(pass, use_of(step)->pin));

	return card_change_send(pass, step, command, &change);
}

/* A card takes a first PIN only while it has no key. */
static bool send_first_pin(struct pass_context *pass, const struct step *step,
			   const struct command *command)
{
	struct card_change change = change_to(pass, pin_meant(pass, use_of(step)->pin));

	if (change.if_taken.key == SIGNATURE_KEY_UNKNOWN)
		change.if_taken.key = SIGNATURE_KEY_NONE;
	return card_change_send(pass, step, command, &change);
}

/* A use of the PUK is counted whatever the answer, since cards differ in when they count it. */
static bool send_unblock(struct pass_context *pass, const struct step *step,
			 const struct command *command)
{
	struct card_change change = change_to(pass, pass->sample->card.state.pin);

	change.if_unanswered.puk_uses++;
	change.if_taken.puk_uses++;
	return card_change_send(pass, step, command, &change);
}

static bool send_terminate(struct pass_context *pass, const struct step *step,
			   const struct command *command)
{
	const struct card_change change = change_to(pass, PIN_NONE);

	return card_change_send(pass, step, command, &change);
}

/* A round that passes has used up a try, so the counter of the ICS bounds the repetition. */
static void run_verify(struct pass_context *pass, const struct step *step)
{
	unsigned rounds = 0;

	do
		command_run(pass, step);
	while (use_of(step)->until_blocked && ++rounds < all_tries(pass) && pass_goes_on(pass) &&
	       pass->sample->card.state.wrong_tries < all_tries(pass));
}

#define PIN_CHOICES "current new short wrong"

static const struct step_attribute pin_attributes[] = { { "pin", .choices = PIN_CHOICES }, { 0 } };

const struct step_type esign_pin_steps[] = {
	{ .name = "set-pin",
	  .attributes = pin_attributes,
	  .effect = CHIP_EFFECT_PERMANENT,
	  .feature = FEATURE_ESIGN,
	  .parse = parse_pin,
	  .build = build_set,
	  .send = send_first_pin },
	{ .name = "change-pin",
	  .attributes = pin_attributes,
	  .effect = CHIP_EFFECT_PERMANENT,
	  .feature = FEATURE_ESIGN,
	  .parse = parse_pin,
	  .build = build_change,
	  .send = send_pin },
	{ .name = "verify-pin",
	  .attributes = STEP_ATTRIBUTES({ "pin", .choices = PIN_CHOICES },
					{ "counts-down", .type = "xs:boolean" },
					{ "repeat", .choices = "until-blocked" }),
	  .effect = CHIP_EFFECT_COUNTER,
	  .feature = FEATURE_ESIGN,
	  .parse = parse_pin,
	  .build = build_verify,
	  .send = send_pin,
	  .run = run_verify },
	{ .name = "unblock-pin",
	  .effect = CHIP_EFFECT_COUNTER,
	  .feature = FEATURE_ESIGN,
	  .parse = parse_pin,
	  .build = build_unblock,
	  .send = send_unblock },
	{ .name = "terminate-pin",
	  .effect = CHIP_EFFECT_PERMANENT,
	  .feature = FEATURE_ESIGN,
	  .parse = parse_pin,
	  .build = build_terminate,
	  .send = send_terminate },
	{ 0 },
};
