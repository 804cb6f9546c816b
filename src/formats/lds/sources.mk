libengine_a_SOURCES += \
	src/formats/lds/biometrics.c src/formats/lds/biometrics.h \
	src/formats/lds/card_security.c src/formats/lds/card_security.h \
	src/formats/lds/country.c src/formats/lds/country.h \
	src/formats/lds/encoding_flaw.c src/formats/lds/encoding_flaw.h \
	src/formats/lds/face_39794.c src/formats/lds/face_39794.h \
	src/formats/lds/feature.c src/formats/lds/feature.h \
	src/formats/lds/image.c src/formats/lds/image.h \
	src/formats/lds/lds.c src/formats/lds/lds.h \
	src/formats/lds/mrz.c src/formats/lds/mrz.h \
	src/formats/lds/mrz_layout.h \
	src/formats/lds/security_object.c src/formats/lds/security_object.h \
	src/formats/lds/sod.c src/formats/lds/sod.h

# The table of countries comes from the iso-codes package.
BUILT_SOURCES += iso_3166.inc
CLEANFILES += iso_3166.inc
if HAVE_COUNTRIES
iso_3166.inc: $(ISO_3166) config.h
	$(AM_V_GEN)$(AWK) -F '"' '$$2 == "alpha_2" { two = $$4 } $$2 == "alpha_3" { count++; \
		printf "{ \"%s\", \"%s\", COUNTRY_ISSUER },\n", two, $$4 } \
		END { exit count < 240 }' $(ISO_3166) > $@.new && mv $@.new $@
else
iso_3166.inc: config.h
	$(AM_V_GEN): >$@
endif
