/* Puts a catalogue into the order of a trace, for an earlier engine that may have had another. */
#ifndef RUNNER_ENGINE_RECORDED_ORDER_H
#define RUNNER_ENGINE_RECORDED_ORDER_H

#include "runner/suite/selection.h"

/* There is a decision for each entry. The cases that the run did not reach come last. */
void recorded_order_apply(const char *folder, struct catalogue *catalogue,
			  struct decision *decisions);

#endif
