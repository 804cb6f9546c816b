/* Opening a sample, and the survey that finds out how. */
#include "formats/iso7816/status.h"
#include "formats/lds/card_security.h"
#include "formats/x509/signer.h"
#include "runner/apps/application.h"
#include "runner/interpreter/recovery.h"
#include "runner/sample/fetch.h"
#include "runner/sample/password.h"

/* The command at which a wrong password shows. */
enum {
	BAC_COMMAND_WITH_PASSWORD = 2,
	PACE_COMMAND_WITH_PASSWORD = 5
};

static bool parse_infos(struct sample *sample, enum lds_file file, struct security_infos *infos)
{
	struct error error;

	return security_infos_parse(file, buffer_view(&sample->files[file]), infos, &error) ||
	       terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER, "%s", error.text);
}

bool sample_choose_pace(struct sample *sample)
{
	const struct security_infos *infos = &sample->card_access;
	const struct pace_info *chosen = NULL;

	if (!sample_read_once(sample, FILE_CARD_ACCESS) ||
	    !parse_infos(sample, FILE_CARD_ACCESS, &sample->card_access))
		return false;
	sample->names_pace_parameters = sample->ics->names_pace_parameters;
	for (const struct pace_info *info = infos->pace; info < infos->pace + infos->pace_count;
	     info++) {
		if (pace_is_supported(info) &&
		    (!chosen || pace_info_fits(&sample->ics->pace[0], info)))
			chosen = info;
		sample->names_pace_parameters |=
			info->parameters.value != infos->pace[0].parameters.value;
	}
	if (!chosen)
		return terminal_fail(&sample->terminal, FAILURE_HARNESS,
				     "EF.CardAccess offers no PACE that Doc 9303-11 defines, on "
				     "usable parameters");
	sample->pace = *chosen;
	return true;
}

enum access sample_preferred_access(const struct sample *sample)
{
	bool pace_works = ics_has(sample->ics, FEATURE_PACE) &&
			  !error_is_set(&sample->opening[ACCESS_PACE].problem);

	return pace_works || !ics_has(sample->ics, FEATURE_BAC) ? ACCESS_PACE : ACCESS_BAC;
}

/* Its signer has the habits of the one of EF.SOD, and judging those is for the cases. */
static bool open_card_security(struct sample *sample, struct error *error)
{
	struct view file = buffer_view(&sample->files[FILE_CARD_SECURITY]);
	struct x509 signer;
	struct cms cms;

	if (sample->card_security.size > 0 ||
	    card_security_open(file, NO_BYTES, &sample->card_security, error))
		return true;
	if (cms_parse(file, &cms) && signer_verify(&cms, &signer, NULL) == PROOF_VALID)
		buffer_set(&sample->card_security, cms.content);
	cms_free(&cms);
	return sample->card_security.size > 0;
}

/* EF.CardSecurity lies in the master file, so this comes before the application is selected. */
bool sample_check_mapping_proof(struct sample *sample)
{
	struct security_infos infos;
	struct error error;

	if (sample->pace.mapping != MAPPING_CHIP_AUTHENTICATION)
		return true;
	if (!sample_read_once(sample, FILE_CARD_SECURITY))
		return false;
	if (!open_card_security(sample, &error) ||
	    !security_infos_parse(FILE_CARD_SECURITY, buffer_view(&sample->card_security), &infos,
				  &error))
		return terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER, "%s", error.text);
	return terminal_check_mapping_proof(&sample->terminal, &sample->pace, &infos);
}

/* How far an opening has come. */
enum stage {
	STAGE_APPLICATION_FIRST,
	STAGE_START, /* of the protocol, where the password does not matter yet */
	STAGE_PASSWORD,
	STAGE_MAPPING_PROOF,
	STAGE_APPLICATION_LAST,
};

static bool open_by_bac(struct sample *sample, enum stage *stage)
{
	struct terminal *terminal = &sample->terminal;

	if (!sample_needs_mrz(sample))
		return false;
	*stage = STAGE_APPLICATION_FIRST;
	if (!terminal_select_application(terminal))
		return false;
	size_t before = terminal->link->apdus;
	bool ok = terminal_bac(terminal, &sample->mrz);
	bool is_late = terminal->link->apdus - before >= BAC_COMMAND_WITH_PASSWORD;
	*stage = is_late ? STAGE_PASSWORD : STAGE_START;
	return ok;
}

static bool open_by_pace(struct sample *sample, const struct password *password, enum stage *stage)
{
	struct terminal *terminal = &sample->terminal;
	size_t before = terminal->link->apdus;

	if (sample->card_access.pace_count == 0 && !pace_is_supported(&sample->pace))
		return attempt_allowed(&sample->reading[FILE_CARD_ACCESS], terminal) &&
		       terminal_fail(terminal, FAILURE_HARNESS,
				     "EF.CardAccess could not be read, or names no kind of PACE");
	if (!pace_is_supported(&sample->pace))
		return terminal_fail(terminal, FAILURE_HARNESS,
				     "PACE with %s is not defined, or its parameters are unusable",
				     pace_info_label(&sample->pace).text);
	if (!terminal_pace(terminal, &sample->pace, password, sample->names_pace_parameters)) {
		bool is_late = terminal->link->apdus - before >= PACE_COMMAND_WITH_PASSWORD;

		*stage = is_late ? STAGE_PASSWORD : STAGE_START;
		return false;
	}
	sample->has_run_pace = true;
	*stage = STAGE_MAPPING_PROOF;
	if (!sample_check_mapping_proof(sample))
		return false;
	*stage = STAGE_APPLICATION_LAST;
	return terminal_select_application(terminal);
}

static struct label advice_for(const struct sample *sample, enum stage stage, const char *password)
{
	bool is_old =
		terminal_replays_0_2(&sample->terminal); /* it had one advice for every stage */
	bool has_statement = sample->ics->application != NULL || is_old;

	if (is_old)
		stage = STAGE_PASSWORD;
	if (stage == STAGE_APPLICATION_FIRST)
		return label_format("the sample may be no passport, or need PACE first");
	if (stage == STAGE_MAPPING_PROOF)
		return label_format("PACE has succeeded, so the %s is right, but its chip "
				    "authentication mapping needs this file",
				    password);
	if (stage == STAGE_APPLICATION_LAST)
		return label_format("PACE has succeeded, so the %s is right; the sample may have "
				    "no ePassport application",
				    password);
	if (has_statement && sample->terminal.response.status == SW_INCONSISTENT_LENGTH)
		return label_format(
			"try name-parameters=\"yes\" on the <access> element in the ICS");
	if (sample->has_run_pace && text_equal(password, "MRZ") && !is_old)
		return label_format(MRZ_IS_RIGHT, "PACE");
	if (stage == STAGE_START)
		return label_format("the %s has not been used yet%s", password,
				    has_statement ? ", so check the <access> element in the ICS"
						  : "");
	return label_format(CHECK_PASSWORD "%s%s", password,
			    has_statement ? " and the <access> element in the ICS" : "");
}

/* Chips slow down or lock after wrong passwords, so one that never worked is not tried again. */
bool sample_open(struct sample *sample, enum access access, bool allows_can)
{
	const struct ics *ics = sample->ics;
	struct terminal *terminal = &sample->terminal;
	bool by_can = access == ACCESS_PACE && allows_can && ics->prefers_can;
	bool first_try = !terminal->channel.open && (by_can || !sample->opening[access].succeeded);
	const struct password can = { PASSWORD_CAN, ics->can.text };
	const struct password password = by_can ? can : sample_password(sample);
	enum stage stage = STAGE_START;

	if (sample->is_unprotected)
		return terminal_select_application(terminal);
	if (!attempt_allowed(&sample->opening[access], terminal))
		return false;
	bool ok = access == ACCESS_BAC ? open_by_bac(sample, &stage)
				       : open_by_pace(sample, &password, &stage);
	if (!ok && first_try && terminal->failure == FAILURE_REFUSED)
		error_set(&terminal->error, "%s; %s", terminal->error.text,
			  advice_for(sample, stage, password.kind == PASSWORD_CAN ? "CAN" : "MRZ")
				  .text);
	return first_try && !by_can ? attempt_note(&sample->opening[access], terminal, ok) : ok;
}

static bool open_once(struct sample *sample, enum access access, bool allows_can)
{
	struct attempt *pace = &sample->opening[ACCESS_PACE];
	struct terminal *terminal = &sample->terminal;

	if (!sample_confirm_identity(sample) || !sample_seek_mrz(sample) ||
	    !terminal_reset(terminal))
		return false;
	if (access == ACCESS_PACE && !sample->is_unprotected && !error_is_set(&pace->problem) &&
	    !sample_choose_pace(sample))
		return attempt_note(pace, terminal, false);
	return sample_open(sample, access, allows_can);
}

/* The statement has foretold this refusal, and a second wrong try would only burden the chip. */
static bool is_refused_as_declared(const struct sample *sample, enum access access)
{
	return access == ACCESS_BAC && !ics_has(sample->ics, FEATURE_BAC) &&
	       sample->terminal.failure == FAILURE_REFUSED &&
	       sample->terminal.link->answer.origin == ORIGIN_PLAIN;
}

bool sample_open_afresh(struct sample *sample, enum access access, bool allows_can)
{
	while (!open_once(sample, access, allows_can)) {
		if (is_refused_as_declared(sample, access) || !sample_should_repeat(sample))
			return false;
	}
	sample_keep_session(sample, SESSION_APPLICATION);
	return true;
}

static bool answers_liveness(struct sample *sample)
{
	const struct response *response = &sample->terminal.response;
	struct apdu apdu;

	return apdu_decode(buffer_view(&sample->liveness), &apdu) &&
	       sample_ask(sample, "the liveness command", &apdu, &application_opener) &&
	       response->status == SW_OK && response->protection == PROTECTION_VALID;
}

/*
 * A command that a sound session refuses would fail every step that relies on it. Some chips
 * dislike the Le of 00 in the printed default, so one byte is asked for instead, and some its SFI.
 */
static bool try_liveness(struct sample *sample)
{
	struct terminal *terminal = &sample->terminal;
	struct buffer *liveness = &sample->liveness;
	bool may_vary = !sample->ics->names_liveness;

	buffer_set(liveness, buffer_view(&sample->ics->liveness));
	bool ok = liveness->size == 0 || answers_liveness(sample);
	if (!ok && may_vary && terminal->failure == FAILURE_REFUSED) {
		liveness->at[liveness->size - 1] = 1;
		sample_leave_session(sample);
		ok = answers_liveness(sample);
	}
	if (!ok && may_vary && terminal->failure == FAILURE_REFUSED &&
	    terminal->response.protection == PROTECTION_NONE && !terminal_replays_0_2(terminal)) {
		buffer_set(liveness,
			   BYTES(0, INS_SELECT, SELECT_FILE >> 8, SELECT_FILE & 0xFF, 2, 1, 1));
		ok = answers_liveness(sample);
		if (ok)
			terminal_notice_need_of_select(terminal, FILE_DG1);
	}
	if (!ok && terminal->failure != FAILURE_READER)
		error_set(&sample->no_liveness,
			  "even in a sound session, %s; name one that works in the ICS",
			  terminal->error.text);
	return ok || terminal->failure != FAILURE_READER;
}

bool sample_survey_passport(struct sample *sample)
{
	enum access first = sample_preferred_access(sample);
	bool open = sample_open_afresh(sample, first, false);

	if (!open && sample_preferred_access(sample) != first)
		open = sample_open_afresh(sample, sample_preferred_access(sample), false);
	if (open && sample->ics->ca_key_count > 0)
		open = sample_fetch(sample, FILE_DG14, READ_DECLARED) &&
		       parse_infos(sample, FILE_DG14, &sample->dg14);
	open = open && try_liveness(sample);
	sample_leave_session(sample);
	return open;
}

/* The survey of a passport has made its own repeats, step by step. */
bool sample_survey(struct sample *sample)
{
	bool ok = false;

	if (sample->survey.succeeded || !attempt_allowed(&sample->survey, &sample->terminal))
		return sample->survey.succeeded;
	do
		ok = sample->driver->survey(sample);
	while (!ok && sample->driver->survey != sample_survey_passport &&
	       sample_should_repeat(sample));
	return attempt_note(&sample->survey, &sample->terminal, ok);
}
