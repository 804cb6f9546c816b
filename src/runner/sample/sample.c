#include "runner/sample/sample.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/eac/agreement_key.h"
#include "formats/iso7816/status.h"
#include "formats/lds/encoding_flaw.h"
#include "formats/lds/sod.h"
#include "runner/apps/application.h"

void sample_init(struct sample *sample, const struct ics *ics, const struct certset *set,
		 struct link *link)
{
	*sample = (struct sample){ .ics = ics,
				   .driver = application_driver_of(ics),
				   .set = set,
				   .runs_controls = true,
				   .mrz = ics->mrz };
	sample->dg14.cvca = lds_file_info(FILE_CVCA)->address;
	terminal_init(&sample->terminal, link, &system_entropy);
	sample->terminal.extended_length = ics->extended_length;
	sample->terminal.takes_even_objects = sample->driver->takes_even_objects;
	sample->terminal.command_chaining = ics->command_chaining;
	sample->terminal.read_size = ics->read_size;
}

void sample_free(struct sample *sample)
{
	terminal_free(&sample->terminal);
	for (size_t i = 0; i < FILE_COUNT; i++)
		buffer_free(&sample->files[i]);
	for (size_t i = 0; i < sample->superseded_count; i++)
		buffer_free(&sample->superseded[i]);
	free(sample->superseded);
	for (size_t i = 0; i < SECURITY_INFO_MAX; i++)
		group_free(sample->ca_groups[i]);
	for (size_t i = 0; i < sample->control_count; i++)
		free(sample->controls[i].observed);
	free(sample->controls);
	buffer_free(&sample->card_security);
	buffer_free(&sample->liveness);
	buffer_free(&sample->trust_points);
	signature_card_free(&sample->card);
	memory_wipe(&sample->mrz, sizeof(sample->mrz));
}

bool sample_may_retry(struct sample *sample)
{
	bool may = sample->terminal.reads_shortened;

	sample->terminal.reads_shortened = false;
	return may;
}

bool attempt_note(struct attempt *attempt, const struct terminal *terminal, bool ok)
{
	if (ok) {
		attempt->succeeded = true;
	} else if (!attempt->succeeded && !error_is_set(&attempt->problem) &&
		   terminal->failure != FAILURE_READER && !terminal->reads_shortened) {
		attempt->problem = terminal->error;
		attempt->failure = terminal->failure;
		attempt->failed_at = terminal->link->apdus;
	}
	return ok;
}

bool attempt_allowed(const struct attempt *attempt, struct terminal *terminal)
{
	return attempt->succeeded || !error_is_set(&attempt->problem) ||
	       terminal_fail(terminal, FAILURE_HARNESS, "%s", attempt->problem.text);
}

struct file_address sample_address(const struct sample *sample, enum lds_file file)
{
	return file == FILE_CVCA ? sample->dg14.cvca : lds_file_info(file)->address;
}

/* A reading that only repeats the start of an earlier one leaves that as it is. */
static void keep_reading(struct sample *sample, enum lds_file file, struct buffer *content)
{
	struct buffer *kept = &sample->files[file];

	if (sample->reading[file].succeeded) {
		if (content->size > 0 &&
		    view_starts_with(buffer_view(kept), buffer_view(content))) {
			buffer_free(content);
			return;
		}
		sample->superseded =
			memory_grow(sample->superseded, sample->superseded_count, sizeof(*kept));
		sample->superseded[sample->superseded_count++] = *kept;
		sample->reading[file].is_whole = false;
	} else {
		buffer_free(kept);
	}
	*kept = *content;
}

static bool read_after(struct sample *sample, enum lds_file file, enum read_extent extent,
		       struct view known)
{
	struct attempt *reading = &sample->reading[file];
	struct terminal *terminal = &sample->terminal;
	struct buffer content = { 0 };

	buffer_set(&content, known);
	bool ok =
		terminal_read_rest(terminal, file, sample_address(sample, file), extent, &content);
	if (ok || !reading->succeeded)
		keep_reading(sample, file, &content);
	else
		buffer_free(&content);
	reading->is_whole |= ok && extent == READ_TO_THE_END;
	reading->is_absent = !ok && !reading->succeeded && terminal->failure == FAILURE_REFUSED &&
			     terminal->response.status == SW_FILE_NOT_FOUND &&
			     !terminal->reads_shortened;
	return attempt_note(reading, terminal, ok);
}

bool sample_read(struct sample *sample, enum lds_file file, enum read_extent extent)
{
	return read_after(sample, file, extent, NO_BYTES);
}

bool sample_read_rest(struct sample *sample, enum lds_file file, enum read_extent extent)
{
	bool is_proven = sample->terminal.channel.open || sample->reading[file].succeeded;

	return read_after(sample, file, extent,
			  is_proven ? buffer_view(&sample->files[file]) : NO_BYTES);
}

bool sample_read_once(struct sample *sample, enum lds_file file)
{
	return sample->reading[file].succeeded || sample_read(sample, file, READ_DECLARED);
}

struct apdu sample_harmless_command(const struct sample *sample)
{
	static const uint8_t fid[] = { 0x01, 0x01 };

	if (terminal_needs_select(&sample->terminal, FILE_DG1))
		return (struct apdu){ .ins = INS_SELECT,
				      .p1p2 = SELECT_FILE,
				      .data = VIEW_OF(fid) };
	return (struct apdu){
		.ins = INS_READ_BINARY,
		.p1p2 = (uint16_t)(READ_BY_SFI | lds_file_info(FILE_DG1)->address.sfi << 8),
		.le = 1,
	};
}

unsigned sample_ca_ciphers(const struct sample *sample, size_t key)
{
	const struct security_infos *infos = &sample->dg14;
	const struct ca_key_info *wanted = &infos->ca_keys[key];
	unsigned ciphers = 0;

	for (const struct ca_info *info = infos->ca; info < infos->ca + infos->ca_count; info++) {
		if (info->elliptic == wanted->elliptic &&
		    (!info->key.present || !wanted->id.present ||
		     info->key.value == wanted->id.value))
			ciphers |= 1U << info->cipher;
	}
	return ciphers ? ciphers : 1U << CIPHER_3DES;
}

bool sample_ca_choice(struct sample *sample, size_t key, enum cipher cipher,
		      struct ca_choice *choice)
{
	const struct ca_key_info *info = &sample->dg14.ca_keys[key];
	struct error error;

	if (key >= sample->dg14.ca_key_count)
		return terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER,
				     "DG14 has no key for Chip Authentication");
	if (agreement_key_is_unsupported(info->public_key, &error))
		return terminal_fail(&sample->terminal, FAILURE_HARNESS,
				     "the key in DG14 cannot be used: %s", error.text);
	if (!sample->ca_groups[key])
		sample->ca_groups[key] =
			agreement_key_decode(info->public_key, &sample->ca_elements[key], &error);
	*choice = (struct ca_choice){
		.info = { info->elliptic, cipher, info->id },
		.group = sample->ca_groups[key],
		.chip_key = sample->ca_elements[key],
		.by_set_kat = cipher == CIPHER_3DES && !sample->ics->set_at_for_3des,
	};
	return choice->group || terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER,
					      "the key in DG14 is unusable: %s", error.text);
}

/*
 * Any protected answer will do. Without one, a wrong key would fail every case at its first step.
 */
static bool confirm_keys(struct sample *sample)
{
	const struct apdu apdu = sample_harmless_command(sample);

	return terminal_ask(&sample->terminal,
			    "the first command under the keys of Chip Authentication", &apdu);
}

bool sample_chip_authentication(struct sample *sample)
{
	struct attempt *attempt = &sample->chip_authentication;
	struct terminal *terminal = &sample->terminal;
	enum cipher first = (enum cipher)__builtin_ctz(sample_ca_ciphers(sample, 0));
	struct ca_choice choice;

	return attempt_allowed(attempt, terminal) &&
	       attempt_note(attempt, terminal,
			    sample_ca_choice(sample, 0, first, &choice) &&
				    terminal_chip_authentication(terminal, &choice) &&
				    (attempt->succeeded || confirm_keys(sample)));
}

/* A case may have read on beyond the template, which alone has been hashed. */
static bool check_hash(const struct sample *sample, struct view object, enum lds_file file,
		       struct error *error)
{
	struct view content = buffer_view(&sample->files[file]);
	struct tlv template;

	if (tlv_peek(content, &template) == TLV_OK)
		content = template.whole;
	return sod_check_data_group(object, file, content, error);
}

/* The point is to read it between the other two protocols, for which its head will do once it is
 * known. */
static bool read_sod(struct sample *sample)
{
	struct terminal *terminal = &sample->terminal;
	struct buffer head = { 0 };

	if (!sample->reading[FILE_SOD].succeeded || terminal_replays_0_2(terminal))
		return sample_read(sample, FILE_SOD, READ_DECLARED);
	bool ok = terminal_read_file(terminal, FILE_SOD, sample_address(sample, FILE_SOD),
				     READ_HEAD, &head) &&
		  (view_starts_with(buffer_view(&sample->files[FILE_SOD]), buffer_view(&head)) ||
		   terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				 "EF.SOD differs from its first reading"));
	buffer_free(&head);
	return ok;
}

bool sample_passive_authentication(struct sample *sample)
{
	bool with_dg15 = ics_has(sample->ics, FEATURE_AA);
	struct view csca = sample->is_throwaway ? NO_BYTES : buffer_view(&sample->ics->csca);
	struct buffer object = { 0 };
	struct label departure;
	struct error error;

	if (!read_sod(sample) || (with_dg15 && !sample_read_once(sample, FILE_DG15)))
		return false;
	if (encoding_flaw_find(FILE_SOD, buffer_view(&sample->files[FILE_SOD]), &departure))
		terminal_remark(&sample->terminal, departure);
	enum proof proof = sod_check(buffer_view(&sample->files[FILE_SOD]), csca, &object, &error);
	bool ok = proof == PROOF_VALID &&
		  check_hash(sample, buffer_view(&object), FILE_DG14, &error) &&
		  (!with_dg15 || check_hash(sample, buffer_view(&object), FILE_DG15, &error));
	buffer_free(&object);
	return ok ||
	       terminal_fail(&sample->terminal,
			     proof == PROOF_UNDECIDED ? FAILURE_HARNESS : FAILURE_WRONG_ANSWER,
			     "%s", error.text);
}

bool sample_active_authentication(struct sample *sample)
{
	return !ics_has(sample->ics, FEATURE_AA) ||
	       (sample_read_once(sample, FILE_DG15) &&
		terminal_active_authentication(
			&sample->terminal, buffer_view(&sample->files[FILE_DG15]), &sample->dg14));
}
