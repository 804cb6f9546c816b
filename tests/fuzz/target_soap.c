/* SOAP bodies, as a server and a client get them. What is understood must survive a round trip. */
#include "fuzz.h"
#include "service/messages/output.h"
#include "service/messages/soap.h"

static void check_round_trip(const struct message *message)
{
	struct message again = { 0 };
	struct buffer xml = { 0 };
	struct error error = { "" };

	soap_encode(message, &xml);
	fuzz_must(soap_decode(buffer_view(&xml), &again, &error) == SOAP_OK, &error);
	fuzz_require(again.operation == message->operation && again.is_result == message->is_result,
		     "the operation survives");
	for (enum parameter each = CALLBACK_INDICATOR; each < PARAMETER_COUNT; each++)
		fuzz_require(!parameter_info(each)->binary ||
				     view_equal(message_bytes(message, each),
						message_bytes(&again, each)),
			     "binary values survive");
	message_free(&again);
	buffer_free(&xml);
}

/* A server quotes the client's text in its fault, which must stay text. */
static void check_fault(const char *reason)
{
	struct message message = { 0 };
	struct buffer xml = { 0 };
	struct error error = { "" };

	soap_encode_fault("Client", reason, &xml);
	fuzz_must(soap_decode(buffer_view(&xml), &message, &error) == SOAP_FAULT, &error);
	message_free(&message);
	buffer_free(&xml);
}

void fuzz_soap(struct view input)
{
	struct message message = { 0 };
	struct error error = { "" };

	soap_start();
	if (fuzz_require_cause(soap_decode(input, &message, &error) == SOAP_OK, &error)) {
		if (fuzz_require_cause(message_check(&message, &error), &error))
			check_round_trip(&message);
		message_print(fuzz_null_stream(), &message);
		json_decref(message_json(&message));
	} else {
		check_fault(error.text);
	}
	message_free(&message);
}
