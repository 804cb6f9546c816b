libengine_a_SOURCES += \
	src/results/buckets.c src/results/buckets.h \
	src/results/case_patterns.c src/results/case_patterns.h \
	src/results/colour.c src/results/colour.h \
	src/results/console.c src/results/console.h \
	src/results/notices.c src/results/notices.h \
	src/results/results.c src/results/results.h
