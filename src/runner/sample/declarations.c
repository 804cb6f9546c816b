/* Details of the statement that the sample can contradict. */
#include "base/tlv.h"
#include "formats/lds/sod.h"
#include "runner/sample/fetch.h"
#include "runner/sample/trials.h"
#include "runner/suite/plan.h"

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
	const struct buffer *dg15 = &trials->sample->files[FILE_DG15];
	struct key *key = NULL;
	struct view info;

	if (sample_fetch(trials->sample, FILE_DG15, READ_DECLARED) &&
	    tlv_unwrap(buffer_view(dg15), lds_file_info(FILE_DG15)->tag, &info))
		key = key_decode_public(info);
	if (key)
		compare_key(trials, key);
	key_free(key);
}

/* An EF.SOD that is wrong in itself is left to the cases. */
static void try_csca(const struct trials *trials)
{
	struct view csca = buffer_view(&trials->sample->ics->csca);
	const struct buffer *sod = &trials->sample->files[FILE_SOD];
	struct buffer object = { 0 };
	struct error cause;

	if (sample_fetch(trials->sample, FILE_SOD, READ_DECLARED) &&
	    sod_check(buffer_view(sod), csca, &object, &cause) == PROOF_INVALID &&
	    sod_verify(buffer_view(sod), NO_BYTES, &object, &(struct error){ 0 }))
		trials_note(trials, "CSCA", CHECK_DIFFERS,
			    "the CSCA of the ICS is not the sample's: %s", cause.text);
	buffer_free(&object);
}

/* The CAN has no retry counter. */
static void try_can(const struct trials *trials)
{
	struct sample *sample = trials->sample;
	const struct password can = { PASSWORD_CAN, sample->ics->can.text };
	struct terminal *terminal = trials->terminal;
	bool ok = false;

	do
		ok = terminal_reset(terminal) &&
		     terminal_pace(terminal, &sample->pace, &can, sample->names_pace_parameters);
	while (!ok && sample_should_repeat(sample));
	if (!ok && terminal->failure == FAILURE_REFUSED)
		trials_note(trials, "CAN", CHECK_DIFFERS,
			    "PACE works with the MRZ, but not with the CAN of the ICS: %s",
			    terminal->error.text);
}

enum feature preflight_plan_feature(const struct preflight *preflight, enum lds_file file)
{
	enum feature feature = FEATURE_NONE;

	if (file == FILE_DIR)
		feature = FEATURE_EFDIR;
	else if (file >= FILE_DG5)
		feature = feature_from_name(lds_file_info(file)->name);
	for (size_t i = 0;
	     feature != FEATURE_NONE && preflight->plans && i < preflight->plans->count; i++) {
		if (plan_profile(&preflight->plans->each[i], feature_name(feature)))
			return feature;
	}
	return FEATURE_NONE;
}

static void look_for_plan_file(const struct trials *trials, enum lds_file file)
{
	enum feature feature = preflight_plan_feature(trials->preflight, file);

	if (feature != FEATURE_NONE)
		inventory_look_for(trials->sample, trials->inventory, file, feature);
}

void trials_try_declarations(const struct trials *trials)
{
	const struct inventory *inventory = trials->inventory;
	const struct ics *ics = trials->sample->ics;

	if (ics_has(ics, FEATURE_AA) && inventory->present.has[FEATURE_AA])
		try_active_authentication(trials);
	if (ics->csca.size > 0)
		try_csca(trials);
	for (enum lds_file file = FILE_DG5; file <= FILE_DG16; file++)
		look_for_plan_file(trials, file);
	/* These two leave the application. */
	if (*ics->can.text && inventory->pace.outcome == CAPABILITY_WORKS)
		try_can(trials);
	look_for_plan_file(trials, FILE_DIR);
}
