#include "runner/read/passive.h"

#include "base/ber.h"
#include "formats/lds/sod.h"
#include "formats/x509/csca.h"
#include "pki/pki.h"
#include "rules/doc9303/zone.h"

enum {
	STEP_SIGNATURE = 1,
	STEP_SIGNER,
	STEP_HASH
};

static const enum verdict verdict_of_proof[] = {
	[PROOF_VALID] = VERDICT_PASS,
	[PROOF_UNDECIDED] = VERDICT_INCONCLUSIVE,
	[PROOF_INVALID] = VERDICT_FAIL,
};

static void judge_signer(struct view signer, struct view cscas, struct departures *departures,
			 struct pass_result *pass)
{
	struct error account = { "no CSCA was given" };
	enum verdict verdict = VERDICT_NOT_RUN;

	if (cscas.size > 0)
		verdict = verdict_of_proof[csca_check_signer(cscas, signer, departures, &account)];
	pass_add_step(pass, STEP_SIGNER, verdict, "the document signer",
		      "a certificate from a given CSCA", account.text);
}

static void judge_data_group(const struct sample *sample, struct view object, enum lds_file file,
			     struct pass_result *pass)
{
	const struct attempt *reading = &sample->reading[file];
	const char *name = lds_file_info(file)->name;
	struct error observed = { "that hash" };
	enum verdict verdict = VERDICT_PASS;

	if (reading->succeeded) {
		if (!sod_check_data_group(object, file, buffer_view(&sample->files[file]),
					  &observed))
			verdict = VERDICT_FAIL;
	} else if (!sod_lists(object, file)) {
		return;
	} else if (!error_is_set(&reading->problem)) {
		verdict = VERDICT_INCONCLUSIVE;
		error_set(&observed, "the reader failed");
	} else {
		/* A copy without DG14 or DG15 would escape the other two authentications. */
		verdict = file == FILE_DG3 || file == FILE_DG4 ? VERDICT_NOT_RUN : VERDICT_FAIL;
		observed = reading->problem;
	}
	pass_add_step(pass, STEP_HASH, verdict, name, "the hash that EF.SOD has for it",
		      observed.text);
}

/* Steps that were left out leave a pass as it is, so its reason must name them. */
static void name_unchecked(struct pass_result *pass)
{
	struct label groups = { "" };
	const char *signer = "";
	size_t count = 0;

	for (const struct step_result *step = pass->steps; step < pass->steps + pass->step_count;
	     step++) {
		if (step->verdict == VERDICT_NOT_RUN && step->number == STEP_SIGNER)
			signer = "the document signer, since no CSCA was given (--csca FILE), so "
				 "anyone may have signed it";
		else if (step->verdict == VERDICT_NOT_RUN)
			groups = label_format("%s%s%s", groups.text, count++ ? ", " : "",
					      step->action);
	}
	if (count > 0)
		groups = label_format("%sthe %s of %s", *signer ? "; " : "",
				      count == 1 ? "hash" : "hashes", groups.text);
	if (*signer || count > 0)
		pass_conclude(pass, VERDICT_PASS, "NOT CHECKED: %s%s", signer, groups.text);
}

static enum proof check_signature(const struct sample *sample, const struct known_defect *replaced,
				  struct buffer *object, struct buffer *signers,
				  struct error *error)
{
	struct view sod = buffer_view(&sample->files[FILE_SOD]);

	*error = sample->reading[FILE_SOD].problem;
	if (!sample->reading[FILE_SOD].succeeded)
		return PROOF_INVALID;
	if (replaced)
		return defects_verify_sod(replaced, sod, object, error);
	return sod_check_signature(sod, object, signers, error);
}

void passive_judge(const struct sample *sample, struct view cscas,
		   const struct document_defects *defects, struct departures *departures,
		   struct case_result *result)
{
	const struct attempt *reading = &sample->reading[FILE_SOD];
	const struct known_defect *replaced = defects_get(defects, DEFECT_CERT_REPLACED);
	struct buffer object = { 0 };
	struct buffer signers = { 0 };
	struct error observed;
	struct tlv signer;

	if (!reading->succeeded && !error_is_set(&reading->problem)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "the reader failed on EF.SOD");
		return;
	}
	struct pass_result *pass = case_add_pass(result, "EF.SOD");
	enum proof proof = check_signature(sample, replaced, &object, &signers, &observed);
	bool verifies = proof == PROOF_VALID;
	pass_add_step(pass, STEP_SIGNATURE, verdict_of_proof[proof], "the signature",
		      "one by the document signer inside",
		      verifies ? "it verifies" : observed.text);
	if (verifies && replaced)
		pass_add_step(pass, STEP_SIGNER, VERDICT_PASS, "the document signer",
			      "a trusted certificate", "one from the defect list");
	else if (verifies)
		sod_find_departures(buffer_view(&sample->files[FILE_SOD]), departures);
	for (struct view rest = buffer_view(&signers); ber_next(&rest, &signer);)
		judge_signer(signer.whole, cscas, departures, pass);
	for (enum lds_file file = 0; verifies && file < FILE_COUNT; file++) {
		const struct lds_file_info *info = lds_file_info(file);

		if (info->data_group && defects_spoil_group(defects, info->data_group))
			pass_add_step(pass, STEP_HASH, VERDICT_NOT_RUN, info->name, "nothing",
				      "ignored, as the defect list says");
		else if (info->data_group)
			judge_data_group(sample, buffer_view(&object), file, pass);
	}
	name_unchecked(pass);
	defects_judge(defects, result);
	case_gather_passes(result);
	buffer_free(&signers);
	buffer_free(&object);
}

void passive_judge_certificate(const struct sample *sample, struct view cscas,
			       struct results *results)
{
	const size_t state_offset = 2;
	const char *typed = sample->ics->mrz.text;
	struct view zone =
		*typed ? view_of_text(typed) : zone_of(buffer_view(&sample->files[FILE_DG1])).text;
	struct label state = label_text(view_slice(zone, state_offset, 3));
	struct error error;

	if (!pki_judge_sod(buffer_view(&sample->files[FILE_SOD]), cscas,
			   zone.at ? state.text : NULL, results, &error))
		results_add_deviation(results, "The document signer was not judged: %s.",
				      error.text);
}
