libengine_a_SOURCES += \
	src/chip/faults/access_faults.c \
	src/chip/faults/bac_faults.c \
	src/chip/faults/ca_faults.c \
	src/chip/faults/cvc_faults.c \
	src/chip/faults/data_faults.c \
	src/chip/faults/edit.c src/chip/faults/edit.h \
	src/chip/faults/esign_faults.c \
	src/chip/faults/fault.c src/chip/faults/fault.h \
	src/chip/faults/file_faults.c \
	src/chip/faults/key_faults.c \
	src/chip/faults/pace_faults.c \
	src/chip/faults/rows.h \
	src/chip/faults/sm_faults.c \
	src/chip/faults/ta_faults.c \
	src/chip/faults/trust_faults.c
