#include "runner/read/passive.h"

#include "base/ber.h"
#include "formats/lds/sod.h"
#include "formats/x509/csca.h"
#include "pki/pki.h"

enum {
	STEP_SIGNATURE = 1,
	STEP_SIGNER,
	STEP_HASH
};

static void judge_signer(struct view signer, struct view cscas, struct pass_result *pass)
{
	static const enum verdict verdicts[] = {
		[PROOF_VALID] = VERDICT_PASS,
		[PROOF_UNDECIDED] = VERDICT_INCONCLUSIVE,
		[PROOF_INVALID] = VERDICT_FAIL,
	};
	struct error account = { "no CSCA was given" };
	enum verdict verdict = VERDICT_NOT_RUN;

	if (cscas.size > 0)
		verdict = verdicts[csca_check_signer(cscas, signer, NULL, &account)];
	else
		pass_conclude(pass, VERDICT_PASS,
			      "anyone may have signed it, since no CSCA was given (--csca FILE)");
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

void passive_judge(const struct sample *sample, struct view cscas,
		   const struct document_defects *defects, struct case_result *result)
{
	const struct attempt *reading = &sample->reading[FILE_SOD];
	struct view sod = buffer_view(&sample->files[FILE_SOD]);
	struct error observed = reading->problem;
	const struct known_defect *replaced = defects_get(defects, DEFECT_CERT_REPLACED);
	struct buffer object = { 0 };
	struct buffer signers = { 0 };
	struct tlv signer;

	if (!reading->succeeded && !error_is_set(&reading->problem)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "the reader failed on EF.SOD");
		return;
	}
	struct pass_result *pass = case_add_pass(result, "EF.SOD");
	bool verifies = reading->succeeded &&
			(replaced ? defects_verify_sod(replaced, sod, &object, &observed)
				  : sod_open(sod, &object, &signers, &observed));
	pass_add_step(pass, STEP_SIGNATURE, verifies ? VERDICT_PASS : VERDICT_FAIL, "the signature",
		      "one by the document signer inside",
		      verifies ? "it verifies" : observed.text);
	if (verifies && replaced)
		pass_add_step(pass, STEP_SIGNER, VERDICT_PASS, "the document signer",
			      "a trusted certificate", "one from the defect list");
	for (struct view rest = buffer_view(&signers); ber_next(&rest, &signer);)
		judge_signer(signer.whole, cscas, pass);
	for (enum lds_file file = 0; verifies && file < FILE_COUNT; file++) {
		const struct lds_file_info *info = lds_file_info(file);

		if (info->data_group && defects_spoil_group(defects, info->data_group))
			pass_add_step(pass, STEP_HASH, VERDICT_NOT_RUN, info->name, "nothing",
				      "ignored, as the defect list says");
		else if (info->data_group)
			judge_data_group(sample, buffer_view(&object), file, pass);
	}
	defects_judge(defects, result);
	case_gather_passes(result);
	buffer_free(&signers);
	buffer_free(&object);
}

void passive_judge_certificate(const struct sample *sample, struct view cscas,
			       struct results *results)
{
	const size_t state_offset = 2;
	struct label state = label_format("%.3s", sample->ics->mrz.text + state_offset);
	struct error error;

	if (!pki_judge_sod(buffer_view(&sample->files[FILE_SOD]), cscas, state.text, results,
			   &error))
		results_add_deviation(results, "The document signer was not judged: %s.",
				      error.text);
}
