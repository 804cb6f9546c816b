/* Certificate validation, the current date and the trust points (TR-03110-3, 2.5 and 2.7). */
#include "base/tlv.h"
#include "chip/faults/cvc_faults.h"
#include "chip/protocols/terminal_authentication.h"

/* A certificate on its way in. */
struct candidate {
	struct cvc cvc;
	const struct known_key *issuer;
	struct known_key holder;
	struct date effective;
};

static bool read_date(const struct chip *chip, struct view field, struct date *date)
{
	return cvc_parse_date(field, date) &&
	       (!chip_has(chip, FEATURE_DATE) || chip->fault == FAULT_CALENDAR_UNCHECKED ||
		date_is_valid(*date));
}

static bool read_fields(const struct chip *chip, struct candidate *candidate)
{
	const struct view *field = candidate->cvc.field;
	struct known_key *holder = &candidate->holder;
	struct cvc_chat chat;

	if (!view_equal(field[CVC_PROFILE], BYTES(0)) ||
	    !view_equal(field[CVC_AUTHORITY], key_name_view(&candidate->issuer->name)) ||
	    !key_name_set(&holder->name, field[CVC_HOLDER]) ||
	    !cvc_parse_chat(field[CVC_CHAT], &chat) ||
	    ((!chat_type(&chat, &holder->type) || holder->type != candidate->issuer->type) &&
	     chip->fault != FAULT_TERMINAL_TYPE_UNCHECKED))
		return false;
	holder->role = chat.role;
	holder->type = candidate->issuer->type;
	holder->rights = chat_rights(&chat);
	/* A link certificate sets the CVCA's rights anew; below it they can only narrow. */
	if (chat.role != ROLE_CVCA && chip->fault != FAULT_DV_RIGHTS_IGNORED)
		holder->rights &= candidate->issuer->rights;
	return read_date(chip, field[CVC_EFFECTIVE], &candidate->effective) &&
	       read_date(chip, field[CVC_EXPIRY], &holder->expiry) &&
	       (date_compare(candidate->effective, holder->expiry) <= 0 ||
		chip->fault == FAULT_DATE_ORDER_UNCHECKED);
}

static bool may_certify(enum cvc_role issuer, enum cvc_role holder)
{
	if (issuer == ROLE_CVCA)
		return holder != ROLE_TERMINAL;
	return issuer != ROLE_TERMINAL && holder == ROLE_TERMINAL;
}

/* Link certificates, and trust points as their issuers, stay usable after they expire. */
static bool is_current(const struct chip *chip, const struct candidate *candidate)
{
	return candidate->holder.role == ROLE_CVCA || chip->fault == FAULT_EXPIRY_IGNORED ||
	       (date_compare(candidate->holder.expiry, chip->trust.today) >= 0 &&
		(candidate->issuer->role != ROLE_CVCA ||
		 date_compare(candidate->issuer->expiry, chip->trust.today) >= 0));
}

/* A signature card lists none, and so takes no link certificate. */
static bool supports(const struct chip *chip, const struct algorithm *algorithm)
{
	for (size_t i = 0; i < chip->data.algorithm_count; i++) {
		if (algorithm_equal(&chip->data.algorithms[i], algorithm))
			return true;
	}
	return false;
}

static bool fits_issuer(const struct chip *chip, const struct candidate *candidate, bool has_curve)
{
	const struct known_key *issuer = candidate->issuer;
	const struct known_key *holder = &candidate->holder;
	struct algorithm algorithm = algorithm_of(holder->key, holder->scheme);
	bool same_scheme = scheme_equal(holder->scheme, issuer->scheme);
	bool same_size = algorithm.bits == key_bits(issuer->key);

	if (holder->role == ROLE_CVCA)
		return supports(chip, &algorithm) &&
		       (chip->fault != FAULT_LINK_KEEPS_ALGORITHM || (same_scheme && same_size));
	return !has_curve && same_scheme && (same_size || chip->fault == FAULT_KEY_SIZE_IGNORED);
}

static bool load_key(const struct chip *chip, struct candidate *candidate)
{
	const struct known_key *issuer = candidate->issuer;
	struct known_key *holder = &candidate->holder;
	struct cvc_key parts = cvc_key_parse(candidate->cvc.field[CVC_KEY]);
	struct buffer described = { 0 };
	struct error ignored;

	if (chip->fault != FAULT_NONE)
		cvc_key_describe(issuer->key, issuer->scheme, false, &described);
	struct cvc_key issuers = cvc_key_parse(buffer_view(&described));
	overlook_key(chip->fault, &issuers, &parts);
	holder->key = cvc_key_load(&parts, key_curve(issuer->key), &holder->scheme, &ignored);
	bool ok = holder->key && fits_issuer(chip, candidate, cvc_key_has_curve(&parts));
	buffer_free(&described);
	return ok;
}

static void take_date_on_trust(struct chip *chip, const struct cvc *cvc)
{
	struct trust_store next = chip->trust;

	if (cvc_parse_date(cvc->field[CVC_EFFECTIVE], &next.today) && date_is_valid(next.today) &&
	    date_compare(next.today, chip->trust.today) > 0 && chip_commit_trust(chip, &next))
		chip->trust.today = next.today;
}

static enum status verify(struct chip *chip, struct view content, struct candidate *candidate)
{
	const struct known_key *issuer = candidate->issuer;
	struct cvc *cvc = &candidate->cvc;
	struct error ignored;

	if (!cvc_parse_content(content, cvc, &ignored))
		return SW_WRONG_DATA;
	if (chip->fault == FAULT_DATE_MOVED_UNVERIFIED && issuer->role != ROLE_FOREIGN_DV)
		take_date_on_trust(chip, cvc);
	overlook_envelopes(chip->fault, cvc);
	if (!cvc_check_envelopes(cvc, &ignored))
		return SW_WRONG_DATA;
	return signature_verify(issuer->key, issuer->scheme, cvc->body, cvc->signature) ||
			       overlooks_signature(chip->fault, issuer, cvc)
		       ? SW_OK
		       : SW_AUTHENTICATION_FAILED;
}

static enum status validate(const struct chip *chip, struct candidate *candidate)
{
	enum cvc_role issuer = candidate->issuer->role;

	overlook_fields(chip->fault, &candidate->cvc);
	if (!read_fields(chip, candidate) || !load_key(chip, candidate))
		return SW_WRONG_DATA;
	enum cvc_role holder = candidate->holder.role;
	if (!is_current(chip, candidate) ||
	    (!may_certify(issuer, holder) && !overlooks_roles(chip->fault, issuer, holder)))
		return SW_CONDITIONS_NOT_MET;
	if (holder == ROLE_CVCA && chip->session.link_imported &&
	    chip->fault == FAULT_ONE_LINK_PER_SESSION)
		return SW_CONDITIONS_NOT_MET;
	/* A temporary key never takes the name of a trust point. */
	const struct known_key *namesake =
		chip_find_key(chip, key_name_view(&candidate->holder.name));
	if (namesake && namesake->role == ROLE_CVCA && holder != ROLE_CVCA)
		return SW_CONDITIONS_NOT_MET;
	return SW_OK;
}

/* The slot that a new trust point frees: that of its namesake, or else the older one. */
static size_t displaced_slot(const struct chip *chip, const struct known_key *point)
{
	const struct known_key *points = chip->trust.points;

	if (chip->fault == FAULT_NEWEST_TRUST_POINT_REPLACED && points[1].key)
		return 0;
	return view_equal(key_name_view(&points[0].name), key_name_view(&point->name)) ? 0 : 1;
}

static bool tells_the_date(const struct chip *chip, const struct candidate *candidate)
{
	if (candidate->issuer->role == ROLE_FOREIGN_DV)
		return chip->fault == FAULT_FOREIGN_DATE_TRUSTED;
	return candidate->holder.role == ROLE_CVCA ||
	       chip->fault != (candidate->holder.role == ROLE_TERMINAL ? FAULT_TERMINAL_DATE_IGNORED
								       : FAULT_DV_DATE_IGNORED);
}

static enum status import(struct chip *chip, struct candidate *candidate)
{
	struct trust_store next = chip->trust;
	struct known_key expired = { 0 };
	bool is_link = candidate->holder.role == ROLE_CVCA;
	bool later = tells_the_date(chip, candidate) &&
		     date_compare(candidate->effective, next.today) > 0;
	size_t displaced = displaced_slot(chip, &candidate->holder);

	if (later)
		next.today = candidate->effective;
	if (is_link) {
		next.points[1] = next.points[1 - displaced];
		next.points[0] = candidate->holder;
	}
	if (chip_shows(chip, QUIRK_EXPIRED_TRUST_POINT_REMOVED) &&
	    date_compare(next.points[1].expiry, next.today) < 0) {
		expired = next.points[1];
		next.points[1] = (struct known_key){ 0 };
	}
	if ((later || is_link) && !chip_commit_trust(chip, &next))
		return SW_MEMORY_FAILURE;
	known_key_free(&expired);
	known_key_free(is_link ? &chip->trust.points[displaced] : &chip->session.imported);
	chip->trust = next;
	chip->session.link_imported |= is_link;
	if (!is_link && chip->fault == FAULT_DV_KEY_NOT_KEPT)
		return SW_OK;
	if (!is_link)
		chip->session.imported = candidate->holder;
	candidate->holder.key = NULL;
	return SW_OK;
}

static const struct known_key *selected_issuer(const struct chip *chip)
{
	const struct key_name *name = &chip->session.verification_key;

	if (name->size == 0 && chip->fault == FAULT_TRUST_POINT_PRESELECTED)
		name = &chip->trust.points[0].name;
	const struct known_key *key = chip_find_key(chip, key_name_view(name));
	return key == &chip->trust.points[1] && chip->fault == FAULT_OLD_TRUST_POINT_UNUSABLE ? NULL
											      : key;
}

static void keep_refused_key(struct chip *chip, struct candidate *candidate)
{
	if (!read_fields(chip, candidate) || !load_key(chip, candidate))
		return;
	known_key_free(&chip->session.imported);
	chip->session.imported = candidate->holder;
	candidate->holder.key = NULL;
}

enum status chip_verify_certificate(struct chip *chip, const struct request *request)
{
	struct candidate candidate = { .issuer = selected_issuer(chip) };
	struct buffer content = { 0 };
	struct view signature;

	if (!chip_takes_terminal_keys(chip))
		return SW_ACCESS_DENIED;
	if (!candidate.issuer)
		return chip_failure(chip, SW_CONDITIONS_NOT_MET);
	if (chip->fault == FAULT_MISSING_BODY_ACCEPTED &&
	    tlv_unwrap(request->apdu.data, TAG_CV_SIGNATURE, &signature))
		return SW_OK;
	buffer_put(&content, request->apdu.data);
	overlook_framing(chip->fault, &content);
	enum status status = verify(chip, buffer_view(&content), &candidate);
	if (status == SW_OK)
		status = validate(chip, &candidate);
	else if (chip->fault == FAULT_REFUSED_KEY_IMPORTED)
		keep_refused_key(chip, &candidate);
	status = status == SW_OK ? import(chip, &candidate) : chip_failure(chip, status);
	known_key_free(&candidate.holder);
	buffer_free(&content);
	return status;
}
