#include "base/system/process.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

/* Returns false once the child has ended. */
static bool pass_signal(pid_t child, int signal_number, int *status)
{
	int how = 0;

	if (signal_number != SIGCHLD)
		kill(child, signal_number);
	if (waitpid(child, &how, WNOHANG) == 0)
		return true;
	if (WIFEXITED(how))
		*status = WEXITSTATUS(how);
	return false;
}

static void wait_for_all(pid_t *children, size_t count, const sigset_t *signals, int *statuses)
{
	int signal_number = SIGCHLD;

	for (;;) {
		size_t running = 0;

		for (size_t i = 0; i < count; i++) {
			if (children[i] > 0 &&
			    !pass_signal(children[i], signal_number, &statuses[i]))
				children[i] = 0;
			running += children[i] > 0;
		}
		if (running == 0 || sigwait(signals, &signal_number) != 0)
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

size_t process_fork(size_t count, int *statuses,
		    void (*not_started)(size_t index, const char *cause))
{
	pid_t *children = memory_alloc(count, sizeof(*children));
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
	for (; index < count; index++) {
		statuses[index] = PROCESS_NO_STATUS;
		children[index] = fork();
		if (children[index] == 0)
			break;
		if (children[index] < 0)
			not_started(index, strerror(errno));
	}
	if (index < count)
		become_child();
	else
		wait_for_all(children, count, &signals, statuses);
	sigprocmask(SIG_SETMASK, &before, NULL);
	free(children);
	return index;
}
