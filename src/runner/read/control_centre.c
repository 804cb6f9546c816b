#include "runner/read/control_centre.h"

#include "base/tlv.h"
#include "formats/cvc/cvc_pool.h"

#define EVENT "control-centre"

static bool recall(void *self, struct view key, struct view digest, struct buffer *answer,
		   struct error *error)
{
	const struct replay *replay = self;
	const char *bytes = json_get_text(replay->next, "bytes");

	(void)key, (void)digest; /* the event that follows is compared */
	return (bytes && text_parse_hex(bytes, answer)) ||
	       error_set(error, "%s", json_get_words(replay->next, "reason"));
}

struct control_centre control_centre_of_replay(struct replay *replay)
{
	return (struct control_centre){ .ask = recall, .self = replay };
}

static bool ask(const struct control_centre *centre, struct terminal *terminal, struct view key,
		struct view digest, struct buffer *answer)
{
	struct error error;
	bool ok = centre->ask(centre->self, key, digest, answer, &error);
	json_t *fields = ok ? trace_bytes("bytes", buffer_view(answer))
			    : json_pack("{so}", "reason", json_text(error.text));

	json_put(fields, "key", json_text(label_text(key).text));
	if (digest.at)
		json_put(fields, "hash", json_hex(digest));
	trace_event(terminal->link->trace, EVENT, fields);
	return ok || terminal_fail(terminal, FAILURE_HARNESS, "the control centre: %s", error.text);
}

/* Fills `chain` in the order in which the chip needs it, whatever the order of `files`. */
static bool order_chain(struct view files, struct view trust_point, struct cvc_pool *chain,
			struct error *error)
{
	const struct cvc_party *last = NULL;
	struct view rest = files;
	struct tlv file;
	struct cvc cvc;

	while (!(last && last->chat.role == ROLE_TERMINAL) && tlv_next(&rest, &file)) {
		struct view issuer = last ? cvc_party_name(last) : trust_point;
		struct buffer copy = { 0 };

		if (!cvc_parse(file.whole, &cvc, error))
			return false;
		if (!view_equal(cvc.field[CVC_AUTHORITY], issuer) ||
		    view_equal(cvc.field[CVC_HOLDER], issuer))
			continue;
		buffer_put(&copy, file.whole);
		bool ok = last ? cvc_pool_add(chain, &copy, 1, false, error) == POOL_SOUND
			       : cvc_pool_trust(chain, file.whole, error);
		buffer_free(&copy);
		if (!ok)
			return false;
		last = chain->parties[chain->count - 1];
		rest = files;
	}
	error_set(error, "it does not lead from %s to a terminal", label_text(trust_point).text);
	return last && last->chat.role == ROLE_TERMINAL;
}

/*
 * Any DV's certificate can move a chip's date, and a terminal's if its DV is domestic (Doc 9303-11,
 * 7.1.4.3.3). That date is at least the trust point's, which only the sample's set can tell.
 */
static bool can_change_chip(const struct cvc_pool *chain, size_t index, const struct certset *set)
{
	const struct cvc_party *certificate = chain->parties[index];
	struct view trust_point = chain->parties[0]->cvc.field[CVC_AUTHORITY];

	if (certificate->chat.role == ROLE_CVCA)
		return true;
	if (index > 0 && chain->parties[index - 1]->chat.role == ROLE_FOREIGN_DV)
		return false;
	return !set || !view_equal(key_name_view(&set->anchor.name), trust_point) ||
	       date_compare(certificate->effective, set->anchor.effective) > 0;
}

static bool leaves_chip_alone(const struct cvc_pool *chain, const struct certset *set)
{
	for (size_t i = 0; i < chain->count; i++) {
		if (can_change_chip(chain, i, set))
			return false;
	}
	return true;
}

static bool fetch_chain(const struct control_centre *centre, struct sample *sample,
			struct cvc_pool *chain)
{
	struct trust_point_names points = lds_read_cvca(buffer_view(&sample->files[FILE_CVCA]));
	struct terminal *terminal = &sample->terminal;
	struct buffer files = { 0 };
	struct view known = NO_BYTES;
	struct error error;

	if (points.count == 0)
		terminal_fail(terminal, FAILURE_HARNESS, "EF.CVCA names no trust point");
	for (size_t i = 0; i < points.count && !known.at; i++) {
		if (ask(centre, terminal, points.name[i], NO_BYTES, &files))
			known = points.name[i];
	}
	bool ok = known.at && order_chain(buffer_view(&files), known, chain, &error);
	if (known.at && !ok)
		terminal_fail(terminal, FAILURE_HARNESS, "the control centre's chain: %s",
			      error.text);
	buffer_free(&files);
	return ok &&
	       (centre->may_change_chip || leaves_chip_alone(chain, sample->set) ||
		terminal_fail(terminal, FAILURE_HARNESS,
			      "the control centre's chain could change the chip's date or trust "
			      "points for good; --irreversible allows that"));
}

static bool select_key(struct terminal *terminal, uint16_t template, struct view name)
{
	struct buffer data = { 0 };

	tlv_put(&data, TAG_KEY_NAME, name);
	const struct apdu apdu = { .ins = INS_MANAGE_ENVIRONMENT,
				   .p1p2 = template,
				   .data = buffer_view(&data) };
	bool ok = terminal_command(terminal, template == SET_DST ? "MSE:Set DST" : "MSE:Set AT",
				   &apdu);
	buffer_free(&data);
	return ok;
}

static bool verify(struct terminal *terminal, const struct cvc_party *certificate)
{
	const struct apdu apdu = { .ins = INS_SECURITY_OPERATION,
				   .p1p2 = VERIFY_CERTIFICATE,
				   .data = certificate->cvc.content };
	struct label name = label_format("PSO:Verify Certificate with %s",
					 label_text(cvc_party_name(certificate)).text);

	return terminal_command(terminal, name.text, &apdu);
}

/* Without a sound answer the change stays pending, until EF.CVCA is read again. */
static bool verify_on_record(struct ledger_guard *guard, const char *case_id,
			     const struct cvc_party *certificate)
{
	struct terminal *terminal = &guard->sample->terminal;
	const struct presented_certificate presented = {
		.stem = "CENTRE",
		.file = buffer_view(&certificate->file),
		.cvc = &certificate->cvc,
		.is_link = certificate->chat.role == ROLE_CVCA,
	};

	ledger_guard_announce_certificate(guard, case_id, 0,
					  label_text(cvc_party_name(certificate)).text, &presented);
	bool taken = verify(terminal, certificate);
	bool is_proven =
		terminal->response.protection == PROTECTION_VALID || terminal_replays_0_2(terminal);
	if (taken || (terminal->failure == FAILURE_REFUSED && is_proven))
		ledger_guard_settle(guard, taken ? LEDGER_TAKEN : LEDGER_REFUSED);
	return taken;
}

static bool present(struct ledger_guard *guard, const char *case_id, const struct cvc_pool *chain,
		    size_t index)
{
	const struct cvc_party *certificate = chain->parties[index];
	struct sample *sample = guard->sample;

	if (!select_key(&sample->terminal, SET_DST, certificate->cvc.field[CVC_AUTHORITY]))
		return false;
	return can_change_chip(chain, index, sample->set)
		       ? verify_on_record(guard, case_id, certificate)
		       : verify(&sample->terminal, certificate);
}

/* The centre gets only a hash, since the chip's identifier may be the document number (4.3.2). */
static bool prove(const struct control_centre *centre, struct terminal *terminal,
		  const struct cvc_party *holder)
{
	const struct apdu get_challenge = { .ins = INS_GET_CHALLENGE, .le = 8 };
	struct buffer signature = { 0 };
	struct buffer message = { 0 };
	struct buffer digest = { 0 };

	if (!select_key(terminal, SET_AT_FOR_TERMINAL, cvc_party_name(holder)) ||
	    !terminal_command(terminal, "GET CHALLENGE", &get_challenge))
		return false;
	terminal_put_ta_message(terminal, NO_BYTES, buffer_view(&terminal->response.data),
				&message);
	hash_put(&digest, holder->scheme.hash, buffer_view(&message));
	bool ok = ask(centre, terminal, cvc_party_name(holder), buffer_view(&digest), &signature) &&
		  (signature_verify(holder->key, holder->scheme, buffer_view(&message),
				    buffer_view(&signature)) ||
		   terminal_fail(terminal, FAILURE_HARNESS,
				 "the control centre's signature does not verify"));
	const struct apdu apdu = { .ins = INS_EXTERNAL_AUTHENTICATE,
				   .data = buffer_view(&signature) };
	ok = ok && terminal_command(terminal, "EXTERNAL AUTHENTICATE", &apdu);
	buffer_free(&digest);
	buffer_free(&message);
	buffer_free(&signature);
	return ok;
}

bool control_centre_authenticate(const struct control_centre *centre, struct ledger_guard *guard,
				 const char *case_id)
{
	struct sample *sample = guard->sample;
	struct cvc_pool chain = { 0 };
	bool ok = fetch_chain(centre, sample, &chain);

	for (size_t i = 0; ok && i < chain.count; i++)
		ok = present(guard, case_id, &chain, i);
	ok = ok && prove(centre, &sample->terminal, chain.parties[chain.count - 1]);
	cvc_pool_free(&chain);
	return ok;
}
