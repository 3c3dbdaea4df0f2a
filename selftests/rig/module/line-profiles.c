// SPDX-License-Identifier: GPL-2.0-only
/*
 * How real serial ports behave, according to their drivers in Linux 6.12. Each profile's comment
 * names its source there. A time that only the hardware decides is marked as assumed.
 */

#include <linux/math64.h>
#include <linux/string.h>

#include "line.h"

#define BIT_NS			(CHAR_NS / 10)
/* pl011_set_termios() rounds a character's time up to whole microseconds. */
#define PL011_POLL_NS		521000
#define PHASES			7
/* Assumed: a bulk transfer waits for a hub's next microframe. */
#define USB_MICROFRAME_NS	125000

static const struct rig_profile rig_profiles[] = {
	/* Not a real port: it has no FIFO, and interrupts for each byte. */
	{ "ideal", 1, 1 },
	/* uart_config[] in 8250_port.c. Assumed for all 8250s: a time-out of four characters. */
	{ "16550a", 16, 8, 40, .settable_trigger = true },
	/* amba-pl011.c (Pi 4 and 5) triggers at half the FIFO. Assumed: a time-out of 32 bits. */
	{ "pl011", 32, 16, 32 },
	/* pl011_rs485_tx_stop() */
	{ "pl011-rs485", 32, 16, 32, RELEASE_BY_POLLING },
	/* RX_TRIGGER and OMAP_UART_SCR_TX_EMPTY in 8250_omap.c; serial8250_em485_stop_tx() */
	{ "am335x-rs485", 64, 48, 40, RELEASE_BY_INTERRUPT },
	/* RXTL_DEFAULT, the aging timer and imx_uart_stop_tx() in imx.c */
	{ "imx-rs485", 32, 8, 80, RELEASE_BY_INTERRUPT },
	/* UART_CAP_NOTEMT in 8250_dwlib.c, and __stop_tx() in 8250_port.c */
	{ "designware-rs485", 64, 8, 40, RELEASE_BY_TIMER, .settable_trigger = true },
	/* USART_CR3_DEM, SER_RS485_RX_DURING_TX and the register rtor in stm32-usart.c */
	{ "stm32-rs485", 16, 8, 10, .echo = true },
	/* ftdi_sio.c; a packet holds 62 bytes. */
	{ "ftdi", 64, 62, .usb = true },
};

const struct rig_profile *rig_find_profile(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rig_profiles); i++) {
		if (!strcmp(name, rig_profiles[i].name))
			return &rig_profiles[i];
	}

	return NULL;
}

static s64 next_multiple(s64 time, u32 step)
{
	return DIV_ROUND_UP_ULL(time, step) * step;
}

/* Return when the start bit begins, for a byte that is written at @now. */
s64 rig_profile_start(struct rig_line *line, s64 now)
{
	if (line->set.profile->usb)
		return next_multiple(now, USB_MICROFRAME_NS);
	/*
	 * Assumed: the byte starts at the next tick of the baud clock. In one phase of seven, a
	 * request of three bytes has then ended by the driver's third poll; in the others it needs
	 * a fourth poll. The phases come in a fixed order, so that tests can rely on them.
	 */
	if (line->set.profile->release == RELEASE_BY_POLLING)
		return now + (PHASES - line->set.starts++ % PHASES) * (BIT_NS / 16) / PHASES;

	return now;
}

/* Return when the port receives again, if its last stop bit ends at @end. */
s64 rig_profile_release(const struct rig_line *line, s64 end)
{
	s64 latency = (s64)line->set.irq_latency_us * NSEC_PER_USEC;

	switch (line->set.profile->release) {
	case RELEASE_BY_POLLING:
		return line->driven_since + next_multiple(end - line->driven_since, PL011_POLL_NS);
	case RELEASE_BY_INTERRUPT:
		return end + latency;
	case RELEASE_BY_TIMER:
		return end + DIV_ROUND_UP(CHAR_NS, 7) + 2 * latency;
	default:
		return end;
	}
}

/* write_latency_timer() in ftdi_sio.c */
unsigned int rig_profile_latency_ms(const struct rig_line *line)
{
	return line->set.low_latency ? 1 : 16;
}

/*
 * Return when the port hands over received bytes that are fewer than its trigger level. The last
 * byte came at the time @arrived.
 */
s64 rig_profile_hand_over(const struct rig_line *line, s64 arrived)
{
	if (line->set.profile->usb)
		return next_multiple(arrived, rig_profile_latency_ms(line) * NSEC_PER_MSEC);

	/* The ideal port has no time-out of its own. After "fifo=LEVEL" it uses a 16550A's. */
	return arrived + (line->set.profile->timeout_bits ?: 40) * BIT_NS;
}
