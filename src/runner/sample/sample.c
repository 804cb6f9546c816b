#include "runner/sample/sample.h"

#include <stdlib.h>

#include "formats/eac/agreement_key.h"
#include "formats/iso7816/status.h"
#include "formats/lds/card_security.h"
#include "formats/lds/encoding_flaw.h"
#include "formats/lds/sod.h"
#include "runner/apps/application.h"

void sample_init(struct sample *sample, const struct ics *ics, const struct certset *set,
		 struct link *link)
{
	*sample = (struct sample){
		.ics = ics, .driver = application_driver_of(ics), .set = set, .runs_controls = true
	};
	sample->dg14.cvca = lds_file_info(FILE_CVCA)->address;
	terminal_init(&sample->terminal, link, &system_entropy);
	sample->terminal.extended_length = ics->extended_length;
	sample->terminal.takes_even_objects = sample->driver->takes_even_objects;
	sample->terminal.read_size = ics->read_size;
}

void sample_free(struct sample *sample)
{
	terminal_free(&sample->terminal);
	for (size_t i = 0; i < FILE_COUNT; i++)
		buffer_free(&sample->files[i]);
	for (size_t i = 0; i < SECURITY_INFO_MAX; i++)
		group_free(sample->ca_groups[i]);
	for (size_t i = 0; i < sample->control_count; i++)
		free(sample->controls[i].observed);
	free(sample->controls);
	buffer_free(&sample->card_security);
	buffer_free(&sample->liveness);
	buffer_free(&sample->trust_points);
	signature_card_free(&sample->card);
}

bool sample_may_retry(struct sample *sample)
{
	bool may = sample->terminal.reads_shortened;

	sample->terminal.reads_shortened = false;
	return may;
}

bool attempt_note(struct attempt *attempt, const struct terminal *terminal, bool ok)
{
	if (ok)
		attempt->succeeded = true;
	else if (!attempt->succeeded && terminal->failure != FAILURE_READER &&
		 !terminal->reads_shortened)
		attempt->problem = terminal->error;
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

bool sample_read(struct sample *sample, enum lds_file file, enum read_extent extent)
{
	struct terminal *terminal = &sample->terminal;

	return attempt_note(&sample->reading[file], terminal,
			    terminal_read_file(terminal, file, sample_address(sample, file), extent,
					       &sample->files[file]));
}

static bool read_once(struct sample *sample, enum lds_file file)
{
	return sample->reading[file].succeeded || sample_read(sample, file, READ_DECLARED);
}

static bool read_infos(struct sample *sample, enum lds_file file, struct security_infos *infos)
{
	struct error error;

	return read_once(sample, file) &&
	       (security_infos_parse(file, buffer_view(&sample->files[file]), infos, &error) ||
		terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER, "%s", error.text));
}

bool sample_choose_pace(struct sample *sample)
{
	const struct security_infos *infos = &sample->card_access;
	const struct pace_info *chosen = NULL;

	if (!read_infos(sample, FILE_CARD_ACCESS, &sample->card_access))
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

/* EF.CardSecurity lies in the master file, so this comes before the application is selected. */
static bool check_mapping_proof(struct sample *sample)
{
	struct security_infos infos;
	struct error error;

	if (sample->pace.mapping != MAPPING_CHIP_AUTHENTICATION)
		return true;
	if (!read_once(sample, FILE_CARD_SECURITY))
		return false;
	if ((sample->card_security.size == 0 &&
	     !card_security_open(buffer_view(&sample->files[FILE_CARD_SECURITY]), NO_BYTES,
				 &sample->card_security, &error)) ||
	    !security_infos_parse(FILE_CARD_SECURITY, buffer_view(&sample->card_security), &infos,
				  &error))
		return terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER, "%s", error.text);
	return terminal_check_mapping_proof(&sample->terminal, &sample->pace, &infos);
}

static bool open_with(struct sample *sample, enum access access, const struct password *password)
{
	struct terminal *terminal = &sample->terminal;

	if (access == ACCESS_PACE && !pace_is_supported(&sample->pace))
		return terminal_fail(terminal, FAILURE_HARNESS,
				     "PACE with %s is not defined, or its parameters are unusable",
				     pace_info_label(&sample->pace).text);
	if (access == ACCESS_BAC)
		return terminal_select_application(terminal) &&
		       terminal_bac(terminal, &sample->ics->mrz);
	return terminal_pace(terminal, &sample->pace, password, sample->names_pace_parameters) &&
	       check_mapping_proof(sample) && terminal_select_application(terminal);
}

/* Chips slow down or lock after wrong passwords, so one that never worked is not tried again. */
bool sample_open(struct sample *sample, enum access access, bool allows_can)
{
	const struct ics *ics = sample->ics;
	struct terminal *terminal = &sample->terminal;
	bool by_can = access == ACCESS_PACE && allows_can && ics->prefers_can;
	bool first_try = !terminal->channel.open && (by_can || !sample->opening[access].succeeded);
	const struct password password = { by_can ? PASSWORD_CAN : PASSWORD_MRZ,
					   by_can ? ics->can.text : ics->mrz.information };

	if (!attempt_allowed(&sample->opening[access], terminal))
		return false;
	bool ok = open_with(sample, access, &password);
	if (!ok && first_try && terminal->failure == FAILURE_REFUSED &&
	    terminal->response.status == SW_INCONSISTENT_LENGTH)
		error_set(&terminal->error,
			  "%s; try name-parameters=\"yes\" on the <access> element in the ICS",
			  terminal->error.text);
	else if (!ok && first_try && terminal->failure == FAILURE_REFUSED)
		error_set(&terminal->error, "%s; check the %s and the <access> element in the ICS",
			  terminal->error.text, by_can ? "CAN" : "MRZ");
	return first_try && !by_can ? attempt_note(&sample->opening[access], terminal, ok) : ok;
}

static bool open_for_survey(struct sample *sample, enum access access)
{
	struct terminal *terminal = &sample->terminal;

	if (!terminal_reset(terminal))
		return false;
	if (access == ACCESS_PACE && !sample_choose_pace(sample))
		return attempt_note(&sample->opening[ACCESS_PACE], terminal, false);
	return sample_open(sample, access, false);
}

static bool answers_liveness(struct sample *sample)
{
	struct terminal *terminal = &sample->terminal;
	struct apdu apdu;

	return apdu_decode(buffer_view(&sample->liveness), &apdu) &&
	       terminal_transmit(terminal, &apdu, true) &&
	       ((terminal->response.status == SW_OK &&
		 terminal->response.protection == PROTECTION_VALID) ||
		terminal_refused(terminal, "the liveness command"));
}

/*
 * A command that a sound session refuses would fail every step that relies on it. Some chips
 * dislike the Le of 00 in the printed default, so one byte is asked for instead.
 */
static bool try_liveness(struct sample *sample)
{
	struct terminal *terminal = &sample->terminal;

	buffer_set(&sample->liveness, buffer_view(&sample->ics->liveness));
	bool ok = sample->liveness.size == 0 || answers_liveness(sample);
	if (!ok && terminal->failure == FAILURE_REFUSED && !sample->ics->names_liveness) {
		sample->liveness.at[sample->liveness.size - 1] = 1;
		ok = open_for_survey(sample, sample_preferred_access(sample)) &&
		     answers_liveness(sample);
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
	bool open = open_for_survey(sample, first);

	if (!open && sample_preferred_access(sample) != first)
		open = open_for_survey(sample, sample_preferred_access(sample));
	return open &&
	       (sample->ics->ca_key_count == 0 || read_infos(sample, FILE_DG14, &sample->dg14)) &&
	       try_liveness(sample);
}

bool sample_survey(struct sample *sample)
{
	return sample->survey.succeeded ||
	       (attempt_allowed(&sample->survey, &sample->terminal) &&
		attempt_note(&sample->survey, &sample->terminal,
			     sample->driver->survey(sample) ||
				     (sample_may_retry(sample) && sample->driver->survey(sample))));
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
	const struct apdu apdu = {
		.ins = INS_READ_BINARY,
		.p1p2 = (uint16_t)(READ_BY_SFI | lds_file_info(FILE_DG1)->address.sfi << 8),
		.le = 1,
	};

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

static bool check_hash(const struct sample *sample, struct view object, enum lds_file file,
		       struct error *error)
{
	return sod_check_data_group(object, file, buffer_view(&sample->files[file]), error);
}

/* EF.SOD is read afresh, since the point is to do it between the other two protocols. */
bool sample_passive_authentication(struct sample *sample)
{
	bool with_dg15 = ics_has(sample->ics, FEATURE_AA);
	struct view csca = sample->is_throwaway ? NO_BYTES : buffer_view(&sample->ics->csca);
	struct buffer object = { 0 };
	struct label departure;
	struct error error;

	if (!sample_read(sample, FILE_SOD, READ_DECLARED) ||
	    (with_dg15 && !read_once(sample, FILE_DG15)))
		return false;
	if (encoding_flaw_find(FILE_SOD, buffer_view(&sample->files[FILE_SOD]), &departure))
		terminal_remark(&sample->terminal, departure);
	bool ok = sod_verify(buffer_view(&sample->files[FILE_SOD]), csca, &object, &error) &&
		  check_hash(sample, buffer_view(&object), FILE_DG14, &error) &&
		  (!with_dg15 || check_hash(sample, buffer_view(&object), FILE_DG15, &error));
	buffer_free(&object);
	return ok || terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER, "%s", error.text);
}

bool sample_active_authentication(struct sample *sample)
{
	return !ics_has(sample->ics, FEATURE_AA) ||
	       (read_once(sample, FILE_DG15) &&
		terminal_active_authentication(
			&sample->terminal, buffer_view(&sample->files[FILE_DG15]), &sample->dg14));
}
