#include "runner/sample/inventory.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/iso7816/status.h"
#include "runner/sample/fetch.h"
#include "terminal/commands.h"

enum {
	TAG_DATA_GROUP_LIST = 0x5C,
	LONG_COMMAND_SIZE = 300, /* some readers pass extended fields, but only 261 bytes */
};

struct inventory_context {
	struct sample *sample;
	struct terminal *terminal;
	struct inventory *inventory;
	enum access access; /* one that works */
};

static void note(struct inventory *inventory, enum feature feature, bool present)
{
	(present ? &inventory->present : &inventory->absent)->has[feature] = true;
}

static void note_capability(struct capability *test, const struct terminal *terminal, bool ok)
{
	test->outcome = CAPABILITY_WORKS;
	if (ok)
		return;
	test->outcome =
		terminal->failure == FAILURE_READER ? CAPABILITY_READER_FAILS : CAPABILITY_FAILS;
	test->cause = terminal->error;
}

static bool cycle_power(struct sample *sample, void *unused)
{
	(void)unused;
	return terminal_reset(&sample->terminal);
}

static const struct opener after_reset = { SESSION_MASTER_FILE, cycle_power, NULL };

static bool open_application(struct sample *sample, void *self)
{
	const struct inventory_context *context = self;

	return terminal_reset(&sample->terminal) && sample_open(sample, context->access, false);
}

static struct opener opener_of(struct inventory_context *context)
{
	return (struct opener){ SESSION_APPLICATION, open_application, context };
}

static bool copy_file(struct inventory_context *context, enum lds_file file, struct opener opener)
{
	struct sample *sample = context->sample;

	if (terminal_replays_0_2(
		    context->terminal)) /* which asked again for a file that had failed */
		sample->reading[file].problem = (struct error){ "" };
	bool ok = sample_fetch_with(sample, file, READ_DECLARED, &opener);

	if (ok)
		buffer_set(&context->inventory->files[file], buffer_view(&sample->files[file]));
	else if (sample->terminal.channel.open)
		sample_leave_session(sample);
	return ok;
}

static bool parse_infos(const struct inventory *inventory, enum lds_file file,
			struct security_infos *infos)
{
	struct error ignored; /* judging these files is for the cases */

	return security_infos_parse(file, buffer_view(&inventory->files[file]), infos, &ignored);
}

static void look_for_pace(struct inventory_context *context)
{
	const struct attempt *reading = &context->sample->reading[FILE_CARD_ACCESS];
	struct inventory *inventory = context->inventory;

	if (!copy_file(context, FILE_CARD_ACCESS, after_reset)) {
		if (error_is_set(&reading->problem) && reading->failure == FAILURE_REFUSED)
			note(inventory, FEATURE_PACE, false);
	} else if (parse_infos(inventory, FILE_CARD_ACCESS, &inventory->card_access)) {
		note(inventory, FEATURE_PACE, inventory->card_access.pace_count > 0);
	}
}

static bool ask_to_select(struct sample *sample, enum lds_file file, uint16_t fid,
			  const struct opener *opener)
{
	struct buffer storage = { 0 };
	const struct apdu apdu = command_select_file(fid, &storage);
	bool answered =
		sample_ask(sample, label_format("SELECT of %s", lds_file_info(file)->name).text,
			   &apdu, opener);

	buffer_free(&storage);
	return answered;
}

static void look_in_master_file(struct sample *sample, struct inventory *inventory,
				enum lds_file file, enum feature feature)
{
	if (ask_to_select(sample, file, lds_file_info(file)->address.fid, &master_file_opener))
		note(inventory, feature, sample->terminal.response.status == SW_OK);
}

static void look_at_master_file(struct inventory_context *context)
{
	const struct apdu select = command_select_master_file();
	struct sample *sample = context->sample;

	sample_leave_session(sample);
	look_for_pace(context);
	if (!sample_ask(sample, "SELECT of the master file", &select, &after_reset))
		return;
	note(context->inventory, FEATURE_MF, context->terminal->response.status == SW_OK);
	look_in_master_file(sample, context->inventory, FILE_ATR_INFO, FEATURE_EFATR);
}

static struct capability *capability_of(const struct inventory_context *context, enum access access)
{
	return access == ACCESS_PACE ? &context->inventory->pace : &context->inventory->bac;
}

/* Its session serves for the trials too. Its failures show again, here or in the cases. */
static bool join_survey(struct inventory_context *context)
{
	struct sample *sample = context->sample;
	bool is_open = sample_survey(sample) && !error_is_set(&sample->no_liveness) &&
		       context->terminal->channel.open;

	context->access = sample_preferred_access(sample);
	context->inventory->opened = is_open;
	if (is_open) {
		capability_of(context, context->access)->outcome = CAPABILITY_WORKS;
		sample_keep_session(sample, SESSION_APPLICATION);
	}
	return is_open;
}

static void try_once(struct inventory_context *context, enum access access)
{
	struct capability *test = capability_of(context, access);

	if (test->outcome != CAPABILITY_UNDECIDED)
		return;
	note_capability(test, context->terminal,
			sample_open_afresh(context->sample, access, false));
	if (test->outcome == CAPABILITY_WORKS)
		context->access = access;
}

/* PACE is tried first, when it is not yet known that the MRZ is right. */
static void correct_advice(struct error *cause)
{
	const char *advice = strstr(cause->text, CHECK_PASSWORD "MRZ");

	if (advice)
		error_set(cause, "%.*s" MRZ_IS_RIGHT, (int)(advice - cause->text), cause->text,
			  "BAC");
}

static void try_protocols(struct inventory_context *context)
{
	struct inventory *inventory = context->inventory;

	try_once(context, ACCESS_BAC);
	if (ics_has(context->sample->ics, FEATURE_PACE))
		try_once(context, ACCESS_PACE);
	inventory->opened = inventory->bac.outcome == CAPABILITY_WORKS ||
			    inventory->pace.outcome == CAPABILITY_WORKS;
	if (inventory->bac.outcome == CAPABILITY_WORKS)
		correct_advice(&inventory->pace.cause);
	if (inventory->opened && inventory->bac.outcome != CAPABILITY_READER_FAILS &&
	    *context->sample->mrz.information)
		note(inventory, FEATURE_BAC, inventory->bac.outcome == CAPABILITY_WORKS);
}

/* Only the data itself shows it: many chips let a file be selected before BAC. */
static bool gives_dg1_in_plain(struct sample *sample)
{
	struct terminal *terminal = &sample->terminal;
	struct buffer head = { 0 };
	bool ok = false;

	do
		ok = terminal_reset(terminal) && terminal_select_application(terminal) &&
		     terminal_read_file(terminal, FILE_DG1, sample_address(sample, FILE_DG1),
					READ_HEAD, &head);
	while (!ok && terminal->response.status != SW_ACCESS_DENIED &&
	       sample_should_repeat(sample));
	ok = ok && view_starts_with(buffer_view(&head), BYTES(lds_file_info(FILE_DG1)->tag));
	buffer_free(&head);
	return ok;
}

bool inventory_lists(const struct inventory *inventory, enum lds_file file)
{
	struct view common = buffer_view(&inventory->files[FILE_COM]);
	struct view list;

	return tlv_take(&common, lds_file_info(FILE_COM)->tag, &common) &&
	       tlv_find(common, TAG_DATA_GROUP_LIST, &list) && list.size > 0 &&
	       memchr(list.at, lds_file_info(file)->tag, list.size) != NULL;
}

/*
 * A chip that denies access to a file has it. Some say so of DG3 and DG4 whether they have them or
 * not, so doubt remains where a sound EF.COM does not list the file.
 */
static void look_for_file(struct sample *sample, struct inventory *inventory, enum lds_file file,
			  enum feature feature, const struct opener *opener)
{
	uint16_t fid =
		file == FILE_CVCA ? inventory->dg14.cvca.fid : lds_file_info(file)->address.fid;
	bool com_can_tell = lds_file_info(file)->data_group && inventory_lists(inventory, FILE_DG1);

	if (!ask_to_select(sample, file, fid, opener))
		return;
	uint16_t status = sample->terminal.response.status;
	if (status == SW_OK || status == SW_FILE_NOT_FOUND)
		note(inventory, feature, status == SW_OK);
	else if (status == SW_ACCESS_DENIED && com_can_tell && !inventory_lists(inventory, file))
		inventory->likely.has[feature] = true;
	else if (status == SW_ACCESS_DENIED)
		note(inventory, feature, true);
	else if (com_can_tell)
		note(inventory, feature, inventory_lists(inventory, file));
}

void inventory_look_for(struct sample *sample, struct inventory *inventory, enum lds_file file,
			enum feature feature)
{
	if (lds_file_info(file)->in_master_file)
		look_in_master_file(sample, inventory, file, feature);
	else
		look_for_file(sample, inventory, file, feature, &application_opener);
}

/* The survey leaves DG14 alone if the statement has no key. */
static void note_keys(struct sample *sample, struct inventory *inventory)
{
	struct error ignored;

	security_infos_parse(FILE_DG14, buffer_view(&sample->files[FILE_DG14]), &sample->dg14,
			     &ignored);
	for (size_t i = 0; i < sample->dg14.ca_key_count; i++) {
		const struct ca_key_info *key = &sample->dg14.ca_keys[i];
		unsigned ciphers = sample_ca_ciphers(sample, i);
		enum cipher first = (enum cipher)__builtin_ctz(ciphers);
		struct ca_choice choice;
		bool usable = sample_ca_choice(sample, i, first, &choice);

		inventory->keys[i] = (struct ics_ca_key){
			.info = { key->elliptic, first, key->id },
			.ciphers = ciphers,
			.group = usable ? group_name(choice.group) : NULL,
		};
		note(inventory, key->elliptic ? FEATURE_ECDH : FEATURE_DH, true);
	}
}

static void read_dg14(struct inventory_context *context)
{
	struct inventory *inventory = context->inventory;
	bool read = copy_file(context, FILE_DG14, opener_of(context));
	bool is_absent = context->sample->reading[FILE_DG14].is_absent;

	inventory->has_dg14 = read && parse_infos(inventory, FILE_DG14, &inventory->dg14);
	if (!read)
		inventory->dg14_problem = context->terminal->error;
	if (!inventory->has_dg14)
		inventory->dg14 =
			(struct security_infos){ .cvca = lds_file_info(FILE_CVCA)->address };
	else
		note_keys(context->sample, inventory);
	if (inventory->has_dg14 || is_absent) {
		note(inventory, FEATURE_DH, inventory->present.has[FEATURE_DH]);
		note(inventory, FEATURE_ECDH, inventory->present.has[FEATURE_ECDH]);
	}
}

/* Not into the sample's files, which must not keep trust points that a run may change. */
static void read_cvca(struct inventory_context *context)
{
	struct inventory *inventory = context->inventory;
	const struct opener opener = opener_of(context);
	struct sample *sample = context->sample;
	bool ok = false;

	do
		ok = sample_ensure_session(sample, &opener) &&
		     terminal_read_file(context->terminal, FILE_CVCA, inventory->dg14.cvca,
					READ_DECLARED, &inventory->files[FILE_CVCA]);
	while (!ok && sample_should_repeat(sample));
	if (ok)
		sample_keep_session(sample, opener.kind);
	else
		buffer_free(&inventory->files[FILE_CVCA]);
}

static void look_at_application(struct inventory_context *context)
{
	struct inventory *inventory = context->inventory;
	const struct opener opener = opener_of(context);
	struct sample *sample = context->sample;

	copy_file(context, FILE_COM, opener);
	read_dg14(context);
	look_for_file(sample, inventory, FILE_DG3, FEATURE_DG3, &opener);
	look_for_file(sample, inventory, FILE_DG4, FEATURE_DG4, &opener);
	look_for_file(sample, inventory, FILE_DG15, FEATURE_AA, &opener);
	look_for_file(sample, inventory, FILE_CVCA, FEATURE_TA, &opener);
	if (inventory->present.has[FEATURE_TA])
		read_cvca(context);
}

static bool open_and_select_dg1(struct sample *sample, void *context)
{
	const struct apdu select = sample_harmless_command(sample);

	return open_application(sample, context) &&
	       terminal_command(&sample->terminal, "SELECT of DG1", &select);
}

static void try_odd_instruction(struct inventory_context *context)
{
	bool by_sfi = !terminal_needs_select(context->terminal, FILE_DG1);
	struct opener opener = opener_of(context);
	struct buffer storage = { 0 };
	const struct apdu apdu =
		command_read_odd(by_sfi ? lds_file_info(FILE_DG1)->address.sfi : 0, 0, 4, &storage);

	if (!by_sfi) {
		opener.open = open_and_select_dg1;
		sample_leave_session(context->sample);
	}
	if (sample_ask(context->sample, "READ BINARY with the odd instruction", &apdu, &opener))
		note(context->inventory, FEATURE_ODD_INS,
		     context->terminal->response.status == SW_OK);
	buffer_free(&storage);
}

/* An answer under secure messaging, whatever it says, shows that the command arrived whole. */
static void try_extended(struct inventory_context *context, const struct apdu *apdu,
			 const char *name)
{
	const struct terminal *terminal = context->terminal;
	const struct opener opener = opener_of(context);
	bool answered = sample_ask(context->sample, name, apdu, &opener);
	bool arrived = terminal->channel.open ? terminal->response.protection == PROTECTION_VALID
					      : terminal->response.status == SW_OK;

	note_capability(&context->inventory->extended_length, terminal, answered && arrived);
}

/* A chip may well refuse so long a name at a glance, so its refusal gets a second try. */
static void try_extended_length(struct inventory_context *context)
{
	static const uint8_t name[LONG_COMMAND_SIZE];
	const struct apdu long_command = { .ins = INS_SELECT,
					   .p1p2 = SELECT_APPLICATION,
					   .data = VIEW_OF(name) };
	struct apdu short_command = sample_harmless_command(context->sample);
	struct terminal *terminal = context->terminal;
	bool declared = terminal->extended_length;
	bool starts_long = declared && !context->sample->is_unprotected;

	short_command.extended = true;
	terminal->extended_length = true;
	if (starts_long)
		try_extended(context, &long_command, "a long SELECT");
	if (!starts_long || context->inventory->extended_length.outcome == CAPABILITY_FAILS)
		try_extended(context, &short_command,
			     short_command.ins == INS_SELECT ? "an extended SELECT"
							     : "an extended READ BINARY");
	terminal->extended_length = declared;
	if (context->inventory->extended_length.outcome == CAPABILITY_READER_FAILS &&
	    !terminal_replays_0_2(terminal))
		terminal->read_size = 0;
}

/* False, with the cause in the terminal, unless the answer is plainly the chip's. */
static bool ask_after_reset(struct inventory_context *context)
{
	const struct apdu apdu = sample_harmless_command(context->sample);
	const struct opener opener = opener_of(context);
	struct terminal *terminal = context->terminal;

	if (!sample_ensure_session(context->sample, &opener))
		return false;
	struct sm_channel before = terminal->channel;
	bool cycled = terminal_reset(terminal);
	terminal->channel = before;
	bool answered = cycled && terminal_transmit(terminal, &apdu, true);
	if (answered)
		context->inventory->reset.outcome =
			terminal->response.protection == PROTECTION_VALID ? CAPABILITY_FAILS
									  : CAPABILITY_WORKS;
	sm_close(&before);
	sm_close(&terminal->channel);
	return answered && (terminal->link->answer.origin <= ORIGIN_UNPROTECTED ||
			    terminal_refused(terminal, "a command after a power cycle"));
}

static void try_reset(struct inventory_context *context)
{
	while (!ask_after_reset(context) && sample_should_repeat(context->sample))
		continue;
}

struct inventory *inventory_take(struct sample *sample)
{
	struct inventory *inventory = memory_alloc(1, sizeof(*inventory));
	struct inventory_context context = { sample, &sample->terminal, inventory, ACCESS_ANY };

	if (!join_survey(&context))
		try_protocols(&context);
	if (!inventory->opened && !terminal_replays_0_2(context.terminal))
		inventory->is_unprotected = gives_dg1_in_plain(sample);
	sample->lacks_access_control = sample->is_unprotected = inventory->is_unprotected;
	if (inventory->opened || inventory->is_unprotected) {
		look_at_application(&context);
		try_odd_instruction(&context);
		try_extended_length(&context);
	}
	sample->is_unprotected = false;
	if (inventory->opened)
		try_reset(&context);
	look_at_master_file(&context);
	try_protocols(&context);
	sample_leave_session(sample);
	link_forget_irregular(context.terminal->link);
	return inventory;
}

void inventory_free(struct inventory *inventory)
{
	for (size_t i = 0; inventory && i < FILE_COUNT; i++)
		buffer_free(&inventory->files[i]);
	free(inventory);
}

bool inventory_check_opened(const struct inventory *inventory, struct error *error)
{
	bool tried_pace = inventory->pace.outcome != CAPABILITY_UNDECIDED;

	if (inventory->opened)
		return true;
	if (inventory->is_unprotected)
		return error_set(error,
				 "the sample has no access control: neither BAC nor PACE works, "
				 "and its files are open to anyone. Every test plan needs one of "
				 "them; 'emrtdtest read' saves and judges the files");
	error_set(error, "the sample cannot be opened: %s: %s", tried_pace ? "PACE" : "BAC",
		  tried_pace ? inventory->pace.cause.text : inventory->bac.cause.text);
	if (tried_pace)
		return error_set(error, "%s; nor does BAC work", error->text);
	if (inventory->present.has[FEATURE_PACE])
		error_set(error, "%s; the sample offers PACE, which is not declared", error->text);
	return false;
}

struct label inventory_ciphers_label(unsigned ciphers)
{
	struct label names = { "" };

	for (enum cipher cipher = 0; ciphers >> cipher != 0; cipher++) {
		if (ciphers & 1U << cipher)
			names = label_format("%s%s%s", names.text, *names.text ? " " : "",
					     cipher_name(cipher));
	}
	return names;
}

static void declare_pace(const struct security_infos *infos, struct ics *ics)
{
	ics->pace_count = 0;
	for (size_t i = 0; i < infos->pace_count && ics->pace_count < ICS_LIST_MAX; i++) {
		if (pace_is_supported(&infos->pace[i]))
			ics->pace[ics->pace_count++] = infos->pace[i];
	}
	ics->features.has[FEATURE_PACE] = ics->pace_count > 0;
}

static void declare_keys(const struct inventory *inventory, struct ics *ics)
{
	for (size_t i = 0; i < inventory->dg14.ca_key_count && i < ICS_LIST_MAX; i++) {
		ics->ca_keys[ics->ca_key_count++] = inventory->keys[i];
		if (inventory->keys[i].info.key.present)
			ics->features.has[FEATURE_KEY_REF] = true;
	}
}

struct inventory *inventory_discover(struct ics *ics, struct link *link,
				     const struct entropy *entropy)
{
	struct sample *sample = memory_alloc(1, sizeof(*sample));
	struct inventory_context first = {
		.sample = sample,
		.terminal = &sample->terminal,
		.inventory = memory_alloc(1, sizeof(struct inventory)),
	};

	ics->features = (struct features){ .has[FEATURE_BAC] = true };
	sample_init(sample, ics, NULL, link);
	sample->terminal.source = entropy;
	look_for_pace(&first);
	declare_pace(&first.inventory->card_access, ics);
	/* PACE on a prime field needs it. The test is then that of a chip which declares it. */
	sample->terminal.extended_length = true;
	struct inventory *inventory = inventory_take(sample);
	if (!terminal_replays_0_2(first.terminal))
		inventory_look_for(sample, inventory, FILE_DIR, FEATURE_EFDIR);
	inventory->habits = sample->terminal.habits;
	inventory->remark = sample->terminal.remark;
	for (enum feature feature = 0; feature < FEATURE_COUNT; feature++)
		ics->features.has[feature] =
			inventory->present.has[feature] || inventory->likely.has[feature];
	ics->extended_length = inventory->extended_length.outcome == CAPABILITY_WORKS;
	declare_pace(&inventory->card_access, ics);
	declare_keys(inventory, ics);
	inventory_free(first.inventory);
	sample_free(sample);
	free(sample);
	return inventory;
}

void inventory_prepare_sample(const struct inventory *inventory, struct sample *sample)
{
	sample->is_unprotected = inventory->is_unprotected;
	sample->terminal.habits = inventory->habits;
	sample->terminal.remark = inventory->remark;
	if (terminal_replays_0_2(&sample->terminal))
		return;
	if (inventory->pace.outcome == CAPABILITY_FAILS)
		sample->opening[ACCESS_PACE].problem = inventory->pace.cause;
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (inventory->files[file].size == 0)
			continue;
		buffer_set(&sample->files[file], buffer_view(&inventory->files[file]));
		sample->reading[file].succeeded = true;
	}
}
