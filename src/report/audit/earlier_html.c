/* Reads a report.html of an earlier layout, by the classes of its elements. */
#include <libxml/HTMLparser.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/xml/xml.h"
#include "report/audit/report_check.h"

enum {
	DETAILED_CASES = 2000 /* beyond them, a run on several subjects only names sound cases */
};

struct page_check {
	const struct run_record *record;
	const struct results *results;
	struct buckets units;
	struct buckets subjects;
	struct buckets anchors; /* the case that each leads to */
	bool *is_shown;         /* by case */
};

/* The next element below `top` in the order of the text, or NULL. */
static const xmlNode *next_below(const xmlNode *top, const xmlNode *node)
{
	const xmlNode *next = xml_child(node, NULL);

	for (; !next && node && node != top; node = node->parent)
		next = xml_next(node, NULL);
	return next;
}

/* The parser gives an attribute one text, or none. */
static const char *attribute(const xmlNode *element, const char *name)
{
	const xmlAttr *found = element ? xmlHasProp(element, (const xmlChar *)name) : NULL;
	bool has_text = found && found->type == XML_ATTRIBUTE_NODE && found->children &&
			found->children->content;

	return has_text ? (const char *)found->children->content : "";
}

static bool has_class(const xmlNode *element, const char *wanted)
{
	const char *classes = attribute(element, "class");
	struct label word;

	while (text_next_word(&classes, &word)) {
		if (text_equal(word.text, wanted))
			return true;
	}
	return false;
}

static bool has_classes(const xmlNode *element, const char *first, enum verdict verdict)
{
	return text_equal(attribute(element, "class"),
			  label_format("%s %s", first, verdict_name(verdict)).text);
}

/* Both take white space of any kind and length as one space. */
static bool contains(const xmlNode *element, const char *wanted)
{
	char *text = xml_text(element);
	char *part = xml_collapse(xmlStrdup((const xmlChar *)(wanted ? wanted : "")));
	bool found = text && strstr(text, part);

	free(part);
	free(text);
	return found;
}

static bool says(const xmlNode *element, const char *wanted)
{
	char *text = xml_text(element);
	char *whole = xml_collapse(xmlStrdup((const xmlChar *)wanted));
	bool same = text_equal(text, whole);

	free(whole);
	free(text);
	return same;
}

/* The bucket that an element names, or NULL. */
static const struct bucket *bucket_named(const struct buckets *buckets, const xmlNode *element)
{
	xmlChar *name = element ? xmlNodeGetContent(element) : NULL;
	const struct bucket *bucket = buckets_find(buckets, name ? (const char *)name : "");

	xmlFree(name);
	return bucket;
}

/* The words and the colour of a banner. Since layout 2, it is green only if nothing is left open.
 */
static const char *expect_banner(const struct page_check *check, const struct tally *tally,
				 enum verdict *colour)
{
	const struct results *results = check->results;
	bool is_first_layout =
		json_get_count(json_object_get(check->record->facts, "report"), "layout") == 1;

	*colour = tally->worst == VERDICT_FAIL ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
	if (tally->worst == VERDICT_FAIL)
		return "At least one case failed.";
	if (error_is_set(&results->stopped) || !results->complete)
		return "The run ended early.";
	if (tally->worst == VERDICT_INCONCLUSIVE)
		return "No case failed, but not all could be decided.";
	if (tally->worst != VERDICT_PASS && !is_first_layout)
		return "Nothing was tested.";
	*colour = tally->worst;
	if (is_first_layout)
		return tally->worst == VERDICT_PASS ? "Every case that ran passed."
						    : "No case ran.";
	if (tally->of[VERDICT_NOT_RUN] > 0 || results->is_on_draft)
		*colour = VERDICT_NOT_RUN;
	return tally->of[VERDICT_NOT_RUN] > 0 ? "Every case that ran passed, but some were not run."
					      : "Every case that ran passed.";
}

static bool check_banner(const struct page_check *check, const xmlNode *banner)
{
	const struct results *results = check->results;
	struct tally tally = tally_cases(results, NULL);
	size_t findings = results_count_findings(results);
	enum verdict colour = VERDICT_FAIL;
	struct label badge = label_format("%zu finding%s", findings, findings == 1 ? "" : "s");
	char *text =
		text_format("%s %zu cases: %s. %s", expect_banner(check, &tally, &colour),
			    results->count, tally_label(&tally).text, findings ? badge.text : "");
	bool ok = has_classes(banner, "overall", colour) && says(banner, text) &&
		  (!results->is_on_draft || contains(banner->parent, "unconfirmed draft"));

	free(text);
	return ok;
}

static bool check_particulars(const struct page_check *check, const xmlNode *section)
{
	static const char *const parties[] = { "laboratory", "customer", "operator", "received" };
	const json_t *facts = check->record->facts;
	bool ok = contains(section, check->results->subject) &&
		  contains(section, json_get_text(facts, "reader")) &&
		  contains(section, json_get_text(json_object_get(facts, "sample"), "product"));

	for (size_t i = 0; ok && i < COUNT_OF(parties); i++)
		ok = contains(section, json_get_text(json_object_get(facts, "report"), parties[i]));
	return ok;
}

/* A case has the anchor "c" and its index: in layout 1 itself, and since then in its source. */
static const struct case_result *case_of(const struct page_check *check, const xmlNode *element)
{
	const char *anchor = attribute(xml_child(element, "p"), "id");
	unsigned index = 0;

	if (!*anchor)
		anchor = attribute(element, "id");
	if (*anchor != 'c' || !text_parse_number(anchor + 1, UINT32_MAX, &index) ||
	    index >= check->results->count)
		return NULL;
	return &check->results->cases[index];
}

static void gather_anchors(struct page_check *check, const xmlNode *root)
{
	for (const xmlNode *element = root; element; element = next_below(root, element)) {
		const struct case_result *result =
			has_class(element, "case") ? case_of(check, element) : NULL;

		if (result)
			buckets_add(&check->anchors, attribute(element, "id"),
				    (size_t)(result - check->results->cases));
	}
}

static bool check_cell(const struct page_check *check, const xmlNode *cell)
{
	const char *link = attribute(cell, "href");
	const struct bucket *target = buckets_find(&check->anchors, link + (*link == '#'));

	if (target->count != 1)
		return false;
	const struct case_result *result = &check->results->cases[target->members[0]];
	const char *verdict = verdict_name(result->verdict);
	return text_equal(
		       attribute(cell, "class"),
		       label_format("%s%s", verdict, case_count_findings(result) ? " finding" : "")
			       .text) &&
	       strstr(attribute(cell, "title"), label_format(": %s", verdict).text);
}

static bool check_unit(const struct page_check *check, const xmlNode *unit)
{
	struct tally tally =
		tally_cases(check->results, bucket_named(&check->units, xml_child(unit, "b")));
	bool ok = has_classes(unit, "unit", tally.worst) &&
		  says(xml_child(unit, "small"), tally_label(&tally).text);

	for (const xmlNode *cell = xml_child(xml_child(unit, "div"), "a"); ok && cell;
	     cell = xml_next(cell, "a"))
		ok = check_cell(check, cell);
	return ok;
}

/* Moves `at` to the next badge below `top`, which must show this word. NULL demands the end. */
static bool take_badge(const xmlNode *top, const xmlNode **at, const char *word)
{
	do
		*at = next_below(top, *at);
	while (*at && !has_class(*at, "badge"));
	if (!word || !*at)
		return !word && !*at;
	return text_equal(attribute(*at, "class"), label_format("badge %s", word).text) &&
	       says(*at, word);
}

static bool check_case(const struct page_check *check, const xmlNode *element)
{
	const struct case_result *result = case_of(check, element);
	const xmlNode *heading = xml_child(element, "summary");
	const xmlNode *at = element;

	if (!result)
		return false;
	check->is_shown[result - check->results->cases] = true;
	bool ok = says(xml_child(heading, "b"), result->info->id) &&
		  contains(heading, result->reason) &&
		  take_badge(element, &at, verdict_name(result->verdict)) &&
		  (case_count_findings(result) == 0 || take_badge(element, &at, "finding"));
	for (size_t i = 0; ok && i < result->pass_count; i++) {
		const struct pass_result *pass = &result->passes[i];

		ok = take_badge(element, &at, verdict_name(pass->verdict));
		for (size_t j = 0; ok && j < pass->step_count; j++)
			ok = take_badge(element, &at, verdict_name(pass->steps[j].verdict)) &&
			     contains(at->parent, pass->steps[j].observed);
	}
	for (size_t i = 0; ok && i < result->control_count; i++)
		ok = take_badge(element, &at, control_outcome_name(result->controls[i].outcome));
	return ok && take_badge(element, &at, NULL);
}

/* A badge, and the ids of the subject's cases that have its verdict. */
static bool check_ids(const struct results *results, const struct bucket *cases,
		      const xmlNode *list, enum verdict verdict)
{
	struct buffer text = { 0 };

	buffer_put(&text, view_of_text(verdict_name(verdict)));
	for (size_t i = 0; i < cases->count; i++) {
		const struct case_result *result = &results->cases[cases->members[i]];

		if (result->verdict != verdict)
			continue;
		buffer_put_byte(&text, ' ');
		buffer_put(&text, view_of_text(result->info->id));
	}
	buffer_put_byte(&text, 0);
	bool ok = says(list, (const char *)text.at);
	buffer_free(&text);
	return ok;
}

static bool check_subject(const struct page_check *check, const xmlNode *subject)
{
	const struct results *results = check->results;
	const xmlNode *name = xml_child(xml_child(subject, "summary"), "b");
	const struct bucket *cases = bucket_named(&check->subjects, name);
	struct tally tally = tally_cases(results, cases);
	const xmlNode *at = subject;
	bool ok = take_badge(subject, &at, verdict_name(tally.worst)) &&
		  says(xml_next(name, "span"), tally_label(&tally).text);

	for (enum verdict each = VERDICT_COUNT; ok && results->subject_count > 1 && each-- > 0;)
		ok = tally.of[each] == 0 || (take_badge(subject, &at, verdict_name(each)) &&
					     check_ids(results, cases, at->parent, each));
	return ok && take_badge(subject, &at, NULL);
}

/* A subject's line at the top, since layout 2. */
static bool check_subject_verdict(const struct page_check *check, const xmlNode *line)
{
	const xmlNode *name = xml_child(line, "a");
	struct tally tally = tally_cases(check->results, bucket_named(&check->subjects, name));
	const xmlNode *at = line;

	return take_badge(line, &at, verdict_name(tally.worst)) && take_badge(line, &at, NULL) &&
	       contains(xml_next(name, "span"), tally_label(&tally).text);
}

static bool check_files(const struct page_check *check, const xmlNode *table)
{
	const struct manifest *files = check->record->files;
	const xmlNode *row = xml_child(table, "tr");

	for (size_t i = 0; i < files->count; i++) {
		const struct manifest_entry *file = &files->entries[i];
		const xmlNode *name = xml_child(row, "td");

		if (manifest_is_report(file->name))
			continue;
		char *clean = text_clean(file->name);
		bool ok = says(name, clean) && says(xml_next(name, "td"), file->digest);
		free(clean);
		if (!ok)
			return false;
		row = xml_next(row, "tr");
	}
	return !row;
}

static const struct part {
	const char *class_name;
	bool (*check)(const struct page_check *check, const xmlNode *element);
	const char *name;
	bool is_single;
} parts[] = {
	{ "overall", check_banner, "the banner", true },
	{ "particulars", check_particulars, "the particulars", true },
	{ "files", check_files, "the hashes of the files", true },
	{ "unit", check_unit, "a unit", false },
	{ "case", check_case, "a case", false },
	{ "subject", check_subject, "a subject", false },
	{ "subject-verdict", check_subject_verdict, "the verdict on a subject", false },
};

static bool check_parts(const struct page_check *check, const xmlNode *root, struct error *error)
{
	size_t counts[COUNT_OF(parts)] = { 0 };

	for (const xmlNode *element = root; element; element = next_below(root, element)) {
		for (size_t i = 0; *attribute(element, "class") && i < COUNT_OF(parts); i++) {
			if (!has_class(element, parts[i].class_name))
				continue;
			counts[i]++;
			if (!parts[i].check(check, element))
				return error_set(error, "in %s at line %ld", parts[i].name,
						 xmlGetLineNo(element));
		}
	}
	for (size_t i = 0; i < COUNT_OF(parts); i++) {
		if (parts[i].is_single && counts[i] != 1)
			return error_set(error, "since it has %s %zu times", parts[i].name,
					 counts[i]);
	}
	return true;
}

static bool check_cases_shown(const struct page_check *check, struct error *error)
{
	const struct results *results = check->results;
	bool shows_all = results->count <= DETAILED_CASES || results->subject_count < 2;

	for (size_t i = 0; i < results->count; i++) {
		if (!check->is_shown[i] && (shows_all || results->cases[i].verdict > VERDICT_PASS))
			return error_set(error, "since it lacks %s", results->cases[i].info->id);
	}
	return true;
}

static bool check_deviations(const struct page_check *check, const xmlNode *root,
			     struct error *error)
{
	const json_t *facts = check->record->facts;
	const xmlNode *list = root;

	while (list && !(text_equal(xml_name(list), "h2") && contains(list, "Deviations")))
		list = next_below(root, list);
	list = xml_next(list, "ul");
	bool ok = contains(list, json_get_text(facts, "fault")) &&
		  contains(list, check->results->stopped.text) &&
		  (!json_is_true(json_object_get(facts, "simulated")) ||
		   contains(list, "chip was simulated"));
	for (size_t i = 0; ok && i < check->results->deviation_count; i++)
		ok = contains(list, check->results->deviations[i]);
	return ok || error_set(error, "in the deviations");
}

static bool check_repeats(const struct page_check *check, const xmlNode *root, struct error *error)
{
	const json_t *repeats = check->results->repeats;
	const xmlNode *section = root;
	size_t shown = 0;

	while (section && !has_class(section, "repeats"))
		section = next_below(root, section);
	for (const xmlNode *element = section; element; element = next_below(section, element))
		shown += text_equal(xml_name(element), "li");
	return shown == json_array_size(repeats) || error_set(error, "in the repeats");
}

bool earlier_html_check(struct view text, const struct run_record *record, struct error *error)
{
	xmlDoc *document =
		htmlReadMemory((const char *)text.at, (int)text.size, NULL, "UTF-8",
			       HTML_PARSE_NONET | HTML_PARSE_NOERROR | HTML_PARSE_NOWARNING);
	const xmlNode *root = document ? xmlDocGetRootElement(document) : NULL;
	struct page_check check = {
		.record = record,
		.results = record->results,
		.units = cases_by_unit(record->results),
		.subjects = cases_by_subject(record->results),
		.is_shown = memory_alloc(record->results->count + 1, sizeof(bool)),
	};

	gather_anchors(&check, root);
	bool ok = check_parts(&check, root, error) && check_cases_shown(&check, error) &&
		  check_deviations(&check, root, error) && check_repeats(&check, root, error);

	free(check.is_shown);
	buckets_free(&check.anchors);
	buckets_free(&check.subjects);
	buckets_free(&check.units);
	xmlFreeDoc(document);
	return ok;
}
