/* The way into ZXing, whose interface is C++. No exception leaves this file. */
#define ZX_USE_UTF8 /* or version 1.4 prints a note about text, which is not used here */
#include <ZXing/BitMatrix.h>
#include <ZXing/MultiFormatWriter.h>
#include <ZXing/ReadBarcode.h>

extern "C" {
#include "seal/barcode/libraries.h"
}

using ZXing::BarcodeFormat;

static symbology symbology_of(BarcodeFormat format)
{
	if (format == BarcodeFormat::DataMatrix)
		return SYMBOLOGY_DATA_MATRIX;
	return format == BarcodeFormat::QRCode ? SYMBOLOGY_QR : SYMBOLOGY_AZTEC;
}

void zxing_read(const image *image, threshold threshold, symbols *symbols)
{
	ZXing::DecodeHints hints;

	hints.setFormats(BarcodeFormat::DataMatrix | BarcodeFormat::QRCode | BarcodeFormat::Aztec);
	hints.setBinarizer(threshold == THRESHOLD_LOCAL ? ZXing::Binarizer::LocalAverage
							: ZXing::Binarizer::GlobalHistogram);
	try {
		ZXing::ImageView pixels(image->pixels, image->width, image->height,
					ZXing::ImageFormat::Lum);

		for (const ZXing::Result &result : ZXing::ReadBarcodes(pixels, hints)) {
			if (result.isValid())
				symbols_add(symbols, symbology_of(result.format()),
					    view{ result.bytes().data(), result.bytes().size() });
		}
	} catch (const std::exception &) {
		/* Some damaged symbols make it throw. They are not read, like any other. */
	}
}

bool zxing_make_grid(symbology symbology, view content, image *grid)
{
	ZXing::MultiFormatWriter writer(symbology == SYMBOLOGY_QR ? BarcodeFormat::QRCode
								  : BarcodeFormat::Aztec);

	try {
		/* With no character set named, each character is one byte and no ECI is added. */
		std::wstring text(content.at, content.at + content.size);
		ZXing::BitMatrix modules = writer.setMargin(0).setEccLevel(3).encode(text, 0, 0);

		*grid = image_new(modules.width(), modules.height());
		for (int y = 0; y < grid->height; y++) {
			for (int x = 0; x < grid->width; x++)
				image_row(grid, y)[x] = modules.get(x, y) ? BLACK : WHITE;
		}
		return true;
	} catch (const std::exception &) {
		return false;
	}
}
