/* Section 4.3: Terminal Authentication through a control centre. */
#include "service/cases/steps.h"

enum {
	CHIP_ID_SIZE = 10, /* a document number and its check digit */
	CHALLENGE_SIZE = 8,
	COMPRESSED_KEY_SIZE = 32,
};

static const struct cvc_party *terminal_of(const struct service_run *run)
{
	return cvc_pool_newest(&run->authorities, ROLE_TERMINAL, ROLE_TERMINAL);
}

static void get_chain(struct service_run *run)
{
	struct message request = service_request(run, GET_CERTIFICATE_CHAIN);
	const struct cvc_party *known = &run->setup->cvca;
	const struct message *outcome = &run->outcome;
	struct cvc_pool *pool = &run->authorities;
	struct error error = { "that" };

	message_set(&request, KEY_CAR, cvc_party_name(known));
	if (!service_ask(run, "ask for the chain from the given CVCA key", &request,
			 CODE(OK_CERT_AVAILABLE)))
		return;
	bool ok = cvc_pool_trust(pool, buffer_view(&known->file), &error) &&
		  cvc_pool_add(pool, outcome->certificates, outcome->certificate_count, false,
			       &error) == POOL_SOUND &&
		  (terminal_of(run) || error_set(&error, "no certificate of a terminal"));
	if (!service_check(run, "verify the chain", ok, "links, a DV and a terminal that verify",
			   error.text))
		cvc_pool_free(pool);
}

static void get_unknown_chain(struct service_run *run)
{
	struct message request = service_request(run, GET_CERTIFICATE_CHAIN);

	message_set_text(&request, KEY_CAR, UNKNOWN_KEY);
	service_ask(run, "ask for the chain from a made-up key", &request,
		    CODE(FAILURE_CAR_UNKNOWN));
}

/* A request by the second alternative. */
static struct message request_with_parts(const struct service_run *run, struct view name)
{
	struct message request = service_request(run, GET_TA_SIGNATURE);

	service_put_random(&request, ID_PICC, CHIP_ID_SIZE);
	service_put_random(&request, CHALLENGE_PICC, CHALLENGE_SIZE);
	service_put_random(&request, HASH_PK, COMPRESSED_KEY_SIZE);
	message_set(&request, KEY_CHR, name);
	return request;
}

enum request_form {
	FORM_HASH,
	FORM_PARTS,
	FORM_PARTS_AND_AUXILIARY,
	FORM_BOTH,
	FORM_PART_MISSING
};

/* Leaves in `data` what is to be signed. */
static void reshape(struct message *request, enum request_form form, enum hash hash,
		    struct buffer *data)
{
	/* The object 67 for an age verification (TR-03110-3, A.7.5.1). */
	static const uint8_t auxiliary[] = { 0x67, 0x17, 0x73, 0x15, 0x06, 0x09, BSI_DE,
					     3,    1,    4,    1,    0x53, 0x08, '2',
					     '0',  '0',  '0',  '0',  '1',  '0',  '1' };
	struct buffer digest = { 0 };

	if (form == FORM_PARTS_AND_AUXILIARY)
		message_set(request, AUX_PCD, VIEW_OF(auxiliary));
	if (form == FORM_PART_MISSING)
		message_set(request, CHALLENGE_PICC, NO_BYTES);
	for (enum parameter part = ID_PICC; part <= AUX_PCD; part++) {
		buffer_put(data, message_bytes(request, part));
		if (form == FORM_HASH)
			message_set(request, part, NO_BYTES);
	}
	if (form == FORM_HASH || form == FORM_BOTH)
		hash_put(&digest, hash, buffer_view(data));
	message_set(request, HASH_TBS, buffer_view(&digest));
	buffer_free(&digest);
}

static void ask_to_sign(struct service_run *run, const char *action, enum request_form form)
{
	struct buffer data = { 0 };

	run->preparing = true;
	if (!terminal_of(run))
		get_chain(run);
	run->preparing = false;
	const struct cvc_party *terminal = terminal_of(run);
	if (!terminal)
		return;
	struct message request = request_with_parts(run, cvc_party_name(terminal));
	reshape(&request, form, terminal->scheme.hash, &data);
	if (form >= FORM_BOTH) {
		service_ask(run, action, &request, CODE(FAILURE_SYNTAX));
	} else if (service_ask(run, action, &request, CODE(OK_SIGNATURE_AVAILABLE))) {
		bool valid = signature_verify(terminal->key, terminal->scheme, buffer_view(&data),
					      message_bytes(&run->outcome, TA_SIGNATURE));

		service_check(run, "verify it with the terminal's certificate", valid,
			      "it verifies", valid ? "it verifies" : "a signature that does not");
	}
	buffer_free(&data);
}

static void sign_hash(struct service_run *run)
{
	ask_to_sign(run, "have a hash signed", FORM_HASH);
}

static void sign_parts(struct service_run *run)
{
	ask_to_sign(run, "have idPICC, challengePICC and hashPK signed", FORM_PARTS);
}

static void sign_auxiliary_data(struct service_run *run)
{
	ask_to_sign(run, "have those three and auxPCD signed", FORM_PARTS_AND_AUXILIARY);
}

static void sign_with_unknown_key(struct service_run *run)
{
	struct message request = request_with_parts(run, view_of_text(UNKNOWN_KEY));

	service_ask(run, "ask for a signature by a made-up key", &request,
		    CODE(FAILURE_CHR_UNKNOWN));
}

static void mix_alternatives(struct service_run *run)
{
	ask_to_sign(run, "send both the hash and its parts", FORM_BOTH);
}

static void omit_challenge(struct service_run *run)
{
	ask_to_sign(run, "leave out challengePICC", FORM_PART_MISSING);
}

const struct service_case control_centre_cases[] = {
	{ SERVICE_CASE("CHAIN_01", "tcc", 2,
		       "The chain leads from the chip's trust point to the terminal (4.3.1)."),
	  get_chain, INPUT_CVCA },
	{ SERVICE_CASE("CHAIN_02", "tcc", 1, "An unknown keyCAR is named as such (4.3.1)."),
	  get_unknown_chain, INPUT_NONE },
	{ SERVICE_CASE("SIGN_01", "tcc", 2, "By alternative 1, a given hash is signed (4.3.2)."),
	  sign_hash, INPUT_CVCA },
	{ SERVICE_CASE("SIGN_02", "tcc", 2,
		       "By alternative 2, the parts are hashed and signed (4.3.2)."),
	  sign_parts, INPUT_CVCA },
	{ SERVICE_CASE("SIGN_03", "tcc", 2, "Auxiliary data is signed too (4.3.2)."),
	  sign_auxiliary_data, INPUT_CVCA },
	{ SERVICE_CASE("SIGN_04", "tcc", 1, "An unknown keyCHR is named as such (4.3.2)."),
	  sign_with_unknown_key, INPUT_NONE },
	{ SERVICE_CASE("SIGN_05", "tcc", 1, "The two alternatives exclude each other (4.3.2).",
		       .reading = CONDITIONS_READING),
	  mix_alternatives, INPUT_CVCA },
	{ SERVICE_CASE("SIGN_06", "tcc", 1, "Alternative 2 needs all of its parts (4.3.2).",
		       .reading = CONDITIONS_READING),
	  omit_challenge, INPUT_CVCA },
	{ .run = NULL },
};
