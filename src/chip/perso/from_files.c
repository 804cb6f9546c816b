#include "chip/perso/from_files.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "chip/apps/applications.h"
#include "chip/os/files.h"
#include "chip/os/state.h"
#include "chip/perso/personalise.h"
#include "chip/perso/saved_keys.h"
#include "chip/protocols/pace.h"
#include "formats/eac/agreement_key.h"
#include "formats/eac/oid.h"
#include "formats/eac/pace.h"
#include "formats/lds/mrz_layout.h"

enum {
	TAG_MRZ = 0x5F1F,
	TAG_LIST = 0x5C,
};

struct copy {
	const struct chip_source *source;
	struct chip *chip;
	struct buffer *remarks;
};

static void remark(const struct copy *copy, const char *format, ...) PRINTF_LIKE(2);

static void remark(const struct copy *copy, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *raw = text_vformat(format, arguments);
	va_end(arguments);
	char *line = text_clean(raw);
	buffer_put(copy->remarks, view_of_text(line));
	buffer_put_byte(copy->remarks, '\n');
	free(line);
	free(raw);
}

static struct view saved(const struct copy *copy, enum lds_file file)
{
	return buffer_view(&copy->source->files[file]);
}

/* The value of the outer object. A wrong tag or length is for the cases to find, not for us. */
static struct view inside(const struct copy *copy, enum lds_file file)
{
	struct tlv outer = { 0 };

	tlv_peek(saved(copy, file), &outer);
	return outer.value;
}

static void declare(const struct copy *copy, enum feature feature, bool supported)
{
	copy->chip->data.features.has[feature] = supported;
}

static void correct_digit(char *text, struct mrz_span field)
{
	char *digit = text + field.start + field.size;

	if (*digit != MRZ_FILLER) /* as after a long number, or unused optional data */
		*digit = mrz_check_digit(text + field.start, field.size);
}

static void correct_digits(char *text)
{
	const struct mrz_layout *layout = mrz_layout_of(strlen(text));

	if (!layout)
		return;
	correct_digit(text, layout->number);
	correct_digit(text, layout->birth);
	correct_digit(text, layout->expiry);
	if (layout->format == MRZ_TD3)
		correct_digit(text, layout->optional[0]);
	text[layout->composite_digit] = mrz_composite_digit(layout, text);
}

/* Without a statement, the best guess at the printed MRZ is DG1's with right check digits. */
static bool parse_zone(const struct copy *copy, char *text, struct mrz *mrz, struct error *error)
{
	struct error ignored;

	if (mrz_parse(text, mrz, error))
		return true;
	correct_digits(text);
	if (copy->source->ics || !mrz_parse(text, mrz, &ignored))
		return error_locate(error, "DG1");
	remark(copy, "This MRZ opens the chip: %s (in DG1, %s).", mrz->text, error->text);
	return true;
}

static bool parse_dg1(const struct copy *copy, struct mrz *mrz, struct error *error)
{
	struct view zone = NO_BYTES;

	if (saved(copy, FILE_DG1).size == 0)
		return error_set(error, "DG1 is not here");
	if (!tlv_find(inside(copy, FILE_DG1), TAG_MRZ, &zone))
		return error_set(error, "DG1 has no data object 5F1F");
	char *text = text_clean_bytes(zone);
	bool ok = parse_zone(copy, text, mrz, error);
	free(text);
	return ok;
}

static bool take_mrz(const struct copy *copy, struct error *error)
{
	const struct ics *ics = copy->source->ics;
	struct mrz *mrz = &copy->chip->data.mrz;

	if (parse_dg1(copy, mrz, error)) {
		if (ics && *ics->mrz.information &&
		    !text_equal(ics->mrz.information, mrz->information))
			remark(copy, "The MRZ of the statement does not open the chip. That of DG1 "
				     "does.");
		return true;
	}
	if (!ics)
		return error_set(error,
				 "%s: %s. The chip needs an MRZ for its keys: give the printed "
				 "one in a statement, with --ics",
				 copy->source->folder, error->text);
	remark(copy, "The MRZ of the statement opens the chip (%s).", error->text);
	*mrz = mrz_completed(&ics->mrz);
	return true;
}

/* A file that is absent or damaged announces nothing. */
static void parse_infos(const struct copy *copy, enum lds_file file, struct security_infos *infos)
{
	struct error cause;

	if (saved(copy, file).size > 0 &&
	    security_infos_parse(file, saved(copy, file), infos, &cause))
		return;
	if (saved(copy, file).size > 0)
		remark(copy, "%s is served, but the chip has none of its protocols (%s).",
		       lds_file_info(file)->name, cause.text);
	*infos = (struct security_infos){ .cvca = lds_file_info(FILE_CVCA)->address };
}

/* A chip folder keeps parameters by their name. */
static void take_pace(const struct copy *copy, struct pace_info info)
{
	struct personalisation *data = &copy->chip->data;
	const struct named_group *group = pace_info_group_name(&info);

	if (!group || !pace_is_supported(&info) || data->pace_count == COUNT_OF(data->pace)) {
		remark(copy, "PACE with %s cannot work: the simulated chip does not have it.",
		       pace_info_label(&info).text);
		return;
	}
	info.explicit_group = info.is_explicit ? group : NULL;
	info.domain = NO_BYTES;
	data->pace[data->pace_count++] = info;
}

static bool take_access(const struct copy *copy, struct error *error)
{
	const struct ics *ics = copy->source->ics;
	struct security_infos infos;

	parse_infos(copy, FILE_CARD_ACCESS, &infos);
	for (size_t i = 0; i < infos.pace_count; i++)
		take_pace(copy, infos.pace[i]);
	declare(copy, FEATURE_PACE, copy->chip->data.pace_count > 0);
	if (chip_has(copy->chip, FEATURE_PACE) && !ics)
		remark(copy, "The chip has BAC too, and no CAN. The files do not tell either; "
			     "--ics does.");
	return chip_has(copy->chip, FEATURE_PACE) || chip_has(copy->chip, FEATURE_BAC) ||
	       error_set(error,
			 "%s: nothing would open the chip: the statement has bac=\"no\", and no "
			 "EF.CardAccess with a usable PACEInfo is here",
			 copy->source->folder);
}

/* A key without a ChipAuthenticationInfo is for 3DES. */
static void take_ciphers(const struct security_infos *infos, struct agreement_key *key)
{
	for (const struct ca_info *info = infos->ca; info < infos->ca + infos->ca_count; info++) {
		if (info->key.present && key->info.key.present &&
		    info->key.value != key->info.key.value)
			continue;
		if (key->ciphers == 0)
			key->info.cipher = info->cipher;
		key->ciphers |= 1U << info->cipher;
	}
	if (key->ciphers == 0) {
		key->info.cipher = CIPHER_3DES;
		key->ciphers = 1U << CIPHER_3DES;
	}
}

static bool take_ca_key(const struct copy *copy, const struct security_infos *infos,
			const struct ca_key_info *announced)
{
	struct personalisation *data = &copy->chip->data;
	struct agreement_key key = { .info = { .elliptic = announced->elliptic,
					       .key = announced->id } };
	struct view element = NO_BYTES;
	struct error ignored;

	key.group = agreement_key_decode(announced->public_key, &element, &ignored);
	if (!key.group || !group_name(key.group) || data->ca_key_count == COUNT_OF(data->ca_keys) ||
	    !saved_keys_find_secret(copy->source->folder, key.group, element, &key.secret)) {
		group_free(key.group);
		return false;
	}
	take_ciphers(infos, &key);
	data->ca_keys[data->ca_key_count++] = key;
	if (key.ciphers != 1U << CIPHER_3DES)
		declare(copy, FEATURE_CA_ATGA, true);
	return true;
}

static void take_chip_authentication(const struct copy *copy, const struct security_infos *infos)
{
	const struct personalisation *data = &copy->chip->data;

	for (size_t i = 0; i < infos->ca_key_count; i++) {
		if (!take_ca_key(copy, infos, &infos->ca_keys[i]))
			remark(copy,
			       "Chip Authentication with key %zu of DG14 cannot work: its private "
			       "key is not in the files.",
			       i + 1);
	}
	for (size_t i = 0; i < data->pace_count; i++) {
		if (data->pace[i].mapping == MAPPING_CHIP_AUTHENTICATION &&
		    !chip_mapping_key(data, &data->pace[i]))
			remark(copy,
			       "PACE with %s cannot work: its private key is not in the files.",
			       pace_info_label(&data->pace[i]).text);
	}
}

static bool announces_terminal_authentication(const struct copy *copy)
{
	struct view list = NO_BYTES;
	struct view oid = NO_BYTES;
	struct view fields = NO_BYTES;
	struct error ignored;

	if (!security_info_list(FILE_DG14, saved(copy, FILE_DG14), &list, &ignored))
		return false;
	while (security_info_next(&list, &oid, &fields)) {
		if (view_equal(oid, OID_TA))
			return true;
	}
	return false;
}

static bool take_terminal_authentication(const struct copy *copy, struct error *error)
{
	const struct chip_source *source = copy->source;
	struct personalisation *data = &copy->chip->data;

	declare(copy, FEATURE_TA, announces_terminal_authentication(copy));
	if (!chip_has(copy->chip, FEATURE_TA)) {
		if (source->set)
			remark(copy, "The certificate set is not used: DG14 announces no Terminal "
				     "Authentication.");
		return true;
	}
	if (data->ca_key_count == 0)
		remark(copy, "Terminal Authentication cannot work without Chip Authentication, so "
			     "DG3 and DG4 stay shut.");
	else if (!source->set)
		remark(copy, "Terminal Authentication cannot work, so DG3 and DG4 stay shut: give "
			     "the chip a trust point with --certs.");
	if (!source->set && saved(copy, FILE_CVCA).size == 0)
		remark(copy, "EF.CVCA names no trust point: it was not saved.");
	if (!source->set)
		return true;
	if (saved(copy, FILE_CVCA).size > 0)
		remark(copy, "EF.CVCA names the trust point of the certificate set, whatever the "
			     "saved one says.");
	if (source->ics && ics_has(source->ics, FEATURE_TA))
		perso_add_link_algorithms(copy->chip, source->ics);
	else
		data->algorithms[data->algorithm_count++] = source->set->algorithm;
	return perso_install_trust(copy->chip, source->set, error);
}

/* With RSA, only the signature tells the hash, and SHA-1 is the usual one. */
static void take_active_authentication(const struct copy *copy, const struct security_infos *infos)
{
	const struct ics *ics = copy->source->ics;
	struct personalisation *data = &copy->chip->data;

	data->aa_hash = HASH_SHA1;
	if (ics && ics_has(ics, FEATURE_AA))
		data->aa_hash = ics->active_authentication.scheme.hash;
	if (infos->has_aa_hash)
		data->aa_hash = infos->aa_hash;
	data->aa_key = saved_keys_find_signing_key(copy->source->folder, inside(copy, FILE_DG15));
	declare(copy, FEATURE_AA, data->aa_key != NULL);
	if (!data->aa_key && saved(copy, FILE_DG15).size > 0)
		remark(copy, "Active Authentication cannot work: the private key of DG15 is not in "
			     "the files.");
}

static bool is_expected(const struct copy *copy, enum lds_file file)
{
	struct view listed = NO_BYTES;

	if (file == FILE_COM || file == FILE_SOD || file == FILE_DG1 || file == FILE_DG2)
		return true;
	return lds_file_info(file)->data_group &&
	       tlv_find(inside(copy, FILE_COM), TAG_LIST, &listed) &&
	       view_find(listed, BYTES(lds_file_info(file)->tag), NULL);
}

static void take_files(const struct copy *copy)
{
	chip_install_applications(copy->chip);
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		const struct lds_file_info *info = lds_file_info(file);
		struct buffer *content = chip_lds_content(copy->chip, file);

		buffer_set(content, saved(copy, file));
		if (content->size > 0 && info->data_group && saved(copy, FILE_COM).size > 0 &&
		    !is_expected(copy, file))
			remark(copy, "The chip has %s, though EF.COM does not list it.",
			       info->name);
		if (content->size > 0)
			continue;
		if (copy->source->files[file].at)
			remark(copy, "The chip has no %s: the saved file is empty.", info->name);
		else if (is_expected(copy, file))
			remark(copy, "The chip has no %s: it was not saved.", info->name);
	}
}

/* What no file tells comes from the statement. Without one, the chip takes every command. */
static bool take_behaviour(const struct copy *copy, struct error *error)
{
	const struct ics *ics = copy->source->ics;

	copy->chip->trust.today = date_today();
	if (!ics) {
		copy->chip->data.features = features_parse("BAC MF OddIns DATE CA_ATGA");
		copy->chip->data.extended_length = true;
		return true;
	}
	if (ics_has(ics, FEATURE_ESIGN))
		return error_set(error,
				 "%s describes a signature card; saved files make only a passport",
				 ics->file.path);
	copy->chip->data.can = ics->can;
	return perso_take_behaviour(copy->chip, ics, error);
}

static bool take_all(const struct copy *copy, struct error *error)
{
	struct security_infos dg14;

	if (!take_behaviour(copy, error) || !take_mrz(copy, error) || !take_access(copy, error))
		return false;
	take_files(copy);
	parse_infos(copy, FILE_DG14, &dg14);
	copy->chip->data.cvca = dg14.cvca;
	take_chip_authentication(copy, &dg14);
	take_active_authentication(copy, &dg14);
	return take_terminal_authentication(copy, error);
}

struct chip *chip_from_files(const struct chip_source *source, struct buffer *remarks,
			     struct error *error)
{
	const struct copy copy = { source, chip_new(), remarks };

	if (take_all(&copy, error))
		return copy.chip;
	chip_free(copy.chip);
	return NULL;
}
