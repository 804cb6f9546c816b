/* What the tables of faults share. Each table ends with a row that has no name. */
#ifndef CHIP_FAULTS_ROWS_H
#define CHIP_FAULTS_ROWS_H

#include "chip/faults/fault.h"
#include "formats/cvc/chat.h"

#define DEMO "ics/demo.xml"
#define RSA_V15 "ics/rsa.xml"
#define RSA_PSS "ics/rsa-pss.xml"
#define MAPPINGS "ics/mappings.xml"
#define ESIGN "ics/esign.xml"
#define PASSPORT "ics/passport.xml"
#define PACE_ONLY "ics/pace-only.xml"
#define BAC_ONLY "ics/bac-only.xml"
#define ID_CARD "ics/id-card.xml"

/* clang-format off */
#define EVEN_READ_BY_SFI { INS_READ_BINARY, READ_BY_SFI, READ_BY_SFI }
/* clang-format on */

#define ANY_DV (BIT(ROLE_DOMESTIC_DV) | BIT(ROLE_FOREIGN_DV))

#endif
