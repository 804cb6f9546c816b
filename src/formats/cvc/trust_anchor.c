#include "formats/cvc/trust_anchor.h"

#include <string.h>

/* The last certificate of the test plan expires ten months after the root. */
enum {
	LEAST_MONTHS = 2,
	MONTHS_AFTER_EXPIRY = 10,
	FIRST_YEAR = 2000,
	LAST_YEAR = 2099
};

bool key_name_set(struct key_name *name, struct view bytes)
{
	if (bytes.size == 0 || bytes.size > KEY_NAME_MAX)
		return false;
	for (size_t i = 0; i < bytes.size; i++) {
		if ((bytes.at[i] & 0x7F) < ' ' || bytes.at[i] == 0x7F)
			return false;
	}
	memcpy(name->bytes, bytes.at, bytes.size);
	name->size = bytes.size;
	return true;
}

struct view key_name_view(const struct key_name *name)
{
	return (struct view){ name->bytes, name->size };
}

bool trust_anchor_from_certificate(const struct cvc *cvc, struct trust_anchor *anchor,
				   struct error *error)
{
	struct cvc_chat chat;

	if (!cvc_parse_chat(cvc->field[CVC_CHAT], &chat) || chat.role != ROLE_CVCA)
		return error_set(error, "this is not the certificate of a CVCA");
	if (!key_name_set(&anchor->name, cvc->field[CVC_HOLDER]))
		return error_set(error, "its holder reference is not 1 to 16 printable characters");
	if (!cvc_parse_date(cvc->field[CVC_EFFECTIVE], &anchor->effective) ||
	    !cvc_parse_date(cvc->field[CVC_EXPIRY], &anchor->expiry))
		return error_set(error, "its dates are missing or malformed");
	return trust_anchor_check(anchor, error);
}

bool trust_anchor_check(const struct trust_anchor *anchor, struct error *error)
{
	struct label label = trust_anchor_label(anchor);

	if (!date_is_valid(anchor->effective) || !date_is_valid(anchor->expiry))
		return error_set(error, "the trust point %s has an impossible date", label.text);
	if (date_compare(anchor->expiry, date_add_months(anchor->effective, LEAST_MONTHS)) < 0)
		return error_set(error, "the trust point %s must be valid for at least two months",
				 label.text);
	if (anchor->effective.year < FIRST_YEAR ||
	    date_add_months(anchor->expiry, MONTHS_AFTER_EXPIRY).year > LAST_YEAR)
		return error_set(error,
				 "the trust point %s must lie between 2000-01-01 and 2099-02-28",
				 label.text);
	return true;
}

bool trust_anchor_equal(const struct trust_anchor *a, const struct trust_anchor *b)
{
	return view_equal(key_name_view(&a->name), key_name_view(&b->name)) &&
	       date_compare(a->effective, b->effective) == 0 &&
	       date_compare(a->expiry, b->expiry) == 0;
}

struct label trust_anchor_label(const struct trust_anchor *anchor)
{
	return label_format("%s (%s to %s)", label_text(key_name_view(&anchor->name)).text,
			    date_label(anchor->effective).text, date_label(anchor->expiry).text);
}
