#include "formats/x509/certificate_file.h"

#include <openssl/x509.h>

#include "formats/x509/armor.h"

bool certificate_to_der(struct view file, struct buffer *der)
{
	struct x509 certificate;
	struct armor armor;
	struct error unused;
	bool decoded = armor_decode(file, &armor, &unused);
	bool found = false;

	for (size_t i = 0; decoded && !found && i < armor.count; i++)
		found = x509_parse(armor.objects[i].der, &certificate);
	if (found && der)
		buffer_put(der, certificate.whole.whole);
	armor_free(&armor);
	return found;
}

X509 *certificate_to_openssl(struct view file)
{
	struct buffer der = { 0 };
	bool found = certificate_to_der(file, &der);
	const uint8_t *at = der.at;
	X509 *certificate = found ? d2i_X509(NULL, &at, (long)der.size) : NULL;

	buffer_free(&der);
	return certificate;
}

bool certificate_is_in(struct view file)
{
	return certificate_to_der(file, NULL);
}

struct verification certificate_file_verify(struct view file, const struct x509 *subject)
{
	struct verification best = x509_no_issuer;
	struct x509 issuer;
	struct armor armor;
	struct error unused;
	bool decoded = armor_decode(file, &armor, &unused);

	for (size_t i = 0; decoded && i < armor.count; i++) {
		if (x509_parse(armor.objects[i].der, &issuer))
			x509_try_issuer(subject, &issuer, &best);
	}
	armor_free(&armor);
	return best;
}
