libengine_a_SOURCES += \
	src/rules/rule.c src/rules/rule.h \
	src/rules/steps.c src/rules/steps.h \
	src/rules/lds/biometric_group.c \
	src/rules/lds/biometric_template.c \
	src/rules/lds/biometrics.h \
	src/rules/lds/chip_keys.c src/rules/lds/chip_keys.h \
	src/rules/lds/lds_e.c \
	src/rules/lds/lds_f.c \
	src/rules/lds/lds_g.c \
	src/rules/lds/lds_h.c \
	src/rules/lds/lds_l.c \
	src/rules/lists/black.c \
	src/rules/lists/defects.c \
	src/rules/lists/list_rule.h \
	src/rules/lists/lists.c src/rules/lists/lists.h \
	src/rules/lists/signed_data.c
