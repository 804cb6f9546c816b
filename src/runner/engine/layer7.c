#include "runner/engine/layer7.h"

#include "formats/iso7816/status.h"
#include "runner/interpreter/interpreter.h"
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

static bool authorise(struct sample *sample, const struct catalogue *catalogue, const char *case_id)
{
	const struct command_case *procedure = catalogue_procedure(catalogue, AUTHORISE_PROCEDURE);

	if (!procedure)
		return terminal_fail(&sample->terminal, FAILURE_HARNESS,
				     "the suites lack the procedure %s", AUTHORISE_PROCEDURE);
	struct case_result outcome = { .info = &procedure->info };
	interpret_case(sample, procedure, case_id, &outcome);
	bool ok = outcome.verdict == VERDICT_PASS ||
		  terminal_fail(&sample->terminal, FAILURE_HARNESS, "%s", outcome.reason);
	case_result_free(&outcome);
	return ok;
}

static bool needs_authority(const struct sample *sample, enum lds_file file)
{
	return (file == FILE_DG3 || file == FILE_DG4) && ics_has(sample->ics, FEATURE_TA);
}

/* Leaves the chip in a state in which the file can be read. */
static bool reach(struct sample *sample, const struct catalogue *catalogue, const struct rule *rule)
{
	struct terminal *terminal = &sample->terminal;

	if (lds_file_info(rule->file)->in_master_file) {
		const struct apdu select = command_select_master_file();

		/*
		 * A refusal is for LDS_L_5 to judge: after a reset the file may be at hand anyway.
		 */
		return terminal_reset(terminal) && terminal_transmit(terminal, &select, false);
	}
	if (!sample_survey(sample))
		return false;
	if (needs_authority(sample, rule->file))
		return authorise(sample, catalogue, rule->info.id);
	return terminal_reset(terminal) &&
	       sample_open(sample, sample_preferred_access(sample), false);
}

/* DG4 is read in the session of DG3, if nothing has been sent since and the chip allows it. */
static bool read_in_last_session(struct sample *sample, enum lds_file file)
{
	struct terminal *terminal = &sample->terminal;

	return needs_authority(sample, file) && terminal->channel.open &&
	       sample->authorised_at == terminal->link->apdus &&
	       terminal_read_file(terminal, file, sample_address(sample, file), READ_TO_THE_END,
				  &sample->files[file]);
}

static bool read_whole(struct sample *sample, const struct catalogue *catalogue,
		       const struct rule *rule)
{
	bool ok = read_in_last_session(sample, rule->file) ||
		  (reach(sample, catalogue, rule) &&
		   sample_read(sample, rule->file, READ_TO_THE_END));

	if (ok && needs_authority(sample, rule->file))
		sample->authorised_at = sample->terminal.link->apdus;
	return ok;
}

static bool fetch(struct sample *sample, const struct catalogue *catalogue, const struct rule *rule)
{
	struct attempt *reading = &sample->reading[rule->file];
	struct terminal *terminal = &sample->terminal;

	if (rule->file == FILE_DG14) /* it is judged even if the survey could make no sense of it */
		return sample_survey(sample) || reading->succeeded;
	return reading->succeeded || (attempt_allowed(reading, terminal) &&
				      attempt_note(reading, terminal,
						   read_whole(sample, catalogue, rule) ||
							   (sample_may_retry(sample) &&
							    read_whole(sample, catalogue, rule))));
}

void layer7_run(struct sample *sample, const struct catalogue *catalogue, const struct rule *rule,
		struct case_result *result)
{
	struct rule_input input = { .file = rule->file, .declared = &sample->ics->features };
	bool ok = rule->needs_chip
			  ? try_atr_access(&sample->terminal, rule->info.id, &input.atr_access)
			  : fetch(sample, catalogue, rule);

	input.content = buffer_view(&sample->files[rule->file]);
	if (ok)
		rule_apply(rule, &input, result);
	else
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s could not be read: %s",
			      lds_file_info(rule->file)->name, sample->terminal.error.text);
	report_remark(&sample->terminal, result);
}
