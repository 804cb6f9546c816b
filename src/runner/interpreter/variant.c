#include "runner/interpreter/variant.h"

#include "base/memory.h"
#include "runner/sample/gap.h"
#include "runner/steps/given.h"

bool case_uses_access(const struct sample *sample, const struct command_case *test,
		      enum access access)
{
	const struct opening *opening = given_opening(&test->given);

	if (test->each & EACH_ACCESS_PROTOCOL)
		return ics_has(sample->ics, access == ACCESS_BAC ? FEATURE_BAC : FEATURE_PACE);
	if (opening && opening->access != ACCESS_ANY)
		return access == opening->access;
	return access == sample_preferred_access(sample);
}

static void add(struct variants *variants, const struct variant *variant)
{
	variants->each = memory_grow(variants->each, variants->count, sizeof(*variant));
	variants->each[variants->count++] = *variant;
}

/* The profiles DH and ECDH of a case narrow it to keys of that kind. */
static unsigned ciphers_to_try(const struct sample *sample, const struct command_case *test,
			       size_t key)
{
	const unsigned triple_des = 1U << CIPHER_3DES;
	unsigned ciphers = sample_ca_ciphers(sample, key);

	if (profile_list_names(&test->profiles, sample->dg14.ca_keys[key].elliptic ? "DH" : "ECDH"))
		return 0;
	if (test->each & EACH_3DES_KEY)
		return ciphers & triple_des;
	return sample->ics->set_at_for_3des ? ciphers : ciphers & ~triple_des;
}

static void add_for_each_key(const struct sample *sample, const struct command_case *test,
			     struct variant variant, struct variants *variants)
{
	const struct security_infos *infos = &sample->dg14;
	const struct label opening = variant.name;

	if (!(test->each & (EACH_3DES_KEY | EACH_CA_INFO))) {
		variant.ca_cipher = (enum cipher)__builtin_ctz(sample_ca_ciphers(sample, 0));
		add(variants, &variant);
		return;
	}
	for (size_t key = 0; key < infos->ca_key_count; key++) {
		struct optional_id id = infos->ca_keys[key].id;

		for (enum cipher cipher = CIPHER_3DES; cipher <= CIPHER_AES256; cipher++) {
			variant.ca_key = key;
			variant.ca_cipher = cipher;
			if (infos->ca_key_count > 1 || infos->ca_count > 1)
				variant.name = label_format("%s, key %zu, %s", opening.text,
							    id.present ? (size_t)id.value : key + 1,
							    cipher_name(cipher));
			if (ciphers_to_try(sample, test, key) & 1U << cipher)
				add(variants, &variant);
		}
	}
}

static struct label opening_name(const struct sample *sample, const struct command_case *test,
				 enum access access)
{
	const struct opening *open = given_opening(&test->given);
	const struct gap *gap = given_gap(&test->given);
	bool by_can = access == ACCESS_PACE && open && open->allows_can && sample->ics->prefers_can;
	struct label opening = { "no session" };

	if (gap)
		opening = label_format("GAP with the %s", gap_password_name(gap->password));
	else if (open)
		opening = label_format("%s%s", access_name(access), by_can ? " with CAN" : "");
	if (test->use.is_control)
		return label_format("control: %s, %s", test->info.id, opening.text);
	return test->is_procedure ? label_format("%s", test->info.id) : opening;
}

/* These profiles of a case narrow it to the PACEInfos of one kind. */
static const struct pace_kind {
	const char *profile;
	bool with_dh, with_ecdh;
	unsigned mappings; /* a bit for each */
} pace_kinds[] = {
	{ "PACE-DH", true, false, ~0U },
	{ "PACE-ECDH", false, true, ~0U },
	{ "PACE-GM", true, true, ~(1U << MAPPING_INTEGRATED) },
	{ "PACE-DH-GM", true, false, ~(1U << MAPPING_INTEGRATED) },
	{ "PACE-ECDH-GM", false, true, ~(1U << MAPPING_INTEGRATED) },
	{ "PACE-IM", true, true, 1U << MAPPING_INTEGRATED },
	{ "PACE-CAM", true, true, 1U << MAPPING_CHIP_AUTHENTICATION },
	{ "PACE-GM-IM", true, true, ~(1U << MAPPING_CHIP_AUTHENTICATION) },
};

static bool is_wanted(const struct command_case *test, const struct pace_info *info)
{
	for (const struct pace_kind *kind = pace_kinds; kind < pace_kinds + COUNT_OF(pace_kinds);
	     kind++) {
		if (profile_list_names(&test->profiles, kind->profile) &&
		    !((info->elliptic ? kind->with_ecdh : kind->with_dh) &&
		      kind->mappings & 1U << info->mapping))
			return false;
	}
	return true;
}

void variants_add(const struct sample *sample, const struct command_case *test, enum access access,
		  struct variants *variants)
{
	const struct security_infos *infos = &sample->card_access;
	const struct label opening = opening_name(sample, test, access);
	struct variant variant = { .access = access, .pace = sample->pace, .name = opening };

	/* A case without an opening sends PACE itself, even if the survey fell back to BAC. */
	bool uses_pace = access == ACCESS_PACE || !given_opening(&test->given);

	if (!uses_pace || !(test->each & EACH_PACE_INFO) || infos->pace_count < 2) {
		add_for_each_key(sample, test, variant, variants);
		return;
	}
	for (size_t i = 0; i < infos->pace_count; i++) {
		if (!is_wanted(test, &infos->pace[i]))
			continue;
		variant.pace = infos->pace[i];
		variant.name =
			label_format("%s (%s)", opening.text, pace_info_label(&variant.pace).text);
		add_for_each_key(sample, test, variant, variants);
	}
}
