#include "report/certificate_text.h"

#include "base/tlv.h"
#include "formats/cvc/cvc.h"
#include "formats/cvc/cvc_key.h"
#include "formats/eac/oid.h"

static void print_row(FILE *out, const char *name, const char *value)
{
	text_print_line(out, "  %-22s%s", name, value);
}

static void print_bytes(FILE *out, const char *name, struct view bytes)
{
	const size_t per_line = 32;

	for (; bytes.size > 0; bytes = view_after(bytes, per_line), name = "")
		print_row(out, name, label_hex(view_head(bytes, per_line)).text);
}

static void print_name(FILE *out, const char *name, struct view field)
{
	print_row(out, name, field.at ? label_text(field).text : "absent");
}

static void print_date(FILE *out, const char *name, struct view field)
{
	struct label value = label_format("%s (malformed)", label_hex(field).text);
	struct date date;

	if (cvc_parse_date(field, &date))
		value = label_format("%s%s", date_label(date).text,
				     date_is_valid(date) ? "" : " (no such day)");
	print_row(out, name, field.at ? value.text : "absent");
}

static void print_chat(FILE *out, struct view field)
{
	struct cvc_chat chat;

	if (!cvc_parse_chat(field, &chat)) {
		print_row(out, "authorization", field.at ? "malformed" : "absent");
		return;
	}
	bool inspects = view_equal(chat.oid, OID_INSPECTION_SYSTEM);
	const char *type = inspects ? "inspection system" : "unknown";
	if (view_equal(chat.oid, OID_AUTHENTICATION_TERMINAL))
		type = "authentication terminal";
	if (view_equal(chat.oid, OID_SIGNATURE_TERMINAL))
		type = "signature terminal";
	print_row(out, "terminal type",
		  label_format("%s (%s)", type, oid_label(chat.oid).text).text);
	print_row(out, "authorization",
		  label_format("%s (%s%s%s)", label_hex(chat.authorization).text,
			       cvc_role_name(chat.role),
			       inspects && (chat.rights & RIGHT_DG3) ? ", DG3" : "",
			       inspects && (chat.rights & RIGHT_DG4) ? ", DG4" : "")
			  .text);
}

static struct label key_size_label(const struct cvc_key *parts, const struct key *key)
{
	const struct named_group *name = key_curve(key) ? group_name(key_curve(key)) : NULL;

	if (!name)
		return label_format("%u bits", key_bits(key));
	return label_format("%s, %s domain parameters", name->name,
			    cvc_key_has_curve(parts) ? "with" : "without");
}

/* Returns the key if it is usable on its own. */
static struct key *print_key(FILE *out, struct view field, struct scheme *scheme)
{
	struct cvc_key parts = cvc_key_parse(field);
	struct group *guessed = cvc_key_guess_curve(&parts);
	struct error error;
	struct key *key = cvc_key_load(&parts, guessed, scheme, &error);

	group_free(guessed);
	print_row(out, "algorithm",
		  !parts.oid.at ? "absent"
				: label_format("%s (%s)",
					       oid_to_scheme(parts.oid, scheme)
						       ? scheme_label(*scheme).text
						       : "unknown",
					       oid_label(parts.oid).text)
					  .text);
	print_row(out, "key", key ? key_size_label(&parts, key).text : error.text);
	if (parts.part[PART_POINT].at) {
		print_bytes(out, "public point", parts.part[PART_POINT]);
	} else {
		print_bytes(out, "modulus", parts.part[PART_MODULUS]);
		print_bytes(out, "exponent", parts.part[PART_EXPONENT]);
	}
	return key;
}

static bool is_request(const struct cvc *cvc)
{
	return !cvc->field[CVC_CHAT].at && !cvc->field[CVC_EFFECTIVE].at &&
	       !cvc->field[CVC_EXPIRY].at;
}

static void print_signatures(FILE *out, const struct cvc *cvc, const struct key *key,
			     struct scheme scheme)
{
	struct error error;

	print_bytes(out, "signature", cvc->signature);
	if (key &&
	    (is_request(cvc) || view_equal(cvc->field[CVC_AUTHORITY], cvc->field[CVC_HOLDER])))
		print_row(out, "own signature",
			  signature_verify(key, scheme, cvc->body, cvc->signature)
				  ? "verifies"
				  : "does not verify");
	if (cvc->outer_signature.at) {
		print_name(out, "outer authority", cvc->outer_authority);
		print_bytes(out, "outer signature", cvc->outer_signature);
	}
	if (!cvc_check_envelopes(cvc, &error))
		print_row(out, "malformed", error.text);
}

bool certificate_print(FILE *out, const char *name, struct view file, struct error *error)
{
	struct scheme scheme = { 0 };
	struct view lone_key;
	struct cvc cvc;

	if (tlv_unwrap(file, TAG_CV_KEY, &lone_key)) {
		text_print_line(out, "%s: CV public key", name);
		key_free(print_key(out, lone_key, &scheme));
		return true;
	}
	if (!cvc_parse(file, &cvc, error))
		return error_locate(error, "%s", name);
	text_print_line(out, "%s: %sCV %s", name, cvc.outer_signature.at ? "authenticated " : "",
			is_request(&cvc) ? "request" : "certificate");
	print_bytes(out, "profile", cvc.field[CVC_PROFILE]);
	print_name(out, "authority (CAR)", cvc.field[CVC_AUTHORITY]);
	print_name(out, "holder (CHR)", cvc.field[CVC_HOLDER]);
	if (!is_request(&cvc)) {
		print_chat(out, cvc.field[CVC_CHAT]);
		print_date(out, "effective", cvc.field[CVC_EFFECTIVE]);
		print_date(out, "expiry", cvc.field[CVC_EXPIRY]);
	}
	struct key *key = print_key(out, cvc.field[CVC_KEY], &scheme);
	print_bytes(out, "extensions", cvc.field[CVC_EXTENSIONS]);
	print_signatures(out, &cvc, key, scheme);
	key_free(key);
	return true;
}
