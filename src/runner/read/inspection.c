#include "runner/read/inspection.h"

#include <stdlib.h>

#include "base/memory.h"
#include "formats/lds/encoding_flaw.h"
#include "formats/lds/sod.h"
#include "formats/lists/signed_list.h"
#include "formats/x509/csca.h"
#include "runner/engine/layer7.h"
#include "runner/interpreter/interpreter.h"
#include "runner/read/passive.h"
#include "runner/sample/inventory.h"
#include "runner/sample/preflight.h"
#include "terminal/commands.h"

#define STANDARD "ICAO Doc 9303 Part 11"

enum authentication {
	PASSIVE,
	ACTIVE,
	CHIP,
	TERMINAL, /* with a control centre only */
	AUTHENTICATION_COUNT
};

static const struct case_info cases[AUTHENTICATION_COUNT] = {
	[PASSIVE] = { .id = "PASSIVE_AUTHENTICATION",
		      .standard = STANDARD,
		      .version = "8",
		      .purpose = "The data groups are those that the document signer signed.",
		      .steps = 3 },
	[ACTIVE] = { .id = "ACTIVE_AUTHENTICATION",
		     .standard = STANDARD,
		     .version = "8",
		     .purpose = "The chip has the private key that belongs to DG15.",
		     .steps = 1 },
	[CHIP] = { .id = "CHIP_AUTHENTICATION",
		   .standard = STANDARD,
		   .version = "8",
		   .purpose = "The chip has the private key that belongs to the first key of DG14.",
		   .steps = 1 },
	[TERMINAL] = { .id = "TERMINAL_AUTHENTICATION",
		       .standard = STANDARD,
		       .version = "8",
		       .purpose = "The chip accepts the chain and the signature of the control "
				  "centre.",
		       .steps = 1 },
};

struct inspection_context {
	const struct inspection *inspection;
	struct run *run;
	struct inventory *inventory;
	struct sample sample;
	struct ledger_guard guard;
	bool in_session;
	struct document_defects defects;
};

static bool open_session(struct inspection_context *context)
{
	struct sample *sample = &context->sample;

	return terminal_reset(&sample->terminal) &&
	       sample_open(sample, sample_preferred_access(sample), false);
}

/* A refusal can end the session, so the next file gets a new one. */
static void read_file(struct inspection_context *context, enum lds_file file)
{
	struct sample *sample = &context->sample;

	if (sample->reading[file].succeeded)
		return;
	do
		context->in_session = (context->in_session || open_session(context)) &&
				      sample_read(sample, file, READ_DECLARED);
	while (!context->in_session && sample_may_retry(sample));
}

static void read_master_file(struct inspection_context *context)
{
	struct sample *sample = &context->sample;
	const struct apdu select = command_select_master_file();

	if (ics_has(sample->ics, FEATURE_EFATR) && terminal_reset(&sample->terminal) &&
	    terminal_transmit(&sample->terminal, &select, false))
		sample_read(sample, FILE_ATR_INFO, READ_TO_THE_END);
	if (sample_preferred_access(sample) == ACCESS_PACE &&
	    !sample->reading[FILE_CARD_SECURITY].succeeded && open_session(context) &&
	    terminal_command(&sample->terminal, "SELECT of the master file", &select))
		sample_read(sample, FILE_CARD_SECURITY, READ_DECLARED);
}

static bool authenticate_through_centre(struct inspection_context *context,
					enum authentication kind)
{
	struct sample *sample = &context->sample;

	/* EF.CVCA is read anew, since a link certificate changes it. */
	if (!open_session(context) || !sample_chip_authentication(sample) ||
	    !sample_read(sample, FILE_CVCA, READ_DECLARED))
		return false;
	ledger_guard_observe(&context->guard, buffer_view(&sample->files[FILE_CVCA]));
	return control_centre_authenticate(&context->inspection->centre, &context->guard,
					   cases[kind].id);
}

static void read_protected_groups(struct inspection_context *context, const bool wanted[FILE_COUNT])
{
	const struct command_case *procedure =
		catalogue_procedure(context->run->catalogue, AUTHORISE_PROCEDURE);
	struct sample *sample = &context->sample;

	for (enum lds_file file = FILE_DG3; file <= FILE_DG4; file++) {
		struct case_result outcome = { .info = &procedure->info };

		if (!wanted[file])
			continue;
		bool has_ta = ics_has(sample->ics, FEATURE_TA);
		if (has_ta && context->inspection->centre.ask)
			case_conclude(&outcome,
				      authenticate_through_centre(context, PASSIVE)
					      ? VERDICT_PASS
					      : VERDICT_INCONCLUSIVE,
				      "%s", sample->terminal.error.text);
		else if (has_ta && sample->set)
			interpret_case(sample, procedure, cases[PASSIVE].id, &outcome);
		context->in_session = outcome.verdict == VERDICT_PASS;
		read_file(context, file);
		if (!sample->reading[file].succeeded)
			results_add_deviation(&context->run->results, "%s was not read: %s.",
					      lds_file_info(file)->name,
					      outcome.verdict > VERDICT_PASS
						      ? outcome.reason
						      : sample->terminal.error.text);
		case_result_free(&outcome);
	}
}

/* Every data group that EF.COM or EF.SOD names, or that the sample was seen to have. */
static void read_files(struct inspection_context *context)
{
	struct sample *sample = &context->sample;
	struct buffer object = { 0 };
	struct error ignored; /* Passive Authentication says it */
	bool wanted[FILE_COUNT] = {
		[FILE_COM] = true,
		[FILE_DG1] = true,
		[FILE_CVCA] = ics_has(sample->ics, FEATURE_TA),
		[FILE_DG3] = ics_has(sample->ics, FEATURE_DG3),
		[FILE_DG4] = ics_has(sample->ics, FEATURE_DG4),
		[FILE_DG14] = context->inventory->files[FILE_DG14].size > 0,
		[FILE_DG15] = ics_has(sample->ics, FEATURE_AA),
	};

	sample_survey(sample);
	read_master_file(context);
	read_file(context, FILE_SOD);
	sod_verify(buffer_view(&sample->files[FILE_SOD]), NO_BYTES, &object, &ignored);
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (lds_file_info(file)->data_group)
			wanted[file] |= inventory_lists(context->inventory, file) ||
					sod_lists(buffer_view(&object), file);
		if (wanted[file] && file != FILE_DG3 && file != FILE_DG4)
			read_file(context, file);
	}
	read_protected_groups(context, wanted);
	buffer_free(&object);
}

static void judge_protocol(struct inspection_context *context, enum authentication kind,
			   struct case_result *result)
{
	struct sample *sample = &context->sample;
	struct terminal *terminal = &sample->terminal;

	if (!open_session(context)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s", terminal->error.text);
		return;
	}
	struct pass_result *pass =
		case_add_pass(result, access_name(sample_preferred_access(sample)));
	trace_move(terminal->link->trace, (struct trace_place){ result->info->id, pass->name, 1 });
	bool ok = kind == CHIP
			  ? sample_chip_authentication(sample)
			  : terminal_active_authentication(terminal,
							   buffer_view(&sample->files[FILE_DG15]),
							   &context->inventory->dg14);
	enum verdict verdict =
		terminal->failure >= FAILURE_REFUSED ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
	pass_add_step(pass, 1, ok ? VERDICT_PASS : verdict,
		      kind == CHIP ? "key agreement, then a command" : "INTERNAL AUTHENTICATE",
		      kind == CHIP ? "an answer under the new keys" : "a signature that verifies",
		      ok ? "as expected" : terminal->error.text);
	trace_move(terminal->link->trace, (struct trace_place){ .case_id = result->info->id });
	case_gather_passes(result);
}

/* A chip may rightly refuse a chain, for its dates or its rights, so a refusal fails nothing. */
static void judge_terminal(struct inspection_context *context, struct case_result *result)
{
	struct sample *sample = &context->sample;

	if (!ics_has(sample->ics, FEATURE_TA)) {
		case_conclude(result, VERDICT_NOT_APPLICABLE, "the sample has no EF.CVCA");
		return;
	}
	struct pass_result *pass =
		case_add_pass(result, access_name(sample_preferred_access(sample)));
	trace_move(sample->terminal.link->trace,
		   (struct trace_place){ result->info->id, pass->name, 1 });
	bool ok = authenticate_through_centre(context, TERMINAL);
	pass_add_step(pass, 1, ok ? VERDICT_PASS : VERDICT_INCONCLUSIVE,
		      "the certificates, then EXTERNAL AUTHENTICATE", "success",
		      ok ? "as expected" : sample->terminal.error.text);
	trace_move(sample->terminal.link->trace,
		   (struct trace_place){ .case_id = result->info->id });
	case_gather_passes(result);
}

static void report_departures(struct sample *sample, struct case_result *result)
{
	struct label departure;

	report_remark(&sample->terminal, result);
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (sample->reading[file].succeeded &&
		    encoding_flaw_find(file, buffer_view(&sample->files[file]), &departure))
			case_add_control(result, "encoding",
					 "Each file is encoded as its standard demands.",
					 CONTROL_FINDING, departure.text);
	}
}

static void judge(struct inspection_context *context, enum authentication kind,
		  struct case_result *result)
{
	const struct sample *sample = &context->sample;
	enum lds_file file = kind == CHIP ? FILE_DG14 : FILE_DG15;
	const struct features *absent = &context->inventory->absent;
	bool has_keys = !absent->has[FEATURE_DH] || ics_has(sample->ics, FEATURE_ECDH);
	bool exists = kind == CHIP ? has_keys : !absent->has[FEATURE_AA];

	if (kind == PASSIVE) {
		read_files(context);
		context->defects = defects_find(buffer_view(&context->inspection->defects),
						buffer_view(&sample->files[FILE_SOD]));
		passive_judge(sample, buffer_view(&context->inspection->cscas), &context->defects,
			      result);
		report_departures(&context->sample, result);
	} else if (kind == TERMINAL) {
		judge_terminal(context, result);
	} else if (!exists) {
		case_conclude(result, VERDICT_NOT_APPLICABLE, "the sample has no key for it in %s",
			      lds_file_info(file)->name);
	} else if (!sample->reading[file].succeeded ||
		   (kind == CHIP && !context->inventory->has_dg14)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s cannot be read, or makes no sense",
			      lds_file_info(file)->name);
	} else {
		judge_protocol(context, kind, result);
		defects_judge_key(&context->defects,
				  kind == CHIP ? DEFECT_CHIP_AUTH_KEY_REVOKED
					       : DEFECT_ACTIVE_AUTH_KEY_REVOKED,
				  result);
	}
}

static void open_desk(struct inspection_context *context)
{
	const struct inspection *inspection = context->inspection;
	struct link *link = inspection->link;
	struct error cause;

	trace_move(link->trace, (struct trace_place){ .case_id = CHECKS_ID });
	context->inventory = inventory_discover(inspection->ics, link, inspection->entropy);
	if (!inventory_check_opened(context->inventory, &cause))
		link_halt(link, &cause);
	sample_init(&context->sample, inspection->ics, inspection->set, link);
	context->sample.terminal.source = inspection->entropy;
	context->guard = (struct ledger_guard){ .sample = &context->sample,
						.ledger_dir = inspection->ledger_dir,
						.replay = inspection->replay,
						.run = context->run->results.started.text };
	if (!link_is_lost(link) && ics_has(inspection->ics, FEATURE_TA))
		ledger_guard_begin(&context->guard, context->inventory, true);
}

static void close_desk(struct inspection_context *context)
{
	ledger_guard_end(&context->guard);
	defects_free(&context->defects);
	sample_free(&context->sample);
	inventory_free(context->inventory);
}

static void take_case(struct inspection_context *context, enum authentication kind)
{
	struct case_result *result = results_add_case(&context->run->results, &cases[kind]);
	struct link *link = context->inspection->link;
	size_t apdus = link->apdus;

	trace_move(link->trace, (struct trace_place){ .case_id = cases[kind].id });
	if (link_is_lost(link))
		case_conclude(result, VERDICT_INCONCLUSIVE, "not reached: %s", link->lost.text);
	else
		judge(context, kind, result);
	result->apdus = link->apdus - apdus;
	run_trace_verdict(link->trace, result);
}

bool inspection_has_case(const char *id)
{
	for (enum authentication kind = 0; kind < AUTHENTICATION_COUNT; kind++) {
		if (text_equal(cases[kind].id, id))
			return true;
	}
	return false;
}

bool inspection_load_catalogue(struct catalogue *catalogue, struct catalogue_source source,
			       struct error *error)
{
	source.application = "ePassport";
	return catalogue_load(catalogue, &source, error) &&
	       (catalogue_procedure(catalogue, AUTHORISE_PROCEDURE) ||
		error_set(error, "the suites lack the procedure %s", AUTHORISE_PROCEDURE));
}

void inspection_perform(const struct inspection *inspection, struct run *run)
{
	enum authentication last = inspection->centre.ask ? TERMINAL : CHIP;
	struct inspection_context *context = memory_alloc(1, sizeof(*context));
	struct results *results = &run->results;

	*context = (struct inspection_context){ .inspection = inspection, .run = run };
	results->subject = text_copy(inspection->ics->sample_id);
	open_desk(context);
	for (enum authentication kind = 0; kind <= last; kind++)
		take_case(context, kind);
	if (inspection->judges_signer && context->sample.reading[FILE_SOD].succeeded)
		passive_judge_certificate(&context->sample, buffer_view(&inspection->cscas),
					  results);
	run_end(run, &context->sample);
	results->apdus = inspection->link->apdus;
	results->power_cycles = inspection->link->power_cycles;
	results->complete = true;
	close_desk(context);
	free(context);
}

void inspection_free(struct inspection *inspection)
{
	buffer_free(&inspection->cscas);
	buffer_free(&inspection->defects);
}

static bool load_kept_defects(const char *inputs, struct inspection *inspection,
			      struct error *error)
{
	struct buffer file = { 0 };
	bool ok = !path_exists(inputs, KEPT_DEFECTS) ||
		  (file_read_in(inputs, KEPT_DEFECTS, LIST_SIZE_LIMIT, &file, error) &&
		   defects_open_list(buffer_view(&file), NO_BYTES, &inspection->defects, error));

	buffer_free(&file);
	return ok;
}

static bool load_kept_centre(const char *inputs, struct replay *replay,
			     struct inspection *inspection, struct error *error)
{
	if (!path_exists(inputs, KEPT_CENTRE))
		return true;
	inspection->replay = replay;
	json_t *kept = json_open(inputs, KEPT_CENTRE, 1, error);
	if (!kept)
		return false;
	inspection->centre = control_centre_of_replay(replay);
	inspection->centre.may_change_chip = json_is_true(json_object_get(kept, "irreversible"));
	json_decref(kept);
	return true;
}

bool inspection_load_kept(const char *inputs, struct replay *replay, struct inspection *inspection,
			  struct error *error)
{
	const size_t mrz_limit = 1024;
	struct buffer text = { 0 };
	bool ok = file_read_in(inputs, KEPT_MRZ, mrz_limit, &text, error);

	buffer_put_byte(&text, 0);
	ok = ok && (mrz_parse((const char *)text.at, &inspection->ics->mrz, error) ||
		    error_locate(error, "%s/%s", inputs, KEPT_MRZ));
	buffer_free(&text);
	return ok && load_kept_defects(inputs, inspection, error) &&
	       load_kept_centre(inputs, replay, inspection, error) &&
	       (!path_exists(inputs, KEPT_CSCAS) ||
		file_read_in(inputs, KEPT_CSCAS, CSCA_LIST_LIMIT, &inspection->cscas, error));
}
