#include "service/messages/soap.h"
#include "suites.h"

static struct message filled(enum operation operation, bool is_result)
{
	struct message message = { .operation = operation,
				   .wsdl = wsdl_for(operation, SERVICE_DV),
				   .is_result = is_result };
	struct buffer value = { 0 };

	for (const enum parameter *each = message_parameters(&message); *each; each++) {
		buffer_set(&value, view_of_text("<a&b> \xC3\xA4"));
		if (parameter_info(*each)->binary)
			entropy_put(&seeded_entropy, seeded_number(9), &value);
		if (*each == CERTIFICATE_SEQ)
			message_add_certificate(&message, buffer_view(&value));
		else
			message_set(&message, *each, buffer_view(&value));
	}
	buffer_free(&value);
	return message;
}

START_TEST(a_message_survives_the_wire_and_damage_is_harmless)
{
	struct message sent = filled((enum operation)(_i / 2), _i % 2);
	struct buffer wire = { 0 };
	struct message found;
	struct error error;

	soap_encode(&sent, &wire);
	ck_assert_int_eq(soap_decode(buffer_view(&wire), &found, &error), SOAP_OK);
	ck_assert(found.operation == sent.operation && found.is_result == sent.is_result);
	ck_assert_uint_eq(found.certificate_count, sent.certificate_count);
	for (enum parameter each = 0; each < PARAMETER_COUNT; each++)
		assert_bytes(message_bytes(&found, each), message_bytes(&sent, each));
	message_free(&found);
	for (int round = 0; round < 100; round++) {
		uint8_t *byte = &wire.at[seeded_number((uint32_t)wire.size)];
		uint8_t kept = *byte;

		*byte = (uint8_t)seeded_number(128);
		error.text[0] = '\0';
		ck_assert((soap_decode(buffer_view(&wire), &found, &error) == SOAP_OK) !=
			  error_is_set(&error));
		message_free(&found);
		*byte = kept;
	}
	buffer_free(&wire);
	message_free(&sent);
}
END_TEST

static const struct {
	enum return_code code;
	bool has_deltas, has_url, sound;
} outcomes[] = {
	{ OK_LIST_AVAILABLE, true, false, true },    { OK_LIST_AVAILABLE, false, true, true },
	{ OK_LIST_AVAILABLE, true, true, false },    { OK_LIST_AVAILABLE, false, false, false },
	{ OK_COMPLETE_LIST, false, true, true },     { OK_COMPLETE_LIST, false, false, false },
	{ OK_NO_UPDATE_NEEDED, false, true, false }, { OK_SYNTAX, false, false, false },
	{ FAILURE_SYNTAX, true, false, false },
};

START_TEST(a_black_list_result_has_what_its_code_says)
{
	struct message result = { .operation = GET_BLACK_LIST, .is_result = true };
	struct error error;

	message_set_code(&result, outcomes[_i].code);
	message_set_text(&result, DELTA_ADDED, outcomes[_i].has_deltas ? "a" : "");
	message_set_text(&result, DELTA_REMOVED, outcomes[_i].has_deltas ? "r" : "");
	message_set_text(&result, COMPLETE_LIST_URL, outcomes[_i].has_url ? "u" : "");
	ck_assert(message_check(&result, &error) == outcomes[_i].sound);
	message_free(&result);
}
END_TEST

void add_soap_tests(TCase *cases)
{
	add_test(cases, a_message_survives_the_wire_and_damage_is_harmless,
		 (size_t)2 * OPERATION_COUNT);
	add_test(cases, a_black_list_result_has_what_its_code_says, COUNT_OF(outcomes));
}
