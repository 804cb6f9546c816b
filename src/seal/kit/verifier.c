#include "seal/kit/verifier.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"

enum {
	KEPT_OUTPUT = 2048, /* the last bytes of each stream */
	POLL_MILLISECONDS = 2,
	STREAM_COUNT = 2,
};

struct child {
	pid_t id;
	struct pollfd pipes[STREAM_COUNT]; /* standard output and error */
	struct buffer output[STREAM_COUNT];
};

static const int ending_signals[] = { SIGINT, SIGTERM, SIGHUP };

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

/* In a process group of its own, so that the time limit reaches what it starts. */
static int spawn(char **words, const int writing[STREAM_COUNT], const sigset_t *mask, pid_t *id)
{
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t defaults;

	sigemptyset(&defaults);
	sigaddset(&defaults, SIGPIPE);
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_adddup2(&files, writing[0], STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&files, writing[1], STDERR_FILENO);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, mask);
	posix_spawnattr_setsigdefault(&attributes, &defaults);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
						      POSIX_SPAWN_SETSIGDEF);
	int failure = posix_spawnp(id, words[0], &files, &attributes, words, environ);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);
	return failure;
}

static bool start(const struct verifier *verifier, const char *path, const sigset_t *mask,
		  struct child *child, struct error *error)
{
	struct verifier filled = { .words = memory_alloc(verifier->count + 1, sizeof(char *)) };
	int writing[STREAM_COUNT];

	filled.words[filled.count++] = text_copy(verifier->words[0]);
	for (; filled.count < verifier->count; filled.count++)
		filled.words[filled.count] = replace(verifier->words[filled.count], "{}", path);
	for (size_t i = 0; i < STREAM_COUNT; i++) {
		int ends[2];

		if (pipe2(ends, O_CLOEXEC) != 0)
			fatal(strerror(errno));
		child->pipes[i] = (struct pollfd){ .fd = ends[0], .events = POLLIN };
		writing[i] = ends[1];
	}
	int failure = spawn(filled.words, writing, mask, &child->id);
	close(writing[0]);
	close(writing[1]);
	verifier_free(&filled);
	return failure == 0 || error_set(error, "--verifier: %s cannot be started: %s",
					 verifier->words[0], strerror(failure));
}

/* False if nothing came. */
static bool collect(struct child *child, int milliseconds)
{
	if (poll(child->pipes, STREAM_COUNT, milliseconds) <= 0)
		return false;
	for (size_t i = 0; i < STREAM_COUNT; i++) {
		struct buffer *output = &child->output[i];
		uint8_t bytes[32 * KEPT_OUTPUT];

		if (!child->pipes[i].revents)
			continue;
		ssize_t count = read(child->pipes[i].fd, bytes, sizeof(bytes));
		if (count <= 0) {
			close(child->pipes[i].fd);
			child->pipes[i].fd = -1;
			continue;
		}
		buffer_put(output, view_head(VIEW_OF(bytes), (size_t)count));
		if (output->size > KEPT_OUTPUT) {
			memmove(output->at, output->at + output->size - KEPT_OUTPUT, KEPT_OUTPUT);
			buffer_truncate(output, KEPT_OUTPUT);
		}
	}
	return true;
}

/* Leaves the process unreaped, so that its id still names its group. */
static bool has_ended(const struct child *child)
{
	siginfo_t state = { 0 };

	return waitid(P_PID, (id_t)child->id, &state, WEXITED | WNOHANG | WNOWAIT) != 0 ||
	       state.si_pid != 0;
}

static bool is_told_to_end(const sigset_t *held)
{
	sigset_t pending;

	sigpending(&pending);
	sigandset(&pending, &pending, held);
	return !sigisemptyset(&pending);
}

/* False if the time ran out. */
static bool await(struct child *child, double seconds, const sigset_t *held, int *status)
{
	const int most_last_reads = 64;
	double deadline = clock_seconds() + seconds;

	while (!has_ended(child) && clock_seconds() < deadline && !is_told_to_end(held))
		collect(child, POLL_MILLISECONDS);
	bool in_time = has_ended(child);
	kill(-child->id, SIGKILL);
	kill(child->id, SIGKILL);
	if (waitpid(child->id, status, 0) < 0)
		fatal("the verifier's exit status is lost");
	for (int i = 0; i < most_last_reads && collect(child, 0); i++)
		continue;
	return in_time;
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
static bool shows_stack_trace(struct child *child)
{
	const char *errors = finish(&child->output[1]);

	return strstr(errors, "Traceback (most recent call last)") ||
	       strstr(errors, "Exception in thread \"");
}

static void read_status(struct child *child, int status, struct answer *answer)
{
	answer->kind = ANSWER_ERROR;
	if (WIFSIGNALED(status)) {
		answer->how = label_format("a crash by signal %d", WTERMSIG(status));
		return;
	}
	answer->how = label_format("exit status %d", WEXITSTATUS(status));
	if (WEXITSTATUS(status) == 0)
		answer->kind = ANSWER_ACCEPT;
	else if (WEXITSTATUS(status) == 1 && shows_stack_trace(child))
		answer->how = label_format("a crash with a stack trace");
	else if (WEXITSTATUS(status) == 1)
		answer->kind = ANSWER_REJECT;
}

static void read_answer(struct child *child, double seconds, const sigset_t *held, const char *path,
			struct answer *answer)
{
	int status = 0;
	bool in_time = await(child, seconds, held, &status);

	answer->reason = as_reason(buffer_view(&child->output[0]), path);
	answer->may_be_noise = answer->reason[0] == '\0';
	if (answer->may_be_noise) {
		free(answer->reason);
		answer->reason = as_reason(buffer_view(&child->output[1]), path);
	}
	read_status(child, status, answer);
	if (!in_time) {
		answer->kind = ANSWER_ERROR;
		answer->how = label_format("a time-out after %g s", seconds);
	}
}

/* Ctrl-C does not reach the verifier's group, so it waits until that has been ended. */
static void hold_ending_signals(sigset_t *held, sigset_t *before)
{
	sigemptyset(held);
	sigprocmask(SIG_BLOCK, NULL, before);
	for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
		struct sigaction action;

		sigaction(ending_signals[i], NULL, &action);
		if (action.sa_handler != SIG_IGN && !sigismember(before, ending_signals[i]))
			sigaddset(held, ending_signals[i]);
	}
	sigprocmask(SIG_BLOCK, held, NULL);
}

bool verifier_ask(const struct verifier *verifier, const char *path, struct answer *answer,
		  struct error *error)
{
	struct child child = { 0 };
	sigset_t held;
	sigset_t before;

	*answer = (struct answer){ 0 };
	signal(SIGCHLD, SIG_DFL); /* ignored, it would discard the exit status */
	hold_ending_signals(&held, &before);
	bool ok = start(verifier, path, &before, &child, error);
	if (ok)
		read_answer(&child, verifier->seconds, &held, path, answer);
	for (size_t i = 0; i < STREAM_COUNT; i++) {
		if (child.pipes[i].fd >= 0)
			close(child.pipes[i].fd);
		buffer_free(&child.output[i]);
	}
	sigprocmask(SIG_SETMASK, &before, NULL);
	return ok;
}
