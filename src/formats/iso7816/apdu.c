#include "formats/iso7816/apdu.h"

bool apdu_is_extended(const struct apdu *apdu)
{
	return apdu->extended || apdu->data.size > SHORT_LC_MAX || apdu->le > SHORT_LE_MAX;
}

void apdu_put_header(const struct apdu *apdu, struct buffer *out)
{
	buffer_put(out, BYTES(apdu->cla, apdu->ins));
	buffer_put_number(out, apdu->p1p2, 2);
}

static void encode(const struct apdu *apdu, bool has_lc, size_t lc, struct buffer *out)
{
	size_t width = apdu_is_extended(apdu) ? 2 : 1;

	apdu_put_header(apdu, out);
	if (width == 2 && (has_lc || apdu->le > 0))
		buffer_put_byte(out, 0);
	if (has_lc) {
		buffer_put_number(out, lc, width);
		buffer_put(out, apdu->data);
	}
	if (apdu->le > 0)
		buffer_put_number(out, apdu->le, width); /* the maximum wraps round to zero */
}

void apdu_encode(const struct apdu *apdu, struct buffer *out)
{
	encode(apdu, apdu->data.size > 0, apdu->data.size, out);
}

void apdu_encode_with_lc(const struct apdu *apdu, size_t lc, struct buffer *out)
{
	encode(apdu, true, lc, out);
}

bool apdu_read_le(struct view field, size_t *le)
{
	uint32_t number = 0;

	if (field.size > 2 || !view_to_number(field, &number))
		return false;
	*le = number ? number : (size_t)1 << (8 * field.size);
	return true;
}

bool apdu_decode(struct view bytes, struct apdu *apdu)
{
	struct view header;
	struct view field;
	uint32_t lc = 0;

	if (!view_take(&bytes, 4, &header))
		return false;
	*apdu = (struct apdu){
		.cla = header.at[0],
		.ins = header.at[1],
		.p1p2 = (uint16_t)(header.at[2] << 8 | header.at[3]),
		.extended = bytes.size > 2 && bytes.at[0] == 0,
	};
	size_t width = apdu->extended ? 2 : 1;
	bytes = view_after(bytes, width - 1);
	if (bytes.size > width &&
	    !(view_take(&bytes, width, &field) && view_to_number(field, &lc) && lc > 0 &&
	      view_take(&bytes, lc, &apdu->data)))
		return false;
	return bytes.size == 0 || (bytes.size == width && apdu_read_le(bytes, &apdu->le));
}

bool apdu_split_response(struct view response, struct view *data, uint16_t *status)
{
	if (response.size < 2 || !view_take(&response, response.size - 2, data))
		return false;
	*status = (uint16_t)(response.at[0] << 8 | response.at[1]);
	return true;
}
