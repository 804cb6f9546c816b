libengine_a_SOURCES += \
	src/formats/x509/algorithm_id.c src/formats/x509/algorithm_id.h \
	src/formats/x509/armor.c src/formats/x509/armor.h \
	src/formats/x509/certificate_file.c src/formats/x509/certificate_file.h \
	src/formats/x509/cms.c src/formats/x509/cms.h \
	src/formats/x509/crl_uri.c src/formats/x509/crl_uri.h \
	src/formats/x509/csca.c src/formats/x509/csca.h \
	src/formats/x509/ldap_syntax.c src/formats/x509/ldap_syntax.h \
	src/formats/x509/signer.c src/formats/x509/signer.h \
	src/formats/x509/spki.c src/formats/x509/spki.h \
	src/formats/x509/x509.c src/formats/x509/x509.h \
	src/formats/x509/x509_extension.c src/formats/x509/x509_extension.h \
	src/formats/x509/x509_name.c src/formats/x509/x509_name.h \
	src/formats/x509/x509_time.c src/formats/x509/x509_time.h
