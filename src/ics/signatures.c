/* The sections that declare signature algorithms: Terminal and Active Authentication. */
#include "base/encoding.h"
#include "base/file.h"
#include "formats/eac/oid.h"
#include "ics/sections.h"

bool ics_read_algorithm(const xmlNode *element, struct algorithm *algorithm, struct error *error)
{
	signature_kind_from_name(xml_attribute(element, "signature"), &algorithm->scheme.kind);
	hash_from_name(xml_attribute(element, "hash"), &algorithm->scheme.hash);
	algorithm->curve = named_group_by_name(xml_attribute(element, "curve"));
	algorithm->bits = xml_number(element, "bits", 0);
	if (algorithm->scheme.kind != SIGNATURE_ECDSA)
		return (algorithm->bits && !algorithm->curve) ||
		       xml_error(error, element,
				 "RSA needs a size such as bits=\"2048\", and no curve");
	if (!algorithm->curve || algorithm->bits)
		return xml_error(
			error, element,
			"ECDSA needs a curve such as curve=\"brainpoolP256r1\", and no bits");
	algorithm->bits = algorithm->curve->bits;
	return true;
}

bool ics_check_pss_size(const xmlNode *element, const struct algorithm *algorithm,
			struct error *error)
{
	if (algorithm->scheme.kind == SIGNATURE_RSA_PSS &&
	    algorithm->bits / 8 < 2 * hash_size(algorithm->scheme.hash) + 2)
		return xml_error(error, element, "RSA-PSS with SHA-512 needs at least 1280 bits");
	return true;
}

bool ics_read_ta_algorithm(const xmlNode *element, struct algorithm *algorithm, struct error *error)
{
	struct buffer oid = { 0 };

	if (!ics_read_algorithm(element, algorithm, error))
		return false;
	bool defined = oid_from_scheme(algorithm->scheme, &oid);
	buffer_free(&oid);
	if (!defined)
		return xml_error(error, element,
				 "with RSA, Terminal Authentication allows the hashes SHA-1, "
				 "SHA-256 and SHA-512");
	return ics_check_pss_size(element, algorithm, error);
}

static bool read_algorithms(const xmlNode *element, struct ics_terminal_authentication *ta,
			    struct error *error)
{
	const xmlNode *algorithm = xml_child(element, "algorithm");

	if (!algorithm || xml_next(algorithm, "algorithm"))
		return xml_error(error, element,
				 "Terminal Authentication needs exactly one <algorithm>");
	if (!ics_read_ta_algorithm(algorithm, &ta->algorithm, error))
		return false;
	for (const xmlNode *node = xml_child(element, "migration-target"); node;
	     node = xml_next(node, "migration-target")) {
		struct algorithm *target = &ta->targets[ta->target_count++];

		if (!ics_read_ta_algorithm(node, target, error))
			return false;
		if (algorithm_equal(target, &ta->algorithm))
			return xml_error(error, node,
					 "a migration target must differ from the <algorithm>");
	}
	return true;
}

static bool read_anchor_file(const char *path, struct trust_anchor *anchor, struct error *error)
{
	struct buffer file = { 0 };
	struct cvc cvc;
	bool ok = file_read(path, CVC_SIZE_LIMIT, &file, error);

	if (ok)
		encoding_unwrap(&file); /* any other text is then refused as no certificate */
	ok = ok && ((cvc_parse(buffer_view(&file), &cvc, error) &&
		     trust_anchor_from_certificate(&cvc, anchor, error)) ||
		    error_locate(error, "%s", path));
	buffer_free(&file);
	return ok;
}

static bool is_ascii(const char *text)
{
	return text_equal(label_text(view_of_text(text)).text, text);
}

static bool read_anchor(const xmlNode *element, struct ics *ics, struct error *error)
{
	const char *certificate = xml_attribute(element, "certificate");
	const char *name = xml_attribute(element, "name");
	const char *effective = xml_attribute(element, "effective");
	const char *expiry = xml_attribute(element, "expiry");
	struct trust_anchor *anchor = &ics->ta.trust_point;

	if (certificate && !name && !effective && !expiry) {
		ics->ta.trust_point_file = path_beside(
			ics->file.path,
			ics->is_kept ? "certificates/CVCA_CERT_00.cvcert" : certificate);
		return read_anchor_file(ics->ta.trust_point_file, anchor, error);
	}
	if (certificate || !name || !effective || !expiry)
		return error_set(error, "a trust point has either a certificate, or a name, an "
					"effective date and an expiry");
	if (!is_ascii(name) || !key_name_set(&anchor->name, view_of_text(name)))
		return error_set(error, "the name \"%s\" must be 1 to 16 ASCII characters", name);
	if (!date_parse(effective, &anchor->effective) || !date_parse(expiry, &anchor->expiry))
		return error_set(error, "the dates \"%s\" and \"%s\" must have the form YYYY-MM-DD",
				 effective, expiry);
	return trust_anchor_check(anchor, error);
}

static bool read_trust_point(const xmlNode *element, struct ics *ics, struct error *error)
{
	ics->ta.has_trust_point = element != NULL;
	if (xml_next(element, "trust-point"))
		return xml_error(error, element, "declare one <trust-point>, the primary one");
	return !element || read_anchor(element, ics, error) ||
	       xml_error(error, element, "%s", error->text);
}

static bool read_chat_oid(const xmlNode *element, struct buffer *oid, struct error *error)
{
	const char *dotted = xml_attribute(element, "unsupported-chat-oid");

	return !dotted ||
	       (oid_parse(dotted, oid) && !view_equal(buffer_view(oid), OID_INSPECTION_SYSTEM)) ||
	       xml_error(error, element,
			 "unsupported-chat-oid must be a dotted OID other than id-IS, such as "
			 "0.4.0.127.0.7.3.1.2.99");
}

bool ics_read_terminal_authentication(const xmlNode *element, struct ics *ics, struct error *error)
{
	struct ics_terminal_authentication *ta = &ics->ta;
	const char *certificates = xml_attribute(element, "certificates");

	if (!element)
		return true;
	if (ics->ca_key_count == 0)
		return xml_error(error, element,
				 "Terminal Authentication needs a <chip-authentication> element");
	if (!read_algorithms(element, ta, error))
		return false;
	if (ta->algorithm.curve && !xml_attribute(element, "link-domain-parameters"))
		return xml_error(error, element,
				 "with ECDSA, declare link-domain-parameters=\"yes\" or \"no\"");
	ta->element = element;
	ta->link_domain_parameters = xml_flag(element, "link-domain-parameters");
	ta->certificates = certificates ? path_beside(ics->file.path, certificates) : NULL;
	ics_declare(ics, FEATURE_TA, true);
	ics_declare(ics, ta->algorithm.curve ? FEATURE_ECDSA : FEATURE_RSA, true);
	ics_declare(ics, FEATURE_MIG, ta->target_count > 0);
	ics_declare(ics, FEATURE_DATE, xml_flag(element, "date-validation"));
	return read_chat_oid(element, &ta->unsupported_chat_oid, error) &&
	       read_trust_point(xml_child(element, "trust-point"), ics, error);
}

bool ics_read_active_authentication(const xmlNode *element, struct ics *ics, struct error *error)
{
	if (!element)
		return true;
	ics_declare(ics, FEATURE_AA, true);
	return ics_read_algorithm(element, &ics->active_authentication, error) &&
	       (ics->active_authentication.scheme.kind != SIGNATURE_RSA_PSS ||
		xml_error(error, element,
			  "Active Authentication allows the signatures RSA and ECDSA"));
}
