/* What a case demands of a signature card's PIN and key. */
#ifndef RUNNER_SAMPLE_CARD_DEMAND_H
#define RUNNER_SAMPLE_CARD_DEMAND_H

enum demand {
	DEMAND_NOTHING,
	DEMAND_ABSENT,
	DEMAND_PRESENT,
	DEMAND_BLOCKED
};

struct card_demand {
	enum demand pin;
	enum demand key;
};

#define START_OF_TEST_PLAN ((struct card_demand){ DEMAND_ABSENT, DEMAND_ABSENT })

#endif
