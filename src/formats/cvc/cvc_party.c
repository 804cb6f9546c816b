#include "formats/cvc/cvc_party.h"

#include "formats/cvc/cvc_key.h"

static bool read_fields(struct cvc_party *party, struct error *error)
{
	const struct view *field = party->cvc.field;

	if (!field[CVC_AUTHORITY].size || !field[CVC_HOLDER].size)
		return error_set(error, "the certificate lacks its authority or holder reference");
	if (!cvc_parse_chat(field[CVC_CHAT], &party->chat))
		return error_set(error, "the certificate has no sound holder authorization");
	if (!cvc_parse_date(field[CVC_EFFECTIVE], &party->effective) ||
	    !cvc_parse_date(field[CVC_EXPIRY], &party->expiry) ||
	    !date_is_valid(party->effective) || !date_is_valid(party->expiry))
		return error_set(error, "the certificate has no sound dates");
	return true;
}

bool cvc_party_load(struct view file, const struct cvc_party *issuer, struct cvc_party *party,
		    struct error *error)
{
	cvc_party_free(party);
	buffer_put(&party->file, file);
	if (!cvc_parse(buffer_view(&party->file), &party->cvc, error) ||
	    !cvc_check_envelopes(&party->cvc, error) || !read_fields(party, error))
		return false;
	struct cvc_key parts = cvc_key_parse(party->cvc.field[CVC_KEY]);
	struct group *guessed =
		issuer || cvc_key_has_curve(&parts) ? NULL : cvc_key_guess_curve(&parts);
	party->key = cvc_key_load(&parts, issuer ? key_curve(issuer->key) : guessed, &party->scheme,
				  error);
	group_free(guessed);
	return party->key != NULL;
}

bool cvc_party_take_key(struct cvc_party *party, struct key *private_key, struct error *error)
{
	if (!key_same_public(party->key, private_key)) {
		key_free(private_key);
		return error_set(error, "this is not the key that the certificate of %s holds",
				 label_text(cvc_party_name(party)).text);
	}
	key_free(party->key);
	party->key = private_key;
	return true;
}

void cvc_party_free(struct cvc_party *party)
{
	key_free(party->key);
	buffer_free(&party->file);
	*party = (struct cvc_party){ 0 };
}

struct view cvc_party_name(const struct cvc_party *party)
{
	return party->cvc.field[CVC_HOLDER];
}

static bool may_certify(enum cvc_role issuer, enum cvc_role subject)
{
	if (issuer == ROLE_CVCA)
		return subject != ROLE_TERMINAL;
	return issuer != ROLE_TERMINAL && subject == ROLE_TERMINAL;
}

bool cvc_party_issued(const struct cvc_party *issuer, const struct cvc_party *subject,
		      struct error *error)
{
	struct label issuer_name = label_text(cvc_party_name(issuer));
	struct label name = label_text(cvc_party_name(subject));

	if (!view_equal(subject->cvc.field[CVC_AUTHORITY], cvc_party_name(issuer)))
		return error_set(error, "%s names %s as its authority, not %s", name.text,
				 label_text(subject->cvc.field[CVC_AUTHORITY]).text,
				 issuer_name.text);
	if (!may_certify(issuer->chat.role, subject->chat.role))
		return error_set(error, "%s, a %s, cannot certify the %s %s", issuer_name.text,
				 cvc_role_name(issuer->chat.role),
				 cvc_role_name(subject->chat.role), name.text);
	return signature_verify(issuer->key, issuer->scheme, subject->cvc.body,
				subject->cvc.signature) ||
	       error_set(error, "the signature on %s does not verify with the key of %s", name.text,
			 issuer_name.text);
}

static bool is_capital(uint8_t character)
{
	return character >= 'A' && character <= 'Z';
}

bool cvc_name_is_sound(struct view name)
{
	if (name.size < CVC_COUNTRY_SIZE + CVC_SEQUENCE_SIZE || name.size > CVC_NAME_MAX)
		return false;
	for (size_t i = 0; i < name.size; i++) {
		if ((name.at[i] & 0x7F) < ' ' || name.at[i] == 0x7F)
			return false;
	}
	return is_capital(name.at[0]) && is_capital(name.at[1]);
}

struct view cvc_name_holder(struct view name)
{
	return view_head(name, name.size > CVC_SEQUENCE_SIZE ? name.size - CVC_SEQUENCE_SIZE : 0);
}

bool cvc_names_share_country(struct view a, struct view b)
{
	return view_equal(view_head(a, CVC_COUNTRY_SIZE), view_head(b, CVC_COUNTRY_SIZE));
}
