#include "cli/run/processes.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"

static const int interrupts[] = { SIGINT, SIGTERM, SIGHUP };
static volatile sig_atomic_t interrupt_seen;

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

static enum exit_status graver(enum exit_status a, enum exit_status b)
{
	static const int gravity[] = {
		[EXIT_CLEAN] = 0,
		[EXIT_INCONCLUSIVE] = 1,
		[EXIT_WRONG_CALL] = 2,
		[EXIT_CASE_FAILED] = 3,
	};

	return gravity[a] > gravity[b] ? a : b;
}

/* Returns false once the child has ended. */
static bool attend(pid_t child, int signal_number, enum exit_status *status)
{
	int how = 0;

	if (signal_number != SIGCHLD)
		kill(child, signal_number);
	if (waitpid(child, &how, WNOHANG) == 0)
		return true;
	bool exited = WIFEXITED(how) && WEXITSTATUS(how) <= EXIT_INCONCLUSIVE;
	*status = graver(*status, exited ? (enum exit_status)WEXITSTATUS(how) : EXIT_INCONCLUSIVE);
	return false;
}

static void supervise(pid_t *children, size_t count, const sigset_t *signals,
		      enum exit_status *status)
{
	int signal_number = SIGCHLD;

	for (;;) {
		size_t living = 0;

		for (size_t i = 0; i < count; i++) {
			if (children[i] > 0 && !attend(children[i], signal_number, status))
				children[i] = 0;
			living += children[i] > 0;
		}
		if (living == 0 || sigwait(signals, &signal_number) != 0)
			return;
	}
}

/* Out of the terminal's process group, or each Ctrl-C would arrive twice. */
static void become_child(void)
{
	setpgid(0, 0);
	signal(SIGTTOU, SIG_IGN);
	prctl(PR_SET_PDEATHSIG, SIGTERM);
}

size_t processes_fork(size_t count, enum exit_status *status)
{
	pid_t *children = memory_alloc(count, sizeof(*children));
	sigset_t signals;
	sigset_t before;
	size_t index = 0;

	*status = EXIT_CLEAN;
	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	for (size_t i = 0; i < COUNT_OF(interrupts); i++)
		sigaddset(&signals, interrupts[i]);
	signal(SIGCHLD, SIG_DFL);
	sigprocmask(SIG_BLOCK, &signals, &before);
	fflush(NULL);
	for (; index < count; index++) {
		children[index] = fork();
		if (children[index] == 0)
			break;
		if (children[index] < 0) {
			text_print_line(stderr, "emrtdtest: sample %zu: %s", index + 1,
					strerror(errno));
			*status = EXIT_INCONCLUSIVE;
		}
	}
	if (index < count)
		become_child();
	else
		supervise(children, count, &signals, status);
	sigprocmask(SIG_SETMASK, &before, NULL);
	free(children);
	return index;
}
