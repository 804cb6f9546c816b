/*
 * Cuts off connections that overrun their deadlines. An idle timeout would not do: a client that
 * sends a byte now and then would keep its thread for ever.
 */
#ifndef SERVICE_HTTP_WATCHDOG_H
#define SERVICE_HTTP_WATCHDOG_H

#include <stddef.h>

struct watchdog;
struct watch;

/* Beyond `most` connections, each new one displaces the one that is nearest its deadline. */
struct watchdog *watchdog_start(size_t most);
void watchdog_stop(struct watchdog *watchdog);

/* The socket must stay open until watch_end(). */
struct watch *watch_begin(struct watchdog *watchdog, int socket, double seconds);
void watch_end(struct watch *watch);

/* Sets the deadline anew, moves it, or lifts it while the server itself is at work. */
void watch_allow(struct watch *watch, double seconds);
void watch_extend(struct watch *watch, double seconds, double at_most_ahead);
void watch_pause(struct watch *watch);

#endif
