/* A signature card's passwords: from the statement, the environment or a prompt. */
#include <openssl/evp.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/stream.h"
#include "ics/sections.h"

enum {
	SECRET_LENGTH_MAX = 32
};

static const struct {
	const char *element;
	const char *variable;
} sources[SECRET_COUNT] = {
	[SECRET_CAN] = { "can", "EMRTD_CAN" },
	[SECRET_PIN] = { "eid-pin", "EMRTD_EID_PIN" },
	[SECRET_PUK] = { "puk", "EMRTD_PUK" },
	[SECRET_ESIGN_PIN] = { "esign-pin", "EMRTD_ESIGN_PIN" },
	[SECRET_SECOND_ESIGN_PIN] = { "second-esign-pin", "EMRTD_SECOND_ESIGN_PIN" },
};

/* No message quotes a secret, however wrong it is. */
static bool take(struct ics_esign *esign, enum secret secret, const char *text, struct error *error)
{
	size_t least = secret >= SECRET_ESIGN_PIN ? esign->profile.minimum_pin_length : 1;
	size_t length = strlen(text);

	if (length < least || length > SECRET_LENGTH_MAX || strspn(text, "0123456789") != length)
		return error_set(error, "the %s must be %zu to %d digits", secret_name(secret),
				 least, SECRET_LENGTH_MAX);
	memcpy(esign->secrets[secret].text, text, length + 1);
	return secret < SECRET_ESIGN_PIN ||
	       !text_equal(esign->secrets[SECRET_ESIGN_PIN].text,
			   esign->secrets[SECRET_SECOND_ESIGN_PIN].text) ||
	       error_set(error, "the two eSign-PINs must differ");
}

bool ics_read_secrets(const xmlNode *element, struct ics *ics, struct error *error)
{
	bool ok = true;

	for (enum secret secret = 0; ok && secret < SECRET_COUNT; secret++) {
		const xmlNode *node = xml_child(element, sources[secret].element);
		char *text = xml_text(node);

		if (!text)
			continue;
		if (*text && xml_attribute(node, "env"))
			ok = xml_error(error, node, "give either the digits or env=\"NAME\"");
		else if (*text)
			ok = take(&ics->esign, secret, text, error) ||
			     xml_error(error, node, "%s", error->text);
		memory_wipe(text, strlen(text));
		free(text);
	}
	return ok;
}

/* Twice, since a slip costs the card a try. */
static bool ask(struct ics *ics, enum secret secret, struct error *error)
{
	struct label question = label_format("%s of %s: ", secret_name(secret),
					     label_text(view_of_text(ics->sample_id)).text);
	struct label typed = { "" };
	bool ok = EVP_read_pw_string(typed.text, sizeof(typed.text) - 1, question.text, 1) == 0
			  ? take(&ics->esign, secret, typed.text, error)
			  : error_set(error, "the %s was not typed the same twice",
				      secret_name(secret));

	memory_wipe(&typed, sizeof(typed));
	return ok;
}

static bool obtain(struct ics *ics, enum secret secret, struct error *error)
{
	const xmlNode *passwords = xml_child(ics->file.root, "passwords");
	const char *named = xml_attribute(xml_child(passwords, sources[secret].element), "env");
	const char *variable = named ? named : sources[secret].variable;
	const char *text = getenv(variable);

	if (text && *text)
		return take(&ics->esign, secret, text, error) ||
		       error_locate(error, "%s", variable);
	if (stream_can_ask_user())
		return ask(ics, secret, error);
	return xml_error(error, passwords ? passwords : ics->file.root,
			 "the %s is needed: write it into <%s>, set %s, or run on a terminal to be "
			 "asked",
			 secret_name(secret), sources[secret].element, variable);
}

bool ics_obtain_secrets(struct ics *ics, struct error *error)
{
	for (enum secret secret = 0; ics_has(ics, FEATURE_ESIGN) && secret < SECRET_COUNT;
	     secret++) {
		if (!*ics->esign.secrets[secret].text && !obtain(ics, secret, error))
			return false;
	}
	return true;
}
