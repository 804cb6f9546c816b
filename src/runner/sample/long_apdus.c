/*
 * Long commands and answers. Many readers pass extended fields, but only 261 or 502 bytes. The
 * command is a SELECT of a long name. If the chip refuses that at a glance, it is PSO:Verify
 * Certificate with zeros: a chip expects that to be long, and must refuse it.
 */
#include "formats/iso7816/status.h"
#include "runner/sample/fetch.h"
#include "runner/sample/trials.h"

enum {
	SHORT_DATA_MAX = 239, /* these two under secure messaging */
	SHORT_ANSWER_MAX = 231,
	SHORT_FILLER = 15,
	KEY_OVERHEAD = 16, /* the objects around an ephemeral key */
};

/* Without one, a failure would not be that of the long APDU. */
static bool has_session(const struct trials *trials)
{
	bool ok = false;

	do
		ok = sample_ensure_session(trials->sample, &application_opener);
	while (!ok && sample_should_repeat(trials->sample));
	if (ok)
		sample_keep_session(trials->sample, SESSION_APPLICATION);
	return ok;
}

static bool send_filler(const struct trials *trials, struct apdu apdu, size_t size)
{
	struct buffer zeros = { 0 };

	apdu.ins = INS_SECURITY_OPERATION;
	apdu.p1p2 = VERIFY_CERTIFICATE;
	apdu.data = (struct view){ buffer_extend(&zeros, size), size };
	bool ok = sample_ask(trials->sample, "PSO:Verify Certificate with zeros", &apdu,
			     &application_opener);
	buffer_free(&zeros);
	return ok;
}

static bool is_protected(const struct trials *trials)
{
	return trials->terminal->response.protection == PROTECTION_VALID;
}

/* As long as AES would pad it, since a case may use another cipher than this session. */
static size_t longest_data(const struct trials *trials)
{
	const struct inventory *inventory = trials->inventory;
	size_t longest = trials->preflight->longest_certificate;

	for (size_t i = 0; trials->preflight->has_command_cases && i < inventory->dg14.ca_key_count;
	     i++) {
		const struct ics_ca_key *key = &inventory->keys[i];

		if (key->group && !key->info.elliptic &&
		    key->group->bits / 8 + KEY_OVERHEAD > longest)
			longest = key->group->bits / 8 + KEY_OVERHEAD;
	}
	return longest | (LARGEST_BLOCK - 1);
}

/* The size on the wire of a protected command with so much data, which fills its last block. */
static size_t wire_size(size_t data_size)
{
	const size_t header_and_lengths = 4 + 3 + 2;
	const size_t cryptogram_object = 4 + 1 + data_size + 1;
	const size_t mac_object = 2 + 8;

	return header_and_lengths + cryptogram_object + mac_object;
}

static void note_long_refusal(const struct trials *trials, size_t size, const char *answer)
{
	size_t declared = trials->terminal->link->reader_max_input;

	if (declared > 0 && declared < size)
		trials_note(
			trials, "long commands", CHECK_STOPS,
			"the reader declares that it carries at most %zu bytes, and refuses the "
			"%zu that the cases need, with %s; use another reader",
			declared, size, answer);
	else
		trials_note(
			trials, "long commands", CHECK_STOPS,
			"the reader does not carry the %zu bytes that the cases need, unless it "
			"is the sample that refuses them: the answer is %s; use another reader",
			size, answer);
}

/* A chip that refuses zeros in plain does so for a few of them too. */
static void compare_with_short(const struct trials *trials, size_t size)
{
	const struct response *response = &trials->terminal->response;
	const struct label answer = response_label(response);
	uint16_t status = response->status;

	if (send_filler(trials, (struct apdu){ 0 }, SHORT_FILLER) &&
	    (is_protected(trials) || response->status != status))
		note_long_refusal(trials, size, answer.text);
	else
		trials_note(
			trials, "long commands", CHECK_UNDECIDED,
			"the answer to a command of %zu bytes does not show whether it arrived: %s",
			size, answer.text);
}

static bool answers_long_select(const struct trials *trials, size_t size)
{
	struct buffer zeros = { 0 };
	const struct apdu apdu = { .ins = INS_SELECT,
				   .p1p2 = SELECT_APPLICATION,
				   .data = { buffer_extend(&zeros, size), size } };
	bool ok = sample_ask(trials->sample, "a long SELECT", &apdu, &application_opener) &&
		  is_protected(trials);

	buffer_free(&zeros);
	return ok;
}

static void try_long_command(const struct trials *trials)
{
	size_t size = longest_data(trials);

	if (size <= SHORT_DATA_MAX || !has_session(trials))
		return;
	if (!answers_long_select(trials, size) && !send_filler(trials, (struct apdu){ 0 }, size))
		trials_note(trials, "long commands", CHECK_STOPS,
			    "the reader does not carry the %zu bytes that the cases need: %s",
			    wire_size(size), trials->terminal->error.text);
	else if (is_protected(trials))
		trials_note(trials, "long commands", CHECK_OK,
			    "the reader carries the longest command, of %zu bytes",
			    wire_size(size));
	else
		compare_with_short(trials, wire_size(size));
}

static size_t longest_answer(const struct trials *trials)
{
	const struct ics *ics = trials->sample->ics;
	size_t signature = ics->active_authentication.bits / 8;

	if (!trials->preflight->authenticates_actively || !ics_has(ics, FEATURE_AA) ||
	    ics->active_authentication.scheme.kind == SIGNATURE_ECDSA)
		signature = 0;
	return signature > ics->read_size ? signature : ics->read_size;
}

/* DG2 is on every passport, and long. A chip may refuse to give so much, which shows nothing. */
static void try_long_answer(const struct trials *trials)
{
	static const char name[] = "long answers";
	const struct response *response = &trials->terminal->response;
	const struct apdu apdu = {
		.ins = INS_READ_BINARY,
		.p1p2 = (uint16_t)(READ_BY_SFI | lds_file_info(FILE_DG2)->address.sfi << 8),
		.le = longest_answer(trials),
		.extended = true,
	};

	if (apdu.le <= SHORT_ANSWER_MAX || !has_session(trials))
		return;
	bool answered =
		sample_ask(trials->sample, "a long READ BINARY", &apdu, &application_opener);
	const struct label answer = response_label(response);
	if (!answered || response->protection == PROTECTION_BROKEN ||
	    trials->terminal->link->answer.origin == ORIGIN_UNCLEAR)
		trials_note(trials, name, CHECK_STOPS,
			    "the reader does not carry the answers of %zu bytes that the run needs "
			    "(%s); use another reader%s",
			    apdu.le, answered ? answer.text : trials->terminal->error.text,
			    apdu.le == trials->sample->ics->read_size ? ", or a smaller read-size"
								      : "");
	else if (response->data.size == apdu.le)
		trials_note(trials, name, CHECK_OK,
			    "the reader carries the longest answer, of %zu bytes", apdu.le);
	else
		trials_note(trials, name, CHECK_UNDECIDED,
			    "a read of %zu bytes does not show whether the reader carries them: %s",
			    apdu.le, answer.text);
}

/* The inventory has tried an extended Le, but some chips take only an extended Lc. */
static void try_undeclared_lc(const struct trials *trials)
{
	trials->terminal->extended_length = true;
	if (send_filler(trials, (struct apdu){ .extended = true }, SHORT_FILLER) &&
	    is_protected(trials) && trials->terminal->response.status != SW_WRONG_LENGTH)
		trials_note(trials, "extended length", CHECK_DIFFERS,
			    "the sample takes commands of extended length, which the ICS denies");
	trials->terminal->extended_length = false;
}

/* Without this, the certificates that are refused for their links would be blamed on the set. */
static void try_chaining(const struct trials *trials)
{
	bool is_needed = !trials->sample->ics->extended_length &&
			 trials->preflight->longest_certificate > SHORT_DATA_MAX;

	if (!send_filler(trials, (struct apdu){ .cla = CLA_CHAINED }, SHORT_FILLER))
		return;
	uint16_t status = trials->terminal->response.status;
	if (status == SW_CHAINING_UNSUPPORTED || status == SW_UNKNOWN_CLASS)
		trials_note(
			trials, "chaining", is_needed ? CHECK_STOPS : CHECK_DIFFERS,
			"the ICS declares command chaining, but the sample answers a link with %s",
			status_label(status).text);
	sample_leave_session(trials->sample); /* the chip may wait for the rest */
}

void trials_try_lengths(const struct trials *trials)
{
	const struct ics *ics = trials->sample->ics;
	enum capability_state extended = trials->inventory->extended_length.outcome;

	if (ics->extended_length && extended == CAPABILITY_WORKS &&
	    trials->preflight->through_reader) {
		try_long_command(trials);
		try_long_answer(trials);
	}
	if (!ics->extended_length && extended == CAPABILITY_FAILS)
		try_undeclared_lc(trials);
	if (ics->command_chaining)
		try_chaining(trials);
}
