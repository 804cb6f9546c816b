#include "runner/sample/preflight.h"

#include <stdlib.h>

#include "base/memory.h"
#include "runner/sample/trials.h"

void preflight_note(struct preflight *preflight, const char *name, enum check_outcome outcome,
		    const char *format, ...)
{
	static const char *const outcomes[] = {
		[CHECK_OK] = "ok",
		[CHECK_NOTICE] = "notice",
		[CHECK_UNDECIDED] = "undecided",
		[CHECK_DIFFERS] = "differs",
		[CHECK_STOPS] = "stops",
	};
	va_list arguments;

	va_start(arguments, format);
	char *reason = text_vformat(format, arguments);
	va_end(arguments);
	if (outcome == CHECK_STOPS && preflight->only_notes)
		outcome = CHECK_DIFFERS;
	if (outcome == CHECK_STOPS && !error_is_set(&preflight->stop))
		error_set(&preflight->stop, "%s", reason);
	json_t *check = json_pack("{ss ss so}", "name", name, "outcome", outcomes[outcome],
				  "reason", json_text(reason));
	json_append(preflight->checks, json_incref(check));
	trace_event(preflight->link->trace, "check", check);
	free(reason);
}

static bool check_access(struct preflight *preflight, const struct ics *ics,
			 const struct inventory *inventory)
{
	bool by_bac = ics_has(ics, FEATURE_BAC) && inventory->bac.outcome == CAPABILITY_WORKS;
	bool by_pace = inventory->pace.outcome == CAPABILITY_WORKS;
	struct error cause;

	if (inventory->is_unprotected && preflight->has_command_cases)
		preflight_note(preflight, "access", CHECK_DIFFERS,
			       "the sample has no access control, and its files are open to "
			       "anyone; only the cases that need no session can be judged");
	else if (!inventory_check_opened(inventory, &cause))
		preflight_note(preflight, "access", CHECK_STOPS, "%s", cause.text);
	else if (!by_bac && !by_pace)
		preflight_note(
			preflight, "access", CHECK_STOPS,
			"the MRZ opens the sample with BAC, which the ICS denies, but not with "
			"PACE: %s",
			inventory->pace.cause.text);
	else if (inventory->pace.outcome == CAPABILITY_FAILS)
		preflight_note(preflight, "access", CHECK_DIFFERS,
			       "BAC works, but PACE does not: %s", inventory->pace.cause.text);
	else
		preflight_note(preflight, "access", CHECK_OK, "the %s opens the sample",
			       *ics->mrz.information ? "MRZ" : "CAN");
	return inventory->opened;
}

/* A vendor need not claim every command that a chip happens to take; those are merely noted. */
static const struct {
	const char *name;
	enum feature feature;
	bool must_be_declared;
} features[] = {
	{ "BAC", FEATURE_BAC, true },
	{ "PACE", FEATURE_PACE, true },
	{ "Chip Authentication with DH", FEATURE_DH, true },
	{ "Chip Authentication with ECDH", FEATURE_ECDH, true },
	{ "Terminal Authentication (EF.CVCA)", FEATURE_TA, true },
	{ "Active Authentication (DG15)", FEATURE_AA, true },
	{ "DG3", FEATURE_DG3, true },
	{ "DG4", FEATURE_DG4, true },
	{ "EF.ATR/INFO", FEATURE_EFATR, true },
	{ "a master file that can be selected", FEATURE_MF, false },
	{ "READ BINARY with the odd instruction", FEATURE_ODD_INS, false },
};

static void compare_feature(struct preflight *preflight, const char *name, bool declared,
			    bool is_present, bool is_absent)
{
	if (declared && is_absent)
		preflight_note(preflight, "features", CHECK_DIFFERS,
			       "the ICS declares %s, which the sample lacks", name);
	if (!declared && is_present)
		preflight_note(preflight, "features", CHECK_DIFFERS,
			       "the sample has %s, which the ICS denies", name);
}

static void check_plan_features(struct preflight *preflight, const struct ics *ics,
				const struct inventory *inventory)
{
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		enum feature feature = preflight_plan_feature(preflight, file);

		if (feature == FEATURE_NONE)
			continue;
		compare_feature(preflight, lds_file_info(file)->name, ics_has(ics, feature),
				inventory->present.has[feature], inventory->absent.has[feature]);
		if (!ics_has(ics, feature) && !preflight->only_notes)
			preflight->undeclared.has[feature] = inventory->present.has[feature];
	}
}

static void check_features(struct preflight *preflight, const struct ics *ics,
			   const struct inventory *inventory)
{
	size_t before = json_array_size(preflight->checks);

	for (size_t i = 0; i < COUNT_OF(features); i++) {
		enum feature feature = features[i].feature;
		bool is_present = inventory->present.has[feature];
		bool is_absent = inventory->absent.has[feature];
		bool declared = ics_has(ics, feature);

		compare_feature(preflight, features[i].name, declared, is_present, is_absent);
		if (!is_present && !is_absent)
			preflight_note(preflight, "features", CHECK_UNDECIDED,
				       "the sample does not show whether it has %s",
				       features[i].name);
		if (!declared && features[i].must_be_declared && !preflight->only_notes)
			preflight->undeclared.has[feature] = is_present;
	}
	check_plan_features(preflight, ics, inventory);
	if (json_array_size(preflight->checks) == before)
		preflight_note(preflight, "features", CHECK_OK,
			       "the sample has the declared protocols and files, and no others");
}

static void check_pace(struct preflight *preflight, const struct ics *ics,
		       const struct security_infos *offered)
{
	bool is_declared[SECURITY_INFO_MAX] = { false };

	if (ics->pace_count == 0 || offered->pace_count == 0)
		return;
	for (const struct pace_info *info = ics->pace; info < ics->pace + ics->pace_count; info++) {
		bool found = false;

		for (size_t i = 0; i < offered->pace_count; i++) {
			if (pace_info_fits(info, &offered->pace[i]))
				found = is_declared[i] = true;
		}
		if (!found)
			preflight_note(preflight, "PACE", CHECK_DIFFERS,
				       "the ICS declares PACE with %s, which EF.CardAccess lacks",
				       pace_info_label(info).text);
	}
	for (size_t i = 0; i < offered->pace_count; i++) {
		if (!is_declared[i])
			preflight_note(preflight, "PACE", CHECK_DIFFERS,
				       "EF.CardAccess offers PACE with %s, which the ICS denies",
				       pace_info_label(&offered->pace[i]).text);
	}
}

static struct label key_label(const struct ics_ca_key *key)
{
	const char *kind = key->info.elliptic ? "ECDH" : "DH";

	return label_format(
		"%s with %s%s", key->group ? key->group->name : kind,
		inventory_ciphers_label(key->ciphers).text,
		key->info.key.present ? label_format(", id %u", key->info.key.value).text : "");
}

static bool key_fits(const struct ics_ca_key *declared, const struct ics_ca_key *found)
{
	return declared->info.elliptic == found->info.elliptic &&
	       declared->ciphers == found->ciphers &&
	       (!declared->group || declared->group == found->group) &&
	       declared->info.key.present == found->info.key.present &&
	       (!found->info.key.present || declared->info.key.value == found->info.key.value);
}

static void check_keys(struct preflight *preflight, const struct ics *ics,
		       const struct inventory *inventory)
{
	bool is_found[ICS_LIST_MAX] = { false };

	if (ics->ca_key_count == 0 || inventory->dg14.ca_key_count == 0)
		return;
	for (size_t i = 0; i < inventory->dg14.ca_key_count; i++) {
		const struct ics_ca_key *key = &inventory->keys[i];
		bool is_declared = false;

		for (size_t j = 0; j < ics->ca_key_count; j++) {
			if (key_fits(&ics->ca_keys[j], key))
				is_declared = is_found[j] = true;
		}
		if (!is_declared)
			preflight_note(preflight, "keys", CHECK_DIFFERS,
				       "DG14 has a key on %s, which the ICS denies",
				       key_label(key).text);
	}
	for (size_t i = 0; i < ics->ca_key_count; i++) {
		if (!is_found[i])
			preflight_note(preflight, "keys", CHECK_DIFFERS,
				       "the ICS declares a key on %s, which DG14 lacks",
				       key_label(&ics->ca_keys[i]).text);
	}
}

static void check_trust_point(struct preflight *preflight, const struct certset *set,
			      const struct inventory *inventory)
{
	struct trust_point_names found = lds_read_cvca(buffer_view(&inventory->files[FILE_CVCA]));
	const struct set_certificate *primary = preflight->primary;
	struct view wanted =
		primary ? certset_holder(set, primary) : key_name_view(&set->anchor.name);

	if (found.count == 0)
		preflight_note(preflight, "trust point", CHECK_UNDECIDED,
			       "EF.CVCA shows no trust point");
	else if (view_equal(found.name[0], wanted))
		preflight_note(preflight, "trust point", CHECK_OK, "the trust point is %s",
			       label_text(wanted).text);
	else
		preflight_note(
			preflight, "trust point", primary ? CHECK_STOPS : CHECK_DIFFERS,
			"the sample's trust point is \"%s\", but the certificate set is for "
			"\"%s\"; use this sample's set or, if it has been through unit M, make "
			"the next one with 'emrtdtest certs renew'",
			label_text(found.name[0]).text, label_text(wanted).text);
}

static void check_extended_length(struct preflight *preflight, const struct ics *ics,
				  const struct capability *test)
{
	static const char name[] = "extended length";
	enum check_outcome failure = preflight->through_reader && preflight->sends_certificates
					     ? CHECK_STOPS
					     : CHECK_DIFFERS;

	if (test->outcome == CAPABILITY_UNDECIDED)
		preflight_note(preflight, name, CHECK_UNDECIDED, "extended length was not tried");
	else if (test->outcome == CAPABILITY_WORKS)
		preflight_note(preflight, name, ics->extended_length ? CHECK_OK : CHECK_DIFFERS,
			       "the reader and the sample take extended APDUs%s",
			       ics->extended_length ? "" : ", which the ICS denies");
	else if (!ics->extended_length)
		preflight_note(preflight, name, CHECK_OK,
			       "no extended length, as the ICS declares");
	else if (test->outcome == CAPABILITY_READER_FAILS)
		preflight_note(preflight, name, failure,
			       "the reader does not pass extended APDUs: %s", test->cause.text);
	else
		preflight_note(preflight, name, failure,
			       "the reader or the sample refuses extended APDUs, which the ICS "
			       "declares: %s; try another reader",
			       test->cause.text);
}

static void check_reset(struct preflight *preflight, const struct capability *test)
{
	if (test->outcome == CAPABILITY_WORKS)
		preflight_note(preflight, "reset", CHECK_OK, "a power cycle ends the session");
	else if (test->outcome == CAPABILITY_FAILS)
		preflight_note(preflight, "reset",
			       preflight->through_reader ? CHECK_STOPS : CHECK_DIFFERS,
			       "the session outlives a power cycle, so the reader does not really "
			       "reset the card; try --reset-pause 500, or another reader");
	else
		preflight_note(preflight, "reset", CHECK_UNDECIDED, "the reset was not tried");
}

void preflight_judge(struct preflight *preflight, const struct sample *sample,
		     const struct inventory *inventory)
{
	const struct ics *ics = sample->ics;

	if (!check_access(preflight, ics, inventory))
		return;
	check_reset(preflight, &inventory->reset);
	check_features(preflight, ics, inventory);
	check_pace(preflight, ics, &inventory->card_access);
	check_keys(preflight, ics, inventory);
	if (sample->set && !preflight->knows_trust_point)
		check_trust_point(preflight, sample->set, inventory);
	check_extended_length(preflight, ics, &inventory->extended_length);
	for (size_t i = 0; i < preflight->trial_count; i++) {
		const struct trial *trial = &preflight->trials[i];

		preflight_note(preflight, trial->name, trial->outcome, "%s", trial->reason.text);
	}
}
