/*
 * The messages of a trace, for showing. Keys, the terminal's random numbers, the data of
 * commands that carry a PIN and the content of DG3 and DG4 are left behind here, so that no report
 * can hold them.
 */
#ifndef REPORT_TRAFFIC_H
#define REPORT_TRAFFIC_H

#include "base/text.h"
#include "link/trace.h"
#include "report/biometrics.h"
#include "results/buckets.h"

enum message_kind {
	MESSAGE_NOTE,
	MESSAGE_POWER_CYCLE,
	MESSAGE_COMMAND,
	MESSAGE_RESPONSE,
	MESSAGE_SOAP_REQUEST,
	MESSAGE_SOAP_RESPONSE,
};

struct traffic_message {
	enum message_kind kind;
	size_t line; /* in trace.jsonl */
	char time[32];
	const char *case_id; /* empty outside the cases */
	char *pass;          /* empty outside the passes */
	unsigned step;       /* 0 outside the steps */
	unsigned http_status;
	struct buffer wire;  /* an APDU, an ATR or the body of a SOAP message */
	struct buffer plain; /* empty unless secure messaging protected it */
	char *text;          /* of a note, or where a SOAP request went; NULL otherwise */
	bool withheld;       /* `wire` and `plain` have lost their data */
};

struct traffic {
	struct traffic_message *messages;
	size_t count;
	struct buckets by_case;
	bool keeps_biometrics;
	struct biometric_watch watch;
	bool is_protected; /* the latest command */
};

/* A folder without a trace has no traffic. The caller frees it in either case. */
bool traffic_load(const char *folder, struct traffic *traffic, struct error *error);

/* The same, but DG3 and DG4 may be kept. */
bool traffic_load_with(const char *folder, bool keeps_biometrics, struct traffic *traffic,
		       struct error *error);
void traffic_free(struct traffic *traffic);

/* Adds what one parsed line of a trace holds. `event` is NULL for a damaged one. */
void traffic_add_event(struct traffic *traffic, size_t line, const json_t *event);

/* Gathers from a new trace, while it is written, what traffic_load() would find in it. */
void traffic_follow(struct traffic *traffic, struct trace *trace);

/* Adds a message of the kind, time and place of `model`, but in `pass` and without content. */
struct traffic_message *traffic_add(struct traffic *traffic, const struct traffic_message *model,
				    const char *pass);

/* Adds a message of another traffic, which loses its content. */
void traffic_move_message(struct traffic *to, struct traffic_message *message);

/* Keeps the header of a command and the status word of a response, and nothing of any other. */
void message_withhold(struct traffic_message *message);

const char *message_kind_name(enum message_kind kind);
bool message_is_soap(const struct traffic_message *message);
bool message_is_outgoing(const struct traffic_message *message);

/* The command's name, the status in words, or the text. The caller frees it. */
char *message_summary(const struct traffic_message *message);

/* Takes the next line of a SOAP body, cleaned; NULL at the end. The caller frees it. */
char *body_next_line(struct view *body);

#endif
