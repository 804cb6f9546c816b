/* Part 6 clauses 3.2 and 3.3. */
#include "base/memory.h"
#include "rules/steps.h"
#include "seal/format/values.h"
#include "seal/rules/generator.h"

/* What is not found in a message zone that breaks off may yet be in it. */
static bool require_whole_message(const struct seal *seal, struct case_result *result)
{
	if (!seal_message_is_whole(seal))
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "the message zone cannot be read past %s", seal_end_label(seal).text);
	return seal_message_is_whole(seal);
}

/* No printed step looks at the Additional Feature's length, or at the form of Visa Type's. */
static void control_length(const struct seal_field *field, enum seal_feature feature,
			   struct case_result *result)
{
	bool held = field->is_shortest &&
		    (feature == FEATURE_VISA_TYPE || field->length <= feature_spec(feature)->most);

	case_add_control(result, "length",
			 label_format("The length of %s is in its shortest form, and allows %s.",
				      feature_spec(feature)->name, feature_size_label(feature).text)
				 .text,
			 held ? CONTROL_HELD : CONTROL_FINDING,
			 label_format("%zu, written as %s", field->length,
				      label_hex(field->length_bytes).text)
				 .text);
}

static void judge_tags(const struct seal_subject *subject, enum seal_feature feature,
		       struct case_result *result)
{
	const struct seal *seal = subject->seal;
	const struct seal_field *stranger = NULL;

	for (size_t i = 0; i < seal->feature_count; i++) {
		feature = feature_by_tag(subject->kind, seal->features[i].tag);
		if (feature == SEAL_FEATURE_COUNT && !stranger)
			stranger = &seal->features[i];
		if (feature == FEATURE_ADDITIONAL)
			control_length(&seal->features[i], feature, result);
	}
	if (stranger || require_whole_message(seal, result))
		step(seal_pass(result), "tags", !stranger,
		     subject->kind == SEAL_VISA ? "only 01 to 07" : "only 02",
		     stranger ? seal_field_label(stranger) : label_format("no other"));
}

static void judge_repeats(const struct seal_subject *subject, enum seal_feature feature,
			  struct case_result *result)
{
	const struct seal *seal = subject->seal;
	const struct seal_field *repeat = NULL;

	(void)feature;
	for (size_t i = 0; i < seal->feature_count && !repeat; i++) {
		if (seal_find(seal, seal->features[i].tag) != &seal->features[i])
			repeat = &seal->features[i];
	}
	if (repeat || require_whole_message(seal, result))
		step(seal_pass(result), "tags", !repeat, "each at most once",
		     repeat ? label_format("a second %s", seal_field_label(repeat).text)
			    : label_format("no tag twice"));
}

static void judge_presence(const struct seal_subject *subject, enum seal_feature feature,
			   struct case_result *result)
{
	const struct feature_spec *spec = feature_spec(feature);
	const struct seal_field *field = seal_find(subject->seal, spec->tag);

	if (field || require_whole_message(subject->seal, result))
		step(seal_pass(result), spec->name, field != NULL,
		     label_format("a feature with tag %02X", spec->tag).text,
		     field ? seal_field_label(field) : label_format("none"));
}

static void judge_one_mrz(const struct seal_subject *subject, enum seal_feature feature,
			  struct case_result *result)
{
	const struct seal_field *a = seal_find(subject->seal, feature_spec(FEATURE_MRZ_A)->tag);
	const struct seal_field *b = seal_find(subject->seal, feature_spec(FEATURE_MRZ_B)->tag);
	struct label found = label_format(a ? "both" : "neither");

	(void)feature;
	if (!a != !b)
		found = seal_field_label(a ? a : b);
	if (a || b || require_whole_message(subject->seal, result))
		step(seal_pass(result), "MRZ", !a != !b, "either tag 01 or tag 02", found);
}

/* A visa that is declared as one type is judged by the MRZ that it has, even the other type's. */
static uint8_t tag_to_judge(const struct seal_subject *subject, enum seal_feature feature)
{
	uint8_t own = feature_spec(feature)->tag;

	if (feature != subject->declared_mrz || seal_find(subject->seal, own))
		return own;
	return feature_spec(feature == FEATURE_MRZ_A ? FEATURE_MRZ_B : FEATURE_MRZ_A)->tag;
}

/* A pass for each instance of the feature. */
static void judge_each(const struct seal_subject *subject, enum seal_feature feature,
		       void (*judge)(const struct seal *seal, const struct seal_field *field,
				     enum seal_feature feature, struct pass_result *pass),
		       struct case_result *result)
{
	const struct seal *seal = subject->seal;
	uint8_t tag = tag_to_judge(subject, feature);
	bool is_optional = feature == FEATURE_ENTRIES || feature == FEATURE_VISA_TYPE;

	for (size_t i = 0; i < seal->feature_count; i++) {
		const struct seal_field *field = &seal->features[i];

		if (field->tag == tag)
			judge(seal, field, feature,
			      case_add_pass(result,
					    label_format("offset %zu", field->offset).text));
	}
	if (result->pass_count == 0 && require_whole_message(seal, result))
		case_conclude(result, is_optional ? VERDICT_NOT_APPLICABLE : VERDICT_INCONCLUSIVE,
			      "the seal has no %s", feature_spec(feature)->name);
}

static void step_length(const struct seal *seal, const struct seal_field *field,
			enum seal_feature feature, struct pass_result *pass)
{
	const struct feature_spec *spec = feature_spec(feature);

	step(pass, "length",
	     field->status == FIELD_WHOLE && field->length >= spec->least &&
		     field->length <= spec->most,
	     feature_size_label(feature).text, seal_field_label(field));
	if (feature != FEATURE_VISA_TYPE)
		step_shortest_length(pass, field, seal->has_layout_4);
}

static void judge_length(const struct seal_subject *subject, enum seal_feature feature,
			 struct case_result *result)
{
	const struct seal_field *field = seal_find(subject->seal, feature_spec(feature)->tag);

	judge_each(subject, feature, step_length, result);
	if (field && feature == FEATURE_VISA_TYPE)
		control_length(field, feature, result);
}

/* The two cases for visas print as one result what the others print as two. */
static void step_text(const struct seal *seal, const struct seal_field *field,
		      enum seal_feature feature, struct pass_result *pass)
{
	struct c40_text decoded;
	struct error error;
	bool held = c40_decode(field->value, &decoded, &error);

	(void)seal;
	if ((feature == FEATURE_PASSPORT || feature == FEATURE_ETD_MRZ) &&
	    !step(pass, "encoding", held, "C40",
		  held ? label_hex(field->value) : seal_finding(&error)))
		return;
	held = held &&
	       (feature == FEATURE_PASSPORT ? seal_check_passport_number(decoded.text, &error)
					    : seal_check_mrz(feature, decoded.text, &error));
	step(pass, "content", held, label_format("a valid %s", feature_spec(feature)->name).text,
	     held ? label_format("%s", decoded.text) : seal_finding(&error));
}

static void judge_text(const struct seal_subject *subject, enum seal_feature feature,
		       struct case_result *result)
{
	judge_each(subject, feature, step_text, result);
}

#define VISA(name) "VDS-Seal-VISA-MessageZone-" name
#define ETD(name) "VDS-Seal-ETD-MessageZone-" name
#define TOLERATED "Doc 9303-13 permits unknown tags, and verifiers must tolerate them."
#define VISA_MRZ_READING                                                                           \
	"The seal holds the first line and 28 characters of the second (Doc 9303-7). Codes, "      \
	"dates and check digits are verified."

static const struct seal_rule rules[] = {
	{ SEAL_CASE(VISA("01"), "VISA", 1, "A visa has only the features of its profile.",
		    "Tag 07 is allowed, since Doc 9303-7 defines it. Others fail as printed, "
		    "although " TOLERATED),
	  .judge = judge_tags, .kind = SEAL_VISA },
	{ SEAL_CASE(VISA("02"), "VISA", 1, "No feature of a visa is repeated.", NULL),
	  .judge = judge_repeats, .kind = SEAL_VISA },
	{ SEAL_CASE(VISA("MRZ-01"), "VISA", 1, "A visa has the MRZ of one type.",
		    "Having both fails, as in VDS-Verifier-VISA-MRZ-04."),
	  .judge = judge_one_mrz, .kind = SEAL_VISA },
	{ SEAL_CASE(VISA("MRZ-02-MRV-A"), "VISA-MRV-A", 2, "The MRZ of an MRV-A takes 48 bytes.",
		    NULL),
	  judge_length, SEAL_VISA, SCOPE_FEATURE, FEATURE_MRZ_A },
	{ SEAL_CASE(VISA("MRZ-02-MRV-B"), "VISA-MRV-B", 2, "The MRZ of an MRV-B takes 44 bytes.",
		    NULL),
	  judge_length, SEAL_VISA, SCOPE_FEATURE, FEATURE_MRZ_B },
	{ SEAL_CASE(VISA("MRZ-03-MRV-A"), "VISA-MRV-A", 1, "The MRZ decodes to that of an MRV-A.",
		    VISA_MRZ_READING),
	  judge_text, SEAL_VISA, SCOPE_FEATURE, FEATURE_MRZ_A },
	{ SEAL_CASE(VISA("MRZ-03-MRV-B"), "VISA-MRV-B", 1, "The MRZ decodes to that of an MRV-B.",
		    VISA_MRZ_READING),
	  judge_text, SEAL_VISA, SCOPE_FEATURE, FEATURE_MRZ_B },
	{ SEAL_CASE(VISA("NoE-01"), "VISA", 2, "Number of Entries, if present, takes one byte.",
		    NULL),
	  judge_length, SEAL_VISA, SCOPE_ALL, FEATURE_ENTRIES },
	{ SEAL_CASE(VISA("DoS-01"), "VISA", 1, "A visa states the Duration of Stay.", NULL),
	  judge_presence, SEAL_VISA, SCOPE_ALL, FEATURE_DURATION },
	{ SEAL_CASE(VISA("DoS-02"), "VISA", 2, "Duration of Stay takes three bytes.", NULL),
	  judge_length, SEAL_VISA, SCOPE_ALL, FEATURE_DURATION },
	{ SEAL_CASE(VISA("PN-01"), "VISA", 1, "A visa states the Passport Number.", NULL),
	  judge_presence, SEAL_VISA, SCOPE_ALL, FEATURE_PASSPORT },
	{ SEAL_CASE(VISA("PN-02"), "VISA", 2, "Passport Number takes six bytes.", NULL),
	  judge_length, SEAL_VISA, SCOPE_ALL, FEATURE_PASSPORT },
	{ SEAL_CASE(VISA("PN-03"), "VISA", 2, "Passport Number decodes to a document number.",
		    NULL),
	  judge_text, SEAL_VISA, SCOPE_ALL, FEATURE_PASSPORT },
	{ SEAL_CASE(
		  VISA("VT-01"), "VISA", 1, "Visa Type, if present, takes one to four bytes.",
		  "The tag is sought among the features, not among all bytes. Without it the case "
		  "is not applicable."),
	  judge_length, SEAL_VISA, SCOPE_ALL, FEATURE_VISA_TYPE },
	{ SEAL_CASE(ETD("01"), "ETD", 1, "An ETD has no feature but its MRZ.",
		    "Other tags fail as printed, although " TOLERATED),
	  .judge = judge_tags, .kind = SEAL_ETD },
	{ SEAL_CASE(ETD("02"), "ETD", 1, "No feature of an ETD is repeated.", NULL),
	  .judge = judge_repeats, .kind = SEAL_ETD },
	{ SEAL_CASE(ETD("MRZ-01"), "ETD", 1, "An ETD has an MRZ.", NULL), judge_presence, SEAL_ETD,
	  SCOPE_ALL, FEATURE_ETD_MRZ },
	{ SEAL_CASE(ETD("MRZ-02"), "ETD", 2, "The MRZ of an ETD takes 48 bytes.", NULL),
	  judge_length, SEAL_ETD, SCOPE_ALL, FEATURE_ETD_MRZ },
	{ SEAL_CASE(
		  ETD("MRZ-03"), "ETD", 2, "The MRZ decodes to both lines of a TD2.",
		  "Codes, dates and check digits are verified. The code starts with A, C, I or P, "
		  "is not AC and does not end in V (Doc 9303-6)."),
	  judge_text, SEAL_ETD, SCOPE_ALL, FEATURE_ETD_MRZ },
};

const struct seal_unit seal_feature_unit = { rules, COUNT_OF(rules) };
