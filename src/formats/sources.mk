libengine_a_SOURCES += \
	src/formats/cvc/chat.c src/formats/cvc/chat.h \
	src/formats/cvc/cvc.c src/formats/cvc/cvc.h \
	src/formats/cvc/cvc_key.c src/formats/cvc/cvc_key.h \
	src/formats/cvc/cvc_party.c src/formats/cvc/cvc_party.h \
	src/formats/cvc/cvc_pool.c src/formats/cvc/cvc_pool.h \
	src/formats/cvc/cvc_request.c src/formats/cvc/cvc_request.h \
	src/formats/cvc/trust_anchor.c src/formats/cvc/trust_anchor.h \
	src/formats/eac/agreement_key.c src/formats/eac/agreement_key.h \
	src/formats/eac/bac.c src/formats/eac/bac.h \
	src/formats/eac/eac2.c src/formats/eac/eac2.h \
	src/formats/eac/esign.c src/formats/eac/esign.h \
	src/formats/eac/oid.c src/formats/eac/oid.h \
	src/formats/eac/pace.c src/formats/eac/pace.h \
	src/formats/eac/restricted_id.c src/formats/eac/restricted_id.h \
	src/formats/eac/security_info.c src/formats/eac/security_info.h \
	src/formats/eac/token.c src/formats/eac/token.h \
	src/formats/iso7816/apdu.c src/formats/iso7816/apdu.h \
	src/formats/iso7816/command_name.c src/formats/iso7816/command_name.h \
	src/formats/iso7816/edit.c src/formats/iso7816/edit.h \
	src/formats/iso7816/sm.c src/formats/iso7816/sm.h \
	src/formats/iso7816/status.c src/formats/iso7816/status.h \
	src/formats/lds/card_security.c src/formats/lds/card_security.h \
	src/formats/lds/country.c src/formats/lds/country.h \
	src/formats/lds/encoding_flaw.c src/formats/lds/encoding_flaw.h \
	src/formats/lds/feature.c src/formats/lds/feature.h \
	src/formats/lds/lds.c src/formats/lds/lds.h \
	src/formats/lds/mrz.c src/formats/lds/mrz.h \
	src/formats/lds/sod.c src/formats/lds/sod.h \
	src/formats/lists/black_list.c src/formats/lists/black_list.h \
	src/formats/lists/defect_list.c src/formats/lists/defect_list.h \
	src/formats/lists/signed_list.c src/formats/lists/signed_list.h \
	src/formats/x509/algorithm_id.c src/formats/x509/algorithm_id.h \
	src/formats/x509/armor.c src/formats/x509/armor.h \
	src/formats/x509/certificate_file.c src/formats/x509/certificate_file.h \
	src/formats/x509/cms.c src/formats/x509/cms.h \
	src/formats/x509/csca.c src/formats/x509/csca.h \
	src/formats/x509/spki.c src/formats/x509/spki.h \
	src/formats/x509/x509.c src/formats/x509/x509.h \
	src/formats/x509/x509_extension.c src/formats/x509/x509_extension.h \
	src/formats/x509/x509_name.c src/formats/x509/x509_name.h \
	src/formats/x509/x509_time.c src/formats/x509/x509_time.h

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
