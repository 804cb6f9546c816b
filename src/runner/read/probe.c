#include "runner/read/probe.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/system/file_system.h"
#include "base/tlv.h"
#include "ics/writing.h"

struct probe {
	struct ics *ics;
	const struct certset *set;
	struct inventory *inventory;
	struct key *aa_key; /* NULL if DG15 holds none */
	bool refuses_can;
	xmlNode *root;
};

static bool has_3des_key(const struct ics *ics)
{
	return ics->ca_key_count > 0 && (ics->ca_keys[0].ciphers & 1U << CIPHER_3DES);
}

static bool open_afresh(struct sample *sample, bool allows_can)
{
	return terminal_reset(&sample->terminal) &&
	       sample_open(sample, sample_preferred_access(sample), allows_can);
}

/* What only a protocol run shows. */
static void try_protocols(struct probe *probe, struct link *link)
{
	struct sample *sample = memory_alloc(1, sizeof(*sample));
	struct ics *ics = probe->ics;
	struct view dg15;

	sample_init(sample, ics, NULL, link);
	sample_survey(sample);
	if (ics_has(ics, FEATURE_AA) && open_afresh(sample, false) &&
	    sample_read(sample, FILE_DG15, READ_DECLARED) &&
	    tlv_unwrap(buffer_view(&sample->files[FILE_DG15]), lds_file_info(FILE_DG15)->tag,
		       &dg15))
		probe->aa_key = key_decode_public(dg15);
	ics->set_at_for_3des = true;
	ics->set_at_for_3des = has_3des_key(ics) && open_afresh(sample, false) &&
			       sample_chip_authentication(sample);
	ics->prefers_can = true;
	probe->refuses_can = *ics->can.text && (sample_preferred_access(sample) != ACCESS_PACE ||
						!open_afresh(sample, true));
	sample_free(sample);
	free(sample);
}

static void add_identity(const struct probe *probe)
{
	const struct ics *ics = probe->ics;
	const xmlChar *zone = (const xmlChar *)ics->mrz.text;

	statement_comment(probe->root,
			  "CHECK: give each sample an id of its own; vendor, product and "
			  "description may follow.");
	statement_set(statement_add(probe->root, "sample"), "id", ics->sample_id);
	xmlNode *passwords = statement_add(probe->root, "passwords");
	xmlAddChild(statement_add(passwords, "mrz"),
		    memory_require(xmlNewCDataBlock(probe->root->doc, zone, xmlStrlen(zone))));
	if (probe->refuses_can)
		statement_comment(passwords, "CHECK: the given CAN does not open the sample.");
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

static void add_access(const struct probe *probe)
{
	const struct ics *ics = probe->ics;

	if (probe->inventory->pace.outcome == CAPABILITY_FAILS)
		statement_comment(probe->root,
				  "CHECK: EF.CardAccess offers PACE, but it did not work.");
	if (ics->pace_count < probe->inventory->card_access.pace_count)
		statement_comment(probe->root,
				  "CHECK: EF.CardAccess offers more kinds of PACE, which "
				  "are unusable or too many.");
	xmlNode *access = statement_add(probe->root, "access");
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

static void add_chip_authentication(const struct probe *probe)
{
	const struct ics *ics = probe->ics;
	xmlNode *element = statement_add(probe->root, "chip-authentication");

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

static void add_terminal_authentication(const struct probe *probe)
{
	struct trust_point_names points =
		lds_read_cvca(buffer_view(&probe->inventory->files[FILE_CVCA]));
	const struct algorithm usual = { { SIGNATURE_ECDSA, HASH_SHA256 },
					 named_group_by_name("brainpoolP256r1"),
					 0 };

	for (size_t i = 0; i < points.count; i++)
		statement_comment(probe->root, label_format("Trust point %zu is %.100s.", i + 1,
							    label_text(points.name[i]).text)
						       .text);
	statement_comment(probe->root,
			  "CHECK with the vendor: date-validation, and any "
			  "<migration-target>. As they stand, their cases are left out.");
	if (!probe->set)
		statement_comment(probe->root,
				  "CHECK: the algorithm and link-domain-parameters are "
				  "guesses. Take them from the CVCA's certificate.");
	xmlNode *element = statement_add(probe->root, "terminal-authentication");
	statement_set_flag(element, "date-validation", false);
	if (probe->set) {
		describe_set(probe->set, element);
	} else {
		statement_set_flag(element, "link-domain-parameters", true);
		statement_set_algorithm(statement_add(element, "algorithm"), &usual);
	}
}

static void add_active_authentication(const struct probe *probe)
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
		statement_comment(probe->root,
				  "CHECK: there is a DG15, but no key of a known kind in it.");
		return;
	}
	if (!is_ecdsa || !infos->has_aa_hash)
		statement_comment(probe->root, "CHECK: the hash is a guess.");
	statement_set_algorithm(statement_add(probe->root, "active-authentication"), &algorithm);
}

static void check_untold(const struct probe *probe)
{
	static const enum feature needed[] = { FEATURE_DG3, FEATURE_DG4, FEATURE_TA, FEATURE_AA };
	const struct inventory *inventory = probe->inventory;
	struct features untold = { 0 };

	for (size_t i = 0; i < COUNT_OF(needed); i++)
		untold.has[needed[i]] =
			!inventory->present.has[needed[i]] && !inventory->absent.has[needed[i]];
	char *names = features_text(&untold);
	if (*names)
		statement_comment(
			probe->root,
			label_format("CHECK: the sample does not show if it has %s.", names).text);
	free(names);
}

static void add_features(const struct probe *probe)
{
	const struct ics *ics = probe->ics;

	check_untold(probe);
	xmlNode *files = statement_add(probe->root, "files");
	statement_set_flag(files, "master-file",
			   ics_has(ics, FEATURE_MF) || ics_has(ics, FEATURE_EFATR));
	statement_set_flag(files, "ef-atr-info", ics_has(ics, FEATURE_EFATR));
	statement_set_flag(files, "dg3", ics_has(ics, FEATURE_DG3));
	statement_set_flag(files, "dg4", ics_has(ics, FEATURE_DG4));
	if (!ics->extended_length)
		statement_comment(probe->root,
				  "CHECK: it may be the reader that refuses extended APDUs.");
	xmlNode *commands = statement_add(probe->root, "commands");
	statement_set_flag(commands, "odd-ins", ics_has(ics, FEATURE_ODD_INS));
	statement_set_flag(commands, "extended-length", ics->extended_length);
}

static void write_draft(struct probe *probe, struct buffer *xml)
{
	xmlDoc *document = memory_require(xmlNewDoc((const xmlChar *)"1.0"));

	probe->root = memory_require(xmlNewDocNode(document, NULL, (const xmlChar *)"ics", NULL));
	xmlDocSetRootElement(document, probe->root);
	statement_set(probe->root, "format", "1");
	statement_comment(probe->root,
			  "A draft from what the sample shows, and not the vendor's word.");
	add_identity(probe);
	add_access(probe);
	if (probe->ics->ca_key_count > 0)
		add_chip_authentication(probe);
	if (ics_has(probe->ics, FEATURE_TA) && probe->ics->ca_key_count > 0)
		add_terminal_authentication(probe);
	else if (probe->inventory->files[FILE_DG14].size > 0 && !probe->inventory->has_dg14)
		statement_comment(probe->root,
				  "CHECK: DG14 makes no sense, so its protocols are missing here.");
	if (ics_has(probe->ics, FEATURE_AA))
		add_active_authentication(probe);
	add_features(probe);
	statement_finish(document, xml);
}

static bool check_set(const struct probe *probe, struct error *error)
{
	struct view primary =
		lds_read_cvca(buffer_view(&probe->inventory->files[FILE_CVCA])).name[0];

	return !probe->set || view_equal(primary, key_name_view(&probe->set->anchor.name)) ||
	       error_set(error, "the sample's trust point is \"%s\", but the set %s is for %s",
			 label_text(primary).text, probe->set->folder,
			 trust_anchor_label(&probe->set->anchor).text);
}

bool probe_sample(struct ics *ics, const struct certset *set, struct link *link, struct buffer *xml,
		  struct error *error)
{
	struct probe probe = {
		.ics = ics,
		.set = set,
		.inventory = inventory_discover(ics, link, &system_entropy),
	};
	bool ok = inventory_check_opened(probe.inventory, error) && check_set(&probe, error);

	if (ok)
		try_protocols(&probe, link);
	if (link_is_lost(link))
		ok = error_set(error, "%s", link->lost.text);
	if (ok)
		write_draft(&probe, xml);
	key_free(probe.aa_key);
	inventory_free(probe.inventory);
	return ok;
}
