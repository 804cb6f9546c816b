#include "report/html/html_case.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/xml/markup.h"
#include "report/final/final_html.h"
#define ANY_STEP UINT_MAX

/* Which of a case's messages are meant. */
struct place {
	const struct bucket *messages;
	const char *pass; /* NULL for any */
	unsigned step;
};

/* The direction and the label are text, and in the same line, so that a copy has them. */
static void print_bytes(FILE *out, const char *arrow, const char *label, const struct buffer *bytes)
{
	if (bytes->size == 0)
		return;
	fprintf(out, "<div>%s %-10s<code>", arrow, label);
	text_print_hex(out, buffer_view(bytes));
	fputs("</code></div>", out);
}

static void print_body(FILE *out, struct view body)
{
	char *line = NULL;

	fputs("<pre>", out);
	while ((line = body_next_line(&body)) != NULL) {
		markup_between(out, "", line, "\n");
		free(line);
	}
	fputs("</pre>", out);
}

static const char *direction_of(const struct traffic_message *message)
{
	if (message->kind == MESSAGE_NOTE || message->kind == MESSAGE_POWER_CYCLE)
		return "";
	return message_is_outgoing(message) ? "sent · " : "received · ";
}

static void print_message(const struct page *page, size_t index)
{
	const struct traffic_message *message = &page->record->traffic->messages[index];
	const char *clock = strchr(message->time, 'T');
	const char *arrow = message_is_outgoing(message) ? "→" : "←";
	char *summary = message_summary(message);
	FILE *out = page->out;

	page->shown[index] = true;
	fprintf(out, "<div class=\"message %s\">", message_kind_name(message->kind));
	markup_between(out, "<b>", summary, "</b><small> ");
	markup_between(out, direction_of(message), clock ? clock + 1 : "", "");
	fprintf(out, " · line %zu</small>", message->line);
	if (message_is_soap(message))
		print_body(out, buffer_view(&message->wire));
	else
		print_bytes(out, arrow, message->kind == MESSAGE_POWER_CYCLE ? "ATR" : "wire",
			    &message->wire);
	print_bytes(out, arrow, "decrypted", &message->plain);
	fputs("</div>", out);
	free(summary);
}

/* The cases on files number their commands by step, but in no pass. */
static bool belongs(const struct page *page, size_t index, struct place place)
{
	const struct traffic_message *message = &page->record->traffic->messages[index];
	bool in_pass = !place.pass || text_equal(message->pass, place.pass) ||
		       (!message->pass[0] && message->step > 0 && place.step != ANY_STEP);

	return !page->shown[index] && in_pass &&
	       (place.step == ANY_STEP || place.step == message->step);
}

static size_t count_messages(const struct page *page, struct place place)
{
	size_t count = 0;

	for (size_t i = 0; i < place.messages->count; i++)
		count += belongs(page, place.messages->members[i], place);
	return count;
}

static void print_messages(const struct page *page, struct place place)
{
	for (size_t i = 0; i < place.messages->count; i++) {
		if (belongs(page, place.messages->members[i], place))
			print_message(page, place.messages->members[i]);
	}
}

static void print_aside(const struct page *page, const char *title, struct place place)
{
	size_t count = count_messages(page, place);

	if (count == 0)
		return;
	markup_between(page->out, "<details class=\"aside\"><summary>", title, "");
	fprintf(page->out, " (%zu)</summary>\n", count);
	print_messages(page, place);
	fputs("</details>\n", page->out);
}

/* A row opens only if it has messages. */
static bool open_row(const struct page *page, struct place place, const char *state)
{
	bool opens = count_messages(page, place) > 0;

	if (opens)
		fprintf(page->out, "<details class=\"step %s\"><summary class=\"row\">", state);
	else
		fprintf(page->out, "<div class=\"step %s\"><div class=\"row\">", state);
	return opens;
}

static void close_row(const struct page *page, struct place place, bool opens)
{
	fputs(opens ? "</summary>\n" : "</div>", page->out);
	print_messages(page, place);
	fputs(opens ? "</details>\n" : "</div>\n", page->out);
}

static void print_cells(FILE *out, const char *first, const char *second, const char *third)
{
	markup_between(out, "<span>", first, "</span> ");
	markup_between(out, "<span>", second, "</span> ");
	markup_between(out, "<span>", third, "</span> ");
}

static void print_step(const struct page *page, const struct step_result *step, struct place place)
{
	const char *verdict = verdict_name(step->verdict);
	bool opens = open_row(page, place, verdict);

	fprintf(page->out, "<span>%u</span> ", step->number);
	print_cells(page->out, step->action, step->expected, step->observed);
	page_print_badge(page, verdict);
	close_row(page, place, opens);
}

static void print_pass(const struct page *page, const struct pass_result *pass,
		       const struct bucket *messages)
{
	FILE *out = page->out;

	markup_between(out, "<div class=\"part\"><h4>", pass->name, " ");
	page_print_badge(page, verdict_name(pass->verdict));
	fputs("</h4>\n", out);
	if (pass->reason && pass->verdict != VERDICT_FAIL)
		markup_between(out, "<p>", pass->reason, "</p>\n");
	print_aside(page, "Messages of the preconditions",
		    (struct place){ messages, pass->name, 0 });
	if (pass->step_count > 0)
		fputs("<div class=\"row head\"><span>Step</span><span>Action</span>"
		      "<span>Expected</span><span>Observed</span></div>\n",
		      out);
	for (size_t i = 0; i < pass->step_count; i++)
		print_step(page, &pass->steps[i],
			   (struct place){ messages, pass->name, pass->steps[i].number });
	print_aside(page, "Further messages", (struct place){ messages, pass->name, ANY_STEP });
	fputs("</div>\n", out);
}

static void print_controls(const struct page *page, const struct case_result *result,
			   const struct bucket *messages)
{
	fputs("<div class=\"part controls\"><h4>Controls, beyond the printed steps</h4>\n"
	      "<div class=\"row head\"><span></span><span>Control</span><span>Purpose</span>"
	      "<span>Observed</span></div>\n",
	      page->out);
	for (size_t i = 0; i < result->control_count; i++) {
		const struct control_result *control = &result->controls[i];
		const char *outcome = control_outcome_name(control->outcome);
		char *pass = text_format("control: %s", control->name);
		const struct place place = { messages, pass, ANY_STEP };
		bool opens = open_row(page, place, outcome);

		fputs("<span></span>", page->out);
		print_cells(page->out, control->name, control->purpose, control->observed);
		page_print_badge(page, outcome);
		close_row(page, place, opens);
		free(pass);
	}
	fputs("</div>\n", page->out);
}

/* Where several subjects have a case, the first in the page is also found by its id alone. */
static void print_heading(const struct page *page, const struct case_result *result)
{
	const struct results *results = page->record->results;
	FILE *out = page->out;

	if (page_take_anchor(page, result->info->id))
		markup_between(out, "<summary id=\"", result->info->id, "\">");
	else
		fputs("<summary>", out);
	page_print_badge(page, verdict_name(result->verdict));
	markup_between(out, " <b>", result->info->id, "</b> <span>");
	if (results->subject_count > 1)
		markup_between(out, "<em>", case_subject(results, result), "</em> ");
	markup_text(out, result->info->purpose);
	if (result->info->version && *result->info->version)
		markup_between(out, " <i>v", result->info->version, "</i>");
	if (case_count_findings(result) > 0) {
		fputc(' ', out);
		page_print_badge(page, "finding");
	}
	if (result->reason)
		markup_between(out, " <small>", result->reason, "</small>");
	fputs("</span><button class=\"copy\">Copy link</button></summary>\n", out);
}

void html_case(const struct page *page, size_t index)
{
	const struct case_result *result = &page->record->results->cases[index];
	const struct case_info *info = result->info;
	const struct bucket *messages = buckets_find(&page->record->traffic->by_case, info->id);
	bool has_finding = case_count_findings(result) > 0;
	bool is_open = !page->folded && (result->verdict > VERDICT_PASS || has_finding);
	/* Paper has a failed step's bytes even where the page is too long to start open. */
	bool is_printed = page->folded && result->verdict == VERDICT_FAIL && messages->count > 0;
	bool is_packed = !is_open && !is_printed;
	FILE *out = page->out;

	fprintf(out, "<details class=\"case item%s\"", is_printed ? " printed" : "");
	markup_between(out, " id=\"", page->anchors[index], "\"");
	fprintf(out, " data-verdicts=\"%s%s\"%s", verdict_name(result->verdict),
		has_finding ? " finding" : "", is_open ? " open" : "");
	markup_between(out, " data-unit=\"", case_unit(info).text, "\">");
	print_heading(page, result);
	/* Release 0.2.0 linked to a case by its index. */
	fprintf(out, "<p class=\"source\" id=\"c%zu\">", index);
	markup_text(out, info->standard);
	if (info->clause)
		markup_between(out, "; ", info->clause, "");
	fputs(info->irreversible ? "; changes the sample for good</p>\n" : "</p>\n", out);
	/* A browser with scripts skips a noscript, so the page opens sooner. The script unpacks it.
	 */
	fputs(is_packed ? "<noscript>" : "", out);
	final_html_case(out, page->record, result);
	if (info->reading)
		markup_between(out, "<p><b>Reading of the standard:</b> ", info->reading, "</p>\n");
	for (size_t i = 0; i < result->pass_count; i++)
		print_pass(page, &result->passes[i], messages);
	if (result->control_count > 0)
		print_controls(page, result, messages);
	print_aside(page, "Other messages of this case",
		    (struct place){ messages, NULL, ANY_STEP });
	fputs(is_packed ? "</noscript></details>\n" : "</details>\n", out);
}

void html_remaining_messages(const struct page *page)
{
	const struct buckets *by_case = &page->record->traffic->by_case;

	for (size_t i = 0; i < by_case->count; i++) {
		const char *id = by_case->at[i].name;

		print_aside(
			page,
			label_format("Messages %s%s", *id ? "of " : "outside the cases", id).text,
			(struct place){ &by_case->at[i], NULL, ANY_STEP });
	}
}
