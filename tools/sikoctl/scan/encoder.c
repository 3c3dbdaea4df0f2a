// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl scan on a spidev: reading an encoder's frames while the user moves the axis. */

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "../finder/report.h"
#include "../pi/config-txt.h"
#include "mechanics.h"
#include "scan.h"

#define SPIDEV_MAJOR	153
#define DEFAULT_HZ	250000
#define DEFAULT_SECONDS	15
#define MAX_SECONDS	300
/* Longer than a monoflop, and shorter than the 1 ms after which some controllers suspend */
#define LEAST_PAUSE_US	200
#define MOST_PAUSE_US	900
/* Long enough for an encoder that has only just got its supply */
#define LINE_CHECK_NS	SECOND
#define PROGRESS_NS	(200 * MS)

struct spidev {
	const char *path;
	int fd;
	u32 mode;	/* as it was found */
	u32 hz;
};

bool is_spidev(const char *path)
{
	struct stat status;

	if (stat(path, &status))
		return !strncmp(basename(path), "spidev", strlen("spidev"));

	return S_ISCHR(status.st_mode) && major(status.st_rdev) == SPIDEV_MAJOR;
}

static void check_options(const struct scan_options *options)
{
	if (options->save || options->timeout_ms)
		errx(EXIT_USAGE, "--save and --timeout are for a serial port, not for a spidev");
	if (options->overlay ? options->json : options->label_count)
		errx(EXIT_USAGE, "--label goes with --overlay, and --json does not");
	if (options->label_count > 1 ||
	    (options->label_count && !*plain_text(forever, options->labels[0])))
		errx(EXIT_USAGE, "an encoder takes one --label, which is not empty");
	if (options->seconds > MAX_SECONDS)
		errx(EXIT_USAGE, "--duration of a scan is %d seconds at most", MAX_SECONDS);
	check_overlay_target(options->overlay, "SPI controller's label (spi0)");
}

static struct spidev spidev_open(const char *path, int clock_hz)
{
	struct spidev spi = { printable(forever, path), open(path, O_RDWR | O_CLOEXEC) };
	u32 mode;

	if (spi.fd < 0 && errno == ENOENT)
		errx(EXIT_FAILED,
		     "%s does not exist; bind spidev to the encoder's chip select, as finding-a-frame.md shows",
		     spi.path);
	if (spi.fd < 0 || ioctl(spi.fd, SPI_IOC_RD_MODE32, &spi.mode) ||
	    ioctl(spi.fd, SPI_IOC_RD_MAX_SPEED_HZ, &spi.hz))
		err(EXIT_FAILED, "cannot open %s", spi.path);

	if (clock_hz || !spi.hz || spi.hz > DEFAULT_HZ)
		spi.hz = clock_hz ?: DEFAULT_HZ;

	mode = (spi.mode & ~(SPI_CPHA | SPI_LSB_FIRST)) | SPI_CPOL;
	if (ioctl(spi.fd, SPI_IOC_WR_MODE32, &mode))
		err(EXIT_FAILED, "%s has no clock that idles high", spi.path);

	return spi;
}

static void spidev_close(const struct spidev *spi)
{
	if (ioctl(spi->fd, SPI_IOC_WR_MODE32, &spi->mode))
		warn("cannot put back the mode of %s", spi->path);
	close(spi->fd);
}

static void read_capture(const struct spidev *spi, struct capture *capture)
{
	struct spi_ioc_transfer transfer = {
		.rx_buf = (uintptr_t)capture->bytes,
		.len = CAPTURE_BYTES,
		.speed_hz = spi->hz,
		.bits_per_word = 8,
	};

	/* At even intervals, a steady move could leave the lowest bits standing. */
	sleep_ns((LEAST_PAUSE_US + rand() % (MOST_PAUSE_US - LEAST_PAUSE_US)) * US);

	capture->time = now_ns();
	if (ioctl(spi->fd, SPI_IOC_MESSAGE(1), &transfer) < 0) {
		warn("a transfer on %s at %u Hz failed", spi->path, spi->hz);
		spidev_close(spi);
		exit(EXIT_FAILED);
	}
}

/* It looks only at the latest frames, so that it does not hold up the reading. */
static void show_progress(const struct capture *captures, size_t count, s64 left)
{
	size_t recent = count > 64 ? 64 : count, changes = 0;

	for (size_t i = count - recent + 1; i < count; i++)
		changes += !!memcmp(captures[i].bytes, captures[i - 1].bytes, CAPTURE_BYTES);

	fprintf(stderr, "\r%3lld s left, %zu frames, %zu%% of the latest differ\033[K",
		(left + SECOND - 1) / SECOND, count, 100 * changes / recent);
}

/* Return how many were read into new memory. A dead line ends it early. */
static size_t read_captures(const struct spidev *spi, struct capture **captures,
			    const struct scan_options *options)
{
	double seconds = options->seconds ?: DEFAULT_SECONDS;
	s64 start = now_ns(), end = start + seconds * SECOND, progress = start, now = start;
	bool terminal = isatty(STDERR_FILENO), line_checked = false;
	size_t count = 0, room = 0;
	struct capture stale;

	if (options->travel)
		fprintf(stderr, "Move the axis by exactly %s, slowly at first.",
			printable(forever, options->travel));
	else
		fprintf(stderr, "Move the axis as far as it goes, slowly at first.");
	fprintf(stderr, " Reading for %g s, or until Ctrl-C.\n", seconds);

	/* The change of mode moved the clock, so the first frame is shifted. */
	read_capture(spi, &stale);
	catch_interrupts(NULL);

	while (!interrupted && now < end) {
		if (count == room) {
			room = 2 * room + 1024;
			*captures = grow(*captures, room, sizeof(**captures));
		}
		read_capture(spi, *captures + count);
		now = (*captures)[count++].time;

		if (!line_checked && now - start > LINE_CHECK_NS && count >= ENOUGH_VARIETY) {
			line_checked = true;
			if (check_line(*captures, count))
				break;
		}
		if (terminal && now >= progress) {
			show_progress(*captures, count, end - now);
			progress = now + PROGRESS_NS;
		}
	}
	if (terminal)
		fprintf(stderr, "\r\033[K");

	return count;
}

/* The name of what a link in the spidev's sysfs folder points to, or NULL */
static char *linked_name(const struct spidev *spi, const char *link)
{
	struct stat status;
	char *target;

	if (fstat(spi->fd, &status))
		return NULL;
	target = format("/sys/dev/char/%d:%u/%s", SPIDEV_MAJOR, minor(status.st_rdev), link);
	target = realpath(target, NULL);

	return target ? basename(target) : NULL;
}

static struct encoder_place find_place(const struct spidev *spi, const struct scan_options *options)
{
	const char *device = linked_name(spi, "device");
	const char *dot = device ? strrchr(device, '.') : NULL;

	return (struct encoder_place){
		.controller = options->overlay,
		.label = options->label_count ? plain_text(forever, options->labels[0]) : NULL,
		.spidev_node = linked_name(spi, "device/of_node"),
		.chip_select = dot ? atoi(dot + 1) : -1,
		.cs_high = spi->mode & SPI_CS_HIGH,
		.hz = spi->hz,
	};
}

int scan_encoder(const char *path, const struct scan_options *options)
{
	struct gearing gearing = parse_gearing(options->pitch, options->gear);
	struct travel travel = parse_travel(options->travel, gearing);
	int pi = pi_board(options->board);
	struct capture *captures = NULL;
	struct config_txt config = { };
	struct encoder_finding found;
	struct encoder_place place;
	const char *problem;
	struct spidev spi;
	size_t count;

	check_options(options);
	spi = spidev_open(path, options->clock_hz);
	place = find_place(&spi, options);
	place.gearing = gearing;
	if (options->overlay)
		place.pi_port = pi_port(pi, "spi", options->overlay);
	/* On the Pi's other ports, our overlays give a pin only to the first chip select. */
	if (place.pi_port && place.pi_port->function && place.chip_select > 0) {
		warnx("the overlay sets no pins, as the encoder is not on chip select 0");
		place.pi_port = NULL;
	}
	count = read_captures(&spi, &captures, options);
	spidev_close(&spi);

	problem = infer_encoder(captures, count, travel, &found);
	if (problem)
		errx(EXIT_FAILED, "%s: %s", spi.path, problem);

	if (options->overlay)
		print_encoder_overlay(stdout, &config, &found, &place);
	else if (options->json)
		print_encoder_json(stdout, &found);
	else
		print_encoder_summary(stdout, &found, "");

	/* Scale and sign need --travel, so they count as missing only with it or --overlay. */
	if (!options->travel && !options->overlay && !(found.missing & FACTS_LAYOUT))
		found.missing &= ~(FACT_SCALE | FACT_SIGN);
	if (options->overlay && (found.missing || place.chip_select < 0)) {
		warnx("the overlay does not compile until each FILL_IN is replaced");
		return EXIT_FAULTS;
	}
	if (place.pi_port)
		config_txt_show(&config, place.pi_port);

	return found.missing ? EXIT_FAULTS : EXIT_OK;
}
