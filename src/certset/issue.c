#include "certset/issue.h"

#include "base/tlv.h"
#include "formats/iso7816/apdu.h"

enum {
	SIGNING_TRIES = 200
};

static void put_key(const struct issue_order *order, struct buffer *field)
{
	const struct flaws *flaws = &order->recipe->flaws;
	struct buffer regular = { 0 };
	struct buffer oid = { 0 };

	cvc_key_describe(order->subject->key, order->subject->scheme, order->with_curve, &regular);
	struct cvc_key parts = cvc_key_parse(buffer_view(&regular));
	if (flaws->key_oid.size > 0) {
		buffer_put(&oid, buffer_view(&flaws->key_oid));
		buffer_put(&oid, view_after(parts.oid, parts.oid.size - flaws->kept_arcs));
	}
	if (flaws->key_oid.size > 0 || flaws->omits_key_oid)
		parts.oid = buffer_view(&oid);
	for (size_t i = 0; i < PART_COUNT; i++) {
		if (flaws->omits_key_part[i])
			parts.part[i] = NO_BYTES;
	}
	parts.stray = buffer_view(&flaws->key_extra);
	cvc_key_encode(&parts, field);
	buffer_free(&oid);
	buffer_free(&regular);
}

static void put_body(const struct issue_order *order, struct buffer *body)
{
	const struct recipe *recipe = order->recipe;
	struct buffer fields[CVC_FIELD_COUNT] = { 0 };
	struct cvc cvc = { .body_envelope = recipe->flaws.body };

	buffer_put_byte(&fields[CVC_PROFILE], 0);
	buffer_put(&fields[CVC_AUTHORITY], order->authority);
	put_key(order, &fields[CVC_KEY]);
	buffer_put(&fields[CVC_HOLDER], order->holder);
	tlv_put(&fields[CVC_CHAT], TAG_OID,
		recipe->flaws.unsupported_chat_oid ? order->unsupported_chat_oid
						   : terminal_type_oid(recipe->type));
	tlv_put(&fields[CVC_CHAT], TAG_DISCRETIONARY, buffer_view(&recipe->authorization));
	recipe_put_date(recipe->effective, order->root, &fields[CVC_EFFECTIVE]);
	recipe_put_date(recipe->expiry, order->root, &fields[CVC_EXPIRY]);
	for (size_t i = 0; i < CVC_FIELD_COUNT; i++)
		cvc.field[i] = recipe->flaws.omits_field[i] ? NO_BYTES : buffer_view(&fields[i]);
	cvc_encode_body(&cvc, body);
	for (size_t i = 0; i < CVC_FIELD_COUNT; i++)
		buffer_free(&fields[i]);
}

/* Adds a number of the same size. False if the sum does not fit. */
static bool add_to(struct buffer *sum, struct view addend)
{
	unsigned carry = 0;

	for (size_t i = sum->size; i > 0; i--) {
		carry += (unsigned)sum->at[i - 1] + addend.at[i - 1];
		sum->at[i - 1] = (uint8_t)carry;
		carry >>= 8;
	}
	return carry == 0;
}

/*
 * The signature plus the modulus also catches a chip that reduces silently. It fits only now and
 * then, and only PSS gives another signature on a second try; failing that, any larger value does.
 */
static bool raise_above_modulus(const struct signing_key *signer, struct view body,
				struct buffer *signature, struct error *error)
{
	struct buffer modulus = { 0 };
	int tries = signer->scheme.kind == SIGNATURE_RSA_PSS ? SIGNING_TRIES : 0;
	bool ok = true;

	key_put_public(signer->key, &modulus);
	bool fits = add_to(signature, buffer_view(&modulus));
	while (ok && !fits && tries-- > 0) {
		buffer_truncate(signature, 0);
		ok = signature_make(signer->key, signer->scheme, body, signature, error);
		fits = add_to(signature, buffer_view(&modulus));
	}
	for (size_t i = 0; !fits && i < signature->size; i++)
		signature->at[i] = 0xFF;
	buffer_free(&modulus);
	return ok;
}

static bool sign(const struct issue_order *order, struct view body, struct buffer *signature,
		 struct error *error)
{
	enum signature_damage damage = order->recipe->flaws.damage;

	if (!signature_make(order->signer->key, order->signer->scheme, body, signature, error))
		return false;
	size_t half = signature->size / 2;
	if (damage == DAMAGE_ABOVE_MODULUS)
		return raise_above_modulus(order->signer, body, signature, error);
	if (damage == DAMAGE_LAST_BYTE_PLUS_ONE)
		signature->at[signature->size - 1]++;
	if (damage == DAMAGE_LAST_BYTE_DROPPED)
		buffer_truncate(signature, signature->size - 1);
	for (size_t i = 0; (damage == DAMAGE_R_ZERO || damage == DAMAGE_S_ZERO) && i < half; i++)
		signature->at[damage == DAMAGE_S_ZERO ? half + i : i] = 0;
	return true;
}

bool issue_certificate(const struct issue_order *order, struct buffer *file, struct error *error)
{
	struct buffer signature = { 0 };

	buffer_truncate(file, 0);
	put_body(order, file);
	bool ok = sign(order, buffer_view(file), &signature, error);
	const struct cvc cvc = {
		.signature_envelope = order->recipe->flaws.signature,
		.signature = buffer_view(&signature),
	};
	cvc_encode_signature(&cvc, file);
	tlv_wrap(file, 0, TAG_CV_CERTIFICATE);
	buffer_free(&signature);
	return ok;
}
