/* Chapters 3 and 5: master, defect and black lists, and sector keys. */
#include "formats/eac/restricted_id.h"
#include "formats/lists/black_list.h"
#include "service/cases/steps.h"
#include "service/http/address.h"

/* The reason of the first case of the appendices that the list fails. */
static bool meets_appendices(enum list_kind kind, struct view file, struct error *error)
{
	struct results results = { 0 };
	json_t *details = json_object();
	struct cms cms;
	const struct list_under_test list = { .kind = kind, .file = file, .cms = &cms };
	bool ok = true;

	cms_parse(file, &cms);
	lists_judge(&list, NULL, details, &results);
	for (size_t i = 0; ok && i < results.count; i++)
		ok = results.cases[i].verdict != VERDICT_FAIL ||
		     error_set(error, "%s: %s", results.cases[i].info->id, results.cases[i].reason);
	cms_free(&cms);
	json_decref(details);
	results_free(&results);
	return ok;
}

static bool holds_certificates(struct view content, struct error *error)
{
	return ber_count(master_list_of(content).certificates.value) > 0 ||
	       error_set(error, "the master list has no certificates");
}

/* A preparation needs only the content: how the list is wrapped is another case's matter. */
static bool check_list(struct service_run *run, enum list_kind kind, struct view file,
		       struct buffer *content)
{
	struct error error = { "such a list" };
	struct label action = label_format("check the %s", list_kind_name(kind));
	struct view csca = buffer_view(&run->setup->csca);
	bool ok = signed_list_open(kind, file, csca, content, &error);

	if (!ok && signed_list_is_undecided(file, csca))
		return service_give_up(run, action.text, error.text);
	if (ok && kind == LIST_MASTER)
		ok = holds_certificates(buffer_view(content), &error);
	else if (ok && !run->preparing)
		ok = meets_appendices(kind, file, &error);
	ok = service_check(run, action.text, ok, "a sound list whose signature verifies",
			   error.text);
	if (ok && !run->preparing && run->setup->csca.size == 0)
		pass_conclude(run->pass, VERDICT_INCONCLUSIVE,
			      "anyone may have signed the list; it needs the CSCA's certificate "
			      "(--csca CERT)");
	return ok;
}

static void get_list(struct service_run *run, enum operation operation, enum list_kind kind)
{
	struct message request = service_request(run, operation);
	struct buffer content = { 0 };

	if (service_ask(run, "ask for the list", &request, CODE(OK_LIST_AVAILABLE)))
		check_list(run, kind,
			   message_bytes(&run->outcome, operation_info(operation)->output[1]),
			   &content);
	buffer_free(&content);
}

static void get_master_list(struct service_run *run)
{
	get_list(run, GET_MASTER_LIST, LIST_MASTER);
}

static void get_defect_list(struct service_run *run)
{
	get_list(run, GET_DEFECT_LIST, LIST_DEFECTS);
}

static bool is_origin_of(const char *allowed, const struct url *url)
{
	struct error unused;
	struct url parts;

	return allowed && url_parse(allowed, &parts, &unused) && url_same_origin(&parts, url);
}

/* The service does not get to choose whom we show our certificate. */
static bool download(struct service_run *run, struct buffer *file)
{
	const char *const action = "download the complete list";
	const char *location = message_text(&run->outcome, COMPLETE_LIST_URL);
	const struct service_setup *setup = run->setup;
	struct error error;
	struct url url;

	if (!location[0])
		return service_check(run, action, false, "a completeListURL", "delta lists");
	if (!url_parse(location, &url, &error))
		return service_give_up(run, action, error.text);
	if (!is_origin_of(setup->client->url, &url) && !is_origin_of(setup->download_from, &url)) {
		error_set(&error, "%s is on another server; --download-from allows that", location);
		return service_give_up(run, action, error.text);
	}
	service_trace_step(run);
	enum call_status status = client_download(setup->client, location, file, &error);
	if (status <= CALL_CUT_OFF)
		return service_give_up(run, action, error.text);
	return service_check(run, action, status == CALL_ANSWERED, "a file",
			     status == CALL_ANSWERED ? "a file" : error.text);
}

/* `list` points into `content`. */
static bool check_black_list(struct service_run *run, struct view file, enum black_list_type type,
			     struct buffer *content, struct black_list *list)
{
	const char *const action = "read its type";
	struct error error;

	if (!check_list(run, LIST_BLACK, file, content))
		return false;
	if (!black_list_parse(buffer_view(content), list, &error))
		return service_give_up(run, action, error.text);
	const char *found = black_list_type_name(list->type);
	return service_check(run, action, list->type == type, black_list_type_name(type),
			     found ? found : "an unknown one");
}

static void get_complete_list(struct service_run *run)
{
	struct message request = service_request(run, GET_BLACK_LIST);
	uint32_t wanted = CODE(OK_LIST_AVAILABLE) | (run->preparing ? CODE(OK_COMPLETE_LIST) : 0);
	struct black_list list = { 0 };
	struct buffer file = { 0 };

	if (!service_ask(run, "ask for the complete list", &request, wanted) ||
	    !download(run, &file) ||
	    !check_black_list(run, buffer_view(&file), BLACK_LIST_COMPLETE, &run->black_list,
			      &list))
		buffer_free(&run->black_list);
	black_list_free(&list);
	buffer_free(&file);
}

/* The caller frees `list` in either case. */
static bool prepare_complete_list(struct service_run *run, struct black_list *list)
{
	struct error unused;

	run->preparing = true;
	if (run->black_list.size == 0)
		get_complete_list(run);
	run->preparing = false;
	return black_list_parse(buffer_view(&run->black_list), list, &unused);
}

static void check_entries(struct service_run *run)
{
	bool from_cvca = run->setup->role == SERVICE_CVCA;
	const char *wanted = from_cvca ? "uncompressed public keys" : "sector-specific hashes";
	unsigned forms = ENTRIES_ARE_KEYS | ENTRIES_ARE_HASHES;
	struct black_list_sector sector;
	struct black_list list;

	if (prepare_complete_list(run, &list)) {
		while (black_list_next_sector(&list.sectors, &sector))
			forms &= black_list_entry_forms(sector.entries);
		bool right = forms & (from_cvca ? ENTRIES_ARE_KEYS : ENTRIES_ARE_HASHES);
		if (list.entry_count == 0)
			service_give_up(run, "read the entries", "the list is empty");
		else
			service_check(run, "read the entries", right, wanted,
				      right ? wanted : "something else");
	}
	black_list_free(&list);
}

/* A service that has no delta lists answers with the complete one (5.3.1). */
static bool ask_for_delta(struct service_run *run, const char *action, struct view base,
			  uint32_t wanted)
{
	struct message request = service_request(run, GET_BLACK_LIST);

	message_set_text(&request, DELTA_INDICATOR, DELTA_LIST);
	message_set(&request, DELTA_BASE, base);
	return service_ask(run, action, &request,
			   wanted | (base.size ? CODE(OK_COMPLETE_LIST) : 0));
}

/* The complete list may be a day old (5.1.1), so there can be a delta to it. */
static void ask_from_newest(struct service_run *run)
{
	struct black_list list;

	if (prepare_complete_list(run, &list))
		ask_for_delta(run, "ask for the changes since the complete list", list.id,
			      CODE(OK_NO_UPDATE_NEEDED) | CODE(OK_LIST_AVAILABLE));
	black_list_free(&list);
}

static void ask_from_unknown(struct service_run *run)
{
	ask_for_delta(run, "ask for the changes since a made-up list",
		      view_of_text(message_new_id().text), CODE(FAILURE_DELTA_BASE_UNKNOWN));
}

static void ask_without_base(struct service_run *run)
{
	ask_for_delta(run, "ask for a delta list without deltaBase", NO_BYTES,
		      CODE(FAILURE_SYNTAX));
}

static void compare_deltas(struct service_run *run, const struct black_list *added,
			   const struct black_list *removed, const struct black_list *complete)
{
	struct view base = buffer_view(&run->setup->delta_base);
	size_t in_both = black_list_count_common(added, removed);

	service_check(run, "read the deltaBase of both",
		      view_equal(added->base, base) && view_equal(removed->base, base),
		      label_hex(base).text,
		      label_format("%s and %s", label_hex(added->base).text,
				   label_hex(removed->base).text)
			      .text);
	service_check(run, "compare the two", in_both == 0, "no entry in both",
		      label_format("%zu in both", in_both).text);
	if (!view_equal(added->id, complete->id)) {
		pass_conclude(run->pass, VERDICT_PASS,
			      "the complete list has another listID, and was not compared");
		return;
	}
	size_t lacking = added->entry_count - black_list_count_common(added, complete);
	size_t still_listed = black_list_count_common(removed, complete);
	service_check(run, "compare them with the complete list", lacking + still_listed == 0,
		      "all added entries and no removed one",
		      label_format("%zu added ones missing, %zu removed ones there", lacking,
				   still_listed)
			      .text);
}

static void get_deltas(struct service_run *run)
{
	const struct message *outcome = &run->outcome;
	struct buffer contents[2] = { 0 };
	struct black_list removed = { 0 };
	struct black_list added = { 0 };
	struct black_list complete;
	bool answered = prepare_complete_list(run, &complete) &&
			ask_for_delta(run, "ask for the changes since the given list",
				      buffer_view(&run->setup->delta_base),
				      CODE(OK_LIST_AVAILABLE) | CODE(OK_NO_UPDATE_NEEDED));

	if (answered && !message_has(outcome, DELTA_ADDED))
		service_give_up(run, "check the delta lists", "the service had none to send");
	else if (answered &&
		 check_black_list(run, message_bytes(outcome, DELTA_ADDED), BLACK_LIST_ADDED,
				  &contents[0], &added) &&
		 check_black_list(run, message_bytes(outcome, DELTA_REMOVED), BLACK_LIST_REMOVED,
				  &contents[1], &removed))
		compare_deltas(run, &added, &removed, &complete);
	black_list_free(&complete);
	black_list_free(&added);
	black_list_free(&removed);
	buffer_free(&contents[0]);
	buffer_free(&contents[1]);
}

static void get_sector_key(struct service_run *run)
{
	struct message request = service_request(run, GET_SECTOR_PUBLIC_KEY);
	struct black_list_sector sector = { 0 };
	struct black_list list;
	bool prepared = prepare_complete_list(run, &list);

	if (prepared && !black_list_next_sector(&list.sectors, &sector))
		prepared = service_give_up(run, "find a sectorID", "the black list has no sector");
	message_set(&request, SECTOR_ID, sector.id);
	if (prepared && service_ask(run, "ask for the key of the black list's sector", &request,
				    CODE(OK_PK_AVAILABLE))) {
		struct view object = message_bytes(&run->outcome, SECTOR_PK);
		struct group *curve = restricted_id_read_key(object);

		service_check(run, "read the key", curve || restricted_id_is_field_key(object),
			      "a public key object for Restricted Identification",
			      label_hex(object).text);
		group_free(curve);
	}
	message_free(&request);
	black_list_free(&list);
}

static void get_unknown_sector_key(struct service_run *run)
{
	struct message request = service_request(run, GET_SECTOR_PUBLIC_KEY);

	service_put_random(&request, SECTOR_ID, hash_size(HASH_SHA256));
	service_ask(run, "ask for the key of a made-up sector", &request,
		    CODE(FAILURE_SECTOR_ID_UNKNOWN));
}

const struct service_case list_cases[] = {
	{ SERVICE_CASE("MASTER_01", "cvca dv", 2, "GetMasterList gives a signed list (3.2.1)."),
	  get_master_list, INPUT_NONE },
	{ SERVICE_CASE("DEFECT_01", "cvca dv", 2, "GetDefectList gives a sound list (3.3.1)."),
	  get_defect_list, INPUT_NONE },
	{ SERVICE_CASE("BLACK_01", "cvca dv", 4,
		       "A sound complete black list can be downloaded (5.3.1)."),
	  get_complete_list, INPUT_NONE },
	{ SERVICE_CASE("BLACK_02", "cvca dv", 1,
		       "A CVCA lists public keys, and a DV their transforms (B.1.1)."),
	  check_entries, INPUT_NONE },
	{ SERVICE_CASE("BLACK_03", "cvca dv", 1,
		       "The complete list is a base for delta lists (5.1.1, 5.1.2)."),
	  ask_from_newest, INPUT_NONE },
	{ SERVICE_CASE("BLACK_04", "cvca dv", 1, "An unknown deltaBase gives no delta (5.1.2)."),
	  ask_from_unknown, INPUT_NONE },
	{ SERVICE_CASE("BLACK_05", "cvca dv", 1, "A delta list needs a deltaBase (5.3.1).",
		       .reading = CONDITIONS_READING),
	  ask_without_base, INPUT_NONE },
	{ SERVICE_CASE("BLACK_06", "cvca dv", 8,
		       "Delta lists lead from their base to the complete list (5.1.1, B.1)."),
	  get_deltas, INPUT_DELTA_BASE },
	{ SERVICE_CASE("SECTOR_01", "cvca dv", 2,
		       "A black list's sectorID names a public key (5.2.1, B.1.1)."),
	  get_sector_key, INPUT_NONE },
	{ SERVICE_CASE("SECTOR_02", "cvca dv", 1, "An unknown sectorID is named as such (5.2.1)."),
	  get_unknown_sector_key, INPUT_NONE },
	{ SERVICE_CASE("CALLBACK_01", "cvca dv", 2,
		       "SendMasterList brings the list, under the request's messageID (3.2.2)."),
	  get_master_list, INPUT_CALLBACK },
	{ SERVICE_CASE("CALLBACK_02", "cvca dv", 2,
		       "SendDefectList brings the list, under the request's messageID (3.3.2)."),
	  get_defect_list, INPUT_CALLBACK },
	{ SERVICE_CASE("CALLBACK_03", "cvca dv", 4,
		       "SendBlackList brings the URL, under the request's messageID (5.3.2)."),
	  get_complete_list, INPUT_CALLBACK },
	{ .run = NULL },
};
