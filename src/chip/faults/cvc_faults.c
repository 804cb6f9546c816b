#include "chip/faults/cvc_faults.h"

#include "base/tlv.h"
#include "crypto/openssl.h"
#include "formats/eac/oid.h"

void overlook_framing(enum fault fault, struct buffer *content)
{
	struct view body;

	if (fault == FAULT_MISSING_SIGNATURE_ACCEPTED &&
	    tlv_unwrap(buffer_view(content), TAG_CV_BODY, &body))
		tlv_put(content, TAG_CV_SIGNATURE, NO_BYTES);
	if (fault == FAULT_BODY_TAG_ASSUMED &&
	    view_starts_with(buffer_view(content), BYTES(TAG_CV_BODY >> 8)) && content->size > 1)
		content->at[1] = TAG_CV_BODY & 0xFF;
}

void overlook_envelopes(enum fault fault, struct cvc *cvc)
{
	bool all = fault == FAULT_ENVELOPES_IGNORED;

	if (all || fault == FAULT_BODY_TAG_UNCHECKED)
		cvc->body_envelope.tag = TAG_CV_BODY;
	if (all || fault == FAULT_BODY_LENGTH_UNCHECKED)
		cvc->body_envelope.length_error = 0;
	if (all || fault == FAULT_SIGNATURE_TAG_UNCHECKED)
		cvc->signature_envelope.tag = TAG_CV_SIGNATURE;
	if (all || fault == FAULT_SIGNATURE_LENGTH_UNCHECKED)
		cvc->signature_envelope.length_error = 0;
}

static bool verifies_when_reduced(const struct known_key *issuer, const struct cvc *cvc)
{
	struct buffer bytes = { 0 };

	key_put_public(issuer->key, &bytes);
	BIGNUM *modulus = bignum_from(buffer_view(&bytes));
	BIGNUM *signature = bignum_from(cvc->signature);
	bool ok = BN_cmp(signature, modulus) >= 0 && BN_sub(signature, signature, modulus) &&
		  BN_cmp(signature, modulus) < 0;
	buffer_truncate(&bytes, 0);
	if (ok)
		bignum_put(&bytes, signature, signature_size(issuer->key));
	ok = ok && signature_verify(issuer->key, issuer->scheme, cvc->body, buffer_view(&bytes));
	BN_free(signature);
	BN_free(modulus);
	buffer_free(&bytes);
	return ok;
}

bool overlooks_signature(enum fault fault, const struct known_key *issuer, const struct cvc *cvc)
{
	size_t size = cvc->signature.size;

	if (fault == FAULT_CERTIFICATE_SIGNATURE_IGNORED)
		return true;
	if (size != signature_size(issuer->key))
		return fault == (size == 0 ? FAULT_MISSING_SIGNATURE_ACCEPTED
					   : FAULT_SIGNATURE_SIZE_ERROR_IGNORED);
	if (!key_curve(issuer->key))
		return fault == FAULT_SIGNATURE_REDUCED && verifies_when_reduced(issuer, cvc);
	return (fault == FAULT_ZERO_R_ACCEPTED &&
		view_is_zero(view_head(cvc->signature, size / 2))) ||
	       (fault == FAULT_ZERO_S_ACCEPTED &&
		view_is_zero(view_after(cvc->signature, size / 2)));
}

static void overlook_date(enum fault fault, enum fault if_missing, struct view no_limit,
			  struct view *field)
{
	struct date date;

	if (field->at ? fault == FAULT_DATE_DIGITS_UNCHECKED && !cvc_parse_date(*field, &date)
		      : fault == if_missing)
		*field = no_limit;
}

void overlook_fields(enum fault fault, struct cvc *cvc)
{
	static const uint8_t earliest[] = { 0, 0, 0, 1, 0, 1 };
	static const uint8_t latest[] = { 9, 9, 1, 2, 3, 1 };
	static const uint8_t domestic_dv[] = { TAG_OID,           9, BSI_DE, 3, 1, 2, 1,
					       TAG_DISCRETIONARY, 1, 0x83 };

	if (fault == FAULT_MISSING_CHAT_ACCEPTED && !cvc->field[CVC_CHAT].at)
		cvc->field[CVC_CHAT] = VIEW_OF(domestic_dv);
	overlook_date(fault, FAULT_MISSING_EFFECTIVE_DATE_ACCEPTED, VIEW_OF(earliest),
		      &cvc->field[CVC_EFFECTIVE]);
	overlook_date(fault, FAULT_MISSING_EXPIRY_ACCEPTED, VIEW_OF(latest),
		      &cvc->field[CVC_EXPIRY]);
}

void overlook_key(enum fault fault, const struct cvc_key *issuers, struct cvc_key *parts)
{
	static const enum fault if_missing[PART_COUNT] = {
		[PART_MODULUS] = FAULT_MISSING_MODULUS_ACCEPTED,
		[PART_EXPONENT] = FAULT_MISSING_EXPONENT_ACCEPTED,
		[PART_POINT] = FAULT_MISSING_POINT_ACCEPTED,
	};

	if (fault == (parts->oid.at ? FAULT_KEY_OID_UNCHECKED : FAULT_MISSING_KEY_OID_ACCEPTED))
		parts->oid = issuers->oid;
	if (fault == FAULT_STRAY_KEY_OBJECT_IGNORED)
		parts->stray = NO_BYTES;
	for (size_t i = 0; fault != FAULT_NONE && i < PART_COUNT; i++) {
		if (fault == if_missing[i] && !parts->part[i].at)
			parts->part[i] = issuers->part[i];
	}
}

bool overlooks_roles(enum fault fault, enum cvc_role issuer, enum cvc_role holder)
{
	if (fault == FAULT_ROLES_IGNORED)
		return true;
	if (issuer == ROLE_CVCA || issuer == ROLE_TERMINAL)
		return fault == (issuer == ROLE_CVCA ? FAULT_CVCA_CERTIFIES_TERMINAL
						     : FAULT_TERMINAL_CERTIFIES);
	return fault == (holder == ROLE_CVCA ? FAULT_DV_CERTIFIES_CVCA : FAULT_DV_CERTIFIES_DV);
}
