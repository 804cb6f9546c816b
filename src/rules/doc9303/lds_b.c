/* Unit LDS_B: DG1. */
#include <string.h>

#include "formats/lds/country.h"
#include "formats/lds/mrz.h"
#include "rules/doc9303/zone.h"
#include "rules/lds/biometrics.h"

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define ANY_CHARACTER LETTERS DIGITS "<"
#define HARMONIZED_TYPES "PEDORTSLMU" /* the second letter of a passport's code */

static void judge_zone_object(const struct rule_input *input, struct case_result *result)
{
	struct view value;

	if (!open_file(input, &value, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	struct element zone = element_at(input->content, value);
	if (!step_tag(pass, &zone, TAG_ZONE) || !step_length_coding(pass, &zone))
		return;
	step(pass, "size", zone.status == TLV_OK && mrz_layout_of(zone.tlv.length),
	     "90 (TD1), 72 (TD2) or 88 (TD3) characters", element_label(&zone));
	step(pass, "what follows", zone.rest.size == 0, "nothing",
	     label_format("%zu bytes", zone.rest.size));
}

/* NULL, and the case is inconclusive, if there is no zone whose fields can be told apart. */
static struct pass_result *open_zone(const struct rule_input *input, struct zone *zone,
				     struct case_result *result)
{
	*zone = zone_of(input->content);
	if (zone->layout)
		return whole_file_pass(input, result);
	cannot_judge(input, "it has no MRZ of 90, 72 or 88 characters", result);
	return NULL;
}

static bool step_characters(struct pass_result *pass, struct view field, const char *allowed,
			    const char *expected)
{
	return step(pass, "characters", consists_of(field, allowed), expected, quoted(field));
}

static void step_check_digit(struct pass_result *pass, struct view field, uint8_t digit)
{
	char due = mrz_check_digit((const char *)field.at, field.size);

	step(pass, "check digit", digit == (uint8_t)due,
	     label_format("%c, for %s", due, quoted(field).text).text, label_text(BYTES(digit)));
}

static uint8_t character_after(const struct zone *zone, struct mrz_span span)
{
	return zone->text.at[span.start + span.size];
}

/* When a passport was issued is not in DG1, so the dates of Doc 9303-4, 4.4 can fail nothing. */
static void note_passport_code(const struct zone *zone, struct case_result *result)
{
	const int first_year_without_old_codes = 38;
	struct view code = zone_field(zone, zone->layout->code);
	bool lasts_too_long = decimal_at(zone->text, zone->layout->expiry.start, 2) >=
			      first_year_without_old_codes;
	const char *limit = lasts_too_long ? "expires from 2038" : "is issued from 2026";

	if (!consists_of(view_after(code, 1), HARMONIZED_TYPES) &&
	    (code.at[1] != MRZ_FILLER || lasts_too_long))
		add_finding(
			result, "harmonized code", "A passport's code is one of Doc 9303-4, 4.4.",
			label_format(
				"DG1 has the document code %s, which no passport that %s may have",
				quoted(code).text, limit));
}

static void judge_document_code(const struct rule_input *input, struct case_result *result)
{
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (!pass)
		return;
	struct view code = zone_field(&zone, zone.layout->code);
	struct view second = view_after(code, 1);
	if (zone.layout->format == MRZ_TD3) {
		if (step(pass, "document code",
			 code.at[0] == 'P' && consists_of(second, LETTERS "<"),
			 "P, then a letter or a filler", quoted(code)))
			note_passport_code(&zone, result);
		return;
	}
	const char *barred = zone.layout->format == MRZ_TD1 ? "AI" : "AC";
	step(pass, "document code",
	     consists_of(view_head(code, 1), "ACI") && consists_of(second, ANY_CHARACTER) &&
		     second.at[0] != 'V' && !view_equal(code, view_of_text(barred)),
	     label_format("A, C or I, then any character but V, and not %s", barred).text,
	     quoted(code));
}

static void step_country(struct pass_result *pass, struct view code, bool must_issue,
			 struct case_result *result)
{
	const char *expected =
		must_issue ? "an issuer's code in Doc 9303-3" : "a code in Doc 9303-3";
	const struct country *country = country_by_code(code);

	if (!country && consists_of(code, LETTERS) && !country_by_code(view_of_text("FRA")))
		step_undecided(pass, "code", expected,
			       label_format("this build has no table of countries"));
	else
		step(pass, "code", country && !(must_issue && country->role == COUNTRY_NATIONALITY),
		     expected, quoted(code));
	if (view_equal(code, view_of_text("DEU")))
		add_finding(result, "Germany", "Germany has the code that Doc 9303-3 gives it.",
			    label_format("DG1 has DEU, where Doc 9303-3 has D"));
}

static void judge_issuer(const struct rule_input *input, struct case_result *result)
{
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (pass)
		step_country(pass, zone_field(&zone, zone.layout->issuer), true, result);
}

/* Only a harmonized code tells whether a passport is one for a refugee or stateless person. */
static void judge_nationality(const struct rule_input *input, struct case_result *result)
{
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (!pass)
		return;
	struct view code = zone_field(&zone, zone.layout->nationality);
	struct view type = view_after(zone_field(&zone, zone.layout->code), 1);
	bool is_harmonized = consists_of(type, HARMONIZED_TYPES);
	if (zone.layout->format != MRZ_TD3 || !consists_of(code, "<") ||
	    (is_harmonized && !consists_of(type, "RS"))) {
		step_country(pass, code, false, result);
		return;
	}
	step(pass, "code", true, "any, or none for a refugee or stateless person", quoted(code));
	if (!is_harmonized)
		add_finding(result, "nationality", "A passport gives the holder's nationality.",
			    label_format("DG1 has no nationality, which only a document for a "
					 "refugee or stateless person may leave out"));
}

static const char *name_flaw(struct view name)
{
	size_t separator = 0;

	if (name.at[0] == MRZ_FILLER)
		return "no primary identifier";
	while (name.at[name.size - 1] == MRZ_FILLER)
		name.size--;
	if (view_find(name, view_of_text("<<"), &separator) &&
	    view_find(view_after(name, separator + 1), view_of_text("<<"), NULL))
		return "further fillers in a row before the end of the name";
	return NULL;
}

static void judge_name(const struct rule_input *input, struct case_result *result)
{
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (!pass)
		return;
	struct view name = zone_field(&zone, zone.layout->name);
	if (step_characters(pass, name, LETTERS "<", "A to Z and fillers"))
		step_no_flaw(pass, "form",
			     "components with one filler between them, and two before the "
			     "secondary identifier",
			     name_flaw(name));
}

/* The rest of the number, its check digit and a filler stand at the start of the optional data. */
static void step_long_number(const struct zone *zone, struct pass_result *pass)
{
	struct view optional = zone_field(zone, zone->layout->optional[0]);
	struct buffer number = { 0 };
	size_t end = 0;

	if (!view_find(optional, view_of_text("<"), &end) || end < 2 ||
	    !consists_of(view_head(optional, end), ANY_CHARACTER)) {
		step(pass, "check digit", false,
		     "after a filler in its place, the rest of the number, a digit and a filler",
		     quoted(optional));
		return;
	}
	buffer_put(&number, zone_field(zone, zone->layout->number));
	buffer_put(&number, view_head(optional, end - 1));
	step_check_digit(pass, buffer_view(&number), optional.at[end - 1]);
	buffer_free(&number);
}

static void judge_number(const struct rule_input *input, struct case_result *result)
{
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (!pass)
		return;
	struct view number = zone_field(&zone, zone.layout->number);
	uint8_t digit = character_after(&zone, zone.layout->number);
	if (!step(pass, "characters",
		  consists_of(number, ANY_CHARACTER) && !consists_of(number, "<"),
		  "A to Z and digits, perhaps with fillers", quoted(number)))
		return;
	if (digit == MRZ_FILLER && zone.layout->format != MRZ_TD3)
		step_long_number(&zone, pass);
	else
		step_check_digit(pass, number, digit);
}

static void steps_of_date(const struct zone *zone, struct mrz_span span, bool may_be_unknown,
			  struct pass_result *pass)
{
	struct view text = zone_field(zone, span);
	struct date date = { decimal_at(text, 0, 2), decimal_at(text, 2, 2),
			     decimal_at(text, 4, 2) };

	if (!step_characters(pass, text, may_be_unknown ? DIGITS "<" : DIGITS,
			     may_be_unknown ? "digits, or fillers for what is unknown" : "digits"))
		return;
	if (date.year >= 0)
		date.year += 2000;
	step(pass, "date", date_can_exist(date), "YYMMDD of a day in the calendar", quoted(text));
	step_check_digit(pass, text, character_after(zone, span));
}

static void judge_birth(const struct rule_input *input, struct case_result *result)
{
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (pass)
		steps_of_date(&zone, zone.layout->birth, true, pass);
}

static void judge_expiry(const struct rule_input *input, struct case_result *result)
{
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (pass)
		steps_of_date(&zone, zone.layout->expiry, false, pass);
}

static void judge_sex(const struct rule_input *input, struct case_result *result)
{
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (pass)
		step_characters(pass, zone_field(&zone, zone.layout->sex), "FM<",
				"F, M or a filler");
}

static void judge_optional_data(const struct rule_input *input, struct case_result *result)
{
	const char *expected = "A to Z, digits and fillers";
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (!pass)
		return;
	const struct mrz_span *spans = zone.layout->optional;
	struct view data = zone_field(&zone, spans[0]);
	uint8_t digit = character_after(&zone, spans[0]);
	if (!step_characters(pass, data, ANY_CHARACTER, expected) || zone.layout->format == MRZ_TD2)
		return;
	if (zone.layout->format == MRZ_TD1)
		step_characters(pass, zone_field(&zone, spans[1]), ANY_CHARACTER, expected);
	else if (consists_of(data, "<"))
		step(pass, "check digit", digit == '0' || digit == MRZ_FILLER,
		     "0 or a filler, for a field that is not used", label_text(BYTES(digit)));
	else
		step_check_digit(pass, data, digit);
}

static void judge_composite(const struct rule_input *input, struct case_result *result)
{
	struct zone zone;
	struct pass_result *pass = open_zone(input, &zone, result);

	if (!pass)
		return;
	for (size_t i = 0; i < COUNT_OF(zone.layout->composite); i++) {
		struct view part = zone_field(&zone, zone.layout->composite[i]);

		if (part.size > 0 && !consists_of(part, ANY_CHARACTER)) {
			step_undecided(pass, "check digit", "that of the fields which it guards",
				       label_format("%s has a character without a value",
						    quoted(part).text));
			return;
		}
	}
	char due = mrz_composite_digit(zone.layout, (const char *)zone.text.at);
	struct view digit = view_slice(zone.text, zone.layout->composite_digit, 1);
	step(pass, "check digit", digit.at[0] == (uint8_t)due, label_format("%c", due).text,
	     label_text(digit));
}

static void judge_against_typed(const struct rule_input *input, struct case_result *result)
{
	const char *typed = input->document->mrz;
	struct zone zone = zone_of(input->content);
	size_t same = 0;

	if (!typed || !*typed) {
		case_conclude(result, VERDICT_NOT_APPLICABLE, "no printed MRZ was given");
		return;
	}
	if (!zone.text.at) {
		cannot_judge(input, "it has no MRZ", result);
		return;
	}
	while (same < zone.text.size && typed[same] && zone.text.at[same] == (uint8_t)typed[same])
		same++;
	struct label observed = quoted(zone.text);
	bool is_same = same == zone.text.size && same == strlen(typed);
	if (!is_same)
		observed = label_format("%.100s, which differs from character %zu on",
					observed.text, same + 1);
	step(whole_file_pass(input, result), "MRZ", is_same,
	     label_format("the one that was typed, \"%s\"", typed).text, observed);
}

static const struct rule rules[] = {
	{ .info = { DOC9303_LDS(B_1), .clause = "Doc 9303-10, 4.7.1",
		    .purpose = "DG1 starts with the tag 61.", .profiles = "ICAO", .steps = 1 },
	  .judge = judge_data_group_tag,
	  .file = FILE_DG1,
	  .demands_file = true },
	{ .info = { DOC9303_LDS(B_2), .clause = "Doc 9303-10, 4.7.1",
		    .purpose = "The length of DG1 is well coded and fits what the file holds.",
		    .reading = PADDING_READING, .profiles = "ICAO", .steps = 2 },
	  .judge = judge_file_length,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_3), .clause = "Doc 9303-10, 4.7.1",
		    .purpose = "DG1 holds an MRZ of one of the three sizes, and nothing else.",
		    .profiles = "ICAO", .steps = 4 },
	  .judge = judge_zone_object,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_4), .clause = "Doc 9303-4 to 9303-6, 4.2.2.1; Doc 9303-4, 4.4",
		    .purpose = "The document code is one that its size of document may have.",
		    .reading = "DG1 has no date of issue, so a passport code that is not "
			       "harmonized is at most a finding.",
		    .profiles = "ICAO", .steps = 1 },
	  .judge = judge_document_code,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_5), .clause = "Doc 9303-3, 4.7 and 5",
		    .purpose = "The issuer is named by the code of a State or organization.",
		    .reading = "UTO passes, since samples are specimens.", .profiles = "ICAO",
		    .steps = 1 },
	  .judge = judge_issuer,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_6), .clause = "Doc 9303-3, 4.6",
		    .purpose = "The name has only letters, with fillers where they belong.",
		    .profiles = "ICAO", .steps = 2 },
	  .judge = judge_name,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_7), .clause = "Doc 9303-4 to 9303-6, 4.2.2 and 4.2.4",
		    .purpose = "The document number has the right characters and check digit, also "
			       "if it is a long one.",
		    .profiles = "ICAO", .steps = 2 },
	  .judge = judge_number,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_8), .clause = "Doc 9303-3, 4.7 and 5",
		    .purpose = "The nationality is given by a known code.",
		    .reading =
			    "By note o of Doc 9303-4, a passport with the code PR or PS may leave "
			    "it out. Under a code that is not harmonized, that is a finding.",
		    .profiles = "ICAO", .steps = 1 },
	  .judge = judge_nationality,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_9), .clause = "Doc 9303-3, 4.8 and 4.9",
		    .purpose = "The date of birth exists, as far as it is known, and has the right "
			       "check digit.",
		    .profiles = "ICAO", .steps = 3 },
	  .judge = judge_birth,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_10), .clause = "Doc 9303-4 to 9303-6, 4.2.2.2",
		    .purpose = "The sex is F, M or a filler.", .profiles = "ICAO", .steps = 1 },
	  .judge = judge_sex,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_11), .clause = "Doc 9303-3, 4.8 and 4.9",
		    .purpose = "The date of expiry exists, and has the right check digit.",
		    .reading = "A sample that has expired passes.", .profiles = "ICAO",
		    .steps = 3 },
	  .judge = judge_expiry,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_12), .clause = "Doc 9303-4 to 9303-6, 4.2.2",
		    .purpose = "The optional data has the right characters, and on a passport the "
			       "right check digit.",
		    .profiles = "ICAO", .steps = 2 },
	  .judge = judge_optional_data,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_13), .clause = "Doc 9303-4 to 9303-6, 4.2.4",
		    .purpose = "The composite check digit is right.", .profiles = "ICAO",
		    .steps = 1 },
	  .judge = judge_composite,
	  .file = FILE_DG1 },
	{ .info = { DOC9303_LDS(B_14), .clause = "Doc 9303-10, 4.7.1",
		    .purpose = "DG1 holds the MRZ that is printed on the document.",
		    .reading = "The printed MRZ is the one that was typed into the ICS.",
		    .profiles = "ICAO", .steps = 1 },
	  .judge = judge_against_typed,
	  .file = FILE_DG1,
	  .needs_statement = true },
};

const struct rule_unit doc9303_lds_b = { rules, COUNT_OF(rules) };
