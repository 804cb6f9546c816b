/*
 * The names, tags and ranges in these tables are those of the ASN.1 schemas of ISO/IEC 39794-1 and
 * 39794-5, in ICAO's profile for eMRTDs. The copyright in those schemas is ISO/IEC's.
 */
#include "formats/lds/face_39794.h"

#define NUMBER(least, most) ASN_TYPE(.kind = ASN_INTEGER, ASN_RANGE(least, most))
#define ENUMERATED(least, most) ASN_TYPE(.kind = ASN_ENUMERATED, ASN_RANGE(least, most))
#define BLOCK(members) ASN_TYPE(ASN_SEQUENCE_WITH(members))
#define OPEN_BLOCK(members) ASN_TYPE(ASN_SEQUENCE_WITH(members), .extensible = true)
#define CHOICE(members) ASN_TYPE(ASN_CHOICE_OF(members))
#define LIST(type) ASN_TYPE(ASN_SEQUENCE_OF(type))
#define ONLY(...) .members = (const struct asn1_member[]){ { __VA_ARGS__ } }, .count = 1

/* The profile writes most codes as the fallback of an extension block. */
#define FALLBACK(least, most)                                                                      \
	ONLY("extensionBlock",                                                                     \
	     .type = ASN_TYPE(.kind = ASN_SEQUENCE, .extensible = true,                            \
			      ONLY("fallback", .type = ENUMERATED(least, most), ASN_IMPLICIT(0))), \
	     ASN_IMPLICIT(1))
#define CODE(least, most) ASN_TYPE(.kind = ASN_CHOICE, FALLBACK(least, most))

/* The explicit tag around a CHOICE is coded as a SEQUENCE with that tag would be. */
#define TAGGED(number) .kind = ASN_SEQUENCE, .tag = (0xA0 | (number))

static const struct asn1_type extension_block = { .kind = ASN_SEQUENCE, .element = &asn1_any };

/* The common types of ISO/IEC 39794-1. */

static const struct asn1_member version[] = {
	{ "generation", .type = NUMBER(3, 65535), ASN_IMPLICIT(0) },
	{ "year", .type = NUMBER(2019, 9999), ASN_IMPLICIT(1) },
};

const struct asn1_type face_version_block = { "versionBlock", TAGGED(0), ASN_MEMBERS(version),
					      .extensible = true };

static const struct asn1_member registry_id[] = {
	{ "organization", .type = NUMBER(1, 65535), ASN_IMPLICIT(0) },
	{ "id", .type = NUMBER(1, 65535), ASN_IMPLICIT(1) },
};

static const struct asn1_member date_time[] = {
	{ "year", .type = NUMBER(0, 9999), ASN_IMPLICIT(0) },
	{ "month", .type = NUMBER(1, 12), ASN_IMPLICIT(1), .optional = true },
	{ "day", .type = NUMBER(1, 31), ASN_IMPLICIT(2), .optional = true },
	{ "hour", .type = NUMBER(0, 23), ASN_IMPLICIT(3), .optional = true },
	{ "minute", .type = NUMBER(0, 59), ASN_IMPLICIT(4), .optional = true },
	{ "second", .type = NUMBER(0, 59), ASN_IMPLICIT(5), .optional = true },
	{ "millisecond", .type = NUMBER(0, 999), ASN_IMPLICIT(6), .optional = true },
};

static const struct asn1_member score_or_error[] = {
	{ "score", .type = NUMBER(0, 100), ASN_IMPLICIT(0) },
	{ "error", .type = CODE(0, 0), ASN_IMPLICIT(1) },
};

static const struct asn1_member score[] = {
	{ "idBlock", .type = BLOCK(registry_id), ASN_IMPLICIT(0) },
	{ "scoreOrError", .type = CHOICE(score_or_error), ASN_IMPLICIT(1) },
};

static const struct asn1_member extended_data[] = {
	{ "dataTypeIdBlock", .type = BLOCK(registry_id), ASN_IMPLICIT(0) },
	{ "data", .type = &asn1_octet_string, ASN_IMPLICIT(1) },
};

static const struct asn1_member attack_detection[] = {
	{ "decision", .type = CODE(0, 2), ASN_IMPLICIT(0), .optional = true },
	{ "scoreBlocks", .type = LIST(OPEN_BLOCK(score)), ASN_IMPLICIT(1), .optional = true },
	{ "extendedDataBlocks", .type = LIST(BLOCK(extended_data)), ASN_IMPLICIT(2),
	  .optional = true },
	{ "captureContext", .type = CODE(0, 2), ASN_IMPLICIT(3), .optional = true },
	{ "supervisionLevel", .type = CODE(0, 4), ASN_IMPLICIT(4), .optional = true },
	{ "riskLevel", .type = NUMBER(0, 100), ASN_IMPLICIT(5), .optional = true },
	{ "criteriaCategory", .type = CODE(0, 2), ASN_IMPLICIT(6), .optional = true },
	{ "parameter", .type = &asn1_octet_string, ASN_IMPLICIT(7), .optional = true },
	{ "challenges", .type = LIST(&asn1_octet_string), ASN_IMPLICIT(8), .optional = true },
	{ "captureDateTimeBlock", .type = BLOCK(date_time), ASN_IMPLICIT(9), .optional = true },
};

static const struct asn1_member point_2d[] = {
	{ "x", .type = NUMBER(0, 65535), ASN_IMPLICIT(0) },
	{ "y", .type = NUMBER(0, 65535), ASN_IMPLICIT(1) },
};

static const struct asn1_member point_3d[] = {
	{ "x", .type = NUMBER(0, 65535), ASN_IMPLICIT(0) },
	{ "y", .type = NUMBER(0, 65535), ASN_IMPLICIT(1) },
	{ "z", .type = NUMBER(0, 65535), ASN_IMPLICIT(2) },
};

/* The holder. */

const struct asn1_type face_gender = { "gender", TAGGED(0), FALLBACK(1, 3) };

static const struct asn1_member properties[] = {
	{ "glasses", .type = &asn1_boolean, ASN_IMPLICIT(0), .optional = true },
	{ "moustache", .type = &asn1_boolean, ASN_IMPLICIT(1), .optional = true },
	{ "beard", .type = &asn1_boolean, ASN_IMPLICIT(2), .optional = true },
	{ "teethVisible", .type = &asn1_boolean, ASN_IMPLICIT(3), .optional = true },
	{ "pupilOrIrisNotVisible", .type = &asn1_boolean, ASN_IMPLICIT(4), .optional = true },
	{ "mouthOpen", .type = &asn1_boolean, ASN_IMPLICIT(5), .optional = true },
	{ "leftEyePatch", .type = &asn1_boolean, ASN_IMPLICIT(6), .optional = true },
	{ "rightEyePatch", .type = &asn1_boolean, ASN_IMPLICIT(7), .optional = true },
	{ "darkGlasses", .type = &asn1_boolean, ASN_IMPLICIT(8), .optional = true },
	{ "biometricAbsent", .type = &asn1_boolean, ASN_IMPLICIT(9), .optional = true },
	{ "headCoveringsPresent", .type = &asn1_boolean, ASN_IMPLICIT(10), .optional = true },
};

static const struct asn1_member expression[] = {
	{ "neutral", .type = &asn1_boolean, ASN_IMPLICIT(0), .optional = true },
	{ "smile", .type = &asn1_boolean, ASN_IMPLICIT(1), .optional = true },
	{ "raisedEyebrows", .type = &asn1_boolean, ASN_IMPLICIT(2), .optional = true },
	{ "eyesLookingAwayFromTheCamera", .type = &asn1_boolean, ASN_IMPLICIT(3),
	  .optional = true },
	{ "squinting", .type = &asn1_boolean, ASN_IMPLICIT(4), .optional = true },
	{ "frowning", .type = &asn1_boolean, ASN_IMPLICIT(5), .optional = true },
};

static const struct asn1_member angle[] = {
	{ "angleValue", .type = NUMBER(-180, 180), ASN_IMPLICIT(0) },
	{ "angleUncertainty", .type = NUMBER(0, 180), ASN_IMPLICIT(1), .optional = true },
};

static const struct asn1_member pose[] = {
	{ "yawAngleBlock", .type = OPEN_BLOCK(angle), ASN_IMPLICIT(0), .optional = true },
	{ "pitchAngleBlock", .type = OPEN_BLOCK(angle), ASN_IMPLICIT(1), .optional = true },
	{ "rollAngleBlock", .type = OPEN_BLOCK(angle), ASN_IMPLICIT(2), .optional = true },
};

static const struct asn1_member identity[] = {
	{ "gender", .type = &face_gender, .optional = true },
	{ "eyeColour", .type = CODE(0, 9), ASN_IMPLICIT(1), .optional = true },
	{ "hairColour", .type = CODE(0, 9), ASN_IMPLICIT(2), .optional = true },
	{ "subjectHeight", .type = NUMBER(1, 65535), ASN_IMPLICIT(3), .optional = true },
	{ "propertiesBlock", .type = OPEN_BLOCK(properties), ASN_IMPLICIT(4), .optional = true },
	{ "expressionBlock", .type = OPEN_BLOCK(expression), ASN_IMPLICIT(5), .optional = true },
	{ "poseAngleBlock", .type = BLOCK(pose), ASN_IMPLICIT(6), .optional = true },
};

/* Landmarks. */

static const struct asn1_member anthropometric_base[] = {
	{ "anthropometricLandmarkName", .type = CODE(0, 60), ASN_IMPLICIT(0) },
	{ "anthropometricLandmarkPointName", .type = CODE(0, 36), ASN_IMPLICIT(1) },
	{ "anthropometricLandmarkPointId", .type = CODE(0, 62), ASN_IMPLICIT(2) },
};

static const struct asn1_member anthropometric[] = {
	{ "base", .type = CHOICE(anthropometric_base), ASN_IMPLICIT(0) },
	{ "extensionBlock", .type = &extension_block, ASN_IMPLICIT(1) },
};

static const struct asn1_member landmark_kind_base[] = {
	{ "mpeg4FeaturePoint", .type = CODE(0, 87), ASN_IMPLICIT(0) },
	{ "anthropometricLandmark", .type = CHOICE(anthropometric), ASN_IMPLICIT(1) },
};

static const struct asn1_member landmark_kind[] = {
	{ "base", .type = CHOICE(landmark_kind_base), ASN_IMPLICIT(0) },
	{ "extensionBlock", .type = &extension_block, ASN_IMPLICIT(1) },
};

static const struct asn1_member texture_point[] = {
	{ "uInPixel", .type = &asn1_natural, ASN_IMPLICIT(0) },
	{ "vInPixel", .type = &asn1_natural, ASN_IMPLICIT(1) },
};

static const struct asn1_member coordinates_base[] = {
	{ "coordinateCartesian2DBlock", .type = BLOCK(point_2d), ASN_IMPLICIT(0) },
	{ "coordinateTextureImageBlock", .type = BLOCK(texture_point), ASN_IMPLICIT(1) },
	{ "coordinateCartesian3DBlock", .type = BLOCK(point_3d), ASN_IMPLICIT(2) },
};

static const struct asn1_member coordinates[] = {
	{ "base", .type = CHOICE(coordinates_base), ASN_IMPLICIT(0) },
	{ "extensionBlock", .type = &extension_block, ASN_IMPLICIT(1) },
};

static const struct asn1_member landmark[] = {
	{ "landmarkKind", .type = CHOICE(landmark_kind), ASN_IMPLICIT(0) },
	{ "landmarkCoordinates", .type = CHOICE(coordinates), ASN_IMPLICIT(1), .optional = true },
};

/* The image. */

static const struct asn1_member data_format[] = {
	{ "code", .type = ENUMERATED(FACE_JPEG, FACE_JPEG_2000_LOSSLESS), ASN_IMPLICIT(0) },
	{ "extensionBlock", .type = &extension_block, ASN_IMPLICIT(1) },
};

const struct asn1_type face_image_data_format = { "imageDataFormat", TAGGED(0),
						  ONLY("choice", .type = CHOICE(data_format)) };
const struct asn1_type face_image_kind = { "faceImageKind2D", TAGGED(1), FALLBACK(0, 0) };

static const struct asn1_member processing[] = {
	{ "rotated", .type = &asn1_boolean, ASN_IMPLICIT(0), .optional = true },
	{ "cropped", .type = &asn1_boolean, ASN_IMPLICIT(1), .optional = true },
	{ "downSampled", .type = &asn1_boolean, ASN_IMPLICIT(2), .optional = true },
	{ "whiteBalanceAdjusted", .type = &asn1_boolean, ASN_IMPLICIT(3), .optional = true },
	{ "multiplyCompressed", .type = &asn1_boolean, ASN_IMPLICIT(4), .optional = true },
	{ "interpolated", .type = &asn1_boolean, ASN_IMPLICIT(5), .optional = true },
	{ "contrastStretched", .type = &asn1_boolean, ASN_IMPLICIT(6), .optional = true },
	{ "poseCorrected", .type = &asn1_boolean, ASN_IMPLICIT(7), .optional = true },
	{ "multiViewImage", .type = &asn1_boolean, ASN_IMPLICIT(8), .optional = true },
	{ "ageProgressed", .type = &asn1_boolean, ASN_IMPLICIT(9), .optional = true },
	{ "superResolutionProcessed", .type = &asn1_boolean, ASN_IMPLICIT(10), .optional = true },
	{ "normalised", .type = &asn1_boolean, ASN_IMPLICIT(11), .optional = true },
};

static const struct asn1_member image_size[] = {
	{ "width", .type = NUMBER(0, 65535), ASN_IMPLICIT(0) },
	{ "height", .type = NUMBER(0, 65535), ASN_IMPLICIT(1) },
};

static const struct asn1_member measurements[] = {
	{ "imageHeadWidth", .type = &asn1_natural, ASN_IMPLICIT(0), .optional = true },
	{ "imageInterEyeDistance", .type = &asn1_natural, ASN_IMPLICIT(1), .optional = true },
	{ "imageEyeToMouthDistance", .type = &asn1_natural, ASN_IMPLICIT(2), .optional = true },
	{ "imageHeadLength", .type = &asn1_natural, ASN_IMPLICIT(3), .optional = true },
};

static const struct asn1_member reference_colour[] = {
	{ "referenceColourDefinition", .type = &asn1_octet_string, ASN_IMPLICIT(0),
	  .optional = true },
	{ "referenceColourValue", .type = &asn1_octet_string, ASN_IMPLICIT(1), .optional = true },
};

static const struct asn1_member colour_mapping[] = {
	{ "referenceColourSchema", .type = &asn1_octet_string, ASN_IMPLICIT(0), .optional = true },
	{ "referenceColourDefinitionAndValueBlocks", .type = LIST(OPEN_BLOCK(reference_colour)),
	  ASN_IMPLICIT(1), .optional = true },
};

static const struct asn1_member image_information[] = {
	{ "imageDataFormat", .type = &face_image_data_format },
	{ "faceImageKind2D", .type = &face_image_kind, .optional = true },
	{ "postAcquisitionProcessingBlock", .type = OPEN_BLOCK(processing), ASN_IMPLICIT(2),
	  .optional = true },
	{ "lossyTransformationAttempts", .type = CODE(0, 3), ASN_IMPLICIT(3), .optional = true },
	{ "cameraToSubjectDistance", .type = NUMBER(0, 50000), ASN_IMPLICIT(4), .optional = true },
	{ "sensorDiagonal", .type = NUMBER(0, 2000), ASN_IMPLICIT(5), .optional = true },
	{ "lensFocalLength", .type = NUMBER(0, 2000), ASN_IMPLICIT(6), .optional = true },
	{ "imageSizeBlock", .type = BLOCK(image_size), ASN_IMPLICIT(7), .optional = true },
	{ "imageFaceMeasurementsBlock", .type = OPEN_BLOCK(measurements), ASN_IMPLICIT(8),
	  .optional = true },
	{ "imageColourSpace", .type = CODE(0, 6), ASN_IMPLICIT(9), .optional = true },
	{ "referenceColourMappingBlock", .type = OPEN_BLOCK(colour_mapping), ASN_IMPLICIT(10),
	  .optional = true },
};

static const struct asn1_member spectrum[] = {
	{ "whiteLight", .type = &asn1_boolean, ASN_IMPLICIT(0), .optional = true },
	{ "nearInfrared", .type = &asn1_boolean, ASN_IMPLICIT(1), .optional = true },
	{ "thermal", .type = &asn1_boolean, ASN_IMPLICIT(2), .optional = true },
};

static const struct asn1_member device_2d[] = {
	{ "captureDeviceSpectral2DBlock", .type = OPEN_BLOCK(spectrum), ASN_IMPLICIT(0),
	  .optional = true },
	{ "captureDeviceTechnologyId2D", .type = CODE(0, 6), ASN_IMPLICIT(1), .optional = true },
};

static const struct asn1_member image_2d[] = {
	{ "representationData2D", .type = &asn1_octet_string, ASN_IMPLICIT(0) },
	{ "imageInformation2DBlock", .type = OPEN_BLOCK(image_information), ASN_IMPLICIT(1) },
	{ "captureDevice2DBlock", .type = OPEN_BLOCK(device_2d), ASN_IMPLICIT(2),
	  .optional = true },
};

const struct asn1_type face_2d_block = { "imageRepresentation2DBlock", TAGGED(0),
					 ASN_MEMBERS(image_2d), .extensible = true };

/* The schema has an extension block as a second choice, but that would leave DG2 without a face. */
const struct asn1_type face_image_representation = {
	"imageRepresentation", TAGGED(1),
	ONLY("base", .type = ASN_TYPE(TAGGED(0),
				      ONLY("imageRepresentation2DBlock", .type = &face_2d_block)))
};

/* The whole. */

static const struct asn1_member device[] = {
	{ "modelIdBlock", .type = BLOCK(registry_id), ASN_IMPLICIT(0), .optional = true },
	{ "certificationIdBlocks", .type = LIST(BLOCK(registry_id)), ASN_IMPLICIT(1),
	  .optional = true },
};

static const struct asn1_member representation[] = {
	{ "representationId", .type = &asn1_natural, ASN_IMPLICIT(0) },
	{ "imageRepresentation", .type = &face_image_representation },
	{ "captureDateTimeBlock", .type = BLOCK(date_time), ASN_IMPLICIT(2), .optional = true },
	{ "qualityBlocks", .type = LIST(OPEN_BLOCK(score)), ASN_IMPLICIT(3), .optional = true },
	{ "padDataBlock", .type = OPEN_BLOCK(attack_detection), ASN_IMPLICIT(4), .optional = true },
	{ "sessionId", .type = &asn1_natural, ASN_IMPLICIT(5), .optional = true },
	{ "derivedFrom", .type = &asn1_natural, ASN_IMPLICIT(6), .optional = true },
	{ "captureDeviceBlock", .type = OPEN_BLOCK(device), ASN_IMPLICIT(7), .optional = true },
	{ "identityMetadataBlock", .type = OPEN_BLOCK(identity), ASN_IMPLICIT(8),
	  .optional = true },
	{ "landmarkBlocks", .type = LIST(OPEN_BLOCK(landmark)), ASN_IMPLICIT(9), .optional = true },
};

const struct asn1_type face_representation_block = { "RepresentationBlock",
						     ASN_SEQUENCE_WITH(representation),
						     .extensible = true };
const struct asn1_type face_representation_blocks = { "representationBlocks", TAGGED(1),
						      .element = &face_representation_block,
						      ASN_SIZE(1, 1) };

static const struct asn1_member data_block[] = {
	{ "versionBlock", .type = &face_version_block },
	{ "representationBlocks", .type = &face_representation_blocks },
};

const struct asn1_type face_data_block = { "FaceImageDataBlock", ASN_SEQUENCE_WITH(data_block),
					   .tag = 0x65, .extensible = true };
