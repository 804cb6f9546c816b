/* The defects of the eSign application, and the cases that detect each. */
#include "chip/faults/fault_list.h"

#define FAULT(name) [FAULT_##name - FIRST_ESIGN_FAULT]
#define S "ESIGN_ISO7816_S_"

const struct fault_info esign_faults[FIRST_FILE_FAULT - FIRST_ESIGN_FAULT] = {
	FAULT(SET_PIN_NEEDS_PUK) = { "set-pin-needs-puk",
				     "The eSign-PIN can be set after PACE with the PUK, but not "
				     "with the eID-PIN.",
				     ESIGN, S "1:1" },
	FAULT(PUBLIC_KEY_LEFT_OUT) = { "public-key-left-out",
				       "Key generation answers with an empty public key object.",
				       ESIGN, S "2:1" },
	FAULT(VERIFY_NEEDS_EID_PIN) = { "verify-needs-eid-pin",
					"The eSign-PIN cannot be verified after PACE with the CAN.",
					ESIGN, S "3:1" },
	FAULT(DIGEST_HASHED_AGAIN) = { "digest-hashed-again",
				       "The card hashes the hash that it is to sign.", ESIGN,
				       S "4:3" },
	FAULT(CHANGED_PIN_NOT_STORED) = { "changed-pin-not-stored",
					  "A change of the eSign-PIN is confirmed, but the old one "
					  "stays.",
					  ESIGN, S "5:3" },
	FAULT(PIN_TERMINATION_NEEDS_PUK) = { "pin-termination-needs-puk",
					     "The eSign-PIN can be terminated only after PACE with "
					     "the PUK.",
					     ESIGN, S "6:1" },
	FAULT(KEY_TERMINATION_NEEDS_PUK) = { "key-termination-needs-puk",
					     "The signature key can be terminated only after PACE "
					     "with the PUK.",
					     ESIGN, S "7:1" },
	FAULT(KEY_WITHOUT_PIN) = { "key-without-pin",
				   "A signature key is generated although there is no eSign-PIN.",
				   ESIGN, S "8:1" },
	FAULT(TERMINATED_PIN_VERIFIES) = { "terminated-pin-verifies",
					   "A terminated eSign-PIN can still be verified.", ESIGN,
					   S "9:1 " S "10:2" },
	FAULT(SHORT_PIN_SET) = { "short-pin-set",
				 "The minimum length is not checked when the eSign-PIN is set.",
				 ESIGN, S "10:1" },
	FAULT(REFUSED_SHORT_PIN_SET) = { "refused-short-pin-set",
					 "An eSign-PIN that is too short is refused, but set all "
					 "the same.",
					 ESIGN, S "10:2" },
	FAULT(PIN_SET_TWICE) = { "pin-set-twice",
				 "Setting the eSign-PIN replaces one that is there.", ESIGN,
				 S "11:1" },
	FAULT(REFUSED_PIN_STORED) = { "refused-pin-stored",
				      "A second eSign-PIN is refused, but replaces the first all "
				      "the same.",
				      ESIGN, S "11:3" },
	FAULT(TERMINATED_KEY_SIGNS) = { "terminated-key-signs",
					"A terminated key stays in memory, and signs under the "
					"next eSign-PIN.",
					ESIGN, S "12:2" },
	FAULT(INSTALL_RIGHT_UNCHECKED) = { "install-right-unchecked",
					   "Any authentication terminal can have a signature key "
					   "generated.",
					   ESIGN, S "13:1" },
	FAULT(CHANGE_TO_SHORT_PIN) = { "change-to-short-pin",
				       "The minimum length is not checked when the eSign-PIN is "
				       "changed.",
				       ESIGN, S "14:1" },
	FAULT(REFUSED_CHANGE_STORED) = { "refused-change-stored",
					 "A change to an eSign-PIN that is too short is refused, "
					 "but takes effect.",
					 ESIGN, S "14:3" },
	FAULT(RETRY_COUNTER_FALLS_BY_TWO) = { "retry-counter-falls-by-two",
					      "A wrong eSign-PIN costs two tries.", ESIGN,
					      S "15:1" },
	FAULT(RETRY_COUNTER_NOT_STORED) = { "retry-counter-not-stored",
					    "The lowered retry counter is reported but not kept, "
					    "so the eSign-PIN never blocks.",
					    ESIGN, S "15:2" },
	FAULT(BLOCKED_PIN_VERIFIES) = { "blocked-pin-verifies",
					"A blocked eSign-PIN can still be verified.", ESIGN,
					S "16:1" },
	FAULT(BLOCKED_PIN_CHANGES) = { "blocked-pin-changes",
				       "A blocked eSign-PIN can still be changed.", ESIGN,
				       S "17:1" },
	FAULT(UNBLOCKING_NEEDS_EID_PIN) = { "unblocking-needs-eid-pin",
					    "The eSign-PIN is unblocked with the eID-PIN instead "
					    "of the PUK.",
					    ESIGN, S "18:1" },
	FAULT(UNBLOCKING_NOT_STORED) = { "unblocking-not-stored",
					 "Unblocking is confirmed and spends a use of the PUK, but "
					 "the eSign-PIN stays blocked.",
					 ESIGN, S "18:2" },
	FAULT(VERIFICATION_OUTLASTS_SIGNATURE) = { "verification-outlasts-signature",
						   "One verification of the eSign-PIN is good for "
						   "many signatures.",
						   ESIGN, S "19:3" },
	FAULT(KEY_GENERATED_TWICE) = { "key-generated-twice",
				       "Key generation replaces a signature key that is there.",
				       ESIGN, S "20:1" },
	FAULT(SIGNS_WITHOUT_PIN) = { "signs-without-pin",
				     "The card signs although the eSign-PIN has not been verified.",
				     ESIGN, S "19:3 " S "21:1" },
	FAULT(KEY_TERMINATED_UNDER_PIN) = { "key-terminated-under-pin",
					    "The signature key can be terminated before the "
					    "eSign-PIN.",
					    ESIGN, S "22:1" },
	FAULT(REFUSED_TERMINATION_DONE) = { "refused-termination-done",
					    "Terminating the key before the eSign-PIN is refused, "
					    "but the key is gone.",
					    ESIGN, S "22:2" },
	FAULT(SIGNATURE_RIGHT_UNCHECKED) = { "signature-right-unchecked",
					     "Any signature terminal is served, whatever its "
					     "rights.",
					     ESIGN, S "23:1" },
	FAULT(LESSER_RIGHT_SIGNS) = { "lesser-right-signs",
				      "A terminal with the right to unqualified signatures gets a "
				      "qualified one, without the eSign-PIN.",
				      ESIGN, S "23:2" },
	FAULT(PIN_SET_OVER_KEY) = { "pin-set-over-key",
				    "A new eSign-PIN can be set while the key of an earlier one is "
				    "still there.",
				    ESIGN, S "24:1" },
};
