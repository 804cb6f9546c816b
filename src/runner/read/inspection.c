#include "runner/read/inspection.h"

#include <stdlib.h>

#include "base/memory.h"
#include "formats/eac/oid.h"
#include "formats/lds/sod.h"
#include "runner/engine/layer7.h"
#include "runner/interpreter/interpreter.h"
#include "runner/interpreter/recovery.h"
#include "runner/read/findings.h"
#include "runner/read/passive.h"
#include "runner/sample/fetch.h"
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
	bool has_rights;        /* to DG3 and DG4, in the latest session that was opened for them */
	struct error no_rights; /* why Terminal Authentication has failed there */
	struct document_defects defects;
};

static bool open_session(struct sample *sample)
{
	return application_opener.open(sample, NULL);
}

static const char *protocol_name(const struct sample *sample)
{
	return sample->is_unprotected ? "plain" : access_name(sample_preferred_access(sample));
}

static bool return_to_master_file(struct sample *sample, void *unused)
{
	const struct apdu select = command_select_master_file();

	(void)unused;
	return open_session(sample) &&
	       terminal_command(&sample->terminal, "SELECT of the master file", &select);
}

static void read_master_file(struct sample *sample)
{
	const struct opener returning = { SESSION_MASTER_FILE_PROTECTED, return_to_master_file,
					  NULL };
	bool is_old = terminal_replays_0_2(&sample->terminal);

	if (ics_has(sample->ics, FEATURE_EFATR))
		sample_fetch(sample, FILE_ATR_INFO, READ_TO_THE_END);
	if (ics_has(sample->ics, FEATURE_EFDIR))
		sample_fetch(sample, FILE_DIR, READ_TO_THE_END);
	if (sample_preferred_access(sample) != ACCESS_PACE || sample->is_unprotected)
		return;
	if (is_old)
		sample_fetch_with(sample, FILE_CARD_SECURITY, READ_DECLARED, &returning);
	else
		sample_fetch(sample, FILE_CARD_SECURITY, READ_DECLARED);
}

/* EF.CVCA is read anew, since a link certificate changes it. That also settles one in doubt. */
static bool ask_centre(struct inspection_context *context, enum authentication kind)
{
	struct sample *sample = &context->sample;

	if (!open_session(sample) || !sample_chip_authentication(sample) ||
	    !sample_read(sample, FILE_CVCA, READ_DECLARED))
		return false;
	ledger_guard_observe(&context->guard, buffer_view(&sample->files[FILE_CVCA]));
	return control_centre_authenticate(&context->inspection->centre, &context->guard,
					   cases[kind].id);
}

static bool authenticate_through_centre(struct inspection_context *context,
					enum authentication kind)
{
	while (!ask_centre(context, kind)) {
		if (!sample_should_repeat(&context->sample))
			return false;
	}
	return true;
}

static bool authenticate_with_set(struct inspection_context *context)
{
	const struct command_case *procedure =
		catalogue_procedure(context->run->catalogue, AUTHORISE_PROCEDURE);
	struct case_result outcome = { .info = &procedure->info };

	interpret_case(&context->sample, procedure, cases[PASSIVE].id, &outcome);
	bool ok = outcome.verdict == VERDICT_PASS;
	if (outcome.verdict > VERDICT_PASS)
		error_set(&context->no_rights, "%s", outcome.reason);
	case_result_free(&outcome);
	return ok;
}

/* Without the rights, the file is asked for all the same: not every chip protects it. */
static bool open_with_rights(struct sample *sample, void *self)
{
	struct inspection_context *context = self;
	bool has_ta = ics_has(sample->ics, FEATURE_TA);

	context->no_rights = (struct error){ "" };
	context->has_rights = false;
	if (has_ta && context->inspection->centre.ask) {
		context->has_rights = authenticate_through_centre(context, PASSIVE);
		if (!context->has_rights)
			context->no_rights = sample->terminal.error;
	} else if (has_ta && sample->set) {
		context->has_rights = authenticate_with_set(context);
	}
	return context->has_rights || open_session(sample);
}

static void note_unread(struct inspection_context *context, enum lds_file file, const char *cause)
{
	results_add_deviation(&context->run->results, "%s was not read: %s.",
			      lds_file_info(file)->name, cause);
}

static void read_protected_group(struct inspection_context *context, enum lds_file file,
				 struct case_result *result)
{
	const struct opener opener = { SESSION_AUTHORISED, open_with_rights, context };
	struct sample *sample = &context->sample;
	const struct error *cause = &sample->terminal.error;

	sample_leave_session(sample);
	if (sample_fetch_with(sample, file, READ_DECLARED, &opener))
		return;
	if (context->has_rights)
		findings_on_refusal(sample, file, result);
	note_unread(context, file,
		    error_is_set(&context->no_rights) ? context->no_rights.text : cause->text);
}

/* Every data group that EF.COM or EF.SOD names, or that the sample was seen to have. */
static void read_files(struct inspection_context *context, struct case_result *result)
{
	struct sample *sample = &context->sample;
	struct buffer object = { 0 };
	struct error ignored; /* Passive Authentication says it */
	bool wanted[FILE_COUNT] = {
		[FILE_COM] = true,
		[FILE_DG1] = true,
		[FILE_DG2] = !terminal_replays_0_2(&sample->terminal),
		[FILE_CVCA] = ics_has(sample->ics, FEATURE_TA),
		[FILE_DG3] = ics_has(sample->ics, FEATURE_DG3),
		[FILE_DG4] = ics_has(sample->ics, FEATURE_DG4),
		[FILE_DG14] = context->inventory->files[FILE_DG14].size > 0,
		[FILE_DG15] = ics_has(sample->ics, FEATURE_AA),
	};

	sample_survey(sample);
	read_master_file(sample);
	sample_fetch(sample, FILE_SOD, READ_DECLARED);
	sod_verify(buffer_view(&sample->files[FILE_SOD]), NO_BYTES, &object, &ignored);
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (lds_file_info(file)->data_group)
			wanted[file] |= inventory_lists(context->inventory, file) ||
					sod_lists(buffer_view(&object), file);
		if (wanted[file] && file != FILE_DG3 && file != FILE_DG4 &&
		    !sample_fetch(sample, file, READ_DECLARED))
			note_unread(context, file, sample->terminal.error.text);
	}
	for (enum lds_file file = FILE_DG3; file <= FILE_DG4; file++) {
		if (wanted[file])
			read_protected_group(context, file, result);
	}
	buffer_free(&object);
}

static bool authenticate_chip(struct inspection_context *context, enum authentication kind)
{
	struct sample *sample = &context->sample;

	if (kind == CHIP)
		return sample_chip_authentication(sample);
	return terminal_active_authentication(&sample->terminal,
					      buffer_view(&sample->files[FILE_DG15]),
					      &context->inventory->dg14);
}

/* Chip Authentication may have failed earlier, on the way to DG3, and is then not tried again. */
static enum verdict try_protocol(struct inspection_context *context, enum authentication kind)
{
	struct sample *sample = &context->sample;
	const struct attempt *earlier = &sample->chip_authentication;

	while (!authenticate_chip(context, kind)) {
		if (!sample_should_repeat(sample)) {
			bool is_recalled = kind == CHIP && !earlier->succeeded &&
					   error_is_set(&earlier->problem);
			enum failure_kind failure =
				is_recalled ? earlier->failure : sample->terminal.failure;

			return failure >= FAILURE_REFUSED ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
		}
		if (!sample_open_afresh(sample, sample_preferred_access(sample), false))
			return VERDICT_INCONCLUSIVE;
	}
	return VERDICT_PASS;
}

static void judge_protocol(struct inspection_context *context, enum authentication kind,
			   struct case_result *result)
{
	struct sample *sample = &context->sample;
	struct terminal *terminal = &sample->terminal;

	if (!sample_open_afresh(sample, sample_preferred_access(sample), false)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s", terminal->error.text);
		return;
	}
	struct pass_result *pass = case_add_pass(result, protocol_name(sample));
	trace_move(terminal->link->trace, (struct trace_place){ result->info->id, pass->name, 1 });
	enum verdict verdict = try_protocol(context, kind);
	pass_add_step(pass, 1, verdict,
		      kind == CHIP ? "key agreement, then a command" : "INTERNAL AUTHENTICATE",
		      kind == CHIP ? "an answer under the new keys" : "a signature that verifies",
		      verdict == VERDICT_PASS ? "as expected" : terminal->error.text);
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
	struct pass_result *pass = case_add_pass(result, protocol_name(sample));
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

static void judge_passively(struct inspection_context *context, struct case_result *result)
{
	const struct inspection *inspection = context->inspection;
	struct sample *sample = &context->sample;
	struct departures departures = { 0 };

	read_files(context, result);
	context->defects = defects_find(buffer_view(&inspection->defects),
					buffer_view(&sample->files[FILE_SOD]));
	passive_judge(sample, buffer_view(&inspection->cscas), &context->defects, &departures,
		      result);
	findings_on_access(sample, context->inventory, result);
	findings_on_cscas(&inspection->csca_departures, result);
	findings_on_signatures(&departures, result);
	findings_on_files(sample, context->inventory, result);
	departures_free(&departures);
}

/* With ECDSA, only DG14 names the hash. */
static bool lacks_dg14_for_dg15(const struct inspection_context *context)
{
	const struct inventory *inventory = context->inventory;
	struct view dg15 = buffer_view(&context->sample.files[FILE_DG15]);
	bool is_due = inventory_lists(inventory, FILE_DG14) || !inventory->absent.has[FEATURE_ECDH];

	return error_is_set(&inventory->dg14_problem) && is_due &&
	       view_find(dg15, OID_EC_PUBLIC_KEY, NULL) &&
	       !terminal_replays_0_2(&context->sample.terminal);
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
		judge_passively(context, result);
	} else if (kind == TERMINAL) {
		judge_terminal(context, result);
	} else if (!exists) {
		case_conclude(result, VERDICT_NOT_APPLICABLE, "the sample has no key for it in %s",
			      lds_file_info(file)->name);
	} else if (!sample->reading[file].succeeded ||
		   (kind == CHIP && !context->inventory->has_dg14)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s cannot be read, or makes no sense",
			      lds_file_info(file)->name);
	} else if (kind == ACTIVE && lacks_dg14_for_dg15(context)) {
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "DG14 cannot be read, which names the hash for the key in DG15");
	} else {
		judge_protocol(context, kind, result);
		defects_judge_key(&context->defects,
				  kind == CHIP ? DEFECT_CHIP_AUTH_KEY_REVOKED
					       : DEFECT_ACTIVE_AUTH_KEY_REVOKED,
				  result);
	}
}

static void begin_inspection(struct inspection_context *context)
{
	const struct inspection *inspection = context->inspection;
	struct link *link = inspection->link;
	struct error cause;

	trace_move(link->trace, (struct trace_place){ .case_id = CHECKS_ID });
	context->inventory = inventory_discover(inspection->ics, link, inspection->entropy);
	if (!context->inventory->is_unprotected &&
	    !inventory_check_opened(context->inventory, &cause))
		link_halt(link, &cause);
	sample_init(&context->sample, inspection->ics, inspection->set, link);
	inventory_prepare_sample(context->inventory, &context->sample);
	context->sample.terminal.source = inspection->entropy;
	context->guard = (struct ledger_guard){ .sample = &context->sample,
						.ledger_dir = inspection->ledger_dir,
						.replay = inspection->replay,
						.run = context->run->results.started.text };
	if (!link_is_lost(link) && ics_has(inspection->ics, FEATURE_TA))
		ledger_guard_begin(&context->guard, context->inventory, true);
}

static void end_inspection(struct inspection_context *context)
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
	if (link_is_lost(link) || !sample_confirm_identity(&context->sample))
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
	begin_inspection(context);
	for (enum authentication kind = 0; kind <= last; kind++)
		take_case(context, kind);
	if (inspection->judges_signer && context->sample.reading[FILE_SOD].succeeded)
		passive_judge_certificate(&context->sample, buffer_view(&inspection->cscas),
					  results);
	run_end(run, &context->sample);
	results->apdus = inspection->link->apdus;
	results->power_cycles = inspection->link->power_cycles;
	results->complete = true;
	end_inspection(context);
	free(context);
}

void inspection_free(struct inspection *inspection)
{
	buffer_free(&inspection->cscas);
	departures_free(&inspection->csca_departures);
	buffer_free(&inspection->defects);
}
