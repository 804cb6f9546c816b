#include "chip/fault.h"

#include "base/text.h"

#define DEMO "ics/demo.xml"

static const struct fault_info faults[FAULT_COUNT] = {
	[FAULT_BIOMETRICS_OPEN_AFTER_CA] = { "biometrics-open-after-ca",
					     "Chip Authentication alone opens DG3 and DG4.", DEMO,
					     "ISO7816_H_1 ISO7816_H_2 ISO7816_H_3 ISO7816_H_4 "
					     "ISO7816_H_5 ISO7816_H_6 ISO7816_H_11 ISO7816_H_12 "
					     "ISO7816_K_14 ISO7816_K_15 ISO7816_K_17 ISO7816_L_2 "
					     "ISO7816_L_4 ISO7816_L_9 ISO7816_L_10" },
	[FAULT_CVCA_READABLE_IN_PLAIN] = { "cvca-readable-in-plain",
					   "EF.CVCA can be read without BAC or PACE.", DEMO,
					   "ISO7816_H_7 ISO7816_H_8 ISO7816_H_9 ISO7816_H_10" },
	[FAULT_WRONG_MAC_ON_ERRORS] = { "wrong-mac-on-errors",
					"The MAC of a protected error is wrong.", DEMO,
					"ISO7816_H_3 ISO7816_J_13 ISO7816_L_13" },
	[FAULT_PLAIN_ERRORS] = { "plain-errors",
				 "A protected command that is refused gets an unprotected answer.",
				 DEMO, "ISO7816_H_3 ISO7816_J_3 ISO7816_K_12" },
	[FAULT_SESSION_SURVIVES_PLAIN] = { "session-survives-plain",
					   "An unprotected command does not end secure messaging.",
					   DEMO, "ISO7816_J_12 ISO7816_K_4" },
	[FAULT_CLASS_IGNORED] = { "class-ignored", "The proprietary class 8C is taken for 0C.",
				  DEMO, "ISO7816_J_13 ISO7816_J_15 ISO7816_K_7" },
	[FAULT_CERTIFICATE_SIGNATURE_IGNORED] = { "certificate-signature-ignored",
						  "The signature of a certificate is not verified.",
						  DEMO,
						  "ISO7816_J_3 ISO7816_J_30 ISO7816_J_31 "
						  "ISO7816_J_33 ISO7816_J_34" },
	[FAULT_ENVELOPES_IGNORED] = { "envelopes-ignored",
				      "The tags and lengths around a certificate's body and "
				      "signature are not checked.",
				      DEMO,
				      "ISO7816_J_18 ISO7816_J_26 ISO7816_J_27 ISO7816_J_28 "
				      "ISO7816_J_29" },
	[FAULT_ROLES_IGNORED] = { "roles-ignored", "Any key may certify any role.", DEMO,
				  "ISO7816_J_43 ISO7816_J_44 ISO7816_J_45 ISO7816_J_46 "
				  "ISO7816_J_47 ISO7816_J_48 ISO7816_J_49 ISO7816_J_50 "
				  "ISO7816_J_51 ISO7816_J_52 ISO7816_J_53 ISO7816_M_5" },
	[FAULT_KEY_SIZE_IGNORED] = { "key-size-ignored",
				     "A DV or terminal key may be shorter than its issuer's.",
				     "ics/rsa.xml", "ISO7816_J_55 ISO7816_J_56" },
	[FAULT_EXPIRY_IGNORED] = { "expiry-ignored",
				   "Expired certificates and trust points are accepted.", DEMO,
				   "ISO7816_M_1 ISO7816_M_2 ISO7816_M_3" },
	[FAULT_FOREIGN_DATE_TRUSTED] = { "foreign-date-trusted",
					 "A terminal certificate under a foreign DV moves the "
					 "current date.",
					 DEMO, "ISO7816_J_11" },
	[FAULT_KEY_SURVIVES_RESET] = { "key-survives-reset",
				       "An imported DV key is still there after a power cycle.",
				       DEMO, "ISO7816_J_22" },
	[FAULT_TERMINAL_SIGNATURE_IGNORED] = { "terminal-signature-ignored",
					       "The terminal's signature is not verified.", DEMO,
					       "ISO7816_K_10 ISO7816_K_20 ISO7816_L_11 "
					       "ISO7816_L_12" },
	[FAULT_SHORT_CHALLENGE] = { "short-challenge",
				    "A challenge of fewer than eight bytes is given, and can be "
				    "signed.",
				    DEMO, "ISO7816_K_12" },
	[FAULT_STATIC_BINDING] = { "static-binding",
				   "After PACE, Terminal Authentication is bound to the document "
				   "number.",
				   DEMO, "ISO7816_K_1b ISO7816_K_20" },
	[FAULT_DV_RIGHTS_IGNORED] = { "dv-rights-ignored",
				      "A terminal's rights are not narrowed to those of its DV.",
				      DEMO, "ISO7816_L_6 ISO7816_L_8" },
	[FAULT_RIGHTS_SURVIVE_REOPENING] = { "rights-survive-reopening",
					     "A second BAC or PACE keeps the rights from Terminal "
					     "Authentication.",
					     DEMO,
					     "ISO7816_L_13 ISO7816_L_14 ISO7816_L_15 "
					     "ISO7816_L_16" },
	[FAULT_NEWEST_TRUST_POINT_LAST] = { "newest-trust-point-last",
					    "EF.CVCA lists the older trust point first.", DEMO,
					    "ISO7816_M_3" },
};

const struct fault_info *fault_info(enum fault fault)
{
	return &faults[fault];
}

bool fault_from_name(const char *name, enum fault *fault)
{
	for (*fault = FAULT_NONE + 1; *fault < FAULT_COUNT; (*fault)++) {
		if (text_equal(name, faults[*fault].name))
			return true;
	}
	return false;
}
