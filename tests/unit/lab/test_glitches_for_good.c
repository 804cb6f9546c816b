/* One glitch in a case that changes the sample leaves it, and its ledger, as a clean run does. */
#include "lab/glitch_sweep.h"
#include "suites.h"

START_TEST(units_m_and_n_survive_a_glitch_at_each_apdu)
{
	struct lab lab;

	lab_open(&lab, "ISO7816_[MN]_*");
	sweep_glitches(&(struct sweep){ &lab, NULL, (enum glitch_kind)_i, .spares_checks = true });
	lab_close(&lab);
}
END_TEST

void add_glitches_for_good_tests(TCase *cases)
{
	add_test(cases, units_m_and_n_survive_a_glitch_at_each_apdu, GLITCH_KIND_COUNT);
}
