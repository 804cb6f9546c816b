#include "base/system/line_editor.h"

#ifdef HAVE_EDITING
#include <histedit.h>
#endif
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/stream.h"
#include "base/text.h"

struct line_editor {
	line_completer *complete;
	const void *self;
	struct label prompt;
#ifdef HAVE_EDITING
	EditLine *edit; /* NULL unless there is a terminal */
	History *history;
#endif
};

static bool read_plainly(const char *prompt, size_t limit, struct buffer *line)
{
	int byte = 0;

	if (stream_can_ask_user())
		fputs(prompt, stderr);
	while ((byte = getchar()) != EOF && byte != '\n') {
		if (line->size < limit)
			buffer_put_byte(line, (uint8_t)byte);
	}
	return byte != EOF || line->size > 0;
}

#ifdef HAVE_EDITING

enum {
	HISTORY_SIZE = 500
};

static struct line_editor *editor_of(EditLine *edit)
{
	void *editor = NULL;

	el_get(edit, EL_CLIENTDATA, &editor);
	return editor;
}

static char *give_prompt(EditLine *edit)
{
	return editor_of(edit)->prompt.text;
}

/* Drops the words that do not start with `typed`, and returns what the others start with. */
static struct label narrow(json_t *words, struct view typed)
{
	struct label common = { "" };

	for (size_t i = json_array_size(words); i > 0; i--) {
		const char *word = json_string_value(json_array_get(words, i - 1));
		size_t same = 0;

		if (!view_starts_with(view_of_text(word), typed)) {
			json_array_remove(words, i - 1);
			continue;
		}
		if (i == json_array_size(words))
			common = label_format("%s", word);
		while (word[same] && word[same] == common.text[same])
			same++;
		common.text[same] = '\0';
	}
	return common;
}

static unsigned char complete_word(EditLine *edit, int key)
{
	const struct line_editor *editor = editor_of(edit);
	const LineInfo *line = el_line(edit);
	const char *start = line->cursor;
	json_t *words = json_array();

	(void)key;
	while (start > line->buffer && !strchr(" =", start[-1]))
		start--;
	const struct view typed = { (const uint8_t *)start, (size_t)(line->cursor - start) };
	char *before = text_format("%.*s", (int)(start - line->buffer), line->buffer);
	editor->complete(editor->self, before, words);

	struct label common = narrow(words, typed);
	size_t count = json_array_size(words);
	if (count > 0)
		el_insertstr(edit, common.text + typed.size);
	if (count == 1 && !strchr(common.text, '='))
		el_insertstr(edit, " ");
	bool lists = count > 1 && strlen(common.text) == typed.size;
	for (size_t i = 0; lists && i < count; i++)
		printf("%s%s%s", i == 0 ? "\n" : "", json_string_value(json_array_get(words, i)),
		       i + 1 == count ? "\n" : "  ");
	json_decref(words);
	free(before);
	if (count == 0)
		return CC_ERROR;
	return lists ? CC_REDISPLAY : CC_REFRESH;
}

static void start_editing(struct line_editor *editor)
{
	HistEvent event;

	editor->edit = memory_require(el_init(PACKAGE, stdin, stdout, stderr));
	editor->history = memory_require(history_init());
	history(editor->history, &event, H_SETSIZE, HISTORY_SIZE);
	history(editor->history, &event, H_SETUNIQUE, 1);
	el_set(editor->edit, EL_CLIENTDATA, editor);
	el_set(editor->edit, EL_PROMPT, give_prompt);
	el_set(editor->edit, EL_EDITOR, "emacs");
	el_set(editor->edit, EL_SIGNAL, 1);
	el_set(editor->edit, EL_HIST, history, editor->history);
	/* With el_set(), libedit would copy both texts and never free them. */
	el_wset(editor->edit, EL_ADDFN, L"complete-word", L"Complete a word", complete_word);
	el_set(editor->edit, EL_BIND, "^I", "complete-word", NULL);
}

static bool read_edited(struct line_editor *editor, size_t limit, struct buffer *line)
{
	HistEvent event;
	int count = 0;
	const char *text = el_gets(editor->edit, &count);

	if (!text || count <= 0) {
		putchar('\n');
		return false;
	}
	buffer_put(line, view_head(view_head(view_of_text(text), strcspn(text, "\n")), limit));
	if (line->size > 0)
		history(editor->history, &event, H_ENTER, text);
	return true;
}

#endif

struct line_editor *line_editor_open(line_completer *complete, const void *self)
{
	struct line_editor *editor = memory_alloc(1, sizeof(*editor));

	editor->complete = complete;
	editor->self = self;
#ifdef HAVE_EDITING
	if (stream_is_terminal(stdin) && stream_is_terminal(stdout))
		start_editing(editor);
#endif
	return editor;
}

void line_editor_close(struct line_editor *editor)
{
#ifdef HAVE_EDITING
	if (editor->edit) {
		el_end(editor->edit);
		history_end(editor->history);
	}
#endif
	free(editor);
}

bool line_editor_can_edit(void)
{
#ifdef HAVE_EDITING
	return true;
#else
	return false;
#endif
}

bool line_editor_read(struct line_editor *editor, const char *prompt, size_t limit,
		      struct buffer *line)
{
	buffer_free(line);
	editor->prompt = label_format("%s", prompt);
#ifdef HAVE_EDITING
	if (editor->edit)
		return read_edited(editor, limit, line);
#endif
	return read_plainly(editor->prompt.text, limit, line);
}
