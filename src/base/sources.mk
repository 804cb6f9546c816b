libengine_a_SOURCES += \
	src/base/ber.c src/base/ber.h \
	src/base/bytes.c src/base/bytes.h \
	src/base/date.c src/base/date.h \
	src/base/der.c src/base/der.h \
	src/base/encoding.c src/base/encoding.h \
	src/base/error.c src/base/error.h \
	src/base/file.c src/base/file.h \
	src/base/json.c src/base/json.h \
	src/base/memo.c src/base/memo.h \
	src/base/memory.c src/base/memory.h \
	src/base/resource.c \
	src/base/suggestion.c src/base/suggestion.h \
	src/base/text.c src/base/text.h \
	src/base/text_list.c src/base/text_list.h \
	src/base/tlv.c src/base/tlv.h \
	src/base/version.c \
	src/base/system/file_system.c src/base/system/file_system.h \
	src/base/system/lazy.c src/base/system/lazy.h \
	src/base/system/line_editor.c src/base/system/line_editor.h \
	src/base/system/parallel.c src/base/system/parallel.h \
	src/base/system/process.c src/base/system/process.h \
	src/base/system/program.c src/base/system/program.h \
	src/base/system/scratch.c src/base/system/scratch.h \
	src/base/system/stream.c src/base/system/stream.h \
	src/base/system/thread.c src/base/system/thread.h \
	src/base/system/thread_locale.c src/base/system/thread_locale.h \
	src/base/xml/markup.c src/base/xml/markup.h \
	src/base/xml/xml.c src/base/xml/xml.h \
	src/base/xml/xml_file.c src/base/xml/xml_file.h \
	src/base/xml/xml_text.c src/base/xml/xml_text.h
