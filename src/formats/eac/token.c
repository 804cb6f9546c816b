#include "formats/eac/token.h"

#include "base/tlv.h"
#include "formats/cvc/cvc.h"

enum {
	TAG_DH_VALUE = 0x84,
	TAG_EC_POINT = 0x86
};

void token_put_in_form(const struct cipher_key *key, struct view protocol, bool elliptic,
		       struct view element, enum token_form form, struct buffer *token)
{
	struct buffer input = { 0 };

	buffer_put(&input, protocol);
	tlv_put(&input, elliptic ? TAG_EC_POINT : TAG_DH_VALUE, element);
	if (form == TOKEN_SOUND)
		tlv_wrap(&input, 0, TAG_CV_KEY);
	if (key->cipher == CIPHER_3DES) /* CMAC pads by itself */
		cipher_pad(CIPHER_3DES, &input);
	cipher_mac(key, buffer_view(&input), token);
	buffer_free(&input);
}

void token_put(const struct cipher_key *key, struct view protocol, bool elliptic,
	       struct view element, struct buffer *token)
{
	token_put_in_form(key, protocol, elliptic, element, TOKEN_SOUND, token);
}
