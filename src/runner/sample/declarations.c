/*
 * Details of the statement that the sample can contradict. Files are read past the sample's
 * memory, so that the cases send the same commands with and without these checks.
 */
#include "base/tlv.h"
#include "formats/iso7816/status.h"
#include "formats/lds/sod.h"
#include "runner/sample/trials.h"
#include "runner/suite/plan.h"
#include "terminal/commands.h"

static bool read_file(const struct trials *trials, enum lds_file file, struct buffer *content)
{
	return trials_have_session(trials) &&
	       terminal_read_file(trials->terminal, file, lds_file_info(file)->address,
				  READ_DECLARED, content);
}

/* With RSA, only a signature shows the hash. */
static void compare_key(const struct trials *trials, const struct key *key)
{
	const struct algorithm *declared = &trials->sample->ics->active_authentication;
	const struct security_infos *dg14 = &trials->inventory->dg14;
	struct scheme scheme = { key_curve(key) ? SIGNATURE_ECDSA : SIGNATURE_RSA,
				 declared->scheme.hash };

	if (key_curve(key) && dg14->has_aa_hash)
		scheme.hash = dg14->aa_hash;
	const struct algorithm found = algorithm_of(key, scheme);
	if (!algorithm_equal(&found, declared))
		trials_note(trials, "Active Authentication", CHECK_DIFFERS,
			    "the ICS declares Active Authentication with %s, but the sample has %s",
			    algorithm_label(declared).text, algorithm_label(&found).text);
}

static void try_active_authentication(const struct trials *trials)
{
	struct buffer dg15 = { 0 };
	struct key *key = NULL;
	struct view info;

	if (read_file(trials, FILE_DG15, &dg15) &&
	    tlv_unwrap(buffer_view(&dg15), lds_file_info(FILE_DG15)->tag, &info))
		key = key_decode_public(info);
	if (key)
		compare_key(trials, key);
	key_free(key);
	buffer_free(&dg15);
}

/* An EF.SOD that is wrong in itself is left to the cases. */
static void try_csca(const struct trials *trials)
{
	struct view csca = buffer_view(&trials->sample->ics->csca);
	struct buffer sod = { 0 };
	struct buffer object = { 0 };
	struct error cause;

	if (read_file(trials, FILE_SOD, &sod) &&
	    !sod_verify(buffer_view(&sod), csca, &object, &cause) &&
	    sod_verify(buffer_view(&sod), NO_BYTES, &object, &(struct error){ 0 }))
		trials_note(trials, "CSCA", CHECK_DIFFERS,
			    "the CSCA of the ICS is not the sample's: %s", cause.text);
	buffer_free(&object);
	buffer_free(&sod);
}

/* The CAN has no retry counter. */
static void try_can(const struct trials *trials)
{
	const struct sample *sample = trials->sample;
	const struct password can = { PASSWORD_CAN, sample->ics->can.text };
	struct terminal *terminal = trials->terminal;

	if (terminal_reset(terminal) &&
	    !terminal_pace(terminal, &sample->pace, &can, sample->names_pace_parameters) &&
	    terminal->failure == FAILURE_REFUSED)
		trials_note(trials, "CAN", CHECK_DIFFERS,
			    "PACE works with the MRZ, but not with the CAN of the ICS: %s",
			    terminal->error.text);
}

static void try_undeclared_directory(const struct trials *trials)
{
	struct buffer storage = { 0 };
	const struct apdu apdu =
		command_select_file(lds_file_info(FILE_DIR)->address.fid, &storage);

	trials->preflight->has_undeclared_directory =
		terminal_reset(trials->terminal) &&
		terminal_transmit(trials->terminal, &apdu, false) &&
		trials->terminal->response.status == SW_OK;
	buffer_free(&storage);
}

bool preflight_plans_ask_for(const struct preflight *preflight, enum feature feature)
{
	for (size_t i = 0; preflight->plans && i < preflight->plans->count; i++) {
		if (plan_profile(&preflight->plans->each[i], feature_name(feature)))
			return true;
	}
	return false;
}

void trials_try_declarations(const struct trials *trials)
{
	const struct inventory *inventory = trials->inventory;
	const struct ics *ics = trials->sample->ics;

	if (ics_has(ics, FEATURE_AA) && inventory->present.has[FEATURE_AA])
		try_active_authentication(trials);
	if (ics->csca.size > 0)
		try_csca(trials);
	if (*ics->can.text && inventory->pace.outcome == CAPABILITY_WORKS)
		try_can(trials);
	if (!ics_has(ics, FEATURE_EFDIR) &&
	    preflight_plans_ask_for(trials->preflight, FEATURE_EFDIR))
		try_undeclared_directory(trials);
}
