#include "formats/x509/csca.h"

#include "formats/x509/armor.h"
#include "formats/x509/cms.h"

static bool collect_list(const struct cms *cms, struct buffer *list, struct error *error)
{
	struct view rest = master_list_of(cms->content).certificates.value;
	struct tlv certificate;

	if (!cms_check(cms, (struct cms_kind){ "the master list", OID_MASTER_LIST }, NO_BYTES,
		       error))
		return false;
	while (ber_next(&rest, &certificate))
		buffer_put(list, certificate.whole);
	return true;
}

static bool collect_object(struct view der, struct buffer *list, struct error *error)
{
	struct x509 certificate;
	struct cms cms;
	bool is_list = cms_parse(der, &cms);
	bool ok = !is_list || collect_list(&cms, list, error);

	cms_free(&cms);
	if (is_list)
		return ok;
	if (!x509_parse(der, &certificate))
		return error_set(error, "neither an X.509 certificate nor a master list");
	buffer_put(list, certificate.whole.whole);
	return true;
}

bool csca_collect(struct view file, struct buffer *list, struct error *error)
{
	size_t before = list->size;
	struct armor armor;
	bool ok = armor_decode(file, &armor, error);

	for (size_t i = 0; ok && i < armor.count; i++)
		ok = collect_object(armor.objects[i].der, list, error);
	armor_free(&armor);
	if (ok && list->size > CSCA_LIST_LIMIT)
		return error_set(error, "more than %d MiB of certificates", CSCA_LIST_LIMIT >> 20);
	return ok && (list->size > before || error_set(error, "it holds no certificate"));
}

enum proof csca_check_signer(struct view list, struct view signer, struct error *account)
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
		    !x509_names_read_alike(issuer.subject, subject.issuer))
			continue;
		struct verification verification = x509_verify(&subject, &issuer);
		if (verification.proof == PROOF_VALID) {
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
