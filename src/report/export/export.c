#include "report/export/export.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* A step, a control, or the verdict of a case. */
struct judgement {
	const char *kind;
	const char *pass;
	unsigned step;
	const char *verdict;
	const char *summary;
	const char *expected;
	const char *observed;
};

struct printer;

struct format {
	void (*heading)(const struct printer *printer);
	void (*message)(const struct printer *printer, const struct traffic_message *message);
	void (*judgement)(const struct printer *printer, const struct judgement *judgement);
};

struct printer {
	FILE *out;
	const struct run_record *record;
	const struct format *format;
	const struct case_result *result; /* NULL outside the cases */
	const struct bucket *messages;    /* of the case */
	size_t printed;
};

static const struct traffic_message *message_at(const struct printer *printer, size_t index)
{
	return &printer->record->traffic->messages[printer->messages->members[index]];
}

static void print_up_to(struct printer *printer, size_t end)
{
	while (printer->printed < end)
		printer->format->message(printer, message_at(printer, printer->printed++));
}

/* Prints the messages up to the last of that step, so that they keep the order of the trace. */
static void judge_after_messages(struct printer *printer, const struct judgement *judgement)
{
	for (size_t end = printer->messages->count; end > printer->printed; end--) {
		const struct traffic_message *message = message_at(printer, end - 1);

		if (!judgement->pass[0] ||
		    ((text_equal(message->pass, judgement->pass) ||
		      (!message->pass[0] && message->step > 0)) &&
		     (judgement->step == 0 || message->step <= judgement->step)))
			print_up_to(printer, end);
	}
	printer->format->judgement(printer, judgement);
}

static void walk_pass(struct printer *printer, const struct pass_result *pass)
{
	for (size_t i = 0; i < pass->step_count; i++) {
		const struct step_result *step = &pass->steps[i];

		judge_after_messages(printer,
				     &(struct judgement){ "step", pass->name, step->number,
							  verdict_name(step->verdict), step->action,
							  step->expected, step->observed });
	}
}

static void walk_case(struct printer *printer)
{
	const struct case_result *result = printer->result;

	if (printer->format->heading)
		printer->format->heading(printer);
	for (size_t i = 0; i < result->pass_count; i++)
		walk_pass(printer, &result->passes[i]);
	for (size_t i = 0; i < result->control_count; i++) {
		const struct control_result *control = &result->controls[i];
		char *pass = text_format("control: %s", control->name);

		judge_after_messages(
			printer, &(struct judgement){ "control", pass, 0,
						      control_outcome_name(control->outcome),
						      control->purpose, "", control->observed });
		free(pass);
	}
	judge_after_messages(printer,
			     &(struct judgement){ "verdict", "", 0, verdict_name(result->verdict),
						  result->reason ? result->reason : "", "", "" });
}

static void walk_run(FILE *out, const struct run_record *record, const struct format *format)
{
	const struct results *results = record->results;
	const struct buckets *by_case = &record->traffic->by_case;
	struct buckets ids = { 0 };

	for (size_t i = 0; i < results->count; i++)
		buckets_add(&ids, results->cases[i].info->id, i);
	for (size_t i = 0; i < by_case->count; i++) {
		struct printer printer = { out, record, format, NULL, &by_case->at[i], 0 };

		if (buckets_find(&ids, by_case->at[i].name)->count > 0)
			continue;
		if (format->heading)
			format->heading(&printer);
		print_up_to(&printer, printer.messages->count);
	}
	for (size_t i = 0; i < results->count; i++) {
		const char *id = results->cases[i].info->id;
		struct printer printer = {
			out, record, format, &results->cases[i], buckets_find(by_case, id), 0
		};

		if (buckets_find(&ids, id)->members[0] != i)
			printer.printed = printer.messages->count;
		walk_case(&printer);
	}
	buckets_free(&ids);
}

static void text_heading(const struct printer *printer)
{
	const struct case_result *result = printer->result;
	const struct results *results = printer->record->results;

	fputc('\n', printer->out);
	if (!result) {
		text_print_line(printer->out, "== %s",
				printer->messages->name[0] ? printer->messages->name
							   : "Outside the cases");
		return;
	}
	text_print_line(printer->out, "== %s%s%s", result->info->id,
			results->subject_count > 1 ? " on " : "",
			results->subject_count > 1 ? case_subject(results, result) : "");
	text_print_line(printer->out, "%s", result->info->purpose);
	if (result->info->reading)
		text_print_line(printer->out, "Reading: %s", result->info->reading);
}

static void text_bytes(FILE *out, const char *name, const struct buffer *bytes)
{
	if (bytes->size == 0)
		return;
	fprintf(out, "      %-11s", name);
	text_print_hex(out, buffer_view(bytes));
	fputc('\n', out);
}

static void text_message(const struct printer *printer, const struct traffic_message *message)
{
	const char *arrow = message_is_outgoing(message) ? "->" : "<-";
	struct label place = place_label(message->pass, message->step);
	struct view body = message_is_soap(message) ? buffer_view(&message->wire) : NO_BYTES;
	char *line = message_summary(message);

	text_print_line(printer->out, "  %s  %s  (%s%s%s, line %zu)",
			message->kind <= MESSAGE_POWER_CYCLE ? "--" : arrow, line, place.text,
			place.text[0] ? ", " : "", message->time, message->line);
	free(line);
	while ((line = body_next_line(&body)) != NULL) {
		fprintf(printer->out, "      %s\n", line);
		free(line);
	}
	if (!message_is_soap(message))
		text_bytes(printer->out, message->kind == MESSAGE_POWER_CYCLE ? "ATR" : "wire",
			   &message->wire);
	text_bytes(printer->out, "decrypted", &message->plain);
}

static void text_judgement(const struct printer *printer, const struct judgement *judgement)
{
	struct label place = place_label(judgement->pass, judgement->step);

	text_print_line(printer->out, "%s: %s%s%s", place.text[0] ? place.text : "Verdict",
			judgement->verdict, judgement->summary[0] ? ": " : "", judgement->summary);
	if (judgement->expected[0])
		text_print_line(printer->out, "      expected   %s", judgement->expected);
	if (judgement->observed[0])
		text_print_line(printer->out, "      observed   %s", judgement->observed);
}

static void text_fact(FILE *out, const char *name, const char *value)
{
	if (value)
		text_print_line(out, "%-11s%s", name, value);
}

void export_text(FILE *out, const struct run_record *record)
{
	static const struct format text = { text_heading, text_message, text_judgement };
	struct tally tally = tally_cases(record->results, NULL);
	json_t *deviations = record_deviations(record);

	text_fact(out, "Report", json_get_text(json_object_get(record->facts, "report"), "id"));
	text_fact(out, "Tool", json_get_text(record->facts, "tool"));
	text_fact(out, "Started", record->results->started.text);
	text_fact(out, "Subject", record->results->subject);
	text_fact(out, "Reader", json_get_text(record->facts, "reader"));
	text_fact(out, "Cases", tally_label(&tally).text);
	for (size_t i = 0; i < json_array_size(deviations); i++)
		text_fact(out, "Deviation", json_string_value(json_array_get(deviations, i)));
	walk_run(out, record, &text);
	json_decref(deviations);
}

/* A spreadsheet would run a cell that starts like a formula, even between quotes. */
static void csv_cell(FILE *out, const char *text)
{
	static const struct escapes in_csv = { "\"", { "\"\"" } };
	char first = text[strspn(text, " ")];

	if (!*text) {
		fputc(',', out);
		return;
	}
	fputs(first && strchr("=+-@", first) ? ",\"'" : ",\"", out);
	text_print_escaped(out, text, &in_csv);
	fputc('"', out);
}

static void csv_place(const struct printer *printer, const char *pass, unsigned step)
{
	const struct results *results = printer->record->results;
	const struct case_result outside = { 0 };

	csv_cell(printer->out, case_subject(results, printer->result ? printer->result : &outside));
	csv_cell(printer->out,
		 printer->result ? printer->result->info->id : printer->messages->name);
	csv_cell(printer->out, pass);
	fprintf(printer->out, ",%.0u", step);
}

/* A SOAP body keeps to one line here, with \x0A for its line ends. */
static void csv_message(const struct printer *printer, const struct traffic_message *message)
{
	char *summary = message_summary(message);
	char *wire = (message_is_soap(message) ? text_clean_bytes
					       : text_hex)(buffer_view(&message->wire));
	char *plain = text_hex(buffer_view(&message->plain));

	fprintf(printer->out, "%zu", message->line);
	csv_cell(printer->out, message->time);
	csv_place(printer, message->pass, message->step);
	csv_cell(printer->out, message_kind_name(message->kind));
	csv_cell(printer->out, summary);
	csv_cell(printer->out, wire);
	csv_cell(printer->out, plain);
	fputs(",,,\r\n", printer->out);
	free(plain);
	free(wire);
	free(summary);
}

static void csv_judgement(const struct printer *printer, const struct judgement *judgement)
{
	const char *const cells[] = {
		judgement->kind,     judgement->summary, "", "", judgement->verdict,
		judgement->expected, judgement->observed
	};

	fputc(',', printer->out);
	csv_place(printer, judgement->pass, judgement->step);
	for (size_t i = 0; i < COUNT_OF(cells); i++)
		csv_cell(printer->out, cells[i]);
	fputs("\r\n", printer->out);
}

void export_csv(FILE *out, const struct run_record *record)
{
	static const struct format csv = { NULL, csv_message, csv_judgement };

	fputs("line,time,subject,case,pass,step,event,summary,wire,plain,verdict,expected,observed"
	      "\r\n",
	      out);
	walk_run(out, record, &csv);
}
