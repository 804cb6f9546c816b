#include "runner/sample/inventory.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/iso7816/status.h"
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
	bool in_session;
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

static bool copy_file(struct inventory_context *context, enum lds_file file)
{
	struct sample *sample = context->sample;
	bool ok = sample->reading[file].succeeded || sample_read(sample, file, READ_DECLARED);

	if (ok)
		buffer_set(&context->inventory->files[file], buffer_view(&sample->files[file]));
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
	struct inventory *inventory = context->inventory;

	if (!copy_file(context, FILE_CARD_ACCESS)) {
		if (context->terminal->failure == FAILURE_REFUSED)
			note(inventory, FEATURE_PACE, false);
	} else if (parse_infos(inventory, FILE_CARD_ACCESS, &inventory->card_access)) {
		note(inventory, FEATURE_PACE, inventory->card_access.pace_count > 0);
	}
}

static void look_at_master_file(struct inventory_context *context)
{
	struct terminal *terminal = context->terminal;
	struct buffer storage = { 0 };
	struct apdu apdu = command_select_master_file();

	if (!terminal_reset(terminal))
		return;
	look_for_pace(context);
	if (!terminal_transmit(terminal, &apdu, false))
		return;
	note(context->inventory, FEATURE_MF, terminal->response.status == SW_OK);
	apdu = command_select_file(lds_file_info(FILE_ATR_INFO)->address.fid, &storage);
	if (terminal_transmit(terminal, &apdu, false))
		note(context->inventory, FEATURE_EFATR, terminal->response.status == SW_OK);
	buffer_free(&storage);
}

static bool open_with(struct inventory_context *context, enum access access)
{
	context->in_session =
		terminal_reset(context->terminal) && sample_open(context->sample, access, false);
	if (context->in_session)
		context->access = access;
	return context->in_session;
}

static struct capability *capability_of(const struct inventory_context *context, enum access access)
{
	return access == ACCESS_PACE ? &context->inventory->pace : &context->inventory->bac;
}

/* Its session serves for the trials too. Its failures show again, here or in the cases. */
static void join_survey(struct inventory_context *context)
{
	struct sample *sample = context->sample;

	context->in_session = sample_survey(sample) && !error_is_set(&sample->no_liveness) &&
			      context->terminal->channel.open;
	context->access = sample_preferred_access(sample);
	context->inventory->opened = context->in_session;
	if (context->in_session)
		capability_of(context, context->access)->outcome = CAPABILITY_WORKS;
}

static void try_once(struct inventory_context *context, enum access access)
{
	struct capability *test = capability_of(context, access);

	if (test->outcome == CAPABILITY_UNDECIDED)
		note_capability(test, context->terminal, open_with(context, access));
}

static void try_protocols(struct inventory_context *context)
{
	struct inventory *inventory = context->inventory;

	try_once(context, ACCESS_BAC);
	if (ics_has(context->sample->ics, FEATURE_PACE))
		try_once(context, ACCESS_PACE);
	inventory->opened = inventory->bac.outcome == CAPABILITY_WORKS ||
			    inventory->pace.outcome == CAPABILITY_WORKS;
	if (inventory->opened && inventory->bac.outcome != CAPABILITY_READER_FAILS)
		note(inventory, FEATURE_BAC, inventory->bac.outcome == CAPABILITY_WORKS);
}

static bool ensure_session(struct inventory_context *context)
{
	return context->in_session || open_with(context, context->access);
}

/* True for any answer. Some chips end the session with every error, so it is opened as needed. */
static bool ask(struct inventory_context *context, const struct apdu *apdu)
{
	bool ok = ensure_session(context) && terminal_transmit(context->terminal, apdu, true);

	context->in_session = ok && context->terminal->response.protection == PROTECTION_VALID;
	return ok;
}

static bool read_in_session(struct inventory_context *context, enum lds_file file)
{
	if (context->sample->reading[file].succeeded)
		return copy_file(context, file);
	do
		context->in_session = ensure_session(context) && copy_file(context, file);
	while (!context->in_session && sample_may_retry(context->sample));
	return context->in_session;
}

bool inventory_lists(const struct inventory *inventory, enum lds_file file)
{
	struct view common = buffer_view(&inventory->files[FILE_COM]);
	struct view list;

	return tlv_take(&common, lds_file_info(FILE_COM)->tag, &common) &&
	       tlv_find(common, TAG_DATA_GROUP_LIST, &list) && list.size > 0 &&
	       memchr(list.at, lds_file_info(file)->tag, list.size) != NULL;
}

/* A refusal for want of rights may or may not mean that the file exists; then EF.COM decides. */
static void look_for_file(struct inventory_context *context, enum lds_file file,
			  struct file_address address, enum feature feature)
{
	struct inventory *inventory = context->inventory;
	struct buffer storage = { 0 };
	const struct apdu apdu = command_select_file(address.fid, &storage);

	if (ask(context, &apdu)) {
		uint16_t status = context->terminal->response.status;

		if (status == SW_OK || status == SW_FILE_NOT_FOUND)
			note(inventory, feature, status == SW_OK);
		else if (lds_file_info(file)->data_group && inventory->files[FILE_COM].size > 0)
			note(inventory, feature, inventory_lists(inventory, file));
	}
	buffer_free(&storage);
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
	bool read = read_in_session(context, FILE_DG14);

	inventory->has_dg14 = read && parse_infos(inventory, FILE_DG14, &inventory->dg14);
	if (!inventory->has_dg14)
		inventory->dg14 =
			(struct security_infos){ .cvca = lds_file_info(FILE_CVCA)->address };
	else
		note_keys(context->sample, inventory);
	if (inventory->has_dg14 || (!read && context->terminal->failure == FAILURE_REFUSED &&
				    context->terminal->response.status == SW_FILE_NOT_FOUND)) {
		note(inventory, FEATURE_DH, inventory->present.has[FEATURE_DH]);
		note(inventory, FEATURE_ECDH, inventory->present.has[FEATURE_ECDH]);
	}
}

static void look_at_application(struct inventory_context *context)
{
	struct inventory *inventory = context->inventory;

	read_in_session(context, FILE_COM);
	read_dg14(context);
	look_for_file(context, FILE_DG3, lds_file_info(FILE_DG3)->address, FEATURE_DG3);
	look_for_file(context, FILE_DG4, lds_file_info(FILE_DG4)->address, FEATURE_DG4);
	look_for_file(context, FILE_DG15, lds_file_info(FILE_DG15)->address, FEATURE_AA);
	look_for_file(context, FILE_CVCA, inventory->dg14.cvca, FEATURE_TA);
	if (inventory->present.has[FEATURE_TA])
		context->in_session =
			terminal_read_file(context->terminal, FILE_CVCA, inventory->dg14.cvca,
					   READ_DECLARED, &inventory->files[FILE_CVCA]);
}

static struct apdu read_first_byte(void)
{
	return (struct apdu){
		.ins = INS_READ_BINARY,
		.p1p2 = (uint16_t)(READ_BY_SFI | lds_file_info(FILE_DG1)->address.sfi << 8),
		.le = 1,
	};
}

static void try_odd_instruction(struct inventory_context *context)
{
	struct buffer storage = { 0 };
	const struct apdu apdu =
		command_read_odd(lds_file_info(FILE_DG1)->address.sfi, 0, 4, &storage);

	if (ask(context, &apdu))
		note(context->inventory, FEATURE_ODD_INS,
		     context->terminal->response.status == SW_OK);
	buffer_free(&storage);
}

/* An answer under secure messaging, whatever it says, shows that the command arrived whole. */
static void try_extended(struct inventory_context *context, const struct apdu *apdu,
			 const char *name)
{
	struct terminal *terminal = context->terminal;

	if (ensure_session(context))
		note_capability(&context->inventory->extended_length, terminal,
				ask(context, apdu) &&
					(context->in_session || terminal_refused(terminal, name)));
}

/* A chip may well refuse so long a name at a glance, so its refusal gets a second try. */
static void try_extended_length(struct inventory_context *context)
{
	static const uint8_t name[LONG_COMMAND_SIZE];
	const struct apdu long_command = { .ins = INS_SELECT,
					   .p1p2 = SELECT_APPLICATION,
					   .data = VIEW_OF(name) };
	struct apdu short_command = read_first_byte();
	struct terminal *terminal = context->terminal;
	bool declared = terminal->extended_length;

	short_command.extended = true;
	terminal->extended_length = true;
	if (declared)
		try_extended(context, &long_command, "a long SELECT");
	if (!declared || context->inventory->extended_length.outcome == CAPABILITY_FAILS)
		try_extended(context, &short_command, "an extended READ BINARY");
	terminal->extended_length = declared;
}

static void try_reset(struct inventory_context *context)
{
	struct terminal *terminal = context->terminal;
	const struct apdu apdu = read_first_byte();

	if (!ensure_session(context))
		return;
	struct sm_channel before = terminal->channel;
	bool cycled = terminal_reset(terminal);
	terminal->channel = before;
	if (cycled && terminal_transmit(terminal, &apdu, true))
		context->inventory->reset.outcome =
			terminal->response.protection == PROTECTION_VALID ? CAPABILITY_FAILS
									  : CAPABILITY_WORKS;
	sm_close(&before);
	sm_close(&terminal->channel);
	context->in_session = false;
}

struct inventory *inventory_take(struct sample *sample)
{
	struct inventory_context context = {
		.sample = sample,
		.terminal = &sample->terminal,
		.inventory = memory_alloc(1, sizeof(struct inventory)),
	};

	join_survey(&context);
	if (!context.in_session)
		try_protocols(&context);
	if (context.inventory->opened) {
		look_at_application(&context);
		try_odd_instruction(&context);
		try_extended_length(&context);
		try_reset(&context);
	}
	look_at_master_file(&context);
	try_protocols(&context);
	return context.inventory;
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
	if (terminal_reset(first.terminal))
		look_for_pace(&first);
	declare_pace(&first.inventory->card_access, ics);
	/* PACE on a prime field needs it. The test is then that of a chip which declares it. */
	sample->terminal.extended_length = true;
	struct inventory *inventory = inventory_take(sample);
	ics->features = inventory->present;
	ics->extended_length = inventory->extended_length.outcome == CAPABILITY_WORKS;
	declare_pace(&inventory->card_access, ics);
	declare_keys(inventory, ics);
	inventory_free(first.inventory);
	sample_free(sample);
	free(sample);
	return inventory;
}
