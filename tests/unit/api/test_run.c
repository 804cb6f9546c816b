/* The contract of include/emrtd/, with the simulated chip behind the callbacks. */
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/file.h"
#include "chip/chip.h"
#include "emrtd/run.h"
#include "runner/sample/set_match.h"
#include "runner/suite/catalogue.h"
#include "scratch.h"
#include "suites.h"

static struct fixture {
	char root[32];
	struct ics ics;
	struct certset set;
	struct transport card;
	struct emrtd_run *run;
	size_t calls, power_cycles;
	size_t trouble_at; /* the call that `trouble` answers instead of the chip */
	void (*trouble)(struct emrtd_reply *reply);
	locale_t locale;
} fixture;

static bool takes_call(struct emrtd_reply *reply)
{
	ck_assert(uselocale((locale_t)0) == fixture.locale);
	if (++fixture.calls != fixture.trouble_at)
		return true;
	fixture.trouble(reply);
	return false;
}

static void exchange(void *context, const uint8_t *command, size_t size, struct emrtd_reply *reply)
{
	const struct transport *card = context;
	struct buffer response = { 0 };
	struct error error;

	ck_assert_uint_gt(fixture.power_cycles, 0);
	if (!takes_call(reply))
		return;
	card->ops->exchange(card->self, (struct view){ command, size }, &response, &error);
	emrtd_reply_put(reply, response.at, response.size - 2);
	emrtd_reply_put(reply, response.at + response.size - 2, 2);
	buffer_free(&response);
}

/* It gives no ATR. */
static void power_cycle(void *context, struct emrtd_reply *reply)
{
	const struct transport *card = context;
	struct buffer atr = { 0 };
	struct error error;

	fixture.power_cycles++;
	if (takes_call(reply))
		card->ops->power_cycle(card->self, &atr, &error);
	buffer_free(&atr);
}

static void start_run(const char *only)
{
	emrtd_run_free(fixture.run);
	fixture.run = emrtd_run_new(fixture.ics.file.path);
	fixture.calls = 0;
	emrtd_run_set_transport(fixture.run, "fixture", exchange, power_cycle, &fixture.card);
	emrtd_run_set_ledger(fixture.run, "ledgers");
	emrtd_run_add_only(fixture.run, only);
}

static void take_off_card(void)
{
	transport_close(&fixture.card);
	certset_free(&fixture.set);
	ics_free(&fixture.ics);
}

static void put_on_card(const char *statement)
{
	char *path = path_of_resource(statement);
	struct error error;

	ck_assert(ics_load(path, &fixture.ics, &error) &&
		  set_load_for_ics(NULL, &fixture.ics, &fixture.set, &error));
	fixture.card = chip_transport(chip_personalise(&fixture.ics, &fixture.set, &error));
	free(path);
}

static void set_up(void)
{
	fixture =
		(struct fixture){ .root = "/tmp/emrtdtest-api-XXXXXX", .locale = LC_GLOBAL_LOCALE };
	put_on_card("ics/demo.xml");
	ck_assert(mkdtemp(fixture.root) && chdir(fixture.root) == 0);
}

static void tear_down(void)
{
	emrtd_run_free(fixture.run);
	take_off_card();
	remove_tree(fixture.root);
}

static size_t index_of(const char *id)
{
	size_t index = 0;

	while (!text_equal(emrtd_run_case_id(fixture.run, index), id))
		ck_assert_uint_lt(index++, emrtd_run_case_count(fixture.run));
	return index;
}

static void assert_verdict(const char *id, const char *wanted)
{
	ck_assert_str_eq(emrtd_verdict_name(emrtd_run_case_verdict(fixture.run, index_of(id))),
			 wanted);
}

START_TEST(chooses_cases_and_keeps_the_hosts_locale)
{
	fixture.locale = newlocale(LC_ALL_MASK, "C.UTF-8", (locale_t)0);
	uselocale(fixture.locale);
	start_run("ISO7816_H_[34]");
	emrtd_run_add_skip(fixture.run, "*_4");
	ck_assert_uint_eq(emrtd_run_case_count(fixture.run), 0);
	ck_assert_int_eq(emrtd_run_perform(fixture.run, "run"), EMRTD_STATUS_CLEAN);
	ck_assert(uselocale(LC_GLOBAL_LOCALE) == fixture.locale);
	freelocale(fixture.locale);
	ck_assert_ptr_null(emrtd_run_error(fixture.run));
	assert_verdict("ISO7816_H_3", "pass");
	assert_verdict("ISO7816_H_4", "not-run");
	ck_assert(path_exists("run", "report.html"));

	size_t beyond = emrtd_run_case_count(fixture.run);
	ck_assert_ptr_null(emrtd_run_case_id(fixture.run, beyond));
	ck_assert_ptr_null(emrtd_run_case_reason(fixture.run, beyond));
	ck_assert_int_eq(emrtd_run_case_verdict(fixture.run, beyond), EMRTD_VERDICT_NOT_RUN);
	ck_assert_ptr_null(emrtd_verdict_name(EMRTD_VERDICT_FAIL + 1));

	ck_assert_int_eq(emrtd_run_perform(fixture.run, "again"), EMRTD_STATUS_REFUSED);
	assert_verdict("ISO7816_H_3", "pass");
}

START_TEST(changes_the_chip_only_when_allowed)
{
	start_run("ISO7816_M_1");
	ck_assert_int_eq(emrtd_run_perform(fixture.run, "first"), EMRTD_STATUS_INCONCLUSIVE);
	assert_verdict("ISO7816_M_1", "not-run");
	ck_assert(!path_exists(".", "ledgers"));
	start_run("ISO7816_M_1");
	emrtd_run_allow_irreversible(fixture.run);
	ck_assert_int_eq(emrtd_run_perform(fixture.run, "second"), EMRTD_STATUS_CLEAN);
	assert_verdict("ISO7816_M_1", "pass");
	ck_assert(path_exists(".", "ledgers"));
}

static size_t cases_of_application(void)
{
	const struct catalogue_source source = { .application = fixture.ics.application };
	struct catalogue catalogue = { 0 };
	struct error error;

	ck_assert_msg(catalogue_load(&catalogue, &source, &error), "%s", error.text);
	size_t count = catalogue.count;
	catalogue_free(&catalogue);
	return count;
}

START_TEST(a_signature_card_signs_and_its_ledger_remembers)
{
	take_off_card();
	put_on_card("ics/esign.xml");
	start_run("*_S_4");
	emrtd_run_allow_irreversible(fixture.run);
	ck_assert_int_eq(emrtd_run_perform(fixture.run, "first"), EMRTD_STATUS_CLEAN);
	ck_assert_uint_eq(emrtd_run_case_count(fixture.run), cases_of_application());
	assert_verdict("ESIGN_ISO7816_S_4", "pass");
	start_run("*_S_4");
	emrtd_run_allow_irreversible(fixture.run);
	ck_assert_int_eq(emrtd_run_perform(fixture.run, "second"), EMRTD_STATUS_INCONCLUSIVE);
	assert_contains(emrtd_run_error(fixture.run), "by its ledger the card has an eSign-PIN");
}

static void assert_refused(const char *folder, const char *cause)
{
	ck_assert_int_eq(emrtd_run_perform(fixture.run, folder), EMRTD_STATUS_REFUSED);
	assert_contains(emrtd_run_error(fixture.run), cause);
	ck_assert_uint_eq(emrtd_run_case_count(fixture.run), 0);
	ck_assert_uint_eq(fixture.calls, 0);
	start_run("ISO7816_H_3");
}

START_TEST(refuses_bad_input_before_any_callback)
{
	start_run("no such\033case");
	assert_refused("run", "no such\\x1Bcase");
	emrtd_run_set_certificates(fixture.run, "absent-set");
	assert_refused("run", "absent-set");
	emrtd_run_add_suite(fixture.run, "absent-suite.xml");
	assert_refused("run", "absent-suite.xml");
	emrtd_run_set_transport(fixture.run, "half", exchange, NULL, NULL);
	assert_refused("run", "both callbacks");
	assert_refused("/dev/null/run", "/dev/null");
	ck_assert(!path_exists(".", "run"));
}

static void fail_once(struct emrtd_reply *reply)
{
	emrtd_reply_put(reply, (const uint8_t[]){ 0x90, 0 }, 2);
	emrtd_reply_fail(reply, "parity error");
}

static void stop(struct emrtd_reply *reply)
{
	emrtd_reply_fail(reply, "parity error");
	emrtd_reply_stop(reply, "cable pulled");
	emrtd_reply_fail(reply, "timeout");
}

static void flood(struct emrtd_reply *reply)
{
	static const uint8_t half[32770];

	emrtd_reply_put(reply, half, sizeof(half));
	emrtd_reply_put(reply, half, sizeof(half));
}

static void keep_silent(struct emrtd_reply *reply)
{
	(void)reply;
}

static const struct {
	void (*trouble)(struct emrtd_reply *reply);
	const char *reason;
} troubles[] = {
	{ fail_once, "parity error" },
	{ stop, "cable pulled" },
	{ flood, "more than 65,538 bytes" },
	{ keep_silent, "0 bytes" },
};

START_TEST(trouble_of_the_transport_fails_no_case)
{
	start_run("LDS_F_1");
	emrtd_run_perform(fixture.run, "sound");
	assert_verdict("LDS_F_1", "pass");
	fixture.trouble_at = fixture.calls;
	fixture.trouble = troubles[_i].trouble;
	start_run("LDS_F_1");
	bool is_final = troubles[_i].trouble == stop;
	ck_assert_int_eq(emrtd_run_perform(fixture.run, "troubled"),
			 is_final ? EMRTD_STATUS_INCONCLUSIVE : EMRTD_STATUS_CLEAN);
	assert_verdict("LDS_F_1", is_final ? "inconclusive" : "pass");

	struct buffer trace = { 0 };
	struct error error;
	ck_assert(file_read_in("troubled", "trace.jsonl", 1 << 20, &trace, &error));
	ck_assert(view_find(buffer_view(&trace), view_of_text(troubles[_i].reason), NULL));
	buffer_free(&trace);
}

START_TEST(no_callback_follows_a_stop)
{
	start_run("ISO7816_H_*");
	fixture.trouble_at = 1 + 40 * (size_t)_i;
	fixture.trouble = stop;
	ck_assert_int_eq(emrtd_run_perform(fixture.run, "run"), EMRTD_STATUS_INCONCLUSIVE);
	assert_contains(emrtd_run_error(fixture.run), "cable pulled");
	ck_assert_uint_eq(fixture.calls, fixture.trouble_at);
}

void add_api_tests(TCase *cases)
{
	tcase_add_checked_fixture(cases, set_up, tear_down);
	add_test(cases, chooses_cases_and_keeps_the_hosts_locale, 1);
	add_test(cases, changes_the_chip_only_when_allowed, 1);
	add_test(cases, a_signature_card_signs_and_its_ledger_remembers, 1);
	add_test(cases, refuses_bad_input_before_any_callback, 1);
	add_test(cases, trouble_of_the_transport_fails_no_case, COUNT_OF(troubles));
	add_test(cases, no_callback_follows_a_stop, 3);
}
