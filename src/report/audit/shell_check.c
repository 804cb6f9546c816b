#include "report/audit/shell_check.h"

#include "base/json.h"
#include "link/replay.h"
#include "report/audit/exchanges.h"
#include "report/audit/results_check.h"
#include "runner/shell/shell.h"

static bool take_opening(struct replay *lines)
{
	json_decref(replay_take(lines, "start"));
	json_decref(replay_take(lines, "subject"));
	return trace_event_is(lines->next, "settings") &&
	       text_equal(json_get_text(lines->next, "command"), SHELL_ID);
}

static void check_events(struct audit *audit, struct replay *lines)
{
	size_t before = json_array_size(audit->problems);
	struct exchanges exchanges = { 0 };
	bool has_end = false;
	struct error problem;

	for (json_t *event; (event = replay_take(lines, NULL)); json_decref(event)) {
		if (trace_event_is(event, "verdict"))
			audit_say(audit->problems, "%s line %zu: a shell gives no case a verdict",
				  TRACE_FILE, lines->lines);
		else if (!exchanges_follow(&exchanges, event, &problem))
			audit_say(audit->problems, "%s line %zu%s: %s", TRACE_FILE, lines->lines,
				  trace_place_label(event).text, problem.text);
		has_end = trace_event_is(event, "end");
	}
	json_array_extend(audit->problems, lines->problems);
	results_check_files(audit, &exchanges);
	if (!has_end)
		audit_say(audit->unchecked, "The shell was cut off.");
	if (json_array_size(audit->problems) == before)
		audit_say(audit->held,
			  "This is the record of a shell, so it has no verdicts. Its secure "
			  "messaging and its files agree with the trace.");
	exchanges_free(&exchanges);
}

bool shell_check(struct audit *audit)
{
	struct replay lines;
	struct error ignored; /* the check of a run meets it again */
	bool is_shell = replay_open(&lines, audit->folder, &ignored) && take_opening(&lines);

	if (is_shell)
		check_events(audit, &lines);
	replay_close(&lines);
	return is_shell;
}
