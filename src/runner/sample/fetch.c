#include "runner/sample/fetch.h"

#include "formats/iso7816/status.h"
#include "runner/interpreter/recovery.h"
#include "runner/sample/password.h"
#include "terminal/commands.h"

static bool open_application(struct sample *sample, void *unused)
{
	(void)unused;
	return terminal_reset(&sample->terminal) &&
	       sample_open(sample, sample_preferred_access(sample), false);
}

/* A refusal is for the cases to judge: after a reset the files may be at hand anyway. */
static bool open_master_file(struct sample *sample, void *unused)
{
	const struct apdu select = command_select_master_file();

	(void)unused;
	return terminal_reset(&sample->terminal) &&
	       terminal_transmit(&sample->terminal, &select, false);
}

static bool open_master_file_by_pace(struct sample *sample, void *unused)
{
	const struct password password = sample_password(sample);
	struct terminal *terminal = &sample->terminal;

	(void)unused;
	if (!sample->has_run_pace)
		return attempt_allowed(&sample->opening[ACCESS_PACE], terminal) &&
		       terminal_fail(terminal, FAILURE_HARNESS, "PACE has not opened the sample");
	return terminal_reset(terminal) &&
	       terminal_pace(terminal, &sample->pace, &password, sample->names_pace_parameters);
}

const struct opener application_opener = { SESSION_APPLICATION, open_application, NULL };
const struct opener master_file_opener = { SESSION_MASTER_FILE, open_master_file, NULL };

/*
 * Without a MAC, a status is the chip's only where no glitch explains it. A chip that has lost
 * power is in its master file, so there it still says truly which files it lacks.
 */
static bool is_in_doubt(const struct sample *sample)
{
	const struct terminal *terminal = &sample->terminal;
	const struct response *response = &terminal->response;

	if (terminal->failure == FAILURE_READER || terminal->failure == FAILURE_HARNESS)
		return terminal->failure == FAILURE_READER;
	if (response->protection != PROTECTION_NONE)
		return response->protection == PROTECTION_BROKEN;
	if (response->status == SW_WRONG_LENGTH && terminal->reads_shortened)
		return false;
	return terminal->channel.open || sample->is_unprotected ||
	       response->status != SW_FILE_NOT_FOUND;
}

static void forget_failure(struct attempt *attempt, size_t apdus)
{
	if (!attempt->succeeded && attempt->failed_at == apdus)
		*attempt = (struct attempt){ 0 };
}

static void forget_latest_failures(struct sample *sample)
{
	size_t apdus = sample->terminal.link->apdus;

	for (size_t i = 0; i < FILE_COUNT; i++)
		forget_failure(&sample->reading[i], apdus);
	for (size_t i = 0; i < ACCESS_COUNT; i++)
		forget_failure(&sample->opening[i], apdus);
	forget_failure(&sample->chip_authentication, apdus);
}

/* `progress` keeps two glitches in one long file from being taken for the same answer twice. */
static bool should_repeat(struct sample *sample, size_t progress)
{
	struct link *link = sample->terminal.link;
	struct error cause = sample->terminal.error;
	const char *command = link->answer.command ? link->answer.command : "power cycle";
	size_t unsettled = link->repeats.unsettled;

	if (progress > 0)
		error_locate(&cause, "at offset %zu", progress);
	link_forget_irregular(link);
	bool doubts = is_in_doubt(sample) && repeats_doubt_work(link, command, cause.text);
	bool again = sample_may_retry(sample) || doubts;
	bool is_unsettled = link->repeats.mode == REPEATS_ON && link->repeats.unsettled > unsettled;

	if (is_unsettled) /* so nothing is known about the chip */
		sample->terminal.failure = FAILURE_READER;
	if (again || is_unsettled) {
		forget_latest_failures(sample);
		sample_leave_session(sample);
	}
	return again;
}

bool sample_should_repeat(struct sample *sample)
{
	return should_repeat(sample, 0);
}

void sample_keep_session(struct sample *sample, enum session_kind kind)
{
	const struct link *link = sample->terminal.link;

	sample->session = (struct session_mark){ kind, link->apdus, link->power_cycles };
}

void sample_leave_session(struct sample *sample)
{
	sample->session.kind = SESSION_NONE;
}

bool sample_ensure_session(struct sample *sample, const struct opener *opener)
{
	const struct link *link = sample->terminal.link;
	const struct session_mark *mark = &sample->session;

	if (mark->kind == opener->kind && mark->apdus == link->apdus &&
	    mark->power_cycles == link->power_cycles)
		return true;
	sample_leave_session(sample);
	return sample_confirm_identity(sample) && opener->open(sample, opener->context);
}

/* A whole document may be one case, whose limit of repeats is meant for work that gets nowhere. */
static void note_progress(struct link *link)
{
	link->repeats.counted_from = json_array_size(link->repeats.list);
}

static void keep_if_alive(struct sample *sample, const struct opener *opener)
{
	const struct terminal *terminal = &sample->terminal;

	if (!terminal->channel.open || terminal->response.protection == PROTECTION_VALID)
		sample_keep_session(sample, opener->kind);
}

/* Some chips end the session after a protected refusal, which shows only at the next command. */
static bool outlives_refusal(const struct sample *sample, enum lds_file file)
{
	const struct terminal *terminal = &sample->terminal;

	if (!terminal->channel.open)
		return terminal->failure != FAILURE_READER;
	return sample->reading[file].is_absent && !terminal_replays_0_2(terminal);
}

/* A reader that fails twice on long reads may well pass short ones. */
static bool shortens_reads(struct terminal *terminal, unsigned reader_failures)
{
	unsigned needed = terminal->link->repeats.mode == REPEATS_ON ? 2 : 1;

	if (reader_failures < needed || !terminal_needs_extended(terminal, terminal->read_size) ||
	    terminal_replays_0_2(terminal) || link_is_lost(terminal->link))
		return false;
	terminal->read_size = 0;
	link_forget_irregular(terminal->link);
	return true;
}

bool sample_fetch_with(struct sample *sample, enum lds_file file, enum read_extent extent,
		       const struct opener *opener)
{
	const struct attempt *reading = &sample->reading[file];
	unsigned reader_failures = 0; /* in a row */
	size_t progress = 0;
	bool is_open = false;
	bool ok = false;

	if (reading->succeeded && (extent != READ_TO_THE_END || reading->is_whole))
		return true;
	if (!attempt_allowed(reading, &sample->terminal))
		return false;
	do {
		size_t before = sample->files[file].size;

		is_open = sample_ensure_session(sample, opener);
		ok = is_open && sample_read_rest(sample, file, extent);
		progress = is_open && sample->terminal.channel.open ? sample->files[file].size : 0;
		if (ok || progress > before) {
			note_progress(sample->terminal.link);
			reader_failures = 0;
		}
		reader_failures += !ok && is_open && sample->terminal.failure == FAILURE_READER;
	} while (!ok && (shortens_reads(&sample->terminal, reader_failures) ||
			 should_repeat(sample, progress)));
	if (ok || (is_open && outlives_refusal(sample, file)))
		keep_if_alive(sample, opener);
	return ok;
}

bool sample_fetch(struct sample *sample, enum lds_file file, enum read_extent extent)
{
	static const struct opener by_pace = { SESSION_MASTER_FILE_PROTECTED,
					       open_master_file_by_pace, NULL };

	if (file == FILE_CARD_SECURITY)
		return sample_fetch_with(sample, file, extent, &by_pace);
	if (lds_file_info(file)->in_master_file)
		return sample_fetch_with(sample, file, extent, &master_file_opener);
	return sample_fetch_with(sample, file, extent, &application_opener);
}

/* No glitch makes a success, nor the 6700 with which a chip refuses extended length. */
static bool needs_no_repeat(const struct sample *sample, const struct apdu *apdu)
{
	const struct terminal *terminal = &sample->terminal;
	const struct response *response = &terminal->response;

	if (response->protection != PROTECTION_NONE)
		return response->protection == PROTECTION_VALID;
	if (response->status == SW_WRONG_LENGTH &&
	    (apdu->extended || apdu->data.size > SHORT_LC_MAX))
		return true;
	return terminal->link->answer.origin == ORIGIN_PLAIN &&
	       (!sample->is_unprotected || response->status == SW_OK);
}

bool sample_ask(struct sample *sample, const char *name, const struct apdu *apdu,
		const struct opener *opener)
{
	struct terminal *terminal = &sample->terminal;
	bool answered = false;

	do {
		answered = sample_ensure_session(sample, opener) &&
			   terminal_transmit(terminal, apdu, terminal->channel.open);
		if (answered)
			terminal_refused(terminal, name);
	} while (!(answered && needs_no_repeat(sample, apdu)) && sample_should_repeat(sample));
	link_forget_irregular(terminal->link);
	answered = answered && terminal->failure != FAILURE_READER;
	if (!answered)
		return false;
	note_progress(terminal->link);
	keep_if_alive(sample, opener);
	return terminal->response.protection != PROTECTION_BROKEN;
}
