libengine_a_SOURCES += \
	src/certset/certset.c src/certset/certset.h \
	src/certset/chains.c src/certset/chains.h \
	src/certset/generate.c src/certset/generate.h \
	src/certset/import.c src/certset/import.h \
	src/certset/issue.c src/certset/issue.h \
	src/certset/list_file.c src/certset/list_file.h \
	src/certset/list_recipe.c src/certset/list_recipe.h \
	src/certset/matching.c src/certset/matching.h \
	src/certset/parcel.c src/certset/parcel.h \
	src/certset/party_file.c src/certset/party_file.h \
	src/certset/recipe.c src/certset/recipe.h \
	src/certset/request_folder.c src/certset/request_folder.h \
	src/certset/soundness.c src/certset/soundness.h \
	src/certset/summary.c src/certset/summary.h
