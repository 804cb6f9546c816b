libengine_a_SOURCES += \
	src/rules/lds/biometric_group.c \
	src/rules/lds/biometric_template.c \
	src/rules/lds/biometrics.h \
	src/rules/lds/chip_keys.c src/rules/lds/chip_keys.h \
	src/rules/lds/lds_e.c \
	src/rules/lds/lds_f.c \
	src/rules/lds/lds_g.c \
	src/rules/lds/lds_h.c \
	src/rules/lds/lds_l.c
