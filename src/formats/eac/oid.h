/* The object identifiers of TR-03110 and Doc 9303, without tag and length. */
#ifndef FORMATS_EAC_OID_H
#define FORMATS_EAC_OID_H

#include "crypto/signature.h"

/* The arcs that many lie below, here and beside the formats that they belong to. */
#define BSI_DE 0x04, 0x00, 0x7F, 0x00, 0x07
#define ID_DEFECT_LIST BSI_DE, 3, 1, 5
#define ICAO_SECURITY 0x67, 0x81, 0x08, 1, 1
#define PKCS 0x2A, 0x86, 0x48, 0x86, 0xF7, 0x0D, 1
#define X9_57 0x2A, 0x86, 0x48, 0xCE, 0x38
#define X9_62 0x2A, 0x86, 0x48, 0xCE, 0x3D

#define OID_STANDARDIZED_PARAMETERS BYTES(BSI_DE, 1, 2)
#define OID_PK BYTES(BSI_DE, 2, 2, 1)
#define OID_TA BYTES(BSI_DE, 2, 2, 2)
#define OID_CA BYTES(BSI_DE, 2, 2, 3)
#define OID_PACE BYTES(BSI_DE, 2, 2, 4)
#define OID_INSPECTION_SYSTEM BYTES(BSI_DE, 3, 1, 2, 1)
#define OID_AUTHENTICATION_TERMINAL BYTES(BSI_DE, 3, 1, 2, 2)
#define OID_SIGNATURE_TERMINAL BYTES(BSI_DE, 3, 1, 2, 3)
#define OID_CARD_SECURITY_OBJECT BYTES(BSI_DE, 3, 2, 1)
#define OID_ECDSA_PLAIN BYTES(BSI_DE, 1, 1, 4, 1)
#define OID_ACTIVE_AUTHENTICATION BYTES(ICAO_SECURITY, 5)
#define OID_LDS_SECURITY_OBJECT BYTES(ICAO_SECURITY, 1)
#define OID_EC_PUBLIC_KEY BYTES(X9_62, 2, 1)
#define OID_PRIME_FIELD BYTES(X9_62, 1, 1)
#define OID_DH_PKCS3 BYTES(PKCS, 3, 1)
#define OID_DH_X942 BYTES(0x2A, 0x86, 0x48, 0xCE, 0x3E, 2, 1)

/* True if `oid` is `base` and exactly `count` more one-byte arcs, which go to `arcs`. */
bool oid_arcs_below(struct view oid, struct view base, uint8_t *arcs, size_t count);

/* Dotted notation; hex if the bytes are no OID. */
struct label oid_label(struct view oid);
bool oid_parse(const char *dotted, struct buffer *oid);

/* The eleven signature schemes of Terminal Authentication. */
bool oid_to_scheme(struct view oid, struct scheme *scheme);
bool oid_from_scheme(struct scheme scheme, struct buffer *oid);

#endif
