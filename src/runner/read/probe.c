#include "runner/read/probe.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "certset/party_file.h"
#include "formats/iso7816/status.h"
#include "formats/lds/biometrics.h"
#include "runner/read/draft.h"
#include "runner/sample/fetch.h"

static bool open_afresh(struct sample *sample, bool allows_can)
{
	return sample_open_afresh(sample, sample_preferred_access(sample), allows_can);
}

/* The discovery has looked for those that the checks before a run compare. */
static void look_for_files(struct probe *probe, struct sample *sample)
{
	struct inventory *inventory = probe->inventory;

	for (const struct stated_file *each = stated_files; each->attribute; each++) {
		if (each->file < FILE_DG5)
			continue;
		inventory_look_for(sample, inventory, each->file, each->feature);
		probe->ics->features.has[each->feature] = inventory->present.has[each->feature];
	}
}

static enum ics_encoding read_encoding(struct sample *sample, enum lds_file file)
{
	if (!sample_fetch(sample, file, READ_DECLARED))
		return ICS_ENCODING_UNSTATED;
	switch (biometric_encoding_of(file, buffer_view(&sample->files[file]))) {
	case ENCODING_19794:
		return ICS_ENCODING_19794;
	case ENCODING_39794:
		return ICS_ENCODING_39794;
	default:
		return ICS_ENCODING_UNSTATED;
	}
}

static void read_encodings(struct ics *ics, struct sample *sample)
{
	ics->portrait = read_encoding(sample, FILE_DG2);
	if (ics_has(ics, FEATURE_DG3) && !ics_has(ics, FEATURE_TA))
		ics->fingers = read_encoding(sample, FILE_DG3);
	if (ics_has(ics, FEATURE_DG4) && !ics_has(ics, FEATURE_TA))
		ics->irises = read_encoding(sample, FILE_DG4);
}

static void read_aa_key(struct probe *probe, struct sample *sample)
{
	struct view info = NO_BYTES;

	if (!sample_fetch(sample, FILE_DG15, READ_DECLARED)) {
		error_set(&probe->aa_problem, "%s", sample->terminal.error.text);
		return;
	}
	if (tlv_unwrap(buffer_view(&sample->files[FILE_DG15]), lds_file_info(FILE_DG15)->tag,
		       &info))
		probe->aa_key = key_decode_public(info);
	if (!probe->aa_key && info.at && key_unsupported(info))
		error_set(&probe->aa_problem, "it holds %s, which is not supported",
			  key_unsupported(info));
	else if (!probe->aa_key)
		error_set(&probe->aa_problem, "no key of a known kind in it");
}

static void check_keys(struct probe *probe, struct sample *sample)
{
	struct ca_choice choice;

	for (size_t i = 0; i < sample->dg14.ca_key_count && !error_is_set(&probe->key_problem);
	     i++) {
		if (!sample_ca_choice(sample, i, CIPHER_3DES, &choice))
			probe->key_problem = sample->terminal.error;
	}
}

static bool authenticates_chip(struct sample *sample)
{
	sample->chip_authentication = (struct attempt){ 0 };
	while (open_afresh(sample, false)) {
		if (sample_chip_authentication(sample))
			return true;
		if (!sample_should_repeat(sample))
			break;
	}
	return false;
}

static bool select_trust_point(struct sample *sample, void *self)
{
	const struct probe *probe = self;
	struct view cvca = buffer_view(&probe->inventory->files[FILE_CVCA]);
	struct buffer name = { 0 };

	tlv_put(&name, TAG_KEY_NAME, lds_read_cvca(cvca).name[0]);
	const struct apdu apdu = { .ins = INS_MANAGE_ENVIRONMENT,
				   .p1p2 = SET_DST,
				   .data = buffer_view(&name) };
	bool ok = application_opener.open(sample, NULL) && sample_chip_authentication(sample) &&
		  terminal_command(&sample->terminal, "MSE:Set DST", &apdu);
	buffer_free(&name);
	return ok;
}

/* The first link of a certificate, whose rest never comes, so that the chip has nothing to accept.
 */
static enum capability_state try_chaining(struct probe *probe, struct sample *sample)
{
	static const uint8_t start[] = { 0x7F, 0x4E, 0x82, 0x01, 0x00, 0x5F, 0x29, 0x01, 0x00 };
	const struct apdu link = { .cla = CLA_CHAINED,
				   .ins = INS_SECURITY_OPERATION,
				   .p1p2 = VERIFY_CERTIFICATE,
				   .data = VIEW_OF(start) };
	const struct opener opener = { SESSION_AUTHORISED, select_trust_point, probe };
	const struct response *response = &sample->terminal.response;

	sample->chip_authentication = (struct attempt){ 0 };
	if (!sample_ask(sample, "a chained PSO:Verify Certificate", &link, &opener))
		return CAPABILITY_UNDECIDED;
	if (response->status == SW_OK && response->protection == PROTECTION_VALID)
		return CAPABILITY_WORKS;
	return response->status == SW_CHAINING_UNSUPPORTED ? CAPABILITY_FAILS
							   : CAPABILITY_UNDECIDED;
}

/* What only a protocol run shows. */
static void try_protocols(struct probe *probe, struct sample *sample)
{
	struct ics *ics = probe->ics;

	ics->set_at_for_3des =
		ics->ca_key_count > 0 && (ics->ca_keys[0].ciphers & 1U << CIPHER_3DES);
	if (ics->set_at_for_3des)
		ics->set_at_for_3des = authenticates_chip(sample);
	if (ics->ca_key_count > 0 && ics_has(ics, FEATURE_TA))
		probe->chaining = try_chaining(probe, sample);
	ics->prefers_can = true;
	probe->refuses_can = *ics->can.text && (sample_preferred_access(sample) != ACCESS_PACE ||
						!open_afresh(sample, true));
}

static void explore(struct probe *probe, struct link *link)
{
	struct sample *sample = memory_alloc(1, sizeof(*sample));

	sample_init(sample, probe->ics, NULL, link);
	inventory_prepare_sample(probe->inventory, sample);
	sample_survey(sample);
	look_for_files(probe, sample);
	read_encodings(probe->ics, sample);
	if (ics_has(probe->ics, FEATURE_AA))
		read_aa_key(probe, sample);
	check_keys(probe, sample);
	try_protocols(probe, sample);
	sample_free(sample);
	free(sample);
}

bool probe_root_read(const char *certificate, struct probe_root *root, struct error *error)
{
	struct cvc_party party = { 0 };

	if (!party_file_read(certificate, NULL, &party, error)) {
		cvc_party_free(&party);
		return false;
	}
	root->certificate = certificate;
	root->algorithm = algorithm_of(party.key, party.scheme);
	bool ok = (party.chat.role == ROLE_CVCA ||
		   error_set(error, "this is the certificate of a %s, not of a CVCA",
			     cvc_role_name(party.chat.role))) &&
		  (root->algorithm.curve || !key_curve(party.key) ||
		   error_set(error, "its curve has no name, so an ICS cannot declare it")) &&
		  trust_anchor_from_certificate(&party.cvc, &root->anchor, error) &&
		  cvc_check_own_signature(&party.cvc, party.key, party.scheme, error);
	cvc_party_free(&party);
	return ok || error_locate(error, "%s", certificate);
}

static bool check_root(const struct probe *probe, struct error *error)
{
	const struct probe_root *root = probe->root;
	struct view primary =
		lds_read_cvca(buffer_view(&probe->inventory->files[FILE_CVCA])).name[0];

	if (root->certificate && !view_equal(primary, key_name_view(&root->anchor.name)))
		return error_set(
			error,
			"the sample's trust point is \"%s\", but %s is the certificate of %s",
			label_text(primary).text, root->certificate,
			trust_anchor_label(&root->anchor).text);
	return !root->set || view_equal(primary, key_name_view(&root->set->anchor.name)) ||
	       error_set(error, "the sample's trust point is \"%s\", but the set %s is for %s",
			 label_text(primary).text, root->set->folder,
			 trust_anchor_label(&root->set->anchor).text);
}

bool probe_sample(struct ics *ics, const struct probe_root *root, struct link *link,
		  struct buffer *xml, struct error *error)
{
	struct probe probe = {
		.ics = ics,
		.root = root,
		.inventory = inventory_discover(ics, link, &system_entropy),
	};
	bool ok = inventory_check_opened(probe.inventory, error) && check_root(&probe, error);

	if (ok)
		explore(&probe, link);
	if (link_is_lost(link))
		ok = error_set(error, "%s", link->lost.text);
	if (ok)
		draft_write(&probe, xml);
	key_free(probe.aa_key);
	inventory_free(probe.inventory);
	return ok;
}
