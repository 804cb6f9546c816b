#include "seal/kit/verifier.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/system/program.h"
#include "seal/rules/grading.h"

static char *finish(struct buffer *text)
{
	buffer_put_byte(text, 0);
	return (char *)text->at;
}

/* Returns the rest of the command, or NULL if a quote stays open. */
static const char *take_word(const char *at, struct buffer *word)
{
	char quote = '\0';

	for (; *at && (quote || !isspace((uint8_t)*at)); at++) {
		bool escapes =
			*at == '\\' && at[1] && quote != '\'' && (!quote || strchr("\"\\", at[1]));

		if (escapes)
			buffer_put_byte(word, (uint8_t) * ++at);
		else if (*at == quote)
			quote = '\0';
		else if (!quote && (*at == '"' || *at == '\''))
			quote = *at;
		else
			buffer_put_byte(word, (uint8_t)*at);
	}
	return quote ? NULL : at;
}

bool verifier_parse(const char *command, double seconds, struct verifier *verifier,
		    struct error *error)
{
	bool takes_path = false;

	*verifier = (struct verifier){ .seconds = seconds };
	for (const char *at = command; *at;) {
		struct buffer word = { 0 };

		if (isspace((uint8_t)*at)) {
			at++;
			continue;
		}
		at = take_word(at, &word);
		verifier->words = memory_grow(verifier->words, verifier->count, sizeof(char *));
		verifier->words[verifier->count++] = finish(&word);
		if (!at)
			return error_set(error, "--verifier: a quote is not closed");
		takes_path |= verifier->count > 1 && strstr((const char *)word.at, "{}");
	}
	return takes_path ||
	       error_set(error,
			 "--verifier: put {} after the program, where the image's path goes");
}

void verifier_free(struct verifier *verifier)
{
	for (size_t i = 0; i < verifier->count; i++)
		free(verifier->words[i]);
	free(verifier->words);
	*verifier = (struct verifier){ 0 };
}

static char *replace(const char *text, const char *old, const char *new)
{
	struct buffer result = { 0 };

	for (const char *at = strstr(text, old); at; at = strstr(text, old)) {
		buffer_put(&result, view_head(view_of_text(text), (size_t)(at - text)));
		buffer_put(&result, view_of_text(new));
		text = at + strlen(old);
	}
	buffer_put(&result, view_of_text(text));
	return finish(&result);
}

/* One line, without the image's name: the words of a case id are not the verifier's reason. */
static char *as_reason(struct view output, const char *path)
{
	const char *name = path_name(path);
	struct buffer line = { 0 };

	for (size_t i = 0; i < output.size; i++) {
		bool is_space = isspace(output.at[i]) || output.at[i] == 0;

		if (!is_space && line.size > 0 && (isspace(output.at[i - 1]) || !output.at[i - 1]))
			buffer_put_byte(&line, ' ');
		if (!is_space)
			buffer_put_byte(&line, output.at[i]);
	}
	char *without_path = replace(finish(&line), path, "{}");
	char *without_name = replace(without_path, name, "{}");
	char *reason = replace(without_name,
			       label_format("%.*s", (int)strcspn(name, "."), name).text, "{}");
	free(without_name);
	free(without_path);
	buffer_free(&line);
	return reason;
}

/* Python and Java end with status 1 when an exception escapes. */
static bool shows_stack_trace(struct view errors)
{
	return view_find(errors, view_of_text("Traceback (most recent call last)"), NULL) ||
	       view_find(errors, view_of_text("Exception in thread \""), NULL);
}

static void read_status(const struct program_result *result, double seconds, struct answer *answer)
{
	answer->kind = ANSWER_ERROR;
	answer->how = label_format("exit status %d", result->exit_status);
	if (result->timed_out)
		answer->how = label_format("a time-out after %g s", seconds);
	else if (result->signal_number != 0)
		answer->how = label_format("a crash by signal %d", result->signal_number);
	else if (result->exit_status == 0)
		answer->kind = ANSWER_ACCEPT;
	else if (result->exit_status == 1 && shows_stack_trace(buffer_view(&result->errors)))
		answer->how = label_format("a crash with a stack trace");
	else if (result->exit_status == 1)
		answer->kind = ANSWER_REJECT;
}

static void read_reason(const struct program_result *result, const char *path,
			struct answer *answer)
{
	answer->reason = as_reason(buffer_view(&result->output), path);
	answer->may_be_noise = answer->reason[0] == '\0';
	if (answer->may_be_noise) {
		free(answer->reason);
		answer->reason = as_reason(buffer_view(&result->errors), path);
	}
}

bool verifier_ask(const struct verifier *verifier, const char *path, struct answer *answer,
		  struct error *error)
{
	struct verifier filled = { .words = memory_alloc(verifier->count + 1, sizeof(char *)) };
	struct program_result result;

	*answer = (struct answer){ 0 };
	filled.words[filled.count++] = text_copy(verifier->words[0]);
	for (; filled.count < verifier->count; filled.count++)
		filled.words[filled.count] = replace(verifier->words[filled.count], "{}", path);
	bool ok = program_run(filled.words, verifier->seconds, &result, error) ||
		  error_locate(error, "--verifier: %s cannot be started", verifier->words[0]);
	if (ok) {
		read_reason(&result, path, answer);
		read_status(&result, verifier->seconds, answer);
	}
	program_result_free(&result);
	verifier_free(&filled);
	return ok;
}
