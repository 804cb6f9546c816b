#include "runner/engine/layer7.h"

#include "formats/iso7816/status.h"
#include "formats/x509/csca.h"
#include "rules/document.h"
#include "runner/interpreter/interpreter.h"
#include "runner/sample/fetch.h"
#include "terminal/commands.h"

static bool select_in_plain(struct terminal *terminal, const char *case_id, unsigned step,
			    struct apdu apdu, uint16_t *status)
{
	trace_move(terminal->link->trace, (struct trace_place){ .case_id = case_id, .step = step });
	bool ok = terminal_transmit(terminal, &apdu, false);
	*status = terminal->response.status;
	trace_move(terminal->link->trace, (struct trace_place){ .case_id = case_id });
	return ok;
}

static bool try_atr_access(struct terminal *terminal, const char *case_id,
			   struct atr_access *access)
{
	struct buffer storage = { 0 };
	struct apdu select_file =
		command_select_file(lds_file_info(FILE_ATR_INFO)->address.fid, &storage);
	bool ok = terminal_reset(terminal) &&
		  select_in_plain(terminal, case_id, 1, command_select_master_file(),
				  &access->master_file) &&
		  (access->master_file != SW_OK ||
		   select_in_plain(terminal, case_id, 2, select_file, &access->atr_info));

	buffer_free(&storage);
	return ok;
}

struct authority {
	const struct catalogue *catalogue;
	const char *case_id;
};

static bool authorise(struct sample *sample, void *context)
{
	const struct authority *authority = context;
	const struct command_case *procedure =
		catalogue_procedure(authority->catalogue, AUTHORISE_PROCEDURE);

	if (!procedure)
		return terminal_fail(&sample->terminal, FAILURE_HARNESS,
				     "the suites lack the procedure %s", AUTHORISE_PROCEDURE);
	struct case_result outcome = { .info = &procedure->info };
	interpret_case(sample, procedure, authority->case_id, &outcome);
	bool ok = outcome.verdict == VERDICT_PASS ||
		  terminal_fail(&sample->terminal, FAILURE_HARNESS, "%s", outcome.reason);
	case_result_free(&outcome);
	return ok;
}

/* FEATURE_NONE for a file that no statement speaks of. */
static enum feature feature_of(enum lds_file file)
{
	return file == FILE_DG15 ? FEATURE_AA : feature_from_name(lds_file_info(file)->name);
}

static bool needs_authority(const struct sample *sample, enum lds_file file)
{
	return (file == FILE_DG3 || file == FILE_DG4) && ics_has(sample->ics, FEATURE_TA) &&
	       ics_has(sample->ics, feature_of(file));
}

/* DG4 is read in the session of DG3, if nothing has been sent since and the chip allows it. */
static bool fetch_with_authority(struct sample *sample, enum lds_file file,
				 struct authority *authority)
{
	const struct opener opener = { SESSION_AUTHORISED, authorise, authority };
	const struct session_mark *mark = &sample->session;
	bool is_shared = mark->kind == SESSION_AUTHORISED &&
			 mark->apdus == sample->terminal.link->apdus &&
			 !error_is_set(&sample->reading[file].problem);

	if (sample_fetch_with(sample, file, READ_TO_THE_END, &opener))
		return true;
	if (!is_shared || sample->reading[file].is_absent)
		return false;
	sample->reading[file] = (struct attempt){ 0 };
	sample_leave_session(sample);
	return sample_fetch_with(sample, file, READ_TO_THE_END, &opener);
}

/* Release 0.2.0 opened a session for each file, and took DG14 as the survey had left it. */
static bool fetch_as_recorded(struct sample *sample, enum lds_file file)
{
	if (!lds_file_info(file)->in_master_file && !sample_survey(sample))
		return sample->reading[file].succeeded;
	sample_leave_session(sample);
	return file == FILE_DG14 || sample->reading[file].succeeded ||
	       sample_fetch(sample, file, READ_TO_THE_END);
}

/* A survey that fails on one file must not keep the others from being judged. */
static bool fetch(struct sample *sample, enum lds_file file, struct authority *authority)
{
	bool is_free = lds_file_info(file)->in_master_file && file != FILE_CARD_SECURITY;

	if (needs_authority(sample, file))
		return sample_survey(sample) && fetch_with_authority(sample, file, authority);
	if (terminal_replays_0_2(&sample->terminal))
		return fetch_as_recorded(sample, file);
	if (!is_free && !sample_survey(sample) && file == FILE_CVCA) /* DG14 gives its address */
		return false;
	return sample_fetch(sample, file, READ_TO_THE_END);
}

static void fetch_into(struct sample *sample, enum lds_file file, struct authority *authority,
		       struct document_file *found, struct error *problem)
{
	if (fetch(sample, file, authority)) {
		found->state = FILE_GIVEN;
		return;
	}
	*problem = sample->terminal.error;
	found->state = sample->reading[file].is_absent ? FILE_MISSING : FILE_UNREADABLE;
	found->problem = problem->text;
}

/* Those behind Terminal Authentication come last, so that the others share one session. */
static void fetch_files(struct sample *sample, const struct rule *rule, struct authority *authority,
			struct document *document, struct error problems[FILE_COUNT])
{
	struct document_file *files = document->files;

	fetch_into(sample, rule->file, authority, &files[rule->file], &problems[rule->file]);
	for (int round = 0; files[rule->file].state == FILE_GIVEN && round < 2; round++) {
		for (enum lds_file file = 0; file < FILE_COUNT; file++) {
			if (rule->other_files & FILE_BIT(file) &&
			    needs_authority(sample, file) == round)
				fetch_into(sample, file, authority, &files[file], &problems[file]);
		}
	}
	for (enum lds_file file = 0; file < FILE_COUNT; file++)
		files[file].content = buffer_view(&sample->files[file]);
}

static void add_statement(const struct ics *ics, struct document *document)
{
	static const enum biometric_encoding encodings[] = {
		[ICS_ENCODING_UNSTATED] = ENCODING_UNKNOWN,
		[ICS_ENCODING_19794] = ENCODING_19794,
		[ICS_ENCODING_39794] = ENCODING_39794,
	};

	document->declared = &ics->features;
	document->mrz = ics->mrz.text;
	document->files[FILE_DG2].stated_encoding = encodings[ics->portrait];
	document->files[FILE_DG3].stated_encoding = encodings[ics->fingers];
	document->files[FILE_DG4].stated_encoding = encodings[ics->irises];
	for (enum lds_file file = FILE_DG1; file < FILE_COUNT; file++) {
		enum feature feature = feature_of(file);

		if (feature != FEATURE_NONE)
			document->files[file].claim =
				ics_has(ics, feature) ? CLAIM_PRESENT : CLAIM_ABSENT;
	}
}

static void judge_files(struct sample *sample, const struct catalogue *catalogue,
			const struct rule *rule, struct case_result *result)
{
	struct authority authority = { catalogue, rule->info.id };
	struct error problems[FILE_COUNT];
	struct document document = { 0 };
	struct buffer cscas = { 0 };
	struct error ignored; /* the ICS has been loaded only with a certificate there */

	if (rule->needs_statement && sample->ics->csca.size > 0 && !sample->is_throwaway)
		csca_collect(buffer_view(&sample->ics->csca), &cscas, &ignored);
	document.cscas = buffer_view(&cscas);
	add_statement(sample->ics, &document);
	fetch_files(sample, rule, &authority, &document, problems);
	document_judge(&document, rule, result);
	buffer_free(&cscas);
}

void layer7_run(struct sample *sample, const struct catalogue *catalogue, const struct rule *rule,
		struct case_result *result)
{
	struct rule_input input = { .file = rule->file, .declared = &sample->ics->features };

	if (!rule->needs_chip)
		judge_files(sample, catalogue, rule, result);
	else if (try_atr_access(&sample->terminal, rule->info.id, &input.atr_access))
		rule_apply(rule, &input, result);
	else
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s could not be read: %s",
			      lds_file_info(rule->file)->name, sample->terminal.error.text);
	report_remark(&sample->terminal, result);
}
