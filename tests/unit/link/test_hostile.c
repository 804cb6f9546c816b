/* Cards that never stop answering, or never answer. */
#include <semaphore.h>

#include "base/tlv.h"
#include "link/deadline.h"
#include "suites.h"
#include "terminal/files.h"

/* Each response has this many bytes, and this many more follow through GET RESPONSE. */
static const struct endless_file {
	size_t bytes, pieces;
	const char *cause;
} endless_files[] = {
	{ 1, 0, "the limit of 32768 APDUs" },
	{ 1, 1000, "the limit of 32768 APDUs" },
	{ 60000, 0, "larger than the limit of 4096 KiB" },
};
static const struct endless_file *endless;

static void never_stop(struct view command, struct buffer *response)
{
	static size_t pieces_sent;

	pieces_sent = command.at[1] == INS_GET_RESPONSE ? pieces_sent + 1 : 0;
	buffer_truncate(response, 0);
	if (command.at[1] == INS_READ_BINARY_ODD)
		tlv_put_header(response, TAG_DISCRETIONARY, endless->bytes * (endless->pieces + 1));
	buffer_extend(response, endless->bytes);
	buffer_put(response, pieces_sent < endless->pieces ? BYTES(0x61, 1) : BYTES(0x90, 0));
}

START_TEST(a_file_without_end_is_given_up)
{
	static struct terminal terminal;
	static struct buffer content;

	endless = &endless_files[_i];
	terminal_init(&terminal, function_link(never_stop), &system_entropy);
	ck_assert(!terminal_read_file(&terminal, FILE_DG3, lds_file_info(FILE_DG3)->address,
				      READ_TO_THE_END, &content));
	assert_contains(terminal.error.text, endless->cause);
	ck_assert_uint_le(terminal.link->apdus, 32768 + 2 * 1024);
}
END_TEST

static sem_t may_answer, closed;

static enum transport_result answer_reset(void *self, struct buffer *atr, struct error *error)
{
	(void)self;
	(void)error;
	sem_wait(&may_answer);
	buffer_set(atr, BYTES(0x3B));
	return TRANSPORT_OK;
}

static enum transport_result refuse(void *self, struct view command, struct buffer *response,
				    struct error *error)
{
	(void)self;
	(void)response;
	sem_wait(&may_answer);
	error_set(error, "%s is refused", label_hex(command).text);
	return TRANSPORT_FAILED;
}

static void note_closing(void *self)
{
	(void)self;
	sem_post(&closed);
}

static struct link slow_link(unsigned answers, unsigned seconds)
{
	static const struct transport_ops ops = { refuse, answer_reset, note_closing };

	sem_init(&may_answer, 0, answers);
	sem_init(&closed, 0, 0);
	return (struct link){ .transport = deadline_transport(
				      (struct transport){ &ops, NULL, "slow" }, seconds) };
}

START_TEST(answers_in_time_pass_through_the_deadline)
{
	struct link link = slow_link(2, DEFAULT_ANSWER_SECONDS);
	struct buffer response = { 0 };
	struct error error;

	ck_assert_str_eq(link.transport.name, "slow");
	ck_assert(link_power_cycle(&link, &error));
	assert_bytes(buffer_view(&link.atr), hex("3B"));
	ck_assert(!link_exchange(&link, hex("00A4"), NO_BYTES, &response, &error));
	ck_assert_str_eq(error.text, "00A4 is refused");
	ck_assert(!link_is_lost(&link));
	link_close(&link);
	ck_assert_int_eq(sem_trywait(&closed), 0);
}
END_TEST

START_TEST(a_silent_card_is_lost_and_closed_once_it_answers)
{
	struct link link = slow_link(0, 1);
	struct error error;

	ck_assert(!link_power_cycle(&link, &error) && link_is_lost(&link));
	assert_contains(error.text, "has not answered in 1 s");
	link_close(&link);
	ck_assert_int_ne(sem_trywait(&closed), 0);
	sem_post(&may_answer);
	ck_assert_int_eq(sem_wait(&closed), 0);
}
END_TEST

void add_hostile_tests(TCase *cases)
{
	add_test(cases, a_file_without_end_is_given_up, COUNT_OF(endless_files));
	add_test(cases, answers_in_time_pass_through_the_deadline, 1);
	add_test(cases, a_silent_card_is_lost_and_closed_once_it_answers, 1);
}
