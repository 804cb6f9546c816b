#include "certset/list_file.h"

#include <stdlib.h>

#include "base/file.h"
#include "base/system/file_system.h"
#include "certset/list_recipe.h"

enum {
	SIGNER_SIZE_LIMIT = 1 << 20
};

static bool sign(const struct list_order *order, const struct made_list *made, struct buffer *list,
		 struct error *error)
{
	struct buffer certificate = { 0 };
	struct buffer key = { 0 };
	struct buffer csca = { 0 };
	bool ok = file_read(order->signer, SIGNER_SIZE_LIMIT, &certificate, error) &&
		  file_read(order->key, SIGNER_SIZE_LIMIT, &key, error) &&
		  (!order->csca || file_read(order->csca, SIGNER_SIZE_LIMIT, &csca, error)) &&
		  (!order->csca || csca.size > 0 ||
		   error_set(error, "%s: the file is empty", order->csca));
	const struct list_signer signer = { buffer_view(&certificate), buffer_view(&key),
					    buffer_view(&csca) };

	ok = ok && signed_list_make(made->kind, buffer_view(&made->content), made->description,
				    &signer, list, error);
	buffer_free(&csca);
	buffer_free(&key);
	buffer_free(&certificate);
	return ok;
}

bool list_file_write(const struct list_order *order, const char *path, enum list_kind *kind,
		     size_t *size, struct error *error)
{
	if (path_is_taken(path))
		return error_set(error, "%s: this file exists; name a new one", path);
	char *folder = path_beside(path, ".");
	struct made_list made = { 0 };
	struct buffer list = { 0 };
	bool ok = list_recipe_make(order->description, &made, error) &&
		  sign(order, &made, &list, error) &&
		  file_write(folder, path_name(path), buffer_view(&list), WRITE_DURABLE, error);

	if (order->warning)
		*order->warning = made.warning;
	*kind = made.kind;
	*size = list.size;
	buffer_free(&list);
	made_list_free(&made);
	free(folder);
	return ok;
}
