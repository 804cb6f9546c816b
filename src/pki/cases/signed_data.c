/* The SignedData of master lists and deviation lists. */
#include <stdlib.h>

#include "formats/asn1/lists.h"
#include "formats/eac/oid.h"
#include "pki/cases/checks.h"

static bool is_master_list(const struct rule_run *run)
{
	return run->object->profile == PKI_ML;
}

static void control_order(struct rule_run *run, const char *name, struct tlv set)
{
	struct tlv unsorted = der_first_unsorted(set.value);

	if (ber_present(unsorted))
		case_add_control(run->result, name,
				 "DER also sorts a SET OF whose tag hides that it is one.",
				 CONTROL_FINDING,
				 label_format("the element at offset %td is out of order",
					      unsorted.whole.at - run->object->der.at)
					 .text);
}

void check_list_der(struct rule_run *run)
{
	check_der(run);
	control_order(run, "order of certificates", run->object->cms.certificates);
	control_order(run, "order of signedAttrs", run->object->cms.signer.attributes);
}

void check_content_info(struct rule_run *run)
{
	const struct cms *cms = &run->object->cms;
	struct flaw flaw = { 0 };

	step_present(run, "contentType", cms->outer_type, "ContentInfo", cms->whole);
	if (!ber_present(cms->signed_data))
		flaw_note(&flaw, cms->whole.whole, "none in ContentInfo");
	else
		flaw_note_stray(&flaw, cms->stray);
	/*
	 * While a field is missing, a stray element is taken for it and left to that field's case.
	 */
	if (ber_present(cms->version) && ber_present(cms->digest_algorithms) &&
	    ber_present(cms->encapsulated) && ber_present(cms->certificates) &&
	    ber_present(cms->signers))
		flaw_note_stray(&flaw, cms->data_stray);
	step_flawless(run, "signedData", cms->signed_data.whole, "the field", &flaw);
}

void check_outer_type(struct rule_run *run)
{
	step_oid(run, "contentType", run->object->cms.outer_type, NO_BYTES, OID_SIGNED_DATA);
}

static void step_count(struct rule_run *run, const char *name, struct view place, size_t count,
		       const char *what)
{
	step_at(run, name, place, count == 1, label_format("exactly one %s", what).text,
		label_format("%zu", count).text);
}

void check_digest_algorithms(struct rule_run *run)
{
	const struct cms *cms = &run->object->cms;
	struct algorithm_id listed = algorithm_id_of(ber_first(cms->digest_algorithms.value));

	step_count(run, "digestAlgorithms", cms->digest_algorithms.whole,
		   ber_count(cms->digest_algorithms.value), "AlgorithmIdentifier");
	if (!ber_present(listed.whole))
		return;
	step_oid(run, "digestAlgorithms", listed.oid, listed.whole.whole,
		 algorithm_id_of(cms->signer.digest_algorithm).oid.value);
	step_absent(run, "digestAlgorithms parameters", listed.parameters, listed.whole);
}

static void step_list_type(struct rule_run *run, const char *name, struct tlv type)
{
	step_oid(run, name, type, NO_BYTES,
		 is_master_list(run) ? OID_MASTER_LIST : OID_DEVIATION_LIST);
}

void check_content_type(struct rule_run *run)
{
	const struct cms *cms = &run->object->cms;
	struct flaw flaw = { 0 };

	if (ber_present(cms->content_string))
		flaw_note_stray(&flaw, cms->content_stray);
	if (flaw.count > 0)
		step_flawless(run, "encapContentInfo", NO_BYTES, "eContentType and eContent",
			      &flaw);
	else
		step_list_type(run, "eContentType", cms->content_type);
}

static struct pki_object *entry_at(const struct pki_object *list, size_t index)
{
	return list->set->objects[list->number + 1 + index];
}

static void step_holds_root(struct rule_run *run, struct view place)
{
	const struct pki_object *list = run->object;
	struct view wanted = extension_authority_key_id(list->signer->x509.extensions);
	const char *found =
		wanted.size > 0 ? "none in the list" : "a signer that names no key identifier";
	bool held = false;

	for (size_t i = 0; i < list->entry_count && wanted.size > 0 && !held; i++) {
		struct pki_object *entry = entry_at(list, i);

		if (!view_equal(extension_subject_key_id(entry->x509.extensions), wanted))
			continue;
		held = pki_is_root(entry);
		found = held ? "that root" : "only a certificate that is not self-signed";
		place = entry->der;
	}
	step_at(run, "certList", place, held,
		label_format("the signer's root, with the key identifier %s",
			     label_hex(wanted).text)
			.text,
		found);
}

/*
 * CERT_CERT_2 leaves each field to its own case, but an entry without them is no Certificate. What
 * an OID chooses, and a default that is spelled out, stay with the cases that --entries runs.
 */
static void note_content(struct flaw *flaw, const struct pki_object *list)
{
	struct asn1_departure departure;

	if (flaw_check(flaw, &master_list_type, EXCEPT(&pkix_certificate), list->cms.content) &&
	    !asn1_check_except(&master_list_type, pkix_open_types, list->cms.content, ASN_DEFINITE,
			       &departure))
		flaw_note_departure(flaw, &departure);
}

/* The certificates are left to CERT_CERT_1, which names the one at fault. */
static void step_entries(struct rule_run *run, const struct master_list *content)
{
	struct flaw flaw = { 0 };
	size_t failed = 0;
	size_t first = 0;

	for (size_t i = run->object->entry_count; i > 0; i--) {
		struct pki_object *entry = entry_at(run->object, i - 1);

		if (pki_outcome(entry, "CERT_CERT_2")->verdict != VERDICT_PASS) {
			failed++;
			first = i - 1;
		}
		pki_outcomes_free(entry); /* they are cheap to find again, and a list can be long */
	}
	if (failed == 0) {
		note_content(&flaw, run->object);
		step_flawless(run, "certList", content->certificates.whole,
			      "certificates that pass CERT_CERT_2, as a SET OF in DER", &flaw);
		return;
	}
	struct pki_object *entry = entry_at(run->object, first);
	char *found = text_format(
		"%zu that do not, first entry %zu (%s), where %s, counted from the entry", failed,
		first + 1, x509_name_label(entry->x509.subject).text,
		pki_outcome(entry, "CERT_CERT_2")->cause);
	step_at(run, "certList", entry->der, false, "certificates that pass CERT_CERT_2", found);
	free(found);
}

void check_master_list(struct rule_run *run)
{
	struct view bytes = run->object->cms.content;
	struct master_list content = master_list_of(bytes);

	if (ber_present(content.stray))
		step_at(run, "CscaMasterList", content.stray.whole, false, "version and certList",
			asn1_element_text(content.stray).text);
	else
		step_number(run, "CscaMasterList version", content.version, bytes, 0);
	step_holds_root(run, bytes);
	if (ber_present(content.certificates))
		step_entries(run, &content);
}

void check_deviation_list(struct rule_run *run)
{
	const struct pki_object *list = run->object;
	struct asn1_departure departure;

	check_present(run);
	if (list->cms.content.at &&
	    !asn1_check(&deviation_list_type, list->cms.content, ASN_DER, &departure))
		case_add_control(run->result, "syntax of eContent",
				 "Part 5 leaves the content aside, but Doc 9303-12 makes it a "
				 "DeviationList in DER.",
				 CONTROL_FINDING, asn1_departure_in(&departure, list->der).text);
}

/* Their keys and extensions are left to the cases on certificates. */
void check_certificates(struct rule_run *run)
{
	struct flaw flaw = { 0 };

	flaw_check_each(&flaw, &cms_certificate_choice_type, pkix_keys_and_extensions,
			field_of(run).value);
	step_present_and_sound(run, &flaw);
}

void check_signer_id(struct rule_run *run)
{
	struct flaw flaw = { 0 };

	flaw_check(&flaw, &cms_signer_id_type, NULL, field_of(run).whole);
	step_present_and_sound(run, &flaw);
}

static void note_attributes(struct flaw *flaw, struct tlv attributes,
			    const struct asn1_type *const *others)
{
	if (ber_present(attributes) && attributes.value.size == 0)
		flaw_note(flaw, attributes.whole, "a SET without attributes");
	flaw_check_each(flaw, &cms_attribute_type, others, attributes.value);
}

void check_signed_attributes(struct rule_run *run)
{
	struct flaw flaw = { 0 };

	note_attributes(&flaw, field_of(run),
			EXCEPT(&cms_content_type_value, &cms_message_digest_value,
			       &cms_signing_time_value));
	step_present_and_sound(run, &flaw);
}

void check_signer_certificate(struct rule_run *run)
{
	struct x509 signer;
	size_t count = cms_find_signer(&run->object->cms, &signer);

	step_count(run, "certificates", run->object->cms.certificates.whole, count,
		   "that matches sid");
	if (count > 0)
		step_passes(run, "the signer's certificate", run->object->signer,
			    is_master_list(run) ? "CERT_EKU_3" : "CERT_EKU_4");
}

void check_one_signer(struct rule_run *run)
{
	const struct cms *cms = &run->object->cms;
	const struct cms_signer *signer = &cms->signer;
	size_t count = ber_count(cms->signers.value);
	bool complete = ber_present(signer->version) && cms_signer_is_whole(signer);
	struct flaw flaw = { 0 };

	if (count != 1)
		flaw_note(&flaw, cms->signers.whole, "%zu", count);
	else if (!ber_present(signer->whole))
		flaw_note_stray(&flaw, ber_first(cms->signers.value));
	else if (complete)
		flaw_note_stray(&flaw, signer->stray);
	/* A deviation list has a case of its own against them. */
	if (is_master_list(run))
		note_attributes(&flaw, signer->unsigned_attributes, NULL);
	step_flawless(run, "signerInfos", cms->signers.whole, "exactly one SignerInfo", &flaw);
}

void check_signer_version(struct rule_run *run)
{
	const struct cms_signer *signer = &run->object->cms.signer;

	step_number(run, "signerInfo version", signer->version, NO_BYTES,
		    cms_signer_due_version(signer));
}

void check_signer_digest(struct rule_run *run)
{
	struct algorithm_id id = algorithm_id_of(run->object->cms.signer.digest_algorithm);
	enum hash hash = HASH_SHA1;
	bool known = hash_from_oid(id.oid.value, &hash);

	step_at(run, "digestAlgorithm", id.oid.whole, known && hash != HASH_SHA1,
		"SHA-224, SHA-256, SHA-384 or SHA-512",
		known ? hash_name(hash) : asn1_element_text(id.oid).text);
	step_absent(run, "digestAlgorithm parameters", id.parameters, id.whole);
}

/* RFC 5652, 11.3, allows one instance with one value. */
void check_signing_time_present(struct rule_run *run)
{
	const struct cms *cms = &run->object->cms;
	struct tlv values;
	size_t count = cms_find_attribute(cms, OID_SIGNING_TIME, &values);

	if (count == 1)
		step_count(run, "signingTime", cms->signer.attributes.whole,
			   ber_count(values.value), "value");
	else
		step_count(run, "signingTime", cms->signer.attributes.whole, count,
			   "in signedAttrs");
}

void check_signing_time(struct rule_run *run)
{
	struct time_summary summary = { 0 };
	struct tlv time = cms_attribute_value(&run->object->cms, OID_SIGNING_TIME);

	if (ber_present(time))
		time_summary_add(&summary, "signingTime", time, (struct tlv){ 0 });
	time_summary_report(run, "signedAttrs", time.whole, &summary);
}

void check_signed_while_valid(struct rule_run *run)
{
	const struct x509 *signer = &run->object->signer->x509;
	struct tlv time = cms_attribute_value(&run->object->cms, OID_SIGNING_TIME);

	step_time_bound(run, "signingTime", time, signer->not_before, false, "the signer's");
	step_time_bound(run, "signingTime", time, signer->not_after, true, "the signer's");
}

static void steps_of_attribute(struct rule_run *run, const char *name, struct view type,
			       uint32_t tag)
{
	const struct cms *cms = &run->object->cms;
	struct tlv values;
	size_t count = cms_find_attribute(cms, type, &values);

	step_count(run, name, cms->signer.attributes.whole, count, "in signedAttrs");
	if (count > 0)
		step_at(run, name,
			ber_present(values) ? values.whole : cms->signer.attributes.whole,
			ber_present(ber_only(values.value, tag)),
			tag == TAG_OID ? "one value, an OBJECT IDENTIFIER"
				       : "one value, an OCTET STRING",
			label_format("%zu, first %s", ber_count(values.value),
				     asn1_element_text(ber_first(values.value)).text)
				.text);
}

void check_digest_attribute(struct rule_run *run)
{
	steps_of_attribute(run, "messageDigest", OID_MESSAGE_DIGEST, TAG_OCTET_STRING);
}

void check_type_attribute(struct rule_run *run)
{
	steps_of_attribute(run, "contentType attribute", OID_CONTENT_TYPE, TAG_OID);
}

void check_type_attribute_value(struct rule_run *run)
{
	step_list_type(run, "contentType attribute",
		       cms_attribute_value(&run->object->cms, OID_CONTENT_TYPE));
}

void check_list_signature(struct rule_run *run)
{
	struct pki_object *list = run->object;
	struct public_key key = x509_key(&list->signer->x509, &pki_root(list)->x509);
	struct tlv signed_digest = cms_attribute_value(&run->object->cms, OID_MESSAGE_DIGEST);
	struct buffer digest = { 0 };

	step_passes(run, "the signer's certificate", list->signer, "CERT_SIGV_2");
	if (cms_put_digest(&list->cms, &digest))
		step_at(run, "messageDigest",
			ber_present(signed_digest) ? signed_digest.whole
						   : list->cms.signer.whole.whole,
			view_equal(signed_digest.value, buffer_view(&digest)),
			label_hex(buffer_view(&digest)).text,
			signed_digest.value.size > 0 ? label_hex(signed_digest.value).text
						     : "none");
	else
		step_open(run, "messageDigest", "the digest of eContent",
			  "eContent or a known digestAlgorithm is missing");
	buffer_free(&digest);
	step_signature(run, "signature", list->cms.signer.signature.whole,
		       cms_verify_signature(&list->cms, &key));
}
