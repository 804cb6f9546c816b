libengine_a_SOURCES += \
	src/formats/lists/black_list.c src/formats/lists/black_list.h \
	src/formats/lists/defect_list.c src/formats/lists/defect_list.h \
	src/formats/lists/signed_list.c src/formats/lists/signed_list.h
