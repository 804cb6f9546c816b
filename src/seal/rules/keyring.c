#include "seal/rules/keyring.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static struct view common_name_of(const struct x509 *certificate)
{
	return x509_name_find(certificate->subject, OID_COMMON_NAME).value;
}

static bool is_named_like_signer(const struct known_certificate *item)
{
	return !item->is_crl && common_name_of(&item->x509).size == 2;
}

bool keyring_add(struct keyring *keyring, struct view der, const char *source, bool is_trusted)
{
	struct known_certificate item = { .is_trusted = is_trusted };

	buffer_put(&item.der, der);
	item.is_crl = !x509_parse(buffer_view(&item.der), &item.x509);
	if (item.is_crl && !x509_parse_crl(buffer_view(&item.der), &item.x509)) {
		buffer_free(&item.der);
		return false;
	}
	item.source = text_copy(source);
	if (is_named_like_signer(&item))
		item.key = key_decode_public(item.x509.key_info.whole);
	keyring->items = memory_grow(keyring->items, keyring->count, sizeof(item));
	keyring->items[keyring->count++] = item;
	return true;
}

static bool is_trusted_csca(const struct known_certificate *item)
{
	return item->is_trusted && !item->is_crl && extension_says_ca(item->x509.extensions);
}

/* Of several certificates for one key, such as a root and its link, the one that lasts longest. */
static void find_issuer(const struct keyring *keyring, struct known_certificate *item)
{
	for (size_t i = 0; i < keyring->count; i++) {
		const struct known_certificate *csca = &keyring->items[i];

		if (!x509_names_read_alike(csca->x509.subject, item->x509.issuer) ||
		    !is_trusted_csca(csca))
			continue;
		struct verification found = x509_verify(&item->x509, &csca->x509);
		if (found.proof == PROOF_UNDECIDED)
			item->doubt = found.detail;
		if (found.proof == PROOF_VALID &&
		    (!item->issuer ||
		     x509_time_compare(x509_time_of(csca->x509.not_after),
				       x509_time_of(item->issuer->x509.not_after)) > 0))
			item->issuer = csca;
	}
	if (item->issuer)
		item->doubt = NULL;
}

/* A State has one CRL, whatever its CSCA has been called (Doc 9303-12). */
static bool revokes(const struct x509 *crl, const struct x509 *certificate)
{
	struct view entries = crl->revoked.value;
	struct tlv entry;

	if (!view_equal(x509_name_country(crl->issuer), x509_name_country(certificate->issuer)))
		return false;
	while (ber_next(&entries, &entry)) {
		if (view_equal(view_strip_zeros(x509_revocation_of(entry).serial.value),
			       view_strip_zeros(certificate->serial.value)))
			return true;
	}
	return false;
}

static void resolve_signer(const struct keyring *keyring, bool has_csca,
			   struct known_certificate *signer)
{
	find_issuer(keyring, signer);
	if (signer->issuer)
		signer->trust = TRUST_CERTIFIED;
	else if (signer->is_trusted && !has_csca)
		signer->trust = TRUST_PINNED;
	for (size_t i = 0; i < keyring->count; i++)
		signer->is_revoked |=
			keyring->items[i].is_crl && revokes(&keyring->items[i].x509, &signer->x509);
}

bool keyring_resolve(struct keyring *keyring, struct error *error)
{
	bool has_csca = false;

	for (size_t i = 0; i < keyring->count; i++)
		has_csca |= is_trusted_csca(&keyring->items[i]);
	for (size_t i = 0; i < keyring->count; i++) {
		struct known_certificate *item = &keyring->items[i];

		if (item->is_crl)
			find_issuer(keyring, item);
		if (item->is_crl && item->doubt)
			return error_set(error, "%s: this CRL could not be verified, because of %s",
					 item->source, item->doubt);
		if (item->is_crl && has_csca && !item->issuer)
			return error_set(error, "%s: no trusted CSCA has signed this CRL",
					 item->source);
		if (is_named_like_signer(item))
			resolve_signer(keyring, has_csca, item);
	}
	return true;
}

void keyring_free(struct keyring *keyring)
{
	for (size_t i = 0; i < keyring->count; i++) {
		free(keyring->items[i].source);
		buffer_free(&keyring->items[i].der);
		key_free(keyring->items[i].key);
	}
	free(keyring->items);
	departures_free(&keyring->departures);
	*keyring = (struct keyring){ 0 };
}

static const char *without_zeros(const char *digits)
{
	return digits + strspn(digits, "0");
}

static bool is_referred_to(const struct x509 *certificate, const struct signer_reference *reference)
{
	struct view signer = view_of_text(reference->signer);

	if (!view_equal(x509_name_country(certificate->subject), view_head(signer, 2)) ||
	    !view_equal(common_name_of(certificate), view_after(signer, 2)))
		return false;
	char *serial = text_hex(certificate->serial.value);
	bool same = text_equal(without_zeros(serial), without_zeros(reference->serial));
	free(serial);
	return same;
}

const struct known_certificate *keyring_next_signer(const struct keyring *keyring,
						    const struct signer_reference *reference,
						    const struct known_certificate *after)
{
	for (size_t i = after ? (size_t)(after - keyring->items) + 1 : 0; i < keyring->count; i++) {
		if (!keyring->items[i].is_crl && is_referred_to(&keyring->items[i].x509, reference))
			return &keyring->items[i];
	}
	return NULL;
}
