#include "formats/x509/x509.h"

#include "base/memory.h"

static bool body_fits(struct tlv object)
{
	return object.tag == TAG_SEQUENCE && !algorithm_id_fits(object);
}

static bool validity_fits(struct tlv object)
{
	return object.tag == TAG_SEQUENCE && x509_time_fits(ber_first(object.value));
}

/* Returns whether the envelope is whole and has its three fields. */
static bool parse_envelope(struct view der, struct x509 *object)
{
	const struct ber_field fields[] = {
		{ &object->body, .fits = body_fits },
		{ &object->algorithm, .fits = algorithm_id_fits },
		{ &object->signature, .tag = TAG_BIT_STRING },
	};

	*object = (struct x509){ .whole = ber_first(der) };
	if (object->whole.tag != TAG_SEQUENCE)
		return false;
	object->stray = ber_fields(object->whole.value, fields, COUNT_OF(fields));
	return object->whole.value.size == object->whole.length && ber_present(object->algorithm) &&
	       ber_present(object->signature);
}

bool x509_parse(struct view der, struct x509 *certificate)
{
	bool whole = parse_envelope(der, certificate);
	const struct ber_field fields[] = {
		{ &certificate->version, .tag = 0xA0 },
		{ &certificate->serial, .tag = TAG_INTEGER },
		{ &certificate->body_algorithm, .fits = algorithm_id_fits },
		{ &certificate->issuer, .fits = x509_name_fits },
		{ &certificate->validity, .fits = validity_fits },
		{ &certificate->subject, .fits = x509_name_fits },
		{ &certificate->key_info, .fits = spki_fits },
		{ &certificate->issuer_unique_id, .tag = 0x81 },
		{ &certificate->subject_unique_id, .tag = 0x82 },
		{ &certificate->tagged_extensions, .tag = 0xA3 },
	};

	certificate->body_stray = ber_fields(certificate->body.value, fields, COUNT_OF(fields));
	certificate->extensions =
		ber_only(certificate->tagged_extensions.value, TAG_SEQUENCE).value;
	struct view validity = certificate->validity.value;
	certificate->not_before = ber_first(validity);
	certificate->not_after =
		ber_first(view_after(validity, certificate->not_before.whole.size));
	return whole && ber_present(certificate->serial) && ber_present(certificate->issuer) &&
	       ber_present(certificate->validity) && ber_present(certificate->subject) &&
	       ber_present(certificate->key_info);
}

bool x509_parse_crl(struct view der, struct x509 *crl)
{
	bool whole = parse_envelope(der, crl);
	const struct ber_field fields[] = {
		{ &crl->version, .tag = TAG_INTEGER },
		{ &crl->body_algorithm, .fits = algorithm_id_fits },
		{ &crl->issuer, .fits = x509_name_fits },
		{ &crl->this_update, .fits = x509_time_fits },
		{ &crl->next_update, .fits = x509_time_fits },
		{ &crl->revoked, .tag = TAG_SEQUENCE },
		{ &crl->tagged_extensions, .tag = 0xA0 },
	};

	crl->body_stray = ber_fields(crl->body.value, fields, COUNT_OF(fields));
	crl->extensions = ber_only(crl->tagged_extensions.value, TAG_SEQUENCE).value;
	return whole && ber_present(crl->issuer) && ber_present(crl->this_update);
}

struct x509_revocation x509_revocation_of(struct tlv entry)
{
	struct x509_revocation found;
	const struct ber_field fields[] = {
		{ &found.serial, .tag = TAG_INTEGER },
		{ &found.date, .fits = x509_time_fits },
		{ &found.extensions, .tag = TAG_SEQUENCE },
	};

	found.stray = ber_fields(entry.tag == TAG_SEQUENCE ? entry.value : NO_BYTES, fields,
				 COUNT_OF(fields));
	return found;
}

struct public_key x509_key(const struct x509 *certificate, const struct x509 *issuer)
{
	struct spki spki = spki_of(certificate->key_info);

	if (issuer && spki.key.family == KEY_DSA && !ber_present(spki.algorithm.parameters))
		spki.key.dsa = spki_of(issuer->key_info).key.dsa;
	return spki.key;
}

struct verification x509_verify_bytes(const struct public_key *key, struct tlv algorithm,
				      struct tlv digest, struct view message, struct view signature)
{
	struct signing_method method;

	if (!signing_method_of(algorithm, digest, &method))
		return (struct verification){
			PROOF_UNDECIDED, "a signature algorithm that is unknown or malformed"
		};
	if (key->family == KEY_DSA && !key->dsa.p.at)
		return (struct verification){ PROOF_UNDECIDED, "a DSA key without parameters" };
	return public_key_verify(key, method, message, signature);
}

struct verification x509_verify(const struct x509 *object, const struct x509 *issuer)
{
	struct public_key key = x509_key(issuer, NULL);

	return x509_verify_bytes(&key, object->algorithm, (struct tlv){ 0 }, object->body.whole,
				 ber_bit_octets(object->signature));
}

const struct verification x509_no_issuer = { PROOF_INVALID,
					     "an issuer that is not among those named" };

void x509_try_issuer(const struct x509 *object, const struct x509 *issuer,
		     struct verification *best)
{
	if (best->proof == PROOF_VALID)
		return;
	struct verification found = x509_verify(object, issuer);
	if (found.proof == PROOF_UNDECIDED && !x509_names_match(issuer->subject, object->issuer))
		return;
	if (found.proof == PROOF_VALID || best->proof != PROOF_UNDECIDED)
		*best = found;
}
