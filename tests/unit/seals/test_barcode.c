#include "seal/barcode/libraries.h"
#include "suites.h"

static void assert_only(struct symbols *symbols, enum symbology symbology, struct view content)
{
	ck_assert_uint_eq(symbols->count, 1);
	ck_assert_int_eq(symbols->items[0].symbology, symbology);
	assert_bytes(buffer_view(&symbols->items[0].content), content);
	symbols_free(symbols);
}

START_TEST(any_bytes_survive_at_any_angle)
{
	for (int round = 0; round < 8; round++) {
		struct symbols symbols = { 0 };
		struct buffer content = { 0 };
		struct image drawn;

		entropy_put(&seeded_entropy, 80 + seeded_number(340), &content);
		ck_assert(barcode_draw(_i, buffer_view(&content), 5, &drawn));
		struct square around = { drawn.width / 2.0, drawn.height / 2.0, drawn.width * 1.5,
					 seeded_number(628) / 100.0 };
		struct image turned = image_extract(&drawn, around, (int)around.side);
		barcode_read(&turned, NO_BYTES, &symbols);
		assert_only(&symbols, _i, buffer_view(&content));
		image_free(&turned);
		image_free(&drawn);
		buffer_free(&content);
	}
}
END_TEST

/* Its frame makes libdmtx's own decoder report three bytes. */
START_TEST(libdmtx_gives_no_wrong_bytes)
{
	struct view due = data_file("vds/9303-8-etd.bin");
	struct symbols symbols = { 0 };
	struct image image;
	struct error error;

	ck_assert(image_decode_png(data_file("vds/9303-8-etd.png"), &image, &error));
	libdmtx_read(&image, &symbols);
	ck_assert(symbols.count == 0 || view_equal(buffer_view(&symbols.items[0].content), due));
	symbols_free(&symbols);
	image_free(&image);
}
END_TEST

START_TEST(libdmtx_finds_the_published_visa)
{
	struct symbols symbols = { 0 };
	struct image image;
	struct error error;

	ck_assert(image_decode_png(data_file("vds/9303-7-visa.png"), &image, &error));
	libdmtx_read(&image, &symbols);
	assert_only(&symbols, SYMBOLOGY_DATA_MATRIX, data_file("vds/9303-7-visa.bin"));
	image_free(&image);
}
END_TEST

static const int shapes[][2] = { { 1, 1 }, { 5000, 1 }, { 3, 5000 }, { 48, 48 }, { 21, 90 } };

START_TEST(noise_of_any_shape_holds_no_symbol)
{
	struct image image = image_new(shapes[_i][0], shapes[_i][1]);
	struct symbols symbols = { 0 };

	seeded_entropy.fill(seeded_entropy.self, image.pixels,
			    (size_t)image.width * (size_t)image.height);
	barcode_read(&image, NO_BYTES, &symbols);
	ck_assert_uint_eq(symbols.count, 0);
	image_free(&image);
}
END_TEST

void add_barcode_tests(TCase *cases)
{
	add_test(cases, any_bytes_survive_at_any_angle, SYMBOLOGY_COUNT);
	add_data_test(cases, libdmtx_gives_no_wrong_bytes, 1);
	add_data_test(cases, libdmtx_finds_the_published_visa, 1);
	add_test(cases, noise_of_any_shape_holds_no_symbol, COUNT_OF(shapes));
}
