/* Certificate validation, the current date and the trust points (TR-03110-3, 2.5 and 2.7). */
#include "chip/internal.h"
#include "formats/cvc_key.h"
#include "formats/oid.h"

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
	       (!chip_has(chip, PROFILE_DATE) || date_is_valid(*date));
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
	    !view_equal(chat.oid, OID_INSPECTION_SYSTEM) || chat.authorization.size != 1)
		return false;
	holder->role = chat.role;
	holder->rights = chat.rights;
	/* A link certificate sets the CVCA's rights anew; below it they can only narrow. */
	if (chat.role != ROLE_CVCA && chip->fault != FAULT_DV_RIGHTS_IGNORED)
		holder->rights &= candidate->issuer->rights;
	return read_date(chip, field[CVC_EFFECTIVE], &candidate->effective) &&
	       read_date(chip, field[CVC_EXPIRY], &holder->expiry) &&
	       date_compare(candidate->effective, holder->expiry) <= 0;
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

static bool supports(const struct chip *chip, const struct algorithm *algorithm)
{
	for (size_t i = 0; i < chip->data.algorithm_count; i++) {
		if (algorithm_equal(&chip->data.algorithms[i], algorithm))
			return true;
	}
	return false;
}

static bool load_key(const struct chip *chip, struct candidate *candidate)
{
	const struct known_key *issuer = candidate->issuer;
	struct known_key *holder = &candidate->holder;
	struct cvc_key parts = cvc_key_parse(candidate->cvc.field[CVC_KEY]);
	struct error ignored;

	holder->key = cvc_key_load(&parts, key_curve(issuer->key), &holder->scheme, &ignored);
	if (!holder->key)
		return false;
	struct algorithm algorithm = algorithm_of(holder->key, holder->scheme);
	if (holder->role == ROLE_CVCA)
		return supports(chip, &algorithm);
	return !cvc_key_has_curve(&parts) && scheme_equal(holder->scheme, issuer->scheme) &&
	       (algorithm.bits == key_bits(issuer->key) || chip->fault == FAULT_KEY_SIZE_IGNORED);
}

static enum status validate(const struct chip *chip, struct view content,
			    struct candidate *candidate)
{
	const struct known_key *issuer = candidate->issuer;
	struct cvc *cvc = &candidate->cvc;
	struct error ignored;

	if (!cvc_parse_content(content, cvc, &ignored) ||
	    (!cvc_check_envelopes(cvc, &ignored) && chip->fault != FAULT_ENVELOPES_IGNORED))
		return SW_WRONG_DATA;
	if (chip->fault != FAULT_CERTIFICATE_SIGNATURE_IGNORED &&
	    !signature_verify(issuer->key, issuer->scheme, cvc->body, cvc->signature))
		return SW_AUTHENTICATION_FAILED;
	if (!read_fields(chip, candidate) || !load_key(chip, candidate))
		return SW_WRONG_DATA;
	if (!is_current(chip, candidate) || (!may_certify(issuer->role, candidate->holder.role) &&
					     chip->fault != FAULT_ROLES_IGNORED))
		return SW_CONDITIONS_NOT_MET;
	/* A temporary key never takes the name of a trust point. */
	const struct known_key *namesake =
		chip_find_key(chip, key_name_view(&candidate->holder.name));
	if (namesake && namesake->role == ROLE_CVCA && candidate->holder.role != ROLE_CVCA)
		return SW_CONDITIONS_NOT_MET;
	return SW_OK;
}

/* The slot that a new trust point frees: that of its namesake, or else the older one. */
static size_t displaced_slot(const struct trust_store *trust, const struct known_key *point)
{
	return view_equal(key_name_view(&trust->points[0].name), key_name_view(&point->name)) ? 0
											      : 1;
}

static enum status import(struct chip *chip, struct candidate *candidate)
{
	struct trust_store next = chip->trust;
	bool is_link = candidate->holder.role == ROLE_CVCA;
	bool accurate = candidate->issuer->role != ROLE_FOREIGN_DV ||
			chip->fault == FAULT_FOREIGN_DATE_TRUSTED;
	bool later = accurate && date_compare(candidate->effective, next.today) > 0;
	size_t displaced = displaced_slot(&next, &candidate->holder);

	if (later)
		next.today = candidate->effective;
	if (is_link) {
		next.points[1] = next.points[1 - displaced];
		next.points[0] = candidate->holder;
	}
	if ((later || is_link) && !chip_commit_trust(chip, &next))
		return SW_MEMORY_FAILURE;
	known_key_free(is_link ? &chip->trust.points[displaced] : &chip->session.imported);
	if (!is_link)
		chip->session.imported = candidate->holder;
	chip->trust = next;
	candidate->holder.key = NULL;
	return SW_OK;
}

enum status chip_verify_certificate(struct chip *chip, const struct request *request)
{
	struct candidate candidate = {
		.issuer = chip_find_key(chip, key_name_view(&chip->session.verification_key)),
	};

	if (chip->session.terminal_key.size == 0)
		return SW_ACCESS_DENIED;
	if (!candidate.issuer)
		return SW_CONDITIONS_NOT_MET;
	enum status status = validate(chip, request->apdu.data, &candidate);
	if (status == SW_OK)
		status = import(chip, &candidate);
	known_key_free(&candidate.holder);
	return status;
}
