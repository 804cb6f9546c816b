/* Active Authentication (Doc 9303-11, 6.1). */
#include "base/tlv.h"
#include "crypto/iso9796.h"
#include "terminal/messages.h"
#include "terminal/protocols.h"

bool aa_start(struct terminal *terminal, struct aa *aa, struct view dg15,
	      const struct security_infos *infos)
{
	struct view info;
	bool has_info = tlv_take(&dg15, lds_file_info(FILE_DG15)->tag, &info);

	*aa = (struct aa){ .key = has_info ? key_decode_public(info) : NULL,
			   .hash = infos->aa_hash };
	const char *unsupported = has_info && !aa->key ? key_unsupported(info) : NULL;
	if (unsupported)
		return terminal_fail(
			terminal, FAILURE_HARNESS,
			"Active Authentication could not be verified, because DG15 holds %s",
			unsupported);
	if (!aa->key)
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "DG15 holds no usable public key");
	if (key_curve(aa->key) && !infos->has_aa_hash)
		return terminal_fail(
			terminal, FAILURE_WRONG_ANSWER,
			"DG15 holds an ECDSA key, but DG14 has no ActiveAuthenticationInfo "
			"to name its hash");
	return true;
}

void aa_end(struct aa *aa)
{
	key_free(aa->key);
	buffer_free(&aa->challenge);
	*aa = (struct aa){ 0 };
}

struct apdu aa_command(struct terminal *terminal, struct aa *aa)
{
	/* Some chips cut a long signature short under a short Le; others dislike an extended one.
	 */
	bool extended = terminal->extended_length &&
			terminal_needs_extended(terminal, signature_size(aa->key));

	buffer_truncate(&aa->challenge, 0);
	entropy_put(&terminal->entropy, CHALLENGE_SIZE, &aa->challenge);
	return (struct apdu){
		.ins = INS_INTERNAL_AUTHENTICATE,
		.data = buffer_view(&aa->challenge),
		.le = extended ? EXTENDED_LE_MAX : SHORT_LE_MAX,
	};
}

static bool verifies(const struct aa *aa, struct view signature)
{
	const struct scheme ecdsa = { SIGNATURE_ECDSA, aa->hash };

	if (!key_curve(aa->key))
		return iso9796_verify(aa->key, buffer_view(&aa->challenge), signature);
	return signature_verify(aa->key, ecdsa, buffer_view(&aa->challenge), signature);
}

bool aa_take_signature(struct terminal *terminal, const struct aa *aa)
{
	return verifies(aa, buffer_view(&terminal->response.data)) ||
	       terminal_fail(terminal, FAILURE_WRONG_ANSWER,
			     "the signature of Active Authentication does not verify with DG15");
}

bool terminal_active_authentication(struct terminal *terminal, struct view dg15,
				    const struct security_infos *infos)
{
	struct aa aa;
	bool ok = aa_start(terminal, &aa, dg15, infos);

	if (ok) {
		const struct apdu apdu = aa_command(terminal, &aa);

		ok = terminal_command(terminal, AA_COMMAND_NAME, &apdu) &&
		     aa_take_signature(terminal, &aa);
	}
	aa_end(&aa);
	return ok;
}
