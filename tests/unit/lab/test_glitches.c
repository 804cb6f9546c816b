/* One glitch, of each kind and at each APDU, changes no verdict of a sound or a faulty passport. */
#include "lab/glitch_sweep.h"
#include "suites.h"

static void sweep_cases(const char *only, const char *fault, int kind)
{
	struct lab lab;

	lab_open_example(&lab, "quick", only);
	sweep_glitches(&(struct sweep){ &lab, fault, (enum glitch_kind)kind,
					.spares_checks = fault != NULL });
	lab_close(&lab);
}

START_TEST(a_sound_chip_passes_its_checks_and_cases)
{
	sweep_cases("LDS_E_1 LDS_L_[15] ISO7816_H_7 ISO7816_I_2", NULL, _i);
}
END_TEST

START_TEST(a_file_that_can_be_read_in_plain_still_fails)
{
	sweep_cases("ISO7816_H_7", "cvca-readable-in-plain", _i);
}
END_TEST

void add_glitches_tests(TCase *cases)
{
	add_test(cases, a_sound_chip_passes_its_checks_and_cases, GLITCH_KIND_COUNT);
	add_test(cases, a_file_that_can_be_read_in_plain_still_fails, GLITCH_KIND_COUNT);
}
