libengine_a_SOURCES += \
	src/report/show/contents_html.c src/report/show/contents_html.h \
	src/report/show/description.c src/report/show/description.h \
	src/report/show/fields.c src/report/show/fields.h \
	src/report/show/jpeg2000.c src/report/show/jpeg2000.h \
	src/report/show/kept_portraits.c src/report/show/kept_portraits.h \
	src/report/show/personal.c \
	src/report/show/portrait.c src/report/show/portrait.h \
	src/report/show/security_infos.c \
	src/report/show/signed_files.c
