#include "formats/x509/spki.h"

#include "base/memory.h"
#include "formats/asn1/check.h"
#include "formats/asn1/pkix.h"

bool spki_fits(struct tlv object)
{
	uint32_t first = ber_first(object.value).tag;

	return object.tag == TAG_SEQUENCE && (first == TAG_SEQUENCE || first == TAG_BIT_STRING);
}

/* Fills all of `values` or none. */
static bool read_integers(struct tlv sequence, struct view *const *values, size_t count)
{
	struct view rest = sequence.tag == TAG_SEQUENCE ? sequence.value : NO_BYTES;
	bool ok = true;

	for (size_t i = 0; i < count; i++) {
		*values[i] = ber_take(&rest, TAG_INTEGER).value;
		ok = ok && values[i]->size > 0;
	}
	ok = ok && rest.size == 0;
	for (size_t i = 0; !ok && i < count; i++)
		*values[i] = NO_BYTES;
	return ok;
}

static struct ec_parameters ec_parameters_of(struct tlv sequence)
{
	struct ec_parameters ec = { 0 };
	struct view rest = sequence.tag == TAG_SEQUENCE ? sequence.value : NO_BYTES;

	ec.version = ber_take(&rest, TAG_INTEGER);
	struct algorithm_id field = algorithm_id_of(ber_take(&rest, TAG_SEQUENCE));
	ec.field_type = field.oid;
	ec.field = field.parameters;
	struct view curve = ber_take(&rest, TAG_SEQUENCE).value;
	ec.a = ber_take(&curve, TAG_OCTET_STRING);
	ec.b = ber_take(&curve, TAG_OCTET_STRING);
	ec.base = ber_take(&rest, TAG_OCTET_STRING);
	ec.order = ber_take(&rest, TAG_INTEGER);
	ec.cofactor = ber_take(&rest, TAG_INTEGER);
	ec.sound = sequence.tag == TAG_SEQUENCE &&
		   asn1_check(&pkix_ec_parameters, sequence.whole, ASN_BER, NULL);
	struct view binary = ec.field.tag == TAG_SEQUENCE ? ec.field.value : NO_BYTES;
	if (ber_count(binary) == 3) {
		ec.degree = ber_take(&binary, TAG_INTEGER);
		ec.basis = ber_take(&binary, TAG_OID);
		ec.basis_parameters = ber_first(binary);
	}
	return ec;
}

/* What does not fit 32 bits or is negative becomes 0, which is just as wrong. */
static uint32_t exponent_of(struct view integer)
{
	uint32_t number = 0;

	return ber_number((struct tlv){ .tag = TAG_INTEGER, .value = integer }, &number) ? number
											 : 0;
}

static enum field_kind read_basis(const struct ec_parameters *ec, struct curve_values *curve)
{
	struct view terms[3];
	struct tlv parameters = ec->basis_parameters;
	uint8_t arc = 0;

	curve->degree = exponent_of(ec->degree.value);
	if (!oid_arcs_below(ec->basis.value, OID_BASIS, &arc, 1))
		return FIELD_UNKNOWN;
	if (arc == 1 && parameters.tag == TAG_NULL)
		return FIELD_NORMAL;
	if (arc == 2 && parameters.tag == TAG_INTEGER) {
		curve->terms[0] = exponent_of(parameters.value);
		return FIELD_TRINOMIAL;
	}
	if (arc != 3 ||
	    !read_integers(parameters, (struct view *[]){ &terms[0], &terms[1], &terms[2] }, 3))
		return FIELD_UNKNOWN;
	for (size_t i = 0; i < COUNT_OF(terms); i++)
		curve->terms[i] = exponent_of(terms[i]);
	return FIELD_PENTANOMIAL;
}

static void read_curve(struct spki *spki)
{
	struct tlv parameters = spki->algorithm.parameters;
	const struct ec_parameters *ec = &spki->ec;
	struct curve_values *curve = &spki->key.curve;

	spki->ec = ec_parameters_of(parameters);
	*curve = (struct curve_values){
		.name = parameters.tag == TAG_OID ? parameters.value : NO_BYTES,
		.a = ec->a.value,
		.b = ec->b.value,
		.base = ec->base.value,
		.order = ec->order.value,
		.cofactor = ec->cofactor.value,
	};
	if (ber_is_oid(ec->field_type, OID_PRIME_FIELD) && ec->field.tag == TAG_INTEGER) {
		curve->field = FIELD_PRIME;
		curve->prime = ec->field.value;
	} else if (ber_is_oid(ec->field_type, OID_BINARY_FIELD)) {
		curve->field = read_basis(ec, curve);
	}
}

struct spki spki_of(struct tlv sequence)
{
	struct spki spki = { 0 };
	struct public_key *key = &spki.key;
	struct tlv algorithm;
	const struct ber_field fields[] = {
		{ &algorithm, .tag = TAG_SEQUENCE },
		{ &spki.bits, .tag = TAG_BIT_STRING },
	};

	spki.stray = ber_fields(sequence.value, fields, COUNT_OF(fields));
	spki.algorithm = algorithm_id_of(algorithm);
	struct tlv oid = spki.algorithm.oid;
	struct view octets = ber_bit_octets(spki.bits);
	if (ber_is_oid(oid, OID_RSA_ENCRYPTION) || ber_is_oid(oid, OID_RSA_PSS)) {
		key->family = KEY_RSA;
		read_integers(ber_only(octets, TAG_SEQUENCE),
			      (struct view *[]){ &key->value, &key->exponent }, 2);
	} else if (ber_is_oid(oid, OID_DSA)) {
		key->family = KEY_DSA;
		key->value = ber_only(octets, TAG_INTEGER).value;
		read_integers(spki.algorithm.parameters,
			      (struct view *[]){ &key->dsa.p, &key->dsa.q, &key->dsa.g }, 3);
	} else if (ber_is_oid(oid, OID_EC_PUBLIC_KEY)) {
		key->family = KEY_EC;
		key->value = octets;
		read_curve(&spki);
	}
	return spki;
}
