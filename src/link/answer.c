#include "link/answer.h"

#include "base/memory.h"
#include "formats/iso7816/apdu.h"
#include "formats/iso7816/command_name.h"
#include "formats/iso7816/status.h"

/*
 * What chips commonly say. Readers make 6300 and 6F00 when they give up, and the last two bytes of
 * an answer that was cut short or damaged can be anything.
 */
static bool is_ordinary(uint16_t status)
{
	static const struct {
		uint16_t first, last;
	} ranges[] = {
		{ 0x9000, 0x9000 }, { 0x6282, 0x6283 }, { 0x63C0, 0x63CF }, { 0x6700, 0x6700 },
		{ 0x6800, 0x6800 }, { 0x6881, 0x6884 }, { 0x6900, 0x6900 }, { 0x6981, 0x6988 },
		{ 0x6A00, 0x6A00 }, { 0x6A80, 0x6A8A }, { 0x6B00, 0x6B00 }, { 0x6D00, 0x6D00 },
		{ 0x6E00, 0x6E00 },
	};

	for (size_t i = 0; i < COUNT_OF(ranges); i++) {
		if (status >= ranges[i].first && status <= ranges[i].last)
			return true;
	}
	return false;
}

bool answer_is_readers_status(uint16_t status)
{
	return (status > 0x6F00 && status <= 0x6FFF) || status == 0x6400 || status == 0x6401;
}

struct link_answer answer_classify(struct view command, bool is_protected, struct view response)
{
	struct link_answer answer = { .command = command_name(command), .origin = ORIGIN_PLAIN };
	struct view data = NO_BYTES;

	apdu_split_response(response, &data, &answer.status);
	answer.words = status_label(answer.status);
	if (is_protected && data.size > 0) {
		answer.origin = ORIGIN_PROTECTED;
		return answer;
	}
	answer.words =
		label_format("%s%s in plain", data.size ? "data and " : "", answer.words.text);
	if (!is_ordinary(answer.status))
		answer.origin = ORIGIN_UNCLEAR;
	else if (is_protected)
		answer.origin = ORIGIN_UNPROTECTED;
	return answer;
}
