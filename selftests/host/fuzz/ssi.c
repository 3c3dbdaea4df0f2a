// SPDX-License-Identifier: GPL-2.0-only
/* The SSI and BiSS-C decoder reads only its own bytes, and gives a position that fits its bits. */

#include "../../../drivers/portable/frame.h"
#include "fuzz.h"

/* The bytes that choose the format */
#define HEADER	12

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct ssi_format format;
	struct ssi_value value;
	s64 position;

	if (size < HEADER)
		return 0;
	format = (struct ssi_format){
		.position_bits = 1 + data[0] % SSI_MAX_POSITION_BITS,
		.leading_bits = data[1] % 64,
		.trailing_bits = data[2] % 64,
		.sign = data[3] % 3,
		.parity = data[3] / 3 % 3,
		.gray = data[4] & 1,
		.double_read = data[4] & 2,
		.skip_idle = data[4] & 4,
		.zeros_follow = data[4] & 8,
		.error = { data[5], data[6] },
		.range = (u64)data[7] << data[4] / 16 * 2,
		.skip_closing = data[8] & 1,
		.gray_trailing = data[8] & 2,
		.crc_inverted = data[8] & 4,
		.crc_polynomial = data[9] ? data[9] << data[8] / 16 | 3 : 0,
		.leading_error = { data[10] & 15, data[10] >> 4 },
	};
	format.plain_sign = data[8] & 8 && format.position_bits > 1;
	if (data[11]) {
		format.busy_clocks = data[11] + 1;
		format.zeros_follow = true;
		format.double_read = false;
		format.skip_idle = false;
	}
	if (format.leading_bits + format.trailing_bits >
	    SSI_MAX_FRAME_BITS - format.position_bits ||
	    ssi_crc_bits(&format) > format.trailing_bits ||
	    size - HEADER < ssi_transfer_bytes(&format))
		return 0;

	/* Use the last bytes of the input, so that the sanitizer sees any read past their end. */
	data += size - ssi_transfer_bytes(&format);
	assert(ssi_frame_bytes(&format, data) <= ssi_transfer_bytes(&format));
	ssi_could_restart(&format, data[0], data[ssi_transfer_bytes(&format) - 1]);
	if (!format.zeros_follow)
		ssi_repeated_byte(&format, data, 8 * ssi_transfer_bytes(&format));
	if (ssi_decode(&format, data, &value) != POSITION_OK)
		return 0;

	position = value.position;
	assert(format.skip_idle || data[0] & 0x80);
	assert(format.sign != SSI_UNSIGNED || position >= 0);
	assert(!(llabs(position) >> format.position_bits));
	assert(!format.range || (u64)llabs(position) < format.range);

	return 0;
}
