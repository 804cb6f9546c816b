#include "base/system/program.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/date.h"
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

/* In a process group of its own, so that the time limit reaches what it starts. */
static int spawn(char *const *words, const int writing[STREAM_COUNT], const sigset_t *mask,
		 pid_t *id)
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

static bool start(char *const *words, const sigset_t *mask, struct child *child,
		  struct error *error)
{
	int writing[STREAM_COUNT];

	for (size_t i = 0; i < STREAM_COUNT; i++) {
		int ends[2];

		if (pipe2(ends, O_CLOEXEC) != 0)
			fatal(strerror(errno));
		child->pipes[i] = (struct pollfd){ .fd = ends[0], .events = POLLIN };
		writing[i] = ends[1];
	}
	int failure = spawn(words, writing, mask, &child->id);
	close(writing[0]);
	close(writing[1]);
	return failure == 0 || error_set(error, "%s", strerror(failure));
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
		fatal("a program's exit status is lost");
	for (int i = 0; i < most_last_reads && collect(child, 0); i++)
		continue;
	return in_time;
}

/* Ctrl-C does not reach the program's group, so it waits until that has been ended. */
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

bool program_run(char *const *words, double seconds, struct program_result *result,
		 struct error *error)
{
	struct child child = { 0 };
	sigset_t held;
	sigset_t before;
	int status = 0;

	signal(SIGCHLD, SIG_DFL); /* ignored, it would discard the exit status */
	hold_ending_signals(&held, &before);
	bool ok = start(words, &before, &child, error);
	bool timed_out = ok && !await(&child, seconds, &held, &status);
	*result = (struct program_result){
		.timed_out = timed_out,
		.signal_number = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
		.exit_status = WEXITSTATUS(status),
		.output = child.output[0],
		.errors = child.output[1],
	};
	for (size_t i = 0; i < STREAM_COUNT; i++) {
		if (child.pipes[i].fd >= 0)
			close(child.pipes[i].fd);
	}
	sigprocmask(SIG_SETMASK, &before, NULL);
	return ok;
}

void program_result_free(struct program_result *result)
{
	buffer_free(&result->output);
	buffer_free(&result->errors);
}
