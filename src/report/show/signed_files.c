/* EF.SOD and EF.CardSecurity with their signers, and the key in DG15. No signature is verified. */
#include <stdlib.h>

#include "base/ber.h"
#include "base/encoding.h"
#include "formats/eac/oid.h"
#include "formats/lds/security_object.h"
#include "formats/x509/algorithm_id.h"
#include "formats/x509/cms.h"
#include "formats/x509/spki.h"
#include "formats/x509/x509_name.h"
#include "formats/x509/x509_time.h"
#include "report/show/fields.h"

static const char *const family_names[] = { [KEY_UNKNOWN] = "an unknown algorithm",
					    [KEY_RSA] = "RSA",
					    [KEY_DSA] = "DSA",
					    [KEY_EC] = "ECDSA" };

static struct label method_label(const struct signing_method *method)
{
	return label_format("%s%s%s with %s", method->plain ? "plain " : "",
			    family_names[method->family], method->pss ? "-PSS" : "",
			    hash_name(method->hash));
}

struct label signature_label(struct view oid)
{
	struct signing_method method;

	return signing_method_from_oid(oid, &method) ? method_label(&method) : oid_label(oid);
}

static size_t bits_of(struct view number)
{
	size_t bits = 0;

	number = view_strip_zeros(number);
	if (number.size == 0)
		return 0;
	for (unsigned first = number.at[0]; first > 0; first >>= 1)
		bits++;
	return bits + 8 * (number.size - 1);
}

static void add_key(const struct described_file *file, const char *name, struct tlv info)
{
	const struct spki spki = spki_of(info);
	const char *family = family_names[spki.key.family];

	if (spki.key.family == KEY_RSA)
		field_add(file, name, "%s, %zu bits", family, bits_of(spki.key.value));
	else if (spki.key.family == KEY_EC && ber_present(spki.ec.order))
		field_add(file, name, "%s, %zu bits", family, bits_of(spki.ec.order.value));
	else if (spki.key.family == KEY_EC)
		field_add(file, name, "%s on the curve %s", family,
			  oid_label(spki.algorithm.parameters.value).text);
	else
		field_add(file, name, "%s", family);
}

void describe_aa_key(const struct described_file *file)
{
	struct tlv info = ber_first(file->value);

	if (spki_fits(info))
		add_key(file, "Public key", info);
	else
		problem_add(file, "it has no SubjectPublicKeyInfo");
}

/* In full and in its own letters, unlike x509_name_label(). */
static void add_name(const struct described_file *file, const char *field, struct tlv name)
{
	struct name_walk walk = { .names = name.value };
	struct name_attribute attribute;
	struct buffer text = { 0 };

	while (x509_name_next(&walk, &attribute)) {
		buffer_put(&text, view_of_text(text.size > 0 ? ", " : ""));
		buffer_put(&text, view_of_text(x509_name_type_label(attribute.type.value).text));
		buffer_put_byte(&text, '=');
		if (attribute.value.tag == TAG_BMP_STRING)
			encoding_convert("UTF-16BE", attribute.value.value, &text);
		else
			buffer_put(&text, attribute.value.value);
	}
	field_add_text(file, field, buffer_view(&text));
	buffer_free(&text);
}

static void add_time(const struct described_file *file, const char *name, struct tlv time)
{
	if (ber_present(time) && x509_time_of(time).exists)
		field_add(file, name, "%s", x509_time_label(x509_time_of(time)).text);
	else if (ber_present(time))
		field_add_text(file, name, time.value);
}

static void add_signer(const struct described_file *file, const struct cms *cms)
{
	struct signing_method method;
	struct x509 signer;

	if (cms_find_signer(cms, &signer) > 0 ||
	    x509_parse(ber_first(cms->certificates.value).whole, &signer)) {
		add_name(file, "Signer", signer.subject);
		add_name(file, "Signer's issuer", signer.issuer);
		field_add(file, "Serial number", "%s", label_hex(signer.serial.value).text);
		add_time(file, "Valid from", signer.not_before);
		add_time(file, "Valid until", signer.not_after);
		add_key(file, "Signer's key", signer.key_info);
	} else {
		problem_add(file, "it has no certificate of its signer");
	}
	add_time(file, "Signed at", cms_attribute_value(cms, OID_SIGNING_TIME));
	if (signing_method_of(cms->signer.algorithm, cms->signer.digest_algorithm, &method))
		field_add(file, "Signature", "%s", method_label(&method).text);
	if (ber_present(cms->signer.whole) && cms_find_signer(cms, &signer) == 0)
		problem_add(file, "no certificate in it has the name that its SignerInfo gives");
}

/* A file may have been read beyond its template, which alone is hashed. */
static const char *compare_hash(const struct buffer *content, enum hash hash, struct view listed)
{
	struct buffer digest = { 0 };
	struct view rest = buffer_view(content);
	struct tlv template;

	if (!content->at)
		return "file not here";
	hash_put(&digest, hash, ber_next(&rest, &template) ? template.whole : rest);
	bool is_same = view_equal(buffer_view(&digest), listed);
	buffer_free(&digest);
	return is_same ? "matches" : "DOES NOT MATCH";
}

static void add_hashes(const struct described_file *file, const struct security_object *object)
{
	struct view oid = algorithm_id_of(object->algorithm).oid.value;
	enum hash hash = HASH_SHA1;
	bool is_known = hash_from_oid(oid, &hash);

	if (object->lds_version.at)
		field_add_text(file, "LDS version", object->lds_version);
	if (oid.at)
		field_add(file, "Hash algorithm", "%s",
			  is_known ? hash_name(hash) : oid_label(oid).text);
	for (enum lds_file each = FILE_DG1; each < FILE_COUNT; each++) {
		struct view listed = object->hashes[each];

		if (listed.at)
			field_add(file, label_format("Hash of %s", lds_file_info(each)->name).text,
				  "%s (%s)", label_hex(listed).text,
				  is_known ? compare_hash(&file->files[each], hash, listed)
					   : "not compared");
	}
	if (!object->is_read)
		problem_add(file, "its LDSSecurityObject cannot be read to its end");
}

void describe_sod(const struct described_file *file)
{
	struct security_object object;
	struct cms cms;

	if (!cms_parse(file->value, &cms))
		problem_add(file, "it is no whole SignedData");
	add_signer(file, &cms);
	security_object_read(file->content, &object);
	add_hashes(file, &object);
	security_object_free(&object);
	cms_free(&cms);
}

void describe_card_security(const struct described_file *file)
{
	struct cms cms;

	if (!cms_parse(file->content, &cms))
		problem_add(file, "it is no whole SignedData");
	describe_info_list(file, ber_first(cms.content).value);
	add_signer(file, &cms);
	cms_free(&cms);
}
