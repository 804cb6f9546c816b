/* What the lists of faults share. */
#ifndef CHIP_FAULTS_FAULT_LIST_H
#define CHIP_FAULTS_FAULT_LIST_H

#include "chip/faults/fault.h"

#define DEMO "ics/demo.xml"
#define RSA_V15 "ics/rsa.xml"
#define RSA_PSS "ics/rsa-pss.xml"
#define MAPPINGS "ics/mappings.xml"
#define ESIGN "ics/esign.xml"

extern const struct fault_info behaviour_faults[FIRST_ESIGN_FAULT];
extern const struct fault_info esign_faults[FIRST_FILE_FAULT - FIRST_ESIGN_FAULT];

/* NULL beyond the last. */
const struct fault_info *file_fault_info(size_t index);

#endif
