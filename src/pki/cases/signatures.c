/* Signature algorithms (clause 7.1), their PSS parameters, and the signatures of X.509 objects. */
#include "pki/cases/checks.h"

static struct algorithm_id signature_algorithm(const struct pki_object *object)
{
	return algorithm_id_of(object->kind == KIND_LIST ? object->cms.signer.algorithm
							 : object->x509.algorithm);
}

/* Tables 3, 4, 6 and 9. */
static bool is_allowed(struct signing_method method)
{
	if (method.pss)
		return true;
	return !method.plain && method.hash != HASH_SHA1 &&
	       (method.family != KEY_DSA || method.hash <= HASH_SHA256);
}

static struct label hash_text(bool known, enum hash hash, struct tlv written)
{
	if (!known)
		return asn1_element_text(written);
	return label_format("%s%s", hash_name(hash), ber_present(written) ? "" : " by default");
}

void note_pss_flaws(struct flaw *flaw, struct tlv parameters)
{
	struct pss_parameters pss = pss_parameters_of(parameters);
	enum hash hash = HASH_SHA1;

	if (!flaw_check(flaw, &pkix_pss_parameters, NULL, parameters.whole))
		return;
	bool known = pss_hash(&pss, &hash);
	if (!known || hash == HASH_SHA1)
		flaw_note(flaw, pss.hash.whole, "the hashAlgorithm %s",
			  hash_text(known, hash, pss.hash).text);
	known = pss_mask_hash(&pss, &hash);
	if (!known || hash == HASH_SHA1)
		flaw_note(flaw, pss.mask.whole, "the maskGenAlgorithm %s",
			  hash_text(known, hash, pss.mask).text);
}

void check_algorithm(struct rule_run *run)
{
	static const char *const wanted[] = { "none",
					      "RSASSA-PSS-params with SHA-2 as hash and in MGF1",
					      "NULL" };
	struct algorithm_id id = signature_algorithm(run->object);
	struct signing_method method;
	struct flaw flaw = { 0 };
	bool known = signing_method_from_oid(id.oid.value, &method);

	if (!step_at(run, "signatureAlgorithm", id.oid.whole, known && is_allowed(method),
		     "RSASSA-PSS, or RSA, ECDSA or DSA with SHA-2 as in tables 4, 6 and 9",
		     label_format("%s%s%s", asn1_element_text(id.oid).text,
				  known && !method.pss ? " with " : "",
				  known && !method.pss ? hash_name(method.hash) : "")
			     .text))
		return;
	size_t branch = method.family == KEY_RSA ? 2U - method.pss : 0;
	if (method.pss)
		note_pss_flaws(&flaw, id.parameters);
	else if (branch == 0 ? ber_present(id.parameters) : id.parameters.tag != TAG_NULL)
		flaw_note(&flaw, id.parameters.whole, "%s", asn1_element_text(id.parameters).text);
	flaw_note_stray(&flaw, id.stray);
	for (size_t i = 0; i < 3; i++) {
		if (i == branch)
			step_flawless(run, "signatureAlgorithm parameters", id.whole.whole,
				      wanted[i], &flaw);
		else
			step_skip(run, "signatureAlgorithm parameters",
				  "it is for another algorithm");
	}
}

static struct label algorithm_text(struct tlv sequence)
{
	struct algorithm_id id = algorithm_id_of(sequence);

	struct label parameters = { "absent" };

	if (ber_present(id.parameters))
		parameters = label_hex(view_head(id.parameters.whole, 64));
	return label_format("%s with parameters %s", asn1_element_text(id.oid).text,
			    parameters.text);
}

void check_same_algorithm(struct rule_run *run)
{
	const struct x509 *x509 = &run->object->x509;

	step_at(run, "signature", x509->body_algorithm.whole,
		view_equal(x509->body_algorithm.whole, x509->algorithm.whole),
		label_format("the bytes of signatureAlgorithm, %s",
			     algorithm_text(x509->algorithm).text)
			.text,
		algorithm_text(x509->body_algorithm).text);
}

static void step_same_hash(struct rule_run *run, const char *name, struct view place,
			   const struct pss_parameters *own, const struct pss_parameters *keys,
			   bool (*decode)(const struct pss_parameters *, enum hash *))
{
	enum hash found = HASH_SHA1;
	enum hash wanted = HASH_SHA1;
	bool known = decode(own, &found);
	bool key_is_known = decode(keys, &wanted);

	step_at(run, name, place, known && key_is_known && found == wanted,
		label_format("the key's %s", key_is_known ? hash_name(wanted) : "unknown one").text,
		known ? hash_name(found) : "an unknown one");
}

static void steps_of_pss(struct rule_run *run, const struct pki_object *holder)
{
	struct algorithm_id id = signature_algorithm(run->object);
	struct pss_parameters own = pss_parameters_of(id.parameters);
	struct pss_parameters keys =
		pss_parameters_of(spki_of(holder->x509.key_info).algorithm.parameters);
	uint32_t salt = 0;
	uint32_t least = 0;

	if (!ber_is_oid(id.oid, OID_RSA_PSS)) {
		step_oid(run, "signatureAlgorithm", id.oid, NO_BYTES, OID_RSA_PSS);
		return;
	}
	step_same_hash(run, "hashAlgorithm", own.hash.whole, &own, &keys, pss_hash);
	step_same_hash(run, "maskGenAlgorithm", own.mask.whole, &own, &keys, pss_mask_hash);
	bool known = pss_salt_size(&own, &salt);
	known = pss_salt_size(&keys, &least) && known;
	step_at(run, "saltLength", ber_present(own.salt) ? own.salt.whole : id.parameters.whole,
		known && salt >= least, label_format("at least the key's %u", least).text,
		label_format("%u", salt).text);
	step_absent(run, "trailerField", own.trailer, id.parameters);
}

void check_pss_against_root(struct rule_run *run)
{
	/* Only a diagnosis comes here without the root, or below without the signer. */
	if (pki_root(run->object))
		steps_of_pss(run, pki_root(run->object));
}

void check_pss_against_signer(struct rule_run *run)
{
	if (!run->object->signer)
		return;
	step_passes(run, "the signer's key", run->object->signer, "CERT_RSA_2");
	steps_of_pss(run, run->object->signer);
}

static const char *unless_restricted(const struct pki_object *holder)
{
	if (!holder)
		return NULL;
	struct algorithm_id id = spki_of(holder->x509.key_info).algorithm;
	if (ber_is_oid(id.oid, OID_RSA_PSS) && ber_present(id.parameters))
		return NULL;
	return "the signing key has no PSS parameters";
}

const char *unless_root_restricts_pss(const struct rule_run *run)
{
	return unless_restricted(pki_root(run->object));
}

const char *unless_signer_restricts_pss(const struct rule_run *run)
{
	return unless_restricted(run->object->signer);
}

void check_signature(struct rule_run *run)
{
	pki_root(run->object);
	step_signature(run, "signatureValue", run->object->x509.signature.whole,
		       run->object->by_root);
}
