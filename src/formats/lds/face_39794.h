/* The face image data block of ISO/IEC 39794-5, in ICAO's profile, as ASN.1 types. */
#ifndef FORMATS_LDS_FACE_39794_H
#define FORMATS_LDS_FACE_39794_H

#include "formats/asn1/type.h"

/* Each has the tag that it bears in its place, so that it can be checked alone. */
extern const struct asn1_type face_data_block, face_version_block, face_representation_blocks,
	face_representation_block, face_gender, face_image_representation, face_2d_block,
	face_image_data_format, face_image_kind;

enum face_image_code {
	FACE_JPEG = 2,
	FACE_JPEG_2000_LOSSY,
	FACE_JPEG_2000_LOSSLESS,
};

#endif
