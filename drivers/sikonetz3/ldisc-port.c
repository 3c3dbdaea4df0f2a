// SPDX-License-Identifier: GPL-2.0-only
/* Setting a tty up for the bus, and putting it back. */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/serial.h>
#include <linux/tty.h>
#include <linux/tty_driver.h>
#include <linux/workqueue.h>

#include "../common/compat.h"
#include "ldisc-port.h"
#include "master.h"

static struct ktermios sikonetz3_tty_termios(struct tty_struct *tty)
{
	struct ktermios termios;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);

	return termios;
}

/* Set 19200 baud, 8 bits and no parity. Return false if the port reports other settings. */
bool sikonetz3_tty_set_line(struct tty_struct *tty)
{
	struct ktermios termios = sikonetz3_tty_termios(tty);

	/*
	 * Without INPCK and BRKINT, most UARTs pass a framing error or a break as a good byte.
	 * Even with these flags, not every adapter reports a framing error.
	 *
	 * IXON and IXOFF must be off. Some UARTs act on XON and XOFF themselves, and a position
	 * can contain those bytes.
	 */
	termios.c_iflag = INPCK | BRKINT;
	termios.c_oflag = 0;
	/* With ECHO set, the next discipline would send the last replies back onto the bus. */
	termios.c_lflag = 0;
	termios.c_cflag &= ~(CBAUD | CSIZE | CSTOPB | PARENB | CRTSCTS);
	termios.c_cflag |= CS8 | CREAD | CLOCAL;
	tty_termios_encode_baud_rate(&termios, SIKONETZ3_BAUD, SIKONETZ3_BAUD);
	tty_set_termios(tty, &termios);
	/* The last discipline may have taken a position byte for XOFF. */
	start_tty(tty);

	/* A virtual port keeps whatever rate it had, and works all the same. */
	if (!tty->ops->set_termios)
		return true;

	termios = sikonetz3_tty_termios(tty);

	return abs((int)tty_termios_baud_rate(&termios) - SIKONETZ3_BAUD) <= SIKONETZ3_BAUD / 50 &&
	       (termios.c_cflag & (CSIZE | PARENB)) == CS8;
}

/*
 * Clear BRKINT, or the next discipline would turn a break into a signal. The port's driver is
 * not called, because the port may be gone.
 */
void sikonetz3_tty_leave_line(struct tty_struct *tty)
{
	down_write(&tty->termios_rwsem);
	tty->termios.c_iflag = 0;
	up_write(&tty->termios_rwsem);
}

/*
 * The tty core lets any program that has the port open change its discipline, which would end
 * the bus. So while the bus runs, only a program with CAP_SYS_ADMIN may open the port.
 */
void sikonetz3_tty_set_exclusive(struct tty_struct *tty, bool exclusive)
{
	assign_bit(TTY_EXCLUSIVE, &tty->flags, exclusive);
}

/*
 * An FTDI adapter holds a reply back for 16 ms, or for 1 ms with ASYNC_LOW_LATENCY. Return
 * whether the flag was changed.
 */
bool sikonetz3_tty_set_low_latency(struct tty_struct *tty, bool low)
{
	struct serial_struct serial = { };

	if (!tty->ops->get_serial || !tty->ops->set_serial || tty->ops->get_serial(tty, &serial))
		return false;
	/*
	 * Only a UART has a type. It gains nothing from the flag, and set_serial() would round
	 * its clock rate.
	 */
	if (serial.type != PORT_UNKNOWN || !!(serial.flags & ASYNC_LOW_LATENCY) == low)
		return false;
	/*
	 * Skip an unplugged adapter, whose driver would log an error. It fails even an empty
	 * write.
	 */
	if (!low && tty->ops->write(tty, (const u8 *)"", 0) == -ENODEV)
		return false;

	serial.flags ^= ASYNC_LOW_LATENCY;

	return !tty->ops->set_serial(tty, &serial);
}

/*
 * Give the port a high-priority workqueue, and return the workqueue that it had before. Received
 * bytes reach us through a worker. On a busy CPU, a worker of normal priority may have to wait
 * for the scheduler's next tick.
 */
struct workqueue_struct *sikonetz3_tty_raise_worker(struct tty_struct *tty)
{
	struct workqueue_struct *before = tty_port_linked_wq(tty->port);

	tty_port_link_wq(tty->port, system_highpri_wq);

	return before;
}

void sikonetz3_tty_restore_worker(struct tty_struct *tty, struct workqueue_struct *before)
{
	/* A port that was removed has been unlinked, and its workqueue may be gone. */
	if (tty_port_linked_wq(tty->port) == system_highpri_wq)
		tty_port_link_wq(tty->port, before);
}
