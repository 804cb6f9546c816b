/* Active Authentication (Doc 9303-11, 6.1). */
#include "base/tlv.h"
#include "crypto/iso9796.h"
#include "formats/eac/bac.h"
#include "terminal/protocols.h"

static bool verifies(const struct key *key, enum hash hash, struct view challenge,
		     struct view signature)
{
	if (!key_curve(key))
		return iso9796_verify(key, challenge, signature);
	return signature_verify(key, (struct scheme){ SIGNATURE_ECDSA, hash }, challenge,
				signature);
}

static bool challenge_chip(struct terminal *terminal, const struct key *key, enum hash hash)
{
	/*
	 * Some chips cut a long signature short under a short Le; others dislike an extended one.
	 */
	bool extended =
		terminal->extended_length && terminal_needs_extended(terminal, signature_size(key));
	struct buffer challenge = { 0 };

	entropy_put(&terminal->entropy, CHALLENGE_SIZE, &challenge);
	const struct apdu apdu = {
		.ins = INS_INTERNAL_AUTHENTICATE,
		.data = buffer_view(&challenge),
		.le = extended ? EXTENDED_LE_MAX : SHORT_LE_MAX,
	};
	bool ok =
		terminal_command(terminal, "INTERNAL AUTHENTICATE", &apdu) &&
		(verifies(key, hash, apdu.data, buffer_view(&terminal->response.data)) ||
		 terminal_fail(terminal, FAILURE_WRONG_ANSWER,
			       "the signature of Active Authentication does not verify with DG15"));
	buffer_free(&challenge);
	return ok;
}

bool terminal_active_authentication(struct terminal *terminal, struct view dg15,
				    const struct security_infos *infos)
{
	struct view info;
	struct key *key = tlv_take(&dg15, lds_file_info(FILE_DG15)->tag, &info)
				  ? key_decode_public(info)
				  : NULL;
	bool ok = false;

	if (!key)
		terminal_fail(terminal, FAILURE_WRONG_ANSWER, "DG15 holds no usable public key");
	else if (key_curve(key) && !infos->has_aa_hash)
		terminal_fail(terminal, FAILURE_WRONG_ANSWER,
			      "DG15 holds an ECDSA key, but DG14 has no ActiveAuthenticationInfo "
			      "to name its hash");
	else
		ok = challenge_chip(terminal, key, infos->aa_hash);
	key_free(key);
	return ok;
}
