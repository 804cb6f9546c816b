/* What a step allows as its response. */
#ifndef RUNNER_SUITE_EXPECTATION_H
#define RUNNER_SUITE_EXPECTATION_H

#include "base/xml/xml.h"
#include "terminal/terminal.h"

enum answer_form {
	ANSWER_AS_SENT, /* either, until it is known how the command is sent */
	ANSWER_PROTECTED,
	ANSWER_PLAIN,
	ANSWER_ERRORS_EITHER_WAY
};

struct expectation {
	uint16_t statuses[8];
	size_t status_count;
	bool checking_error;
	bool any_error;   /* 6300 to 6FFF */
	bool any_refusal; /* 6200 to 6FFF, without data */
	bool any_tries;   /* 63CX */
	enum answer_form form;

	/* These bind the data that comes with 9000. */
	bool has_size;
	size_t size;
	struct buffer start;
	uint32_t object; /* the tag that wraps it all, or 0 */
	struct buffer object_start;

	bool warning_may_be_empty_object; /* 6300 may come with 7C 00 */
};

/* `form` is the one to expect unless the element names another. */
void expectation_read(const xmlNode *element, enum answer_form form,
		      struct expectation *expectation);
void expectation_free(struct expectation *expectation);

/* A refusal carries no data, and neither does the answer to a command that asked for none. */
bool expectation_met(const struct expectation *expectation, const struct response *response,
		     bool data_requested);

struct label expectation_label(const struct expectation *expectation);

#endif
