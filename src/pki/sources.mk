libengine_a_SOURCES += \
	src/pki/console.c src/pki/console.h \
	src/pki/files.c src/pki/files.h \
	src/pki/judge.c \
	src/pki/object.h \
	src/pki/pki.h \
	src/pki/relations.c \
	src/pki/rule.c src/pki/rule.h \
	src/pki/set.c \
	src/pki/cases/alt_names.c \
	src/pki/cases/certificate_cases.c \
	src/pki/cases/checks.h \
	src/pki/cases/crl_cases.c \
	src/pki/cases/extension_values.c \
	src/pki/cases/extensions.c \
	src/pki/cases/keys.c \
	src/pki/cases/list_cases.c \
	src/pki/cases/names.c \
	src/pki/cases/signatures.c \
	src/pki/cases/signed_data.c \
	src/pki/cases/steps.c src/pki/cases/steps.h \
	src/pki/cases/structure.c \
	src/pki/cases/time_steps.c
