#include "seal/console.h"

#include <string.h>

#include "base/memory.h"
#include "results/console.h"
#include "results/results.h"

static void print_field(const char *name, const char *value)
{
	text_print_line(stdout, "  %-22s %s", name, value);
}

static void print_feature(const json_t *feature)
{
	const char *name = json_get_text(feature, "name");
	const char *text = json_get_text(feature, "text");
	const char *value = json_get_text(feature, "value");
	struct label title =
		label_format("%02zX %s", json_get_count(feature, "tag"), name ? name : "");
	const char *second_line = text && name && strstr(name, "MRZ") ? strchr(text, ' ') : NULL;

	if (second_line) {
		print_field(title.text, label_format("%.*s", (int)(second_line - text), text).text);
		print_field("", second_line + 1);
		return;
	}
	print_field(title.text, name && text ? text : value);
	if (text && !name)
		print_field("   as C40", text);
}

static void print_fields(const json_t *details)
{
	static const struct {
		const char *member, *title;
	} fields[] = {
		{ "profile", "Profile" },
		{ "document", "Document" },
		{ "symbology", "Bar code" },
		{ "header_version", "Header version" },
		{ "issuing_country", "Issuing country" },
		{ "signer", "Signer" },
		{ "certificate_reference", "Certificate reference" },
		{ "issued", "Issued" },
		{ "signed", "Signed" },
		{ "feature_definition", "Feature definition" },
		{ "document_category", "Document category" },
		{ "signature", "Signature" },
	};
	const json_t *features = json_object_get(details, "features");

	for (size_t i = 0; i < COUNT_OF(fields); i++) {
		const json_t *value = json_object_get(details, fields[i].member);

		if (json_is_string(value))
			print_field(fields[i].title, json_string_value(value));
		else if (value)
			print_field(fields[i].title,
				    label_format("%lld", json_integer_value(value)).text);
	}
	for (size_t i = 0; i < json_array_size(features); i++)
		print_feature(json_array_get(features, i));
	if (json_get_text(details, "damage"))
		print_field("Damage", json_get_text(details, "damage"));
}

void seal_console_checks(const struct results *results)
{
	enum verdict least = results->subject_count == 1 ? VERDICT_PASS : VERDICT_INCONCLUSIVE;
	size_t next = 0;

	for (size_t i = 0; i < results->subject_count; i++) {
		const struct subject *subject = &results->subjects[i];

		if (i > 0)
			putchar('\n');
		text_print_line(stdout, "%s", subject->name);
		print_fields(subject->details);
		for (; next < results->count && results->cases[next].subject == subject->name;
		     next++) {
			const struct case_result *result = &results->cases[next];

			if (result->verdict >= least || case_count_findings(result) > 0)
				console_case(stdout, result);
		}
	}
	console_summary(stdout, results);
}

/* Every case has the same. Not on standard output, where a script or 'seal grade' reads the status.
 */
static void print_findings(const struct case_result *result)
{
	for (size_t i = 0; i < result->control_count; i++)
		text_print_line(stderr, "FINDING: %s", result->controls[i].observed);
}

void seal_console_validations(const struct results *results)
{
	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];

		if (results->count == 1)
			text_print_line(stdout, "%s", result->reason);
		else
			text_print_line(stdout, "%s (%s)", result->reason, result->subject);
	}
	if (results->count > 0)
		print_findings(&results->cases[0]);
}
