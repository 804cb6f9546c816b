#include "runner/read/draft.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/file_system.h"
#include "ics/passwords.h"
#include "ics/writing.h"

const struct stated_file stated_files[] = {
	{ "ef-atr-info", FILE_ATR_INFO, FEATURE_EFATR },
	{ "ef-dir", FILE_DIR, FEATURE_EFDIR },
	{ "dg3", FILE_DG3, FEATURE_DG3 },
	{ "dg4", FILE_DG4, FEATURE_DG4 },
	{ "dg5", FILE_DG5, FEATURE_DG5 },
	{ "dg6", FILE_DG6, FEATURE_DG6 },
	{ "dg7", FILE_DG7, FEATURE_DG7 },
	{ "dg8", FILE_DG8, FEATURE_DG8 },
	{ "dg9", FILE_DG9, FEATURE_DG9 },
	{ "dg10", FILE_DG10, FEATURE_DG10 },
	{ "dg11", FILE_DG11, FEATURE_DG11 },
	{ "dg12", FILE_DG12, FEATURE_DG12 },
	{ "dg13", FILE_DG13, FEATURE_DG13 },
	{ "dg16", FILE_DG16, FEATURE_DG16 },
	{ 0 },
};

PRINTF_LIKE(2)
static void mark(xmlNode *parent, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *what = text_vformat(format, arguments);
	va_end(arguments);
	char *text = text_format("CHECK: %s.", what);
	statement_comment(parent, text);
	free(text);
	free(what);
}

static bool is_untold(const struct probe *probe, enum feature feature)
{
	return !probe->inventory->present.has[feature] && !probe->inventory->absent.has[feature];
}

static void add_identity(const struct probe *probe, xmlNode *root)
{
	const struct ics *ics = probe->ics;
	const char *plans = ics->ca_key_count > 0 ? "doc9303 eac1" : "doc9303";

	mark(root, "give each sample an id of its own; vendor, product and "
		   "description may follow");
	statement_set(statement_add(root, "sample"), "id", ics->sample_id);
	xmlNodeAddContent(statement_add(root, "plans"), (const xmlChar *)plans);
	xmlNode *passwords = statement_add(root, "passwords");
	passwords_add_mrz(passwords, &ics->mrz);
	if (probe->refuses_can)
		mark(passwords, "the given CAN does not open the sample");
	else if (*ics->can.text)
		xmlNodeAddContent(statement_add(passwords, "can"), (const xmlChar *)ics->can.text);
}

/* The schema names the standardized parameters only. */
static void set_parameters(xmlNode *element, const struct named_group *group, bool elliptic)
{
	const char *kind = elliptic ? "ECDH" : "DH";

	statement_set(element, "parameters",
		      group && group->standard_id != NO_STANDARD_ID ? group->name : kind);
}

static void add_access(const struct probe *probe, xmlNode *root)
{
	const struct ics *ics = probe->ics;

	if (probe->inventory->pace.outcome == CAPABILITY_FAILS)
		mark(root, "EF.CardAccess offers PACE, but it did not work: %s",
		     probe->inventory->pace.cause.text);
	if (ics->pace_count < probe->inventory->card_access.pace_count)
		mark(root, "EF.CardAccess offers more kinds of PACE, which "
			   "are unusable or too many");
	xmlNode *access = statement_add(root, "access");
	statement_set_flag(access, "bac", ics_has(ics, FEATURE_BAC));
	for (const struct pace_info *info = ics->pace; info < ics->pace + ics->pace_count; info++) {
		xmlNode *pace = statement_add(access, "pace");

		statement_set(pace, "mapping", pace_mapping_name(info->mapping));
		set_parameters(pace, pace_info_group_name(info), info->elliptic);
		statement_set(pace, "cipher", cipher_name(info->cipher));
		if (info->is_explicit)
			statement_set_flag(pace, "explicit", true);
	}
}

static void add_chip_authentication(const struct probe *probe, xmlNode *root)
{
	const struct ics *ics = probe->ics;
	xmlNode *element = statement_add(root, "chip-authentication");

	statement_set_flag(element, "set-at-for-3des", ics->set_at_for_3des);
	statement_set_flag(element, "explicit-key-selection", ics_has(ics, FEATURE_KEY_REF));
	for (const struct ics_ca_key *key = ics->ca_keys; key < ics->ca_keys + ics->ca_key_count;
	     key++) {
		xmlNode *node = statement_add(element, "key");

		set_parameters(node, key->group, key->info.elliptic);
		statement_set(node, "cipher", inventory_ciphers_label(key->ciphers).text);
		if (key->info.key.present)
			statement_set(node, "id", label_format("%u", key->info.key.value).text);
	}
}

static void describe_set(const struct certset *set, xmlNode *element)
{
	const struct set_certificate *link = certset_certificate(set, "LINK_CERT_7");
	struct cvc_key parts = cvc_key_parse(link->cvc.field[CVC_KEY]);
	char *folder = path_resolve(set->folder);

	statement_set(element, "certificates", folder ? folder : set->folder);
	if (set->algorithm.curve)
		statement_set_flag(element, "link-domain-parameters", cvc_key_has_curve(&parts));
	statement_set_algorithm(statement_add(element, "algorithm"), &set->algorithm);
	free(folder);
}

/* By name and dates where a statement can spell the name, so that it can be sent by itself. */
static void describe_trust_point(const struct probe_root *known, xmlNode *element)
{
	const struct view name = key_name_view(&known->anchor.name);
	const struct label spelt = label_text(name);

	if (view_equal(view_of_text(spelt.text), name) && !strchr(spelt.text, ' ')) {
		statement_set(element, "name", spelt.text);
		statement_set(element, "effective", date_label(known->anchor.effective).text);
		statement_set(element, "expiry", date_label(known->anchor.expiry).text);
		return;
	}
	char *path = path_resolve(known->certificate);
	statement_set(element, "certificate", path ? path : known->certificate);
	free(path);
}

static void add_terminal_authentication(const struct probe *probe, xmlNode *root)
{
	const struct probe_root *known = probe->root;
	struct trust_point_names points =
		lds_read_cvca(buffer_view(&probe->inventory->files[FILE_CVCA]));
	const struct algorithm usual = { { SIGNATURE_ECDSA, HASH_SHA256 },
					 named_group_by_name("brainpoolP256r1"),
					 0 };

	for (size_t i = 0; i < points.count; i++)
		statement_comment(root, label_format("Trust point %zu is %.100s.", i + 1,
						     label_text(points.name[i]).text)
						.text);
	statement_comment(root, "CHECK with the vendor: date-validation, and any "
				"<migration-target>. As they stand, their cases are left out.");
	if (!known->set && !known->certificate)
		mark(root, "the algorithm and link-domain-parameters are guesses. Probe again with "
			   "the option cvca and the CVCA's certificate");
	else if (!known->set && known->algorithm.curve)
		mark(root, "link-domain-parameters is a guess; ask the vendor");
	xmlNode *element = statement_add(root, "terminal-authentication");
	statement_set_flag(element, "date-validation", false);
	if (known->set) {
		describe_set(known->set, element);
	} else {
		const struct algorithm *algorithm = known->certificate ? &known->algorithm : &usual;

		if (algorithm->curve)
			statement_set_flag(element, "link-domain-parameters", true);
		statement_set_algorithm(statement_add(element, "algorithm"), algorithm);
	}
	if (known->certificate)
		describe_trust_point(known, statement_add(element, "trust-point"));
}

static void add_active_authentication(const struct probe *probe, xmlNode *root)
{
	const struct security_infos *infos = &probe->inventory->dg14;
	bool is_ecdsa = probe->aa_key && key_curve(probe->aa_key);
	const struct scheme scheme = { is_ecdsa ? SIGNATURE_ECDSA : SIGNATURE_RSA,
				       is_ecdsa && infos->has_aa_hash ? infos->aa_hash
								      : HASH_SHA1 };
	struct algorithm algorithm = { 0 };

	if (probe->aa_key)
		algorithm = algorithm_of(probe->aa_key, scheme);
	if (!probe->aa_key || (is_ecdsa && !algorithm.curve)) {
		mark(root, "there is a DG15, but %s",
		     probe->aa_key ? "its curve has no name" : probe->aa_problem.text);
		return;
	}
	if (!is_ecdsa || !infos->has_aa_hash)
		mark(root, "the hash is a guess");
	statement_set_algorithm(statement_add(root, "active-authentication"), &algorithm);
}

/* Chip and Terminal Authentication, or why they may be missing. */
static void add_extended_access(const struct probe *probe, xmlNode *root)
{
	const struct inventory *inventory = probe->inventory;
	bool has_cvca = ics_has(probe->ics, FEATURE_TA);
	bool expects_dg14 =
		has_cvca || inventory_lists(inventory, FILE_DG14) || is_untold(probe, FEATURE_ECDH);

	if (error_is_set(&inventory->dg14_problem) && expects_dg14)
		mark(root,
		     "DG14 could not be read, so Chip and Terminal Authentication and the plan "
		     "eac1 are missing here: %s",
		     inventory->dg14_problem.text);
	else if (inventory->files[FILE_DG14].size > 0 && !inventory->has_dg14)
		mark(root, "DG14 makes no sense, so its protocols are missing here");
	else if (has_cvca && probe->ics->ca_key_count == 0)
		mark(root, "the sample has EF.CVCA but no key in DG14, so Terminal Authentication "
			   "is missing here");
	if (probe->ics->ca_key_count == 0)
		return;
	if (error_is_set(&probe->key_problem))
		mark(root, "%s", probe->key_problem.text);
	add_chip_authentication(probe, root);
	if (has_cvca)
		add_terminal_authentication(probe, root);
}

static void mark_untold(const struct probe *probe, xmlNode *root)
{
	static const enum feature others[] = { FEATURE_BAC, FEATURE_PACE, FEATURE_TA,
					       FEATURE_AA,  FEATURE_MF,   FEATURE_ODD_INS };
	struct features untold = { 0 };

	for (size_t i = 0; i < COUNT_OF(others); i++)
		untold.has[others[i]] = is_untold(probe, others[i]);
	for (const struct stated_file *each = stated_files; each->attribute; each++)
		untold.has[each->feature] = is_untold(probe, each->feature);
	char *names = features_text(&untold);
	if (*names)
		mark(root, "the sample does not show if it has %s", names);
	free(names);
}

static void mark_against_list(const struct probe *probe, xmlNode *root)
{
	const struct inventory *inventory = probe->inventory;

	if (!inventory_lists(inventory, FILE_DG1)) {
		mark(root, "EF.COM cannot be read, or has no sound list of data groups");
		return;
	}
	for (const struct stated_file *each = stated_files; each->attribute; each++) {
		const struct lds_file_info *info = lds_file_info(each->file);
		bool is_listed = inventory_lists(inventory, each->file);

		if (info->data_group && is_listed && inventory->absent.has[each->feature])
			mark(root, "EF.COM lists %s, which the sample lacks", info->name);
		else if (info->data_group && !is_listed && inventory->present.has[each->feature])
			mark(root, "the sample has %s, which EF.COM does not list", info->name);
	}
}

static void set_encodings(const struct probe *probe, xmlNode *root, xmlNode *files)
{
	const struct ics *ics = probe->ics;
	const struct {
		const char *attribute;
		const char *name;
		unsigned part;
		enum ics_encoding encoding;
		bool is_there;
	} groups[] = {
		{ "portrait", "DG2", 5, ics->portrait, true },
		{ "fingers", "DG3", 4, ics->fingers, ics_has(ics, FEATURE_DG3) },
		{ "irises", "DG4", 6, ics->irises, ics_has(ics, FEATURE_DG4) },
	};

	for (size_t i = 0; i < COUNT_OF(groups); i++) {
		unsigned standard = groups[i].encoding == ICS_ENCODING_39794 ? 39794 : 19794;

		if (groups[i].encoding != ICS_ENCODING_UNSTATED)
			statement_set(files, groups[i].attribute,
				      label_format("%u-%u", standard, groups[i].part).text);
		else if (groups[i].is_there)
			mark(root,
			     "%s did not show its encoding; add %s=\"19794-%u\" or \"39794-%u\"",
			     groups[i].name, groups[i].attribute, groups[i].part, groups[i].part);
	}
}

static void add_files(const struct probe *probe, xmlNode *root)
{
	const struct ics *ics = probe->ics;
	xmlNode *files = statement_add(root, "files");

	statement_set_flag(files, "master-file",
			   ics_has(ics, FEATURE_MF) || ics_has(ics, FEATURE_EFATR) ||
				   ics_has(ics, FEATURE_EFDIR));
	for (const struct stated_file *each = stated_files; each->attribute; each++)
		statement_set_flag(files, each->attribute, ics_has(ics, each->feature));
	mark_untold(probe, root);
	mark_against_list(probe, root);
	set_encodings(probe, root, files);
	xmlUnlinkNode(files); /* to stand below its marks */
	xmlAddChild(root, files);
}

static void add_commands(const struct probe *probe, xmlNode *root)
{
	const struct ics *ics = probe->ics;
	bool knows_chaining = probe->chaining != CAPABILITY_UNDECIDED;

	if (!ics->extended_length)
		mark(root, "it may be the reader that refuses extended APDUs");
	if (!ics->extended_length && ics_has(ics, FEATURE_TA) && !knows_chaining)
		mark(root, "the sample does not show if it takes long certificates with "
			   "chaining=\"yes\"");
	xmlNode *commands = statement_add(root, "commands");
	statement_set_flag(commands, "odd-ins", ics_has(ics, FEATURE_ODD_INS));
	statement_set_flag(commands, "extended-length", ics->extended_length);
	if (knows_chaining)
		statement_set_flag(commands, "chaining", probe->chaining == CAPABILITY_WORKS);
}

void draft_write(const struct probe *probe, struct buffer *xml)
{
	xmlDoc *document = memory_require(xmlNewDoc((const xmlChar *)"1.0"));
	xmlNode *root = memory_require(xmlNewDocNode(document, NULL, (const xmlChar *)"ics", NULL));

	xmlDocSetRootElement(document, root);
	statement_set(root, "format", "1");
	statement_comment(root, "A draft from what the sample shows, and not the vendor's word.");
	add_identity(probe, root);
	add_access(probe, root);
	add_extended_access(probe, root);
	if (ics_has(probe->ics, FEATURE_AA))
		add_active_authentication(probe, root);
	add_files(probe, root);
	add_commands(probe, root);
	statement_finish(document, xml);
}
