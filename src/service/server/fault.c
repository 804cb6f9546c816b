#include "service/server/fault.h"

#define ID(name) " TR03129_" name

static const struct server_fault_info faults[SERVER_FAULT_COUNT] = {
	[ACCEPTS_ANY_BODY] = { "accepts-any-body", "Acknowledges what is no message at all.",
			       ID("SOAP_01") ID("SOAP_02") },
	[NEEDS_NO_CERTIFICATE] = { "needs-no-certificate",
				   "Serves a caller who shows no TLS certificate.",
				   ID("ACCESS_01") },
	[TAKES_ANY_CERTIFICATE] = { "takes-any-certificate",
				    "Serves a caller with any TLS certificate.", ID("ACCESS_02") },
	[IGNORES_CONDITIONS] = { "ignores-conditions",
				 "Does not check which parameters a message must or must not have.",
				 ID("PARAM_01") ID("PARAM_02") ID("PARAM_03") ID("BLACK_05")
					 ID("SEND_02") ID("SIGN_05") ID("SIGN_06") },
	[SAYS_INTERNAL_ERROR] = { "says-internal-error",
				  "Gives failure_internal_error in place of every other failure.",
				  ID("REQUEST_07") ID("FOREIGN_02") ID("FOREIGN_03") ID("SECTOR_02")
					  ID("BLACK_04") ID("CHAIN_02") ID("SIGN_04")
						  ID("CALLBACK_06") },
	[DEFERS_UNASKED] = { "defers-unasked", "Promises a callback to a caller who can take none.",
			     ID("MASTER_01") ID("DEFECT_01") ID("CA_01") },
	[CHANGES_MESSAGE_ID] = { "changes-message-id", "Calls back with another messageID.",
				 ID("CALLBACK_01") },
	[EMPTIES_CALLBACKS] = { "empties-callbacks", "Calls back with a status and no result.",
				ID("CALLBACK_01") ID("CALLBACK_02") ID("CALLBACK_03")
					ID("CALLBACK_04") ID("CALLBACK_05") },
	[TAKES_ANY_MESSAGE_ID] = { "takes-any-message-id",
				   "Takes a callback for a message that it never sent.",
				   ID("SEND_01") },
	[DAMAGES_LISTS] = { "damages-lists", "Hands out lists whose signatures do not verify.",
			    ID("MASTER_01") ID("DEFECT_01") ID("BLACK_01") },
	[DAMAGES_CHAINS] = { "damages-chains",
			     "Spoils a signature among the CA certificates and in a chain.",
			     ID("CA_01") ID("CHAIN_01") },
	[DAMAGES_CERTIFICATES] = { "damages-certificates",
				   "Spoils the signature of each certificate that it issues.",
				   ID("REQUEST_01") ID("FOREIGN_01") },
	[OMITS_LINKS] = { "omits-links", "Leaves out the CVCA's link certificates.",
			  ID("CA_02") ID("CHAIN_01") },
	[OMITS_FOREIGN_CVCAS] = { "omits-foreign-cvcas",
				  "Leaves the foreign CVCAs out of the CA certificates.",
				  ID("FOREIGN_04") },
	[CERTIFIES_ANOTHER_KEY] = { "certifies-another-key",
				    "Issues certificates for a key that was not requested.",
				    ID("REQUEST_01") },
	[SKIPS_INNER_SIGNATURE] = { "skips-inner-signature",
				    "Does not verify the inner signature of a request.",
				    ID("REQUEST_03") },
	[INVERTS_OUTER_SIGNATURE] = { "inverts-outer-signature",
				      "Takes every wrong outer signature for right, and the "
				      "reverse.",
				      ID("REQUEST_02") ID("REQUEST_04") },
	[SKIPS_EXPIRY] = { "skips-expiry", "Takes an outer signature by an expired certificate.",
			   ID("REQUEST_05") },
	[SKIPS_DOMAIN_PARAMETERS] = { "skips-domain-parameters",
				      "Certifies a key with other domain parameters than its own.",
				      ID("REQUEST_06") },
	[SKIPS_SIGNER_NAME] = { "skips-signer-name",
				"Takes an outer signature that another holder has made.",
				ID("REQUEST_09") },
	[REUSES_NAMES] = { "reuses-names", "Certifies a second key under a name that is taken.",
			   ID("REQUEST_08") },
	[DAMAGES_SECTOR_KEY] = { "damages-sector-key", "Hands out a sector key that is cut short.",
				 ID("SECTOR_01") },
	[MIXES_UP_SECTORS] = { "mixes-up-sectors",
			       "Lists public keys for terminals, and identifiers for DVs.",
			       ID("BLACK_02") },
	[SWAPS_DELTAS] = { "swaps-deltas", "Sends the added entries as removed, and the reverse.",
			   ID("BLACK_06") },
	[FORGETS_NEWEST_LIST] = { "forgets-newest-list",
				  "Does not know the identifier of its newest black list.",
				  ID("BLACK_03") },
	[DAMAGES_SIGNATURES] = { "damages-signatures",
				 "Makes signatures for Terminal Authentication that do not verify.",
				 ID("SIGN_01") ID("SIGN_02") },
	[HASHES_TWICE] = { "hashes-twice", "Hashes hashTBS again before it signs.", ID("SIGN_01") },
	[IGNORES_AUXILIARY_DATA] = { "ignores-auxiliary-data",
				     "Leaves auxPCD out of what it signs.", ID("SIGN_03") },
};

const struct server_fault_info *server_fault_info(enum server_fault fault)
{
	return &faults[fault];
}

bool server_fault_from_name(const char *name, enum server_fault *fault)
{
	for (*fault = SERVER_SOUND + 1; *fault < SERVER_FAULT_COUNT; (*fault)++) {
		if (text_equal(name, faults[*fault].name))
			return true;
	}
	return false;
}

static void damage(struct buffer *bytes)
{
	if (bytes->size > 0)
		bytes->at[bytes->size - 1] ^= 1;
}

void server_fault_spoil(enum server_fault fault, struct message *result)
{
	struct buffer *values = result->values;
	enum return_code code = message_code(result);
	bool issues = operation_takes(result->operation, CERT_REQ);

	if (fault == SAYS_INTERNAL_ERROR && !code_is_ok(code))
		message_set_code(result, FAILURE_INTERNAL_ERROR);
	if (fault == FORGETS_NEWEST_LIST && code == OK_NO_UPDATE_NEEDED)
		message_set_code(result, FAILURE_DELTA_BASE_UNKNOWN);
	if (fault == DAMAGES_LISTS) {
		damage(&values[MASTER_LIST]);
		damage(&values[DEFECT_LIST]);
	}
	if (fault == (issues ? DAMAGES_CERTIFICATES : DAMAGES_CHAINS) &&
	    result->certificate_count > 0)
		damage(&result->certificates[result->certificate_count - 1]);
	if (fault == DAMAGES_SIGNATURES)
		damage(&values[TA_SIGNATURE]);
	if (fault == DAMAGES_SECTOR_KEY)
		buffer_truncate(&values[SECTOR_PK], values[SECTOR_PK].size / 2);
	if (fault == SWAPS_DELTAS) {
		struct buffer added = values[DELTA_ADDED];

		values[DELTA_ADDED] = values[DELTA_REMOVED];
		values[DELTA_REMOVED] = added;
	}
}
