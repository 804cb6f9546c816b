#include "runner/sample/card.h"

#include "base/memory.h"
#include "runner/ledger/ledger_guard.h"

#define SECRETS_EVENT "secrets"
#define STATE_EVENT "card-state"

static const char *const pin_names[PIN_STATE_COUNT] = { "none", "first", "second", "unknown" };
static const char *const key_names[SIGNATURE_KEY_STATE_COUNT] = { "none", "present", "unknown" };

void signature_card_free(struct signature_card *card)
{
	buffer_free(&card->public_key);
	group_free(card->ca_group);
	buffer_free(&card->verified_file);
	buffer_free(&card->message);
	buffer_free(&card->signature);
	memory_wipe(card, sizeof(*card));
}

static struct trace *trace_of(const struct signature_card *card)
{
	return card->guard->sample->terminal.link->trace;
}

/* NULL unless a replay has come to this event. */
static const json_t *recorded(const struct signature_card *card, const char *event)
{
	const struct replay *replay = card->guard->replay;

	return replay && text_equal(json_get_text(replay->next, "event"), event) ? replay->next
										 : NULL;
}

void card_recall_secrets(struct signature_card *card, const struct label declared[SECRET_COUNT])
{
	const json_t *event = recorded(card, SECRETS_EVENT);
	json_t *fields = json_object();

	for (enum secret secret = 0; secret < SECRET_COUNT; secret++) {
		struct buffer digits = { 0 };

		text_parse_hex(json_get_words(event, secret_name(secret)), &digits);
		card->secrets[secret] = event ? label_text(buffer_view(&digits)) : declared[secret];
		json_put(fields, secret_name(secret),
			 json_hex(view_of_text(card->secrets[secret].text)));
		buffer_free(&digits);
	}
	trace_event(trace_of(card), SECRETS_EVENT, fields);
}

static json_t *state_json(const struct card_state *state, struct view public_key)
{
	return memory_require(json_pack(
		"{ss si ss so si sb sb}", "esign_pin", pin_names[state->pin], "wrong_tries",
		(int)state->wrong_tries, "key", key_names[state->key], "public_key",
		json_hex(state->key == SIGNATURE_KEY_PRESENT ? public_key : NO_BYTES), "puk_uses",
		(int)state->puk_uses, "eid_pin_refused", state->eid_pin_refused, "puk_refused",
		state->puk_refused));
}

/* `count` for a name that is not there. */
static size_t index_of(const char *name, const char *const *names, size_t count)
{
	size_t index = 0;

	while (index < count && !text_equal(name, names[index]))
		index++;
	return index;
}

static bool read_state(const json_t *object, struct signature_card *card)
{
	size_t pin = index_of(json_get_text(object, "esign_pin"), pin_names, PIN_STATE_COUNT);
	size_t key = index_of(json_get_text(object, "key"), key_names, SIGNATURE_KEY_STATE_COUNT);

	if (pin == PIN_STATE_COUNT || key == SIGNATURE_KEY_STATE_COUNT ||
	    json_get_count(object, "wrong_tries") > UINT8_MAX ||
	    json_get_count(object, "puk_uses") > UINT16_MAX)
		return false;
	card->state = (struct card_state){
		.pin = (enum pin_state)pin,
		.wrong_tries = (unsigned)json_get_count(object, "wrong_tries"),
		.key = (enum key_state)key,
		.puk_uses = (unsigned)json_get_count(object, "puk_uses"),
		.eid_pin_refused = json_is_true(json_object_get(object, "eid_pin_refused")),
		.puk_refused = json_is_true(json_object_get(object, "puk_refused")),
	};
	return text_parse_hex(json_get_words(object, "public_key"), &card->public_key);
}

bool card_recall_state(struct signature_card *card, bool has_history, struct error *error)
{
	struct ledger *ledger = &card->guard->ledger;

	ledger_settle(ledger, LEDGER_UNKNOWN);
	const json_t *known =
		card->guard->replay ? recorded(card, STATE_EVENT) : ledger_state(ledger);
	if (json_object_size(known) > 0 && !read_state(known, card))
		return error_set(error, "its \"state\" is not that of a signature card");
	if (json_object_size(known) == 0 && has_history) /* the run's ledger is elsewhere */
		card->state =
			(struct card_state){ .pin = PIN_UNKNOWN, .key = SIGNATURE_KEY_UNKNOWN };
	trace_event(trace_of(card), STATE_EVENT,
		    state_json(&card->state, buffer_view(&card->public_key)));
	return true;
}

void card_compare_pins(struct signature_card *card, struct label *fingerprint)
{
	struct label both = label_format("%s %s", card->secrets[SECRET_ESIGN_PIN].text,
					 card->secrets[SECRET_SECOND_ESIGN_PIN].text);
	struct label now = ledger_guard_fingerprint_of(view_of_text(both.text));

	card->has_other_pins = *fingerprint->text && !text_equal(fingerprint->text, now.text);
	if (card->has_other_pins && card->state.pin != PIN_NONE)
		card->state.pin = PIN_UNKNOWN;
	*fingerprint = now;
	memory_wipe(&both, sizeof(both));
}

void card_announce(struct signature_card *card, const char *case_id, unsigned step,
		   const char *action, struct card_state worst)
{
	card->state = worst;
	card->has_changed = true;
	ledger_guard_announce_values(card->guard, case_id, step, action,
				     state_json(&worst, buffer_view(&card->public_key)));
}

void card_settle(struct signature_card *card, enum ledger_outcome outcome, struct card_state state)
{
	card->state = state;
	ledger_guard_settle_values(card->guard, outcome,
				   state_json(&state, buffer_view(&card->public_key)));
}

struct label card_state_label(const struct card_state *state, unsigned retry_counter)
{
	static const char *const pins[PIN_STATE_COUNT] = { "no eSign-PIN", "an eSign-PIN",
							   "an eSign-PIN", "perhaps an eSign-PIN" };
	static const char *const keys[SIGNATURE_KEY_STATE_COUNT] = { "no key", "a key",
								     "perhaps a key" };
	bool is_blocked = (state->pin == PIN_FIRST || state->pin == PIN_SECOND) &&
			  state->wrong_tries >= retry_counter;

	return label_format("%s and %s", is_blocked ? "a blocked eSign-PIN" : pins[state->pin],
			    keys[state->key]);
}
