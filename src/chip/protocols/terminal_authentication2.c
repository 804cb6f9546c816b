/* What version 2 adds to the terminal's proof (TR-03110-2, 3.3; TR-03110-3, 2.7.1). */
#include "base/tlv.h"
#include "chip/os/state.h"
#include "chip/protocols/terminal_authentication.h"
#include "formats/eac/oid.h"

/* The ephemeral key is announced here, so that the signature covers it. */
enum status chip_select_terminal_key2(struct chip *chip, const struct request *request)
{
	struct session *session = &chip->session;
	enum status status = chip_select_terminal_key(chip, request);
	const struct known_key *key =
		chip_find_key(chip, key_name_view(&session->authentication_key));
	struct scheme scheme;
	struct view oid;
	struct view compressed;

	if (status != SW_OK || !key)
		return status;
	if (!tlv_find(request->apdu.data, TAG_MECHANISM, &oid) || !oid_to_scheme(oid, &scheme) ||
	    !scheme_equal(scheme, key->scheme) ||
	    !tlv_find(request->apdu.data, TAG_EPHEMERAL_KEY, &compressed) || compressed.size == 0) {
		session->authentication_key.size = 0;
		return SW_WRONG_DATA;
	}
	buffer_set(&session->terminal_key, compressed);
	return SW_OK;
}

enum status chip_authenticate_terminal2(struct chip *chip, const struct request *request)
{
	struct session *session = &chip->session;
	const struct known_key *key =
		chip_find_key(chip, key_name_view(&session->authentication_key));
	enum status status = SW_CONDITIONS_NOT_MET;

	if (!key || key->type == session->confined.type)
		status = chip_authenticate_terminal(chip, request);
	session->rights &= session->confined.rights;
	buffer_free(&session->challenge);
	return status;
}
