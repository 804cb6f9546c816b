libengine_a_SOURCES += \
	src/formats/asn1/algorithms.c \
	src/formats/asn1/certificate.c \
	src/formats/asn1/check.c src/formats/asn1/check.h \
	src/formats/asn1/extensions.c \
	src/formats/asn1/lists.c src/formats/asn1/lists.h \
	src/formats/asn1/names.c \
	src/formats/asn1/pkix.h \
	src/formats/asn1/security_infos.c src/formats/asn1/security_infos.h \
	src/formats/asn1/signed_data.c src/formats/asn1/signed_data.h \
	src/formats/asn1/type.c src/formats/asn1/type.h \
	src/formats/asn1/value.c src/formats/asn1/value.h
