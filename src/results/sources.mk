libengine_a_SOURCES += \
	src/results/buckets.c src/results/buckets.h \
	src/results/console.c src/results/console.h \
	src/results/notices.c src/results/notices.h \
	src/results/results.c src/results/results.h
