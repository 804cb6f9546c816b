libengine_a_SOURCES += \
	src/formats/eac/agreement_key.c src/formats/eac/agreement_key.h \
	src/formats/eac/bac.c src/formats/eac/bac.h \
	src/formats/eac/eac2.c src/formats/eac/eac2.h \
	src/formats/eac/esign.c src/formats/eac/esign.h \
	src/formats/eac/oid.c src/formats/eac/oid.h \
	src/formats/eac/pace.c src/formats/eac/pace.h \
	src/formats/eac/restricted_id.c src/formats/eac/restricted_id.h \
	src/formats/eac/security_info.c src/formats/eac/security_info.h \
	src/formats/eac/token.c src/formats/eac/token.h
