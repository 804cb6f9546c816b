libengine_a_SOURCES += \
	src/formats/asn1/check.c src/formats/asn1/check.h \
	src/formats/asn1/type.c src/formats/asn1/type.h \
	src/formats/asn1/value.c src/formats/asn1/value.h
