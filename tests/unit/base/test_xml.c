#include "suites.h"

#include <fcntl.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "ics/ics.h"

static const struct {
	const char *statement;
	const char *element;
} passwords[] = {
	{ "ics/demo.xml", "mrz" },
	{ "ics/demo.xml", "can" },
	{ "ics/esign.xml", "can" },
	{ "ics/esign.xml", "eid-pin" },
	{ "ics/esign.xml", "puk" },
	{ "ics/esign.xml", "esign-pin" },
	{ "ics/esign.xml", "second-esign-pin" },
};

/* Not on the heap. Of an MRZ, it is the second line. */
static char password[64];

static void load(size_t index, struct ics *ics)
{
	char *path = path_of_resource(passwords[index].statement);
	struct error error;

	ck_assert_msg(ics_load(path, ics, &error), "%s", error.text);
	char *text = xml_text(
		xml_child(xml_child(ics->file.root, "passwords"), passwords[index].element));
	const char *space = strrchr(text, ' ');
	snprintf(password, sizeof(password), "%s", space ? space + 1 : text);
	ck_assert_uint_ge(strlen(password), 5);
	memory_wipe(text, strlen(text));
	free(text);
	free(path);
}

static size_t blocks_freed;

static void inspect_and_free(void *block)
{
	blocks_freed++;
	ck_assert(!block || !memmem(block, malloc_usable_size(block), password, strlen(password)));
	free(block);
}

static void *allocate_clean(size_t size)
{
	return calloc(1, size);
}

START_TEST(the_tree_is_wiped_before_it_is_freed)
{
	struct ics ics;

	xmlMemSetup(free, allocate_clean, realloc, strdup);
	load((size_t)_i, &ics);
	xmlMemSetup(inspect_and_free, malloc, realloc, strdup);
	ics_free(&ics);
	ck_assert_uint_gt(blocks_freed, 0);
}
END_TEST

/* Through the kernel, since freed memory may not be read. AddressSanitizer has a heap of its own.
 */
#ifndef __SANITIZE_ADDRESS__
static bool heap_has_password(void)
{
	static char heap[16 << 20];
	char line[256] = "";
	FILE *maps = fopen("/proc/self/maps", "r");
	char *end = NULL;

	ck_assert_ptr_nonnull(maps);
	while (!strstr(line, "[heap]"))
		ck_assert_ptr_nonnull(fgets(line, sizeof(line), maps));
	fclose(maps);
	size_t start = strtoul(line, &end, 16);
	size_t size = strtoul(end + 1, NULL, 16) - start;
	int memory = open("/proc/self/mem", O_RDONLY | O_CLOEXEC);
	ck_assert(size <= sizeof(heap) && pread(memory, heap, size, (off_t)start) == (ssize_t)size);
	close(memory);
	return memmem(heap, size, password, strlen(password)) != NULL;
}

START_TEST(no_copy_of_a_password_stays_on_the_heap)
{
	struct ics ics;

	xml_wipe_on_free();
	load((size_t)_i, &ics);
	ck_assert(heap_has_password());
	ics_free(&ics);
	ck_assert(!heap_has_password());
}
END_TEST
#endif

static const struct {
	const char *start, *part;
	size_t count;
	const char *message;
} excesses[] = {
	{ "", "<a>", 257, ":1: elements are nested deeper than the limit of 256 levels" },
	{ "", "<a>", 100000, ":1: elements are nested deeper than the limit of 256 levels" },
	{ "<", "a", 60000, ":1: a name or a text is too long" },
};

START_TEST(a_limit_is_named_without_advice_for_programmers)
{
	char path[] = "/tmp/emrtdtest-XXXXXX";
	int descriptor = mkstemp(path);
	struct buffer text = { 0 };
	struct xml_file file;
	struct error error;

	buffer_put(&text, view_of_text(excesses[_i].start));
	for (size_t i = 0; i < excesses[_i].count; i++)
		buffer_put(&text, view_of_text(excesses[_i].part));
	ck_assert(descriptor >= 0 && file_write_all(descriptor, buffer_view(&text)));
	close(descriptor);
	bool loaded = xml_load(path, "ics/ics.xsd", &file, &error);
	unlink(path);
	ck_assert(!loaded);
	assert_contains(error.text, excesses[_i].message);
	xml_free(&file);
	buffer_free(&text);
}
END_TEST

void add_xml_tests(TCase *cases)
{
	add_test(cases, the_tree_is_wiped_before_it_is_freed, COUNT_OF(passwords));
#ifndef __SANITIZE_ADDRESS__
	add_test(cases, no_copy_of_a_password_stays_on_the_heap, COUNT_OF(passwords));
#endif
	add_test(cases, a_limit_is_named_without_advice_for_programmers, COUNT_OF(excesses));
}
