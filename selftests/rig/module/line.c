// SPDX-License-Identifier: GPL-2.0-only
/*
 * The serial lines as platform devices, and their debugfs files. The files "line0" to "line3" take
 * sikosim's control commands, and also these:
 *
 *   reset                    go back to an ideal port and an empty bus
 *   port NAME                choose a profile from line-profiles.c, before plugging in
 *   fifo=LEVEL               set the receive trigger level
 *   irq-latency-us=N         delay the interrupts that switch from sending to receiving
 *   softirq-us=N             run another device's softirq for N us after each write
 *   max-baud=N               set the port's highest baud rate
 *   stall, unstall           stop the transmitter from taking bytes, or let it go on
 *   framing-error=N          give the Nth byte received from now on a framing error
 *   line-break=N             replace the Nth byte received from now on with a break
 *   unbind-in-resume=NODE    unbind the set-up NODE during this port's resume
 */

#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>

#include "line.h"

#define DEFAULT_IRQ_LATENCY_US	20

static struct rig_line rig_lines[LINES];

static const char *rig_line_choose_port(struct rig_line *line, const char *name)
{
	const struct rig_profile *profile = rig_find_profile(name);

	if (!profile)
		return "unknown port";

	line->set.profile = profile;
	line->set.trigger_level = profile->trigger_level;
	line->bus.echo = profile->echo;

	return NULL;
}

static void rig_line_reset(struct rig_line *line)
{
	sim_bus_init(&line->bus, CHAR_NS);
	line->set = (struct rig_line_settings){
		.irq_latency_us = DEFAULT_IRQ_LATENCY_US,
		.max_baud = 115200,
	};
	rig_line_choose_port(line, "ideal");
}

static bool rig_line_set(struct rig_line_settings *set, const char *text)
{
	return sscanf(text, "fifo=%u", &set->trigger_level) == 1 ||
	       sscanf(text, "irq-latency-us=%u", &set->irq_latency_us) == 1 ||
	       sscanf(text, "softirq-us=%u", &set->softirq_us) == 1 ||
	       sscanf(text, "max-baud=%u", &set->max_baud) == 1 ||
	       sscanf(text, "framing-error=%u", &set->framing_error) == 1 ||
	       sscanf(text, "line-break=%u", &set->line_break) == 1 ||
	       sscanf(text, "unbind-in-resume=%31s", set->unbind_in_resume) == 1;
}

static const char *rig_line_obey(char *text, void *data)
{
	struct rig_line *line = data;
	const char *problem = NULL;

	spin_lock_irq(&line->lock);
	if (!strcmp(text, "reset"))
		rig_line_reset(line);
	else if (str_has_prefix(text, "port "))
		problem = rig_line_choose_port(line, text + strlen("port "));
	else if (!strcmp(text, "stall") || !strcmp(text, "unstall"))
		line->set.stalled = *text == 's';
	else if (!rig_line_set(&line->set, text))
		problem = sim_bus_control(&line->bus, text, ktime_get_ns());
	if (line->open)
		hrtimer_start(&line->timer, ktime_get(), HRTIMER_MODE_ABS);
	spin_unlock_irq(&line->lock);

	return problem;
}

static void rig_line_show_state(struct seq_file *file, void *data)
{
	struct rig_line *line = data;
	size_t size;
	char *text;

	spin_lock_irq(&line->lock);
	if (line->set.profile->usb)
		seq_printf(file, "latency-ms=%u\n", rig_profile_latency_ms(line));
	size = seq_get_buf(file, &text);
	seq_commit(file, sim_bus_report(&line->bus, text, size));
	spin_unlock_irq(&line->lock);
}

/* Show the log of the bytes on the bus, and empty the log. */
static void rig_line_show_wire(struct seq_file *file, void *data)
{
	struct rig_line *line = data;

	spin_lock_irq(&line->lock);
	seq_printf(file, "%.*s\n", max(line->bus.log_len - 1, 0), line->bus.log);
	line->bus.log_len = 0;
	spin_unlock_irq(&line->lock);
}

static struct rig_file rig_line_files[] = {
	{ "line0", rig_line_show_state, rig_line_obey, &rig_lines[0] },
	{ "line1", rig_line_show_state, rig_line_obey, &rig_lines[1] },
	{ "line2", rig_line_show_state, rig_line_obey, &rig_lines[2] },
	{ "line3", rig_line_show_state, rig_line_obey, &rig_lines[3] },
	{ "wire0", rig_line_show_wire, NULL, &rig_lines[0] },
	{ "wire1", rig_line_show_wire, NULL, &rig_lines[1] },
};

static void rig_line_remove(void *data)
{
	struct rig_line *line = data;

	line->front->remove(line);
	WRITE_ONCE(line->suspended, false);
	WRITE_ONCE(line->front, NULL);
}

static int rig_line_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct rig_line *line;
	u32 index = 0;
	int ret;

	device_property_read_u32(dev, "rig,line", &index);
	if (index >= LINES)
		return -EINVAL;

	line = &rig_lines[index];
	if (cmpxchg(&line->front, NULL, line->set.profile->usb ? &rig_usb_front : &rig_uart_front))
		return -EBUSY;

	platform_set_drvdata(pdev, line);
	ret = line->front->add(line, dev);
	if (ret) {
		WRITE_ONCE(line->front, NULL);
		return ret;
	}

	return devm_add_action_or_reset(dev, rig_line_remove, line);
}

static int rig_line_suspend(struct device *dev)
{
	struct rig_line *line = dev_get_drvdata(dev);

	line->front->suspend(line);
	WRITE_ONCE(line->suspended, true);
	/* Imitate other devices that are slow to suspend. Tasks that are not frozen run on. */
	msleep(200);

	return 0;
}

static int rig_line_resume(struct device *dev)
{
	struct rig_line *line = dev_get_drvdata(dev);
	struct device *other;

	other = bus_find_device_by_name(&platform_bus_type, NULL, line->set.unbind_in_resume);
	if (other)
		device_release_driver(other);
	put_device(other);

	WRITE_ONCE(line->suspended, false);

	return line->front->resume(line);
}

static DEFINE_SIMPLE_DEV_PM_OPS(rig_line_pm, rig_line_suspend, rig_line_resume);

static const struct of_device_id rig_line_of_match[] = {
	{ .compatible = "rig,line" },
	{ }
};

struct platform_driver rig_line_driver = {
	.driver = {
		.name = "siko-rig-line",
		.of_match_table = rig_line_of_match,
		.pm = pm_sleep_ptr(&rig_line_pm),
	},
	.probe = rig_line_probe,
};

int rig_line_init(void)
{
	unsigned int i;
	int ret;

	for (i = 0; i < LINES; i++) {
		rig_lines[i].index = i;
		rig_wire_init(&rig_lines[i]);
		rig_line_reset(&rig_lines[i]);
	}
	rig_add_files(rig_line_files, ARRAY_SIZE(rig_line_files));

	ret = rig_uart_init();
	if (ret)
		return ret;

	ret = rig_usb_init();
	if (ret)
		rig_uart_exit();

	return ret;
}

void rig_line_exit(void)
{
	rig_usb_exit();
	rig_uart_exit();
}
