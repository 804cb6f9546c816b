#include "base/system/process.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"

static const int interrupts[] = { SIGINT, SIGTERM, SIGHUP };
static volatile sig_atomic_t interrupt_seen;

long process_id(void)
{
	return getpid();
}

void process_survive_failed_writes(void)
{
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
}

static void note_interrupt(int signal_number)
{
	(void)signal_number;
	interrupt_seen = 1;
}

/*
 * A second signal ends the process at once. Not so a second hang-up: closing a terminal can send
 * one from the shell and another from the kernel. A signal that the caller has us ignore, as nohup
 * does, stays ignored.
 */
void interrupts_catch(void)
{
	for (size_t i = 0; i < COUNT_OF(interrupts); i++) {
		unsigned flags = SA_RESTART | (interrupts[i] == SIGHUP ? 0 : SA_RESETHAND);
		const struct sigaction action = { .sa_handler = note_interrupt,
						  .sa_flags = (int)flags };
		struct sigaction inherited;

		if (sigaction(interrupts[i], NULL, &inherited) == 0 &&
		    inherited.sa_handler != SIG_IGN)
			sigaction(interrupts[i], &action, NULL);
	}
}

bool interrupts_seen(void)
{
	return interrupt_seen != 0;
}

static sigset_t server_interrupts(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	return signals;
}

void interrupts_defer(void)
{
	sigset_t signals = server_interrupts();

	sigprocmask(SIG_BLOCK, &signals, NULL);
}

void interrupts_await(void)
{
	sigset_t signals = server_interrupts();
	int signal_number = 0;

	sigwait(&signals, &signal_number);
}

void *process_share(size_t size)
{
	void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	return memory_require(shared == MAP_FAILED ? NULL : shared);
}

/* Its output waits in files in memory, so that nothing is lost if a signal ends it. */
struct child {
	pid_t id; /* 0 unless it is running */
	int output, errors;
};

static void close_files(const struct child *child)
{
	if (child->output >= 0)
		close(child->output);
	if (child->errors >= 0)
		close(child->errors);
}

static void read_from_start(int file, struct buffer *text)
{
	uint8_t piece[4096];
	ssize_t size = 0;

	while ((size = pread(file, piece, sizeof(piece), (off_t)text->size)) > 0)
		buffer_put(text, (struct view){ piece, (size_t)size });
}

static void hand_over(struct child *child, size_t index, const struct process_watcher *watcher)
{
	struct buffer output = { 0 };
	struct buffer errors = { 0 };

	read_from_start(child->output, &output);
	read_from_start(child->errors, &errors);
	watcher->ended(watcher->self, index, buffer_view(&output), buffer_view(&errors));
	buffer_free(&output);
	buffer_free(&errors);
	close_files(child);
	child->id = 0;
}

static bool has_ended(pid_t child, int *status)
{
	int how = 0;

	if (waitpid(child, &how, WNOHANG) == 0)
		return false;
	if (WIFEXITED(how))
		*status = WEXITSTATUS(how);
	return true;
}

static void wait_for_all(struct child *children, size_t count, const sigset_t *signals,
			 int *statuses, const struct process_watcher *watcher)
{
	const struct timespec pause = { .tv_nsec = 250000000 };

	for (;;) {
		size_t running = 0;

		for (size_t i = 0; i < count; i++) {
			if (children[i].id > 0 && has_ended(children[i].id, &statuses[i]))
				hand_over(&children[i], i, watcher);
			running += children[i].id > 0;
		}
		if (running == 0)
			return;
		watcher->waiting(watcher->self);
		int signal_number = sigtimedwait(signals, NULL, &pause);
		for (size_t i = 0; signal_number > 0 && signal_number != SIGCHLD && i < count;
		     i++) {
			if (children[i].id > 0)
				kill(children[i].id, signal_number);
		}
	}
}

/* Out of the terminal's process group, or each Ctrl-C would arrive twice. */
static void become_child(const struct child *child)
{
	setpgid(0, 0);
	signal(SIGTTOU, SIG_IGN);
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	dup2(child->output, STDOUT_FILENO);
	dup2(child->errors, STDERR_FILENO);
}

/* Returns what fork() does. */
static pid_t start_child(struct child *child)
{
	child->output = memfd_create("output", MFD_CLOEXEC);
	child->errors = memfd_create("errors", MFD_CLOEXEC);
	child->id = child->output < 0 || child->errors < 0 ? -1 : fork();
	return child->id;
}

size_t process_fork(size_t count, int *statuses, const struct process_watcher *watcher)
{
	struct child *children = memory_alloc(count, sizeof(*children));
	sigset_t signals;
	sigset_t before;
	size_t index = 0;

	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	for (size_t i = 0; i < COUNT_OF(interrupts); i++)
		sigaddset(&signals, interrupts[i]);
	signal(SIGCHLD, SIG_DFL);
	sigprocmask(SIG_BLOCK, &signals, &before);
	fflush(NULL);
	for (; index < count && start_child(&children[index]) != 0; index++) {
		statuses[index] = PROCESS_NO_STATUS;
		if (children[index].id > 0)
			continue;
		watcher->not_started(watcher->self, index, strerror(errno));
		close_files(&children[index]);
		children[index].id = 0;
	}
	if (index < count)
		become_child(&children[index]);
	else
		wait_for_all(children, count, &signals, statuses, watcher);
	sigprocmask(SIG_SETMASK, &before, NULL);
	free(children);
	return index;
}
