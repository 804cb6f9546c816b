/* One glitch, of each kind and at each APDU, changes no verdict of a sound or a faulty sample. */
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

/* Each of these was once a way to another verdict. */
static const struct {
	const char *only, *fault;
	enum glitch_kind kind;
} defects[] = {
	{ "ISO7816_L_13", "rights-survive-reopening", GLITCH_POWER_LOSS },
	{ "ISO7816_M_3", "newest-trust-point-last", GLITCH_LOST_ANSWER },
	{ "ISO7816_J_44", "dv-certifies-cvca", GLITCH_LOST_ANSWER },
};

START_TEST(a_defect_still_fails_its_case)
{
	sweep_cases(defects[_i].only, defects[_i].fault, (int)defects[_i].kind);
}
END_TEST

/* S_18 uses the PUK, and the cases that it needs set, verify and block the PIN. Each APDU gets one
 * kind. */
START_TEST(a_signature_card_keeps_its_verdicts_and_its_counters)
{
	struct lab lab;

	lab_open_example(&lab, "esign", "*_S_18");
	sweep_glitches(
		&(struct sweep){ &lab, NULL, (enum glitch_kind)_i, .stride = GLITCH_KIND_COUNT });
	lab_close(&lab);
}
END_TEST

void add_glitches_tests(TCase *cases)
{
	add_test(cases, a_defect_still_fails_its_case, COUNT_OF(defects));
	add_test(cases, a_signature_card_keeps_its_verdicts_and_its_counters, GLITCH_KIND_COUNT);
	add_test(cases, a_sound_chip_passes_its_checks_and_cases, GLITCH_KIND_COUNT);
	add_test(cases, a_file_that_can_be_read_in_plain_still_fails, GLITCH_KIND_COUNT);
}
