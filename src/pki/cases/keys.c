/* subjectPublicKeyInfo: how DSA, ECDSA and RSA keys are written, and whether they are sound. */
#include "crypto/key_check.h"
#include "formats/eac/oid.h"
#include "pki/cases/checks.h"

static struct spki key_of(const struct rule_run *run)
{
	return spki_of(run->object->x509.key_info);
}

static void compute_modulus(const void *key, void *facts)
{
	*(struct modulus_facts *)facts = check_modulus(((const struct public_key *)key)->value);
}

static void compute_dsa_domain(const void *key, void *facts)
{
	*(struct dsa_facts *)facts = check_dsa_parameters(&((const struct public_key *)key)->dsa);
}

static void compute_curve(const void *key, void *facts)
{
	*(struct curve_facts *)facts = check_curve(&((const struct public_key *)key)->curve);
}

static void compute_point(const void *input, void *facts)
{
	const struct public_key *key = input;

	*(struct point_facts *)facts = check_point(&key->curve, key->value);
}

void pki_key_memos_new(struct pki_set *set)
{
	set->moduli = memo_new(sizeof(struct modulus_facts), compute_modulus);
	set->dsa_domains = memo_new(sizeof(struct dsa_facts), compute_dsa_domain);
	set->curves = memo_new(sizeof(struct curve_facts), compute_curve);
	set->points = memo_new(sizeof(struct point_facts), compute_point);
}

static const void *domain_facts(struct memo *memo, const struct spki *spki)
{
	return memo_get(memo, spki->algorithm.parameters.whole, &spki->key);
}

void pki_key_precompute(struct pki_object *certificate)
{
	struct pki_set *set = certificate->set;
	struct spki spki = spki_of(certificate->x509.key_info);

	if (spki.key.family == KEY_RSA)
		memo_get(set->moduli, spki.key.value, &spki.key);
	if (spki.key.family == KEY_DSA)
		domain_facts(set->dsa_domains, &spki);
	if (spki.key.family == KEY_EC &&
	    ((const struct curve_facts *)domain_facts(set->curves, &spki))->base.has_order)
		memo_get(set->points, certificate->x509.key_info.whole, &spki.key);
}

/* A step about a number or a point, which says `otherwise` of it if it does not hold. */
static bool step_fact(struct rule_run *run, const char *field, struct view value, bool held,
		      const char *wanted, const char *otherwise)
{
	struct label shown = label_format("0x%s%s", label_hex(view_head(value, 12)).text,
					  value.size > 12 ? "..." : "");

	return step_at(run, field, value, held, wanted,
		       held ? shown.text : label_format("%s (%s)", otherwise, shown.text).text);
}

void check_key_algorithm(struct rule_run *run)
{
	struct spki spki = key_of(run);
	struct flaw flaw = { 0 };

	if (spki.key.family == KEY_UNKNOWN)
		flaw_note(&flaw, spki.algorithm.oid.whole, "%s",
			  asn1_element_text(spki.algorithm.oid).text);
	flaw_note_stray(&flaw, spki.algorithm.stray);
	flaw_note_stray(&flaw, spki.stray);
	step_flawless(run, "subjectPublicKeyInfo algorithm", run->object->x509.key_info.whole,
		      "id-dsa, id-ecPublicKey, rsaEncryption or id-RSASSA-PSS", &flaw);
}

static bool check_key_bits(struct flaw *flaw, const struct spki *spki)
{
	return flaw_check(flaw, asn1_type_for(&pkix_key_bits, spki->algorithm.oid.value), NULL,
			  spki->bits.whole);
}

void check_dsa_encoding(struct rule_run *run)
{
	struct spki spki = key_of(run);
	struct flaw flaw = { 0 };

	check_key_bits(&flaw, &spki);
	step_flawless(run, "subjectPublicKey", spki.algorithm.whole.whole, "an INTEGER in DER",
		      &flaw);
}

static void step_parameters(struct rule_run *run, const struct spki *spki, bool held,
			    const char *wanted)
{
	struct tlv parameters = spki->algorithm.parameters;

	step_at(run, "subjectPublicKeyInfo parameters",
		ber_present(parameters) ? parameters.whole : spki->algorithm.whole.whole, held,
		wanted, asn1_element_text(parameters).text);
}

/* `later` is a type in them that a later case judges, or NULL. */
static bool step_parameters_are(struct rule_run *run, const struct spki *spki,
				const struct asn1_type *type, const struct asn1_type *later,
				const char *wanted)
{
	struct tlv parameters = spki->algorithm.parameters;
	struct flaw flaw = { 0 };

	if (parameters.tag == type->kind &&
	    !flaw_check(&flaw, type, EXCEPT(later), parameters.whole))
		return step_flawless(run, "subjectPublicKeyInfo parameters", parameters.whole,
				     wanted, &flaw);
	step_parameters(run, spki, parameters.tag == type->kind, wanted);
	return parameters.tag == type->kind;
}

void check_dsa_parameters_present(struct rule_run *run)
{
	struct spki spki = key_of(run);

	step_parameters_are(run, &spki, &pkix_dss_parameters, NULL, "Dss-Parms");
}

void check_dsa_parameters_optional(struct rule_run *run)
{
	struct spki spki = key_of(run);

	if (ber_present(spki.algorithm.parameters))
		step_parameters_are(run, &spki, &pkix_dss_parameters, NULL, "Dss-Parms or none");
	else
		step_parameters(run, &spki, true, "Dss-Parms or none");
}

void check_dsa_domain(struct rule_run *run)
{
	struct spki spki = key_of(run);
	const struct dsa_values *dsa = &spki.key.dsa;
	const struct dsa_facts *facts = domain_facts(run->object->set->dsa_domains, &spki);
	size_t l = number_bits(dsa->p);
	size_t n = number_bits(dsa->q);

	step_at(run, "p and q", dsa->p,
		(l == 1024 && n == 160) || (l == 2048 && n == 224) ||
			((l == 2048 || l == 3072) && n == 256),
		"1024/160, 2048/224, 2048/256 or 3072/256 bits",
		label_format("%zu/%zu bits", l, n).text);
	if (!facts->checked)
		return;
	step_fact(run, "p and q", facts->p_is_prime && !facts->q_is_prime ? dsa->q : dsa->p,
		  facts->p_is_prime && facts->q_is_prime, "two primes",
		  facts->p_is_prime ? "a q that is not prime" : "a p that is not prime");
	step_fact(run, "g", dsa->g, facts->g_in_range, "2 <= g <= p - 1", "a g out of range");
	step_fact(run, "g", dsa->g, facts->g_has_order, "g^q = 1 mod p", "a g of another order");
}

void check_dsa_value(struct rule_run *run)
{
	struct spki spki = key_of(run);
	struct public_key key = x509_key(&run->object->x509,
					 spki.key.dsa.p.at ? NULL : &pki_root(run->object)->x509);
	struct dsa_key_facts facts = check_dsa_key(&key.dsa, key.value);

	step_fact(run, "y", key.value, facts.in_range, "2 <= y <= p - 2", "a y out of range");
	step_fact(run, "y", key.value, facts.has_order, "y^q = 1 mod p", "a y of another order");
}

static void step_uncompressed(struct rule_run *run, const char *field, struct view point,
			      struct view place, const struct curve_values *curve)
{
	size_t width = (curve_field_bits(curve) + 7) / 8;
	bool sized = width > 0 ? point.size == 1 + 2 * width : point.size % 2 == 1;

	struct label wanted = { "04 and two coordinates" };
	struct label found = { "no whole octets" };

	if (width > 0)
		wanted = label_format("04 and two coordinates of %zu octets", width);
	if (point.at && point.size > 0)
		found = label_format("%02X and %zu octets", point.at[0], point.size - 1);
	step_at(run, field, point.at ? point : place, view_starts_with(point, BYTES(4)) && sized,
		wanted.text, found.text);
}

void check_ec_encoding(struct rule_run *run)
{
	struct spki spki = key_of(run);
	const struct ec_parameters *ec = &spki.ec;

	if (step_parameters_are(run, &spki, &pkix_ec_parameters, &pkix_field_parameters,
				"explicit ECParameters")) {
		step_number(run, "ECParameters version", ec->version, NO_BYTES, 1);
		step_at(run, "fieldType", ec->field_type.whole,
			ber_is_oid(ec->field_type, OID_PRIME_FIELD) ||
				ber_is_oid(ec->field_type, OID_BINARY_FIELD),
			"prime-field or characteristic-two-field",
			asn1_element_text(ec->field_type).text);
		step_present(run, "cofactor", ec->cofactor, "ECParameters",
			     spki.algorithm.parameters);
		step_uncompressed(run, "base", ec->base.value, NO_BYTES, &spki.key.curve);
	}
	while (run->pass->step_count < 5)
		step_skip(run, "ECParameters", "there are none");
	step_uncompressed(run, "subjectPublicKey", spki.key.value, run->object->x509.key_info.whole,
			  &spki.key.curve);
}

static bool step_field_syntax(struct rule_run *run, const struct ec_parameters *ec, bool held,
			      const char *wanted)
{
	return step_at(run, "fieldID parameters",
		       ber_present(ec->field) ? ec->field.whole : ec->field_type.whole, held,
		       wanted, asn1_element_text(ec->field).text);
}

void check_prime_field_syntax(struct rule_run *run)
{
	struct spki spki = key_of(run);

	step_field_syntax(run, &spki.ec, spki.ec.field.tag == TAG_INTEGER, "Prime-p, an INTEGER");
}

void check_binary_field_syntax(struct rule_run *run)
{
	static const char *const types[] = { "NULL", "a Trinomial, one INTEGER",
					     "a Pentanomial, three INTEGERs" };
	struct spki spki = key_of(run);
	const struct ec_parameters *ec = &spki.ec;
	uint8_t arc = 0;
	bool known = oid_arcs_below(ec->basis.value, OID_BASIS, &arc, 1) && arc >= 1 && arc <= 3;

	if (step_field_syntax(run, ec, ber_present(ec->degree) && ber_present(ec->basis),
			      "Characteristic-two") &&
	    step_at(run, "basis", ec->basis.whole, known, "gnBasis, tpBasis or ppBasis",
		    asn1_element_text(ec->basis).text) &&
	    known)
		step_at(run, "basis parameters", ec->basis_parameters.whole,
			spki.key.curve.field != FIELD_UNKNOWN, types[arc - 1],
			asn1_element_text(ec->basis_parameters).text);
}

/* Steps 2 to 7, which the two kinds of field have in common. */
static void steps_of_curve(struct rule_run *run, const struct curve_values *curve,
			   const struct curve_facts *facts)
{
	bool prime = curve->field == FIELD_PRIME;
	bool computable = facts->has_arithmetic && facts->base.in_field;

	step_fact(run, "a, b and base", facts->coefficients_in_field ? curve->base : curve->a,
		  facts->coefficients_in_field && facts->base.in_field, "elements of the field",
		  facts->coefficients_in_field ? "a coordinate beyond the field"
					       : "an a or b beyond the field");
	if (facts->has_arithmetic || !prime)
		step_fact(run, "a and b", curve->b, facts->nonsingular,
			  prime ? "4a^3 + 27b^2 other than 0" : "b other than 0",
			  "a singular curve");
	else
		step_skip(run, "a and b", "there is no field to compute in");
	if (computable)
		step_fact(run, "base", curve->base, facts->base.on_curve, "a point on the curve",
			  "a point off the curve");
	else
		step_skip(run, "base", "it lies in no field");
	step_fact(run, "order", curve->order, facts->order_is_prime && facts->order_is_large,
		  "a prime above 4 times the root of the field's size",
		  facts->order_is_prime ? "one too small" : "no prime");
	if (computable && facts->base.on_curve)
		step_fact(run, "order", curve->order, facts->base.has_order, "nG = 0",
			  "a number that is not the order of G");
	else
		step_skip(run, "order", "the base point is not on the curve");
	step_fact(run, "cofactor", curve->cofactor, facts->cofactor_fits, facts->cofactor.text,
		  "another");
}

static const struct curve_facts *curve_facts_of(struct rule_run *run, const struct spki *spki)
{
	const struct curve_facts *facts = domain_facts(run->object->set->curves, spki);

	if (!facts->checked)
		step_open(run, "ECParameters", "a sound curve",
			  label_format("its numbers are beyond the limit of %d bits for curves",
				       LARGEST_FIELD_BITS)
				  .text);
	return facts;
}

void check_prime_curve(struct rule_run *run)
{
	struct spki spki = key_of(run);
	const struct curve_facts *facts = curve_facts_of(run, &spki);

	if (!facts->checked)
		return;
	step_fact(run, "p", spki.key.curve.prime, !facts->field_flaw, "a prime above 3",
		  facts->field_flaw);
	steps_of_curve(run, &spki.key.curve, facts);
}

void check_binary_curve(struct rule_run *run)
{
	struct spki spki = key_of(run);
	const struct curve_facts *facts = curve_facts_of(run, &spki);

	if (!facts->checked ||
	    !step_at(run, "m", spki.ec.degree.whole, spki.key.curve.degree > 0, "a positive degree",
		     asn1_element_text(spki.ec.degree).text))
		return;
	steps_of_curve(run, &spki.key.curve, facts);
	step_fact(run, "basis", spki.ec.basis_parameters.whole, !facts->field_flaw,
		  "a basis that X9.62 allows", facts->field_flaw);
}

void check_public_point(struct rule_run *run)
{
	struct spki spki = key_of(run);
	struct view point = spki.key.value;
	const struct point_facts *facts =
		memo_get(run->object->set->points, run->object->x509.key_info.whole, &spki.key);

	if (step_fact(run, "subjectPublicKey", point, point.size > 1, "a finite point",
		      "the point at infinity") &&
	    step_fact(run, "subjectPublicKey", point, facts->in_field, "coordinates in the field",
		      "one beyond the field") &&
	    step_fact(run, "subjectPublicKey", point, facts->on_curve, "a point on the curve",
		      "a point off the curve"))
		step_fact(run, "subjectPublicKey", point, facts->has_order, "nQ = 0",
			  "a point of another order");
}

static void step_rsa_key(struct rule_run *run, const struct spki *spki)
{
	struct flaw flaw = { 0 };
	bool sound = check_key_bits(&flaw, spki);

	if (sound && !tlv_integer_is_positive(spki->key.value))
		flaw_note(&flaw, spki->key.value, "a modulus that is not positive");
	else if (sound && !tlv_integer_is_positive(spki->key.exponent))
		flaw_note(&flaw, spki->key.exponent, "an exponent that is not positive");
	step_flawless(run, "subjectPublicKey", run->object->x509.key_info.whole,
		      "RSAPublicKey: two positive INTEGERs in DER", &flaw);
}

void check_rsa_encoding(struct rule_run *run)
{
	struct spki spki = key_of(run);

	step_parameters(run, &spki, spki.algorithm.parameters.tag == TAG_NULL, "NULL");
	step_rsa_key(run, &spki);
}

void check_pss_encoding(struct rule_run *run)
{
	struct spki spki = key_of(run);
	struct flaw flaw = { 0 };

	if (ber_present(spki.algorithm.parameters))
		note_pss_flaws(&flaw, spki.algorithm.parameters);
	step_flawless(
		run, "subjectPublicKeyInfo parameters", spki.algorithm.whole.whole,
		"none, or RSASSA-PSS-params with SHA-2 as hash and in MGF1, and no trailerField",
		&flaw);
	step_rsa_key(run, &spki);
}

void check_rsa_values(struct rule_run *run)
{
	struct public_key key = key_of(run).key;
	const struct modulus_facts *facts = memo_get(run->object->set->moduli, key.value, &key);
	bool odd_modulus = key.value.at[key.value.size - 1] & 1;
	bool odd_exponent = key.exponent.at[key.exponent.size - 1] & 1;

	step_fact(run, "modulus and publicExponent", odd_modulus ? key.exponent : key.value,
		  odd_modulus && odd_exponent, "odd numbers",
		  odd_modulus ? "an even exponent" : "an even modulus");
	if (number_bits(key.exponent) == 1)
		case_add_control(run->result, "exponent", "PKCS #1 demands an exponent from 3.",
				 CONTROL_FINDING, "it is 1, so anyone can sign for this key");
	if (!facts->checked) {
		step_open(run, "modulus", "a product of primes",
			  label_format("it is beyond the limit of %d bits", LARGEST_KEY_BITS).text);
		return;
	}
	step_fact(run, "modulus", key.value, facts->has_two_primes,
		  "two different prime factors or more", "a prime or a power of one");
	step_fact(run, "modulus", key.value, facts->small_factor == 0, "no factor below 752",
		  label_format("the factor %u", facts->small_factor).text);
}

const char *unless_dsa(const struct rule_run *run)
{
	return key_of(run).key.family == KEY_DSA ? NULL : "it is no DSA key";
}

static const char *unless_dsa_under(const struct rule_run *run, bool dsa)
{
	if (unless_dsa(run) || !pki_root(run->object))
		return unless_dsa(run);
	if ((x509_key(&pki_root(run->object)->x509, NULL).family == KEY_DSA) == dsa)
		return NULL;
	return dsa ? "the root has no DSA key" : "the root has a DSA key";
}

const char *unless_dsa_under_dsa(const struct rule_run *run)
{
	return unless_dsa_under(run, true);
}

const char *unless_dsa_under_other(const struct rule_run *run)
{
	return unless_dsa_under(run, false);
}

const char *unless_parameters(const struct rule_run *run)
{
	if (ber_present(key_of(run).algorithm.parameters))
		return unless_dsa(run);
	return "the key has no parameters of its own";
}

const char *if_parameters(const struct rule_run *run)
{
	if (ber_present(key_of(run).algorithm.parameters))
		return "the key inherits no parameters";
	return NULL;
}

const char *unless_ec(const struct rule_run *run)
{
	return key_of(run).key.family == KEY_EC ? NULL : "it is no ECDSA key";
}

const char *unless_prime_field(const struct rule_run *run)
{
	if (ber_is_oid(key_of(run).ec.field_type, OID_PRIME_FIELD))
		return NULL;
	return "the key is not over a prime field";
}

const char *unless_binary_field(const struct rule_run *run)
{
	if (ber_is_oid(key_of(run).ec.field_type, OID_BINARY_FIELD))
		return NULL;
	return "the key is not over a binary field";
}

const char *unless_rsa_encryption(const struct rule_run *run)
{
	if (ber_is_oid(key_of(run).algorithm.oid, OID_RSA_ENCRYPTION))
		return NULL;
	return "it is no rsaEncryption key";
}

const char *unless_pss_key(const struct rule_run *run)
{
	if (ber_is_oid(key_of(run).algorithm.oid, OID_RSA_PSS))
		return NULL;
	return "it is no id-RSASSA-PSS key";
}
