#include "seal/kit/kit.h"

#include <stdlib.h>

#include "seal/kit/answers.h"
#include "seal/kit/sheet.h"
#include "seal/kit/test_pki.h"

enum {
	KIT_FORMAT = 1,
	IMAGE_LIMIT = 1 << 20,
};

static const char *const profile_names[VERIFIER_PROFILE_COUNT] = { "both", "mrv", "etd" };

bool verifier_profile_from_name(const char *name, enum verifier_profile *profile)
{
	for (*profile = 0; name && *profile < VERIFIER_PROFILE_COUNT; (*profile)++) {
		if (text_equal_any_case(name, profile_names[*profile]))
			return true;
	}
	return false;
}

struct label kit_image_name(const struct variant *variant)
{
	return label_format("%s.png", variant->info.id);
}

static const json_t *entry_of(const struct kit *kit, const struct variant *variant)
{
	return json_object_get(json_object_get(kit->index, "cases"), variant->info.id);
}

bool kit_has(const struct kit *kit, const struct variant *variant)
{
	return variant_applies(variant, kit->profile) &&
	       (!variant->is_ours || entry_of(kit, variant));
}

size_t kit_image_width(const struct kit *kit, const struct variant *variant)
{
	return json_get_count(entry_of(kit, variant), "pixels");
}

static json_t *digest_json(struct view file)
{
	struct buffer digest = { 0 };

	hash_put(&digest, HASH_SHA256, file);
	json_t *json = json_hex(buffer_view(&digest));
	buffer_free(&digest);
	return json;
}

static bool save(const char *folder, const char *name, const struct buffer *content,
		 struct error *error)
{
	return file_write(folder, name, buffer_view(content), WRITE_ATOMIC, error);
}

/* No private key is saved: a verifier that trusts this CSCA can be shown no other seals of it. */
static bool save_pki(const struct kit *kit, const struct test_pki *pki, struct error *error)
{
	char *folder = path_join(kit->folder, "certs");
	bool ok = folder_create(folder, error) && save(folder, "csca.cer", &pki->csca, error) &&
		  save(folder, "csca.crl", &pki->crl, error);

	for (enum test_signer signer = 0; ok && signer < SIGNER_COUNT; signer++) {
		struct signer_reference reference = test_signer_reference(signer);

		ok = save(folder, label_format("%s%s.cer", reference.signer, reference.serial).text,
			  &pki->signers[signer], error);
	}
	free(folder);
	return ok;
}

static json_t *entry_json(const struct kit *kit, const struct variant *variant,
			  const struct image *image, struct view png)
{
	struct defect defect = variant_defect(variant, kit->as_printed);
	json_t *entry = json_object();

	json_put(entry, "expects", json_text(defect.part == PART_NONE ? "accept" : "reject"));
	if (defect.part != PART_NONE)
		json_put(entry, "defect", json_text(defect_name(defect).text));
	json_put_count(entry, "pixels", (size_t)image->width);
	json_put(entry, "sha256", digest_json(png));
	return entry;
}

static bool save_variant(const struct kit *kit, const struct seal_issuer *issuer,
			 const struct variant *variant, struct error *error)
{
	bool is_etd = variant->kind == SEAL_ETD || kit->profile == VERIFIER_ETD;
	struct buffer seal = { 0 };
	struct buffer png = { 0 };
	struct image image = { 0 };

	seal_compose(issuer, is_etd ? SEAL_ETD : SEAL_VISA, &variant->variance, &seal);
	bool ok = barcode_draw(kit->symbology, buffer_view(&seal), KIT_MODULE_PIXELS, &image) ||
		  error_set(error, "%s: no bar code can be made", variant->info.id);
	if (ok) {
		image_encode_png(&image, KIT_DOTS_PER_INCH, &png);
		json_put(json_object_get(kit->index, "cases"), variant->info.id,
			 entry_json(kit, variant, &image, buffer_view(&png)));
		ok = save(kit->folder, label_format("%s.bin", variant->info.id).text, &seal,
			  error) &&
		     save(kit->folder, kit_image_name(variant).text, &png, error);
	}
	image_free(&image);
	buffer_free(&png);
	buffer_free(&seal);
	return ok;
}

static bool save_seals(struct kit *kit, struct error *error)
{
	struct test_pki pki;

	if (!folder_create(kit->folder, error))
		return false;
	kit->index = json_pack("{si ss ss ss sb s{}}", "format", KIT_FORMAT, "made",
			       clock_timestamp().text, "symbology", symbology_name(kit->symbology),
			       "profile", profile_names[kit->profile], "as_printed",
			       kit->as_printed, "cases");
	test_pki_create(date_today(), &pki);
	bool ok = save_pki(kit, &pki, error);
	for (size_t i = 0; ok && variant_at(i); i++)
		ok = !variant_applies(variant_at(i), kit->profile) ||
		     save_variant(kit, &pki.issuer, variant_at(i), error);
	test_pki_free(&pki);
	return ok;
}

static bool save_form(const struct kit *kit, struct error *error)
{
	struct buffer form = { 0 };

	answers_put_form(kit->profile, &form);
	bool ok = file_write(kit->folder, KIT_ANSWERS, buffer_view(&form), WRITE_ATOMIC, error);
	buffer_free(&form);
	return ok;
}

bool kit_make(struct kit *kit, struct error *error)
{
	return save_seals(kit, error) && seal_sheet_save(kit, error) && save_form(kit, error) &&
	       json_save(kit->folder, KIT_INDEX, kit->index, WRITE_DURABLE, error);
}

/* The cases for every verifier use visas, so a whole kit also serves a verifier of visas alone. */
bool kit_suits(const struct kit *kit, enum verifier_profile profile)
{
	return profile == kit->profile ||
	       (kit->profile == VERIFIER_BOTH && profile == VERIFIER_MRV);
}

static bool check_image(const struct kit *kit, const struct variant *variant, struct error *error)
{
	struct label name = kit_image_name(variant);
	struct buffer png = { 0 };
	bool ok = file_read_in(kit->folder, name.text, IMAGE_LIMIT, &png, error);
	json_t *digest = digest_json(buffer_view(&png));

	if (ok && !json_equal(digest, json_object_get(entry_of(kit, variant), "sha256")))
		ok = error_set(error, "%s/%s: not the image that 'seal make' wrote for " KIT_INDEX,
			       kit->folder, name.text);
	json_decref(digest);
	buffer_free(&png);
	return ok;
}

bool kit_open(const char *folder, struct kit *kit, struct error *error)
{
	*kit = (struct kit){ .folder = folder };
	if (!path_exists(folder, KIT_INDEX))
		return error_set(error,
				 "%s: no " KIT_INDEX " is there; name a folder from 'seal make'",
				 folder);
	kit->index = json_open(folder, KIT_INDEX, KIT_FORMAT, error);
	if (!kit->index)
		return false;
	const char *symbology = json_get_text(kit->index, "symbology");
	kit->as_printed = json_is_true(json_object_get(kit->index, "as_printed"));
	if (!symbology || !symbology_from_name(symbology, &kit->symbology) ||
	    !verifier_profile_from_name(json_get_text(kit->index, "profile"), &kit->profile))
		return error_set(error, "%s/" KIT_INDEX ": the symbology or the profile is unknown",
				 folder);
	for (size_t i = 0; variant_at(i); i++) {
		if (kit_has(kit, variant_at(i)) && !check_image(kit, variant_at(i), error))
			return false;
	}
	return true;
}

void kit_free(struct kit *kit)
{
	json_decref(kit->index);
	*kit = (struct kit){ 0 };
}
