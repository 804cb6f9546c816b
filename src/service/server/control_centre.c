/* The terminal control centre: GetCertificateChain and GetTASignature. */
#include <stdlib.h>

#include "base/memory.h"
#include "service/server/call.h"
#include "service/test_pki/authority.h"
#include "service/test_pki/registry.h"

enum return_code handle_get_chain(struct server_call *call)
{
	struct view known = message_bytes(&call->request, KEY_CAR);
	struct store *store = call->server->store;

	store_begin(store, STORE_READ);
	if (!store_number(store, "SELECT 1 FROM certificates WHERE name = ? AND role = 'cvca'",
			  WITH(sql_blob(known))))
		return call_commit(call, FAILURE_CAR_UNKNOWN);
	if (!call_has_fault(call, OMITS_LINKS))
		authority_add_links(store, known, &call->result);
	struct rows rows = store_rows(store,
				      "SELECT file, max(id) FROM certificates WHERE role != 'cvca'"
				      " AND private_key NOTNULL GROUP BY role ORDER BY role",
				      NULL);
	while (rows_next(&rows))
		message_add_certificate(&call->result, rows_bytes(&rows, 0));
	return call_commit(call, OK_CERT_AVAILABLE);
}

/* Decoding a key takes longer than signing, so it is done once. Only terminals' keys sign here. */
static const struct cvc_party *find_signer(struct server_call *call, struct view name)
{
	struct server *server = call->server;

	for (size_t i = 0; i < server->signer_count; i++) {
		if (view_equal(cvc_party_name(server->signers[i]), name))
			return server->signers[i];
	}
	if (!store_number(server->store,
			  "SELECT 1 FROM certificates WHERE name = ? AND role = 'terminal'"
			  " AND private_key NOTNULL",
			  WITH(sql_blob(name))))
		return NULL;
	struct cvc_party *signer = memory_alloc(1, sizeof(*signer));
	if (!authority_find(server->store, name, signer, &call->note)) {
		cvc_party_free(signer);
		free(signer);
		return NULL;
	}
	server->signers =
		memory_grow(server->signers, server->signer_count, sizeof(struct cvc_party *));
	return server->signers[server->signer_count++] = signer;
}

static void put_digest(const struct server_call *call, enum hash hash, struct buffer *digest)
{
	const struct message *request = &call->request;
	struct buffer data = { 0 };

	if (message_has(request, HASH_TBS) && !call_has_fault(call, HASHES_TWICE)) {
		buffer_put(digest, message_bytes(request, HASH_TBS));
		return;
	}
	for (enum parameter part = HASH_TBS; part <= AUX_PCD; part++) {
		if (part != AUX_PCD || !call_has_fault(call, IGNORES_AUXILIARY_DATA))
			buffer_put(&data, message_bytes(request, part));
	}
	hash_put(digest, hash, buffer_view(&data));
	buffer_free(&data);
}

static enum return_code sign(struct server_call *call, const struct cvc_party *signer)
{
	enum return_code code = OK_SIGNATURE_AVAILABLE;
	enum hash hash = signer->scheme.hash;
	struct buffer signature = { 0 };
	struct buffer digest = { 0 };

	put_digest(call, hash, &digest);
	if (digest.size != hash_size(hash))
		code = call_fail(call, FAILURE_SYNTAX, "hashTBS is no %s hash", hash_name(hash));
	else if (!signature_make_from_digest(signer->key, signer->scheme, buffer_view(&digest),
					     &signature, &call->note))
		code = FAILURE_INTERNAL_ERROR;
	message_set(&call->result, TA_SIGNATURE, buffer_view(&signature));
	buffer_free(&digest);
	buffer_free(&signature);
	return code;
}

/* A key that the client may not use is, to that client, not there. */
enum return_code handle_get_signature(struct server_call *call)
{
	struct view name = message_bytes(&call->request, KEY_CHR);
	struct store *store = call->server->store;
	const struct cvc_party *signer = NULL;

	store_begin(store, STORE_READ);
	if (registry_allows(store, call->client.text, GRANT_KEY, name))
		signer = find_signer(call, name);
	else
		error_set(&call->note, "the client is not registered for the key %s",
			  label_text(name).text);
	enum return_code code = call_commit(call, signer ? CODE_NONE : FAILURE_CHR_UNKNOWN);
	return signer && code == CODE_NONE ? sign(call, signer) : code;
}
