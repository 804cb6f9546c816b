#include "formats/x509/csca.h"

#include "formats/x509/armor.h"
#include "formats/x509/signer.h"

static bool is_master_list(struct view content)
{
	struct master_list list = master_list_of(content);

	return ber_present(list.version) && ber_present(list.certificates);
}

/* A list that is cut short, or has a damaged entry, must not lose its later CSCAs in silence. */
static bool collect_entries(struct view content, struct buffer *list, struct error *error)
{
	struct view whole = content;
	struct view rest = master_list_of(content).certificates.value;
	struct tlv each;

	if (!ber_next(&whole, &each))
		return error_set(error, "the master list is cut short");
	while (ber_next(&rest, &each))
		buffer_put(list, each.whole);
	return rest.size == 0 ||
	       error_set(error, "the master list is damaged at offset %td", rest.at - content.at);
}

/* Other signed lists, such as deviation lists, look much the same, and must not be trusted. */
static bool may_be_master_list(const struct cms *cms)
{
	struct x509 first;

	return ber_is_oid(cms->content_type, OID_MASTER_LIST) ||
	       (ber_is_oid(cms->content_type, BYTES(PKCS, 7, 1)) && is_master_list(cms->content) &&
		x509_parse(master_list_of(cms->content).certificates.value, &first));
}

static bool collect_list(const struct cms *cms, struct buffer *list, struct departures *departures,
			 struct error *error)
{
	const struct cms_kind kind = { "the master list", OID_MASTER_LIST };
	const char *detail = NULL;
	struct x509 signer;

	if (!may_be_master_list(cms))
		return error_set(error, "%s must have the content type %s, not %s", kind.name,
				 oid_label(kind.content_type).text,
				 oid_label(cms->content_type.value).text);
	if (signer_verify(cms, &signer, &detail) != PROOF_VALID)
		return error_set(error, "%s does not verify: %s", kind.name, detail);
	signer_find_departures(cms, kind, &signer, departures);
	return collect_entries(cms->content, list, error);
}

static bool collect_object(struct view der, struct buffer *list, struct departures *departures,
			   struct error *error)
{
	struct x509 certificate;
	struct cms cms;
	bool is_list = cms_parse(der, &cms);
	bool ok = !is_list || collect_list(&cms, list, departures, error);

	cms_free(&cms);
	if (is_list)
		return ok;
	if (is_master_list(der)) {
		departures_add(departures,
			       "the master list is bare, without the SignedData around it, so no "
			       "signature protects its certificates (Doc 9303-12, 9)");
		return collect_entries(der, list, error);
	}
	if (!x509_parse(der, &certificate))
		return error_set(error, "neither an X.509 certificate nor a master list");
	buffer_put(list, certificate.whole.whole);
	return true;
}

bool csca_collect_noting(struct view file, struct buffer *list, struct departures *departures,
			 struct error *error)
{
	size_t before = list->size;
	struct armor armor;
	bool ok = armor_decode(file, &armor, error);

	for (size_t i = 0; ok && i < armor.count; i++)
		ok = collect_object(armor.objects[i].der, list, departures, error);
	armor_free(&armor);
	if (ok && list->size > CSCA_LIST_LIMIT)
		return error_set(error, "more than %d MiB of certificates", CSCA_LIST_LIMIT >> 20);
	return ok && (list->size > before || error_set(error, "it holds no certificate"));
}

bool csca_collect(struct view file, struct buffer *list, struct error *error)
{
	return csca_collect_noting(file, list, NULL, error);
}

static void note_departures(const struct x509 *subject, const struct x509 *issuer,
			    struct verification verification, struct departures *departures)
{
	if (!x509_names_read_alike(issuer->subject, subject->issuer))
		departures_add(departures,
			       "the document signer's certificate names its issuer in another "
			       "order than the CSCA does: \"%s\" for \"%s\" (RFC 5280, 7.1)",
			       x509_name_label(subject->issuer).text,
			       x509_name_label(issuer->subject).text);
	if (verification.proof != PROOF_VALID)
		departures_add(departures,
			       "the signature of the document signer's certificate has %s",
			       verification.detail);
}

enum proof csca_check_signer(struct view list, struct view signer, struct departures *departures,
			     struct error *account)
{
	enum proof outcome = PROOF_INVALID;
	struct x509 subject;
	struct x509 issuer;
	struct tlv each;

	if (!x509_parse(signer, &subject)) {
		error_set(account, "a malformed certificate");
		return PROOF_INVALID;
	}
	struct label name = x509_name_label(subject.issuer);
	error_set(account, "the issuer %s, which is not among the given CSCAs", name.text);
	while (ber_next(&list, &each)) {
		if (!x509_parse(each.whole, &issuer) ||
		    !(x509_names_read_alike(issuer.subject, subject.issuer) ||
		      signer_names_share_attributes(issuer.subject, subject.issuer)))
			continue;
		struct verification verification = x509_verify(&subject, &issuer);
		if (signer_is_proven(verification)) {
			note_departures(&subject, &issuer, verification, departures);
			error_set(account, "%s, certified by %s",
				  x509_name_label(subject.subject).text, name.text);
			return PROOF_VALID;
		}
		if (verification.proof == PROOF_UNDECIDED) {
			outcome = PROOF_UNDECIDED;
			error_set(account, "%s", verification.detail);
		} else if (outcome == PROOF_INVALID) {
			error_set(account, "a signature that no given key of %s has made",
				  name.text);
		}
	}
	return outcome;
}
