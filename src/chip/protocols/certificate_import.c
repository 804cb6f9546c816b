/* PSO:Verify Certificate: roles, the current date and the trust points (TR-03110-3, 2.5, 2.7). */
#include "chip/os/check.h"
#include "chip/os/state.h"
#include "chip/protocols/certificate.h"
#include "chip/protocols/terminal_authentication.h"

static bool may_certify(enum cvc_role issuer, enum cvc_role holder)
{
	if (issuer == ROLE_CVCA)
		return holder != ROLE_TERMINAL;
	return issuer != ROLE_TERMINAL && holder == ROLE_TERMINAL;
}

/* Link certificates, and trust points as their issuers, stay usable after they expire. */
static bool is_current(const struct chip *chip, const struct certificate *certificate)
{
	const struct known_key *issuer = certificate->issuer;
	struct date today = chip->trust.today;

	return certificate->holder.role == ROLE_CVCA ||
	       (date_compare(certificate->holder.expiry, today) >= 0 &&
		(issuer->role != ROLE_CVCA || date_compare(issuer->expiry, today) >= 0));
}

static enum status validate(struct chip *chip, struct certificate *certificate)
{
	const struct known_key *holder = &certificate->holder;

	if (!certificate_read(chip, certificate))
		return SW_WRONG_DATA;
	if (!chip_check(chip, CHECK_CVC_NOT_EXPIRED, is_current(chip, certificate)) ||
	    !chip_check(chip, CHECK_CVC_ROLE, may_certify(certificate->issuer->role, holder->role)))
		return SW_CONDITIONS_NOT_MET;
	/* A temporary key never takes the name of a trust point. */
	const struct known_key *namesake = chip_find_key(chip, key_name_view(&holder->name));
	if (namesake && namesake->role == ROLE_CVCA &&
	    (holder->role != ROLE_CVCA || chip_shows(chip, QUIRK_TRUST_POINT_NAME_REFUSED)))
		return SW_CONDITIONS_NOT_MET;
	return SW_OK;
}

static bool moves_date(struct chip *chip, const struct known_key *issuer, struct date effective)
{
	return chip_check(chip, CHECK_DATE_SOURCE, issuer->role != ROLE_FOREIGN_DV) &&
	       date_compare(effective, chip->trust.today) > 0 && chip_does(chip, ACTION_MOVE_DATE);
}

/* Gives back the point that it replaces: its namesake, or else the older one. */
static struct known_key add_trust_point(const struct chip *chip, struct trust_store *trust,
					const struct known_key *point)
{
	struct known_key *points = trust->points[point->type];
	struct known_key newer = points[NEWER_TRUST_POINT];
	struct known_key older = points[OLDER_TRUST_POINT];
	uint64_t replaced = OLDER_TRUST_POINT;

	if (view_equal(key_name_view(&newer.name), key_name_view(&point->name)))
		replaced = NEWER_TRUST_POINT;
	if (older.key)
		replaced = chip_value(chip, VALUE_TRUST_POINT_REPLACED, replaced);
	points[NEWER_TRUST_POINT] = *point;
	points[OLDER_TRUST_POINT] = replaced == NEWER_TRUST_POINT ? older : newer;
	return replaced == NEWER_TRUST_POINT ? newer : older;
}

static bool update_trust(struct chip *chip, const struct certificate *certificate)
{
	struct trust_store next = chip->trust;
	struct known_key *older = &next.points[certificate->holder.type][OLDER_TRUST_POINT];
	struct known_key replaced = { 0 };
	struct known_key expired = { 0 };
	bool is_link = certificate->holder.role == ROLE_CVCA;
	bool is_later = moves_date(chip, certificate->issuer, certificate->effective);

	if (is_later)
		next.today = certificate->effective;
	if (is_link)
		replaced = add_trust_point(chip, &next, &certificate->holder);
	if (chip_shows(chip, QUIRK_EXPIRED_TRUST_POINT_REMOVED) &&
	    date_compare(older->expiry, next.today) < 0) {
		expired = *older;
		*older = (struct known_key){ 0 };
	}
	if ((is_later || is_link) && !chip_commit_trust(chip, &next))
		return false;
	known_key_free(&expired);
	known_key_free(&replaced);
	chip->trust = next;
	return true;
}

/* The issuer may be the key that this replaces. */
static void store_temporary_key(struct chip *chip, struct known_key *key)
{
	known_key_free(&chip->session.imported);
	if (!chip_does(chip, ACTION_STORE_KEY))
		return;
	chip->session.imported = *key;
	key->key = NULL;
}

static enum status import(struct chip *chip, struct certificate *certificate)
{
	if (!update_trust(chip, certificate))
		return SW_MEMORY_FAILURE;
	if (certificate->holder.role == ROLE_CVCA) {
		chip->session.link_imported = true;
		certificate->holder.key = NULL;
	} else {
		store_temporary_key(chip, &certificate->holder);
	}
	return SW_OK;
}

static void move_date_early(struct chip *chip, const struct certificate *certificate)
{
	struct trust_store next = chip->trust;

	if (cvc_parse_date(certificate->cvc.field[CVC_EFFECTIVE], &next.today) &&
	    date_is_valid(next.today) && moves_date(chip, certificate->issuer, next.today) &&
	    chip_commit_trust(chip, &next))
		chip->trust.today = next.today;
}

static enum status verify(struct chip *chip, struct view content, struct certificate *certificate)
{
	enum status status = SW_WRONG_DATA;

	if (certificate_parse(chip, content, certificate)) {
		if (chip_does_early(chip, ACTION_MOVE_DATE))
			move_date_early(chip, certificate);
		status = certificate_verify(chip, certificate);
	}
	if (status == SW_OK)
		return validate(chip, certificate);
	/* A key that was stored before the verification shows only now. */
	if (chip_does_early(chip, ACTION_STORE_KEY) && certificate_read(chip, certificate))
		store_temporary_key(chip, &certificate->holder);
	return status;
}

enum status chip_verify_certificate(struct chip *chip, const struct request *request)
{
	struct certificate certificate = { .issuer = chip_selected_issuer(chip) };
	struct buffer content = { 0 };

	if (!chip_takes_terminal_keys(chip))
		return SW_ACCESS_DENIED;
	if (!certificate.issuer)
		return chip_failure(chip, SW_CONDITIONS_NOT_MET);
	chip->context.issuer = BIT(certificate.issuer->role);
	buffer_put(&content, request->apdu.data);
	chip_data(chip, DATA_CVC, &content);
	enum status status = verify(chip, buffer_view(&content), &certificate);
	status = status == SW_OK ? import(chip, &certificate) : chip_failure(chip, status);
	known_key_free(&certificate.holder);
	buffer_free(&content);
	return status;
}
