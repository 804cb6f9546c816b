#include "report/certifier/sections.h"

#include "base/memory.h"
#include "base/xml/markup.h"
#include "report/certifier/lab.h"

static const uint8_t style[] = {
#include "sections.css.inc"
};

void certifier_style(FILE *out)
{
	fwrite(style, 1, sizeof(style), out);
}

static void print_letterhead(FILE *out, const json_t *lab)
{
	const char *logo = json_get_text(lab, "logo");
	const char *type = lab_logo_type(logo);

	if (!lab)
		return;
	fputs("<div class=\"letterhead\">", out);
	if (type)
		fprintf(out, "<img alt=\"The laboratory's logo\" src=\"data:%s;base64,%s\">", type,
			logo);
	markup_between(out, "<p><b>", json_get_text(lab, "name"), "</b>");
	if (json_get_text(lab, "address"))
		markup_between(out, "<br>", json_get_text(lab, "address"), "");
	if (json_get_text(lab, "accreditation"))
		markup_between(out, "<br>Accreditation: ", json_get_text(lab, "accreditation"), "");
	fputs("</p></div>\n", out);
}

/* Nothing for an absent value. */
static void print_row(FILE *out, const char *name, const char *value)
{
	if (!value || !*value)
		return;
	markup_between(out, "<tr><th scope=\"row\">", name, "</th>");
	markup_between(out, "<td>", value, "</td></tr>\n");
}

/* An excerpt has the facts of its whole run, but not the cases that they rest on. */
static const json_t *conformity_of(const struct run_record *record)
{
	bool is_whole = json_object_get(record->facts, "sample") &&
			!json_object_get(record->facts, "excerpt_of");

	return is_whole ? json_object_get(record->facts, "conformity") : NULL;
}

static void print_signature(FILE *out, const char *role, const char *name)
{
	fprintf(out, "<tr><th scope=\"row\">%s</th>", role);
	markup_between(out, "<td>", name, "</td><td></td><td></td></tr>\n");
}

static void print_title_page(FILE *out, const struct run_record *record)
{
	const json_t *report = json_object_get(record->facts, "report");
	const json_t *sample = json_object_get(record->facts, "sample");

	fprintf(out, "<div class=\"title-page\"><p class=\"title\">%s",
		json_object_get(record->facts, "runs") ? "Final test report" : "Test report");
	markup_between(out, "<br><span>", json_get_text(report, "id"),
		       "</span></p>\n<table class=\"listing\">\n");
	print_row(out, "Product", json_get_text(sample, "product"));
	print_row(out, "Vendor", json_get_text(sample, "vendor"));
	print_row(out, "Tested", record->results->subject);
	print_row(out, "Customer", json_get_text(report, "customer"));
	print_row(out, "Laboratory", json_get_text(report, "laboratory"));
	print_row(out, "Date of issue",
		  label_format("%.10s", json_get_words(report, "issued")).text);
	print_row(out, "Conformity", json_get_text(conformity_of(record), "statement"));
	fputs("</table>\n<table class=\"signatures\"><tr><td></td><th>Name</th><th>Date</th>"
	      "<th>Signature</th></tr>\n",
	      out);
	print_signature(out, "Tested by", json_get_text(report, "operator"));
	print_signature(out, "Authorised by", json_get_text(report, "authorised_by"));
	fputs("</table></div>\n", out);
}

void certifier_front(FILE *out, const struct run_record *record)
{
	const json_t *report = json_object_get(record->facts, "report");

	print_letterhead(out, json_object_get(report, "lab"));
	print_title_page(out, record);
	if (json_get_text(report, "replaces"))
		markup_between(out, "<p>This report replaces the report ",
			       json_get_text(report, "replaces"), ".</p>\n");
}

void certifier_conformity(FILE *out, const struct run_record *record)
{
	const json_t *conformity = conformity_of(record);

	if (!conformity)
		return;
	fputs("<section id=\"conformity\"><h2>Statement of conformity</h2>\n", out);
	markup_between(out, "<p><b>", json_get_text(conformity, "statement"), "</b></p>\n");
	markup_between(out, "<p>Decision rule: ", json_get_text(conformity, "rule"), "</p>\n");
	fputs(record_keeps_biometrics(record->facts)
		      ? "<p>This report holds what was read of DG3 and DG4.</p></section>\n"
		      : "<p>This report leaves out the content of DG3 and DG4.</p></section>\n",
	      out);
}

static void print_algorithms(FILE *out, const json_t *algorithms)
{
	if (json_array_size(algorithms) == 0)
		return;
	fputs("<section id=\"algorithms\"><h2>Algorithms and key sizes</h2>\n<table "
	      "class=\"listing\"><thead><tr><th>Use</th><th>Algorithm</th><th>Key size</th></tr>"
	      "</thead>\n",
	      out);
	for (size_t i = 0; i < json_array_size(algorithms); i++) {
		const json_t *each = json_array_get(algorithms, i);
		size_t bits = json_get_count(each, "bits");

		markup_between(out, "<tr><td>", json_get_text(each, "use"), "</td>");
		markup_between(out, "<td>", json_get_text(each, "algorithm"), "</td>");
		markup_between(out, "<td>",
			       bits ? label_format("%zu bits", bits).text : "not stated",
			       "</td></tr>\n");
	}
	fputs("</table></section>\n", out);
}

static void print_item(FILE *out, const json_t *item)
{
	json_t *values = json_object_get(item, "values");
	const char *separator = "";

	markup_between(out, "<tr><th scope=\"row\">", json_get_text(item, "item"), "</th><td>");
	for (void *at = json_object_iter(values); at; at = json_object_iter_next(values, at)) {
		const char *name = json_object_iter_key(at);

		fputs(separator, out);
		if (!text_equal(name, "text"))
			markup_between(out, "", name, ": ");
		markup_text(out, json_get_text(values, name));
		separator = "; ";
	}
	fputs("</td></tr>\n", out);
}

void certifier_statement(FILE *out, const struct run_record *record)
{
	const json_t *items = json_object_get(record->facts, "statement");

	print_algorithms(out, json_object_get(record->facts, "algorithms"));
	if (json_array_size(items) == 0)
		return;
	fputs("<section id=\"statement\"><h2>Implementation Conformance Statement</h2>\n<p>As the "
	      "customer supplied it, without its passwords.</p>\n<table class=\"listing\">\n",
	      out);
	for (size_t i = 0; i < json_array_size(items); i++)
		print_item(out, json_array_get(items, i));
	fputs("</table></section>\n", out);
}
