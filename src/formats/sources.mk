include src/formats/asn1/sources.mk
include src/formats/cvc/sources.mk
include src/formats/eac/sources.mk
include src/formats/iso7816/sources.mk
include src/formats/lds/sources.mk
include src/formats/lists/sources.mk
include src/formats/x509/sources.mk

libengine_a_SOURCES += \
	src/formats/csv.c src/formats/csv.h \
	src/formats/departures.c src/formats/departures.h
