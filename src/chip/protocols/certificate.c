#include "chip/protocols/certificate.h"

#include "base/memory.h"
#include "chip/os/check.h"
#include "chip/os/state.h"
#include "chip/protocols/signature.h"
#include "formats/cvc/cvc_key.h"
#include "formats/eac/oid.h"

bool certificate_parse(struct chip *chip, struct view content, struct certificate *certificate)
{
	struct cvc *cvc = &certificate->cvc;
	struct error ignored;
	bool is_whole = cvc_parse_content(content, cvc, &ignored); /* as far as it gets */

	return chip_check(chip, CHECK_CVC_HAS_BODY, cvc->body.size > 0) &&
	       (is_whole || (cvc->body.size == content.size &&
			     chip_check(chip, CHECK_CVC_HAS_SIGNATURE, false)));
}

static bool has_sound_envelopes(struct chip *chip, const struct cvc *cvc)
{
	struct cvc_envelope body = cvc->body_envelope;
	struct cvc_envelope signature = cvc->signature_envelope;

	if (!chip_check(chip, CHECK_CVC_BODY_TAG, body.tag == TAG_CV_BODY) ||
	    !chip_check(chip, CHECK_CVC_BODY_LENGTH, body.length_error == 0))
		return false;
	return !cvc->signature.at ||
	       (chip_check(chip, CHECK_CVC_SIGNATURE_TAG, signature.tag == TAG_CV_SIGNATURE) &&
		chip_check(chip, CHECK_CVC_SIGNATURE_LENGTH, signature.length_error == 0));
}

enum status certificate_verify(struct chip *chip, const struct certificate *certificate)
{
	const struct cvc *cvc = &certificate->cvc;

	if (!chip_check(chip, CHECK_CVC_ENVELOPES, has_sound_envelopes(chip, cvc)))
		return SW_WRONG_DATA;
	if (!chip_check(chip, CHECK_CVC_HAS_SIGNATURE, cvc->signature.size > 0))
		return SW_AUTHENTICATION_FAILED;
	if (cvc->signature.size > 0 &&
	    !chip_verify_signature(chip, certificate->issuer, cvc->body, cvc->signature))
		return SW_AUTHENTICATION_FAILED;
	return SW_OK;
}

/* The holder starts as the next link of its issuer's chain, and the field overwrites that. */
static bool read_authorization(struct chip *chip, struct certificate *certificate)
{
	const struct known_key *issuer = certificate->issuer;
	struct known_key *holder = &certificate->holder;
	struct view field = certificate->cvc.field[CVC_CHAT];
	enum terminal_type type;
	struct cvc_chat chat;

	holder->type = issuer->type;
	holder->role = issuer->role == ROLE_CVCA ? ROLE_DOMESTIC_DV : ROLE_TERMINAL;
	holder->rights = issuer->rights;
	if (!chip_check(chip, CHECK_CVC_HAS_CHAT, field.at != NULL))
		return false;
	if (!field.at)
		return true;
	if (!cvc_parse_chat(field, &chat))
		return false;
	holder->role = chat.role;
	holder->rights = chat_rights(&chat);
	chip->context.holder = BIT(holder->role);
	/* A link certificate sets the CVCA's rights anew; below it they can only narrow. */
	if (chat.role != ROLE_CVCA && chip_does(chip, ACTION_NARROW_RIGHTS))
		holder->rights &= issuer->rights;
	return chip_check(chip, CHECK_CVC_TERMINAL_TYPE,
			  chat_type(&chat, &type) && type == issuer->type);
}

static bool read_date(struct chip *chip, enum check presence, struct view field, struct date *date)
{
	return chip_check(chip, presence, field.at != NULL) &&
	       chip_check(chip, CHECK_CVC_DATE_DIGITS, !field.at || cvc_parse_date(field, date)) &&
	       (!chip_has(chip, FEATURE_DATE) ||
		chip_check(chip, CHECK_CVC_DATE_EXISTS, date_is_valid(*date)));
}

/* The period starts as the widest that six digits can give, and the fields narrow it. */
static bool read_period(struct chip *chip, struct certificate *certificate)
{
	const struct view *field = certificate->cvc.field;
	struct date *effective = &certificate->effective;
	struct date *expiry = &certificate->holder.expiry;

	*effective = (struct date){ 2000, 1, 1 };
	*expiry = (struct date){ 2099, 12, 31 };
	return read_date(chip, CHECK_CVC_HAS_EFFECTIVE_DATE, field[CVC_EFFECTIVE], effective) &&
	       read_date(chip, CHECK_CVC_HAS_EXPIRY, field[CVC_EXPIRY], expiry) &&
	       chip_check(chip, CHECK_CVC_DATE_ORDER, date_compare(*effective, *expiry) <= 0);
}

/* The views point into `storage`, which is filled at the first call. */
static struct cvc_key parts_of(const struct known_key *key, struct buffer *storage)
{
	if (storage->size == 0)
		cvc_key_describe(key->key, key->scheme, false, storage);
	return cvc_key_parse(buffer_view(storage));
}

/* A key is read over a copy of its issuer's, so what is not read stays as it is there. */
static bool check_key_parts(struct chip *chip, const struct known_key *issuer,
			    struct buffer *storage, struct cvc_key *key)
{
	static const struct {
		bool elliptic;
		enum cvc_key_part part;
		enum check presence;
	} needed[] = {
		{ true, PART_POINT, CHECK_CVC_HAS_POINT },
		{ false, PART_MODULUS, CHECK_CVC_HAS_MODULUS },
		{ false, PART_EXPONENT, CHECK_CVC_HAS_EXPONENT },
	};
	struct scheme scheme;

	if (!chip_check(chip, CHECK_CVC_HAS_KEY_OID, key->oid.at != NULL))
		return false;
	if (!key->oid.at || !chip_does(chip, ACTION_READ_KEY_OID))
		key->oid = parts_of(issuer, storage).oid;
	if (!oid_to_scheme(key->oid, &scheme) ||
	    !chip_check(chip, CHECK_CVC_NO_STRAY_OBJECT, key->stray.size == 0))
		return false;
	for (size_t i = 0; i < COUNT_OF(needed); i++) {
		struct view *part = &key->part[needed[i].part];

		if (needed[i].elliptic != (scheme.kind == SIGNATURE_ECDSA))
			continue;
		if (!chip_check(chip, needed[i].presence, part->at != NULL))
			return false;
		if (!part->at)
			*part = parts_of(issuer, storage).part[needed[i].part];
	}
	key->stray = NO_BYTES;
	return true;
}

/* A chip that lists none takes no link certificate. */
static bool supports(const struct chip *chip, const struct algorithm *algorithm)
{
	for (size_t i = 0; i < chip->data.algorithm_count; i++) {
		if (algorithm_equal(&chip->data.algorithms[i], algorithm))
			return true;
	}
	return false;
}

static bool fits_issuer(struct chip *chip, const struct certificate *certificate, bool has_curve)
{
	const struct known_key *issuer = certificate->issuer;
	const struct known_key *holder = &certificate->holder;
	struct algorithm algorithm = algorithm_of(holder->key, holder->scheme);
	bool same_scheme = scheme_equal(holder->scheme, issuer->scheme);
	bool same_size = algorithm.bits == key_bits(issuer->key);

	if (holder->role == ROLE_CVCA)
		return supports(chip, &algorithm) &&
		       ((same_scheme && same_size) || chip_does(chip, ACTION_CHANGE_ALGORITHM));
	return !has_curve && same_scheme && chip_check(chip, CHECK_CVC_KEY_SIZE, same_size);
}

static bool read_key(struct chip *chip, struct certificate *certificate)
{
	const struct known_key *issuer = certificate->issuer;
	struct known_key *holder = &certificate->holder;
	struct cvc_key parts = cvc_key_parse(certificate->cvc.field[CVC_KEY]);
	struct buffer storage = { 0 };
	struct error ignored;

	if (check_key_parts(chip, issuer, &storage, &parts))
		holder->key =
			cvc_key_load(&parts, key_curve(issuer->key), &holder->scheme, &ignored);
	bool ok = holder->key && fits_issuer(chip, certificate, cvc_key_has_curve(&parts));
	buffer_free(&storage);
	return ok;
}

bool certificate_read(struct chip *chip, struct certificate *certificate)
{
	const struct view *field = certificate->cvc.field;

	return view_equal(field[CVC_PROFILE], BYTES(0)) &&
	       view_equal(field[CVC_AUTHORITY], key_name_view(&certificate->issuer->name)) &&
	       key_name_set(&certificate->holder.name, field[CVC_HOLDER]) &&
	       read_authorization(chip, certificate) && read_period(chip, certificate) &&
	       read_key(chip, certificate);
}
