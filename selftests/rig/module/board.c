// SPDX-License-Identifier: GPL-2.0-only
/*
 * Loading the module, and plugging test hardware in and out. Stock kernels take no overlays at run
 * time. So the devicetree holds every set-up (a piece of test hardware; see rig/dts) as a node
 * below /siko-rig. A node gets its device when a test writes the node's name to the file "plug".
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "rig.h"

static struct dentry *rig_directory;
static DEFINE_MUTEX(rig_plug_lock);
static struct platform_device *rig_plugged[12];
static unsigned int rig_plugged_count;

static int rig_file_show(struct seq_file *seq, void *unused)
{
	struct rig_file *file = seq->private;

	if (file->show)
		file->show(seq, file->data);

	return 0;
}

static int rig_file_open(struct inode *inode, struct file *filp)
{
	return single_open_size(filp, rig_file_show, inode->i_private, 4 * PAGE_SIZE);
}

static ssize_t rig_file_write(struct file *filp, const char __user *user, size_t len, loff_t *pos)
{
	struct rig_file *file = file_inode(filp)->i_private;
	const char *problem = file->obey ? NULL : "read-only";
	char *text, *rest, *line;

	text = memdup_user_nul(user, len);
	if (IS_ERR(text))
		return PTR_ERR(text);

	rest = text;
	while (!problem && (line = strsep(&rest, ";\n"))) {
		line = strim(line);
		if (*line)
			problem = file->obey(line, file->data);
	}
	kfree(text);

	if (problem)
		pr_err("siko-rig: %s: %s\n", file->name, problem);

	return problem ? -EINVAL : len;
}

static const struct file_operations rig_file_ops = {
	.owner = THIS_MODULE,
	.open = rig_file_open,
	.read = seq_read,
	.write = rig_file_write,
	.release = single_release,
};

void rig_add_files(struct rig_file *files, unsigned int count)
{
	for (; count--; files++)
		debugfs_create_file(files->name, 0600, rig_directory, files, &rig_file_ops);
}

s64 *rig_find_knob(const struct rig_knob *knobs, const char *name, void *base)
{
	while (knobs->name && strcmp(name, knobs->name))
		knobs++;

	return knobs->name ? base + knobs->offset : NULL;
}

static void rig_unplug_all(void)
{
	while (rig_plugged_count)
		of_platform_device_destroy(&rig_plugged[--rig_plugged_count]->dev, NULL);
}

static const char *rig_plug_node(const char *name)
{
	struct platform_device *pdev = NULL;
	struct device_node *node;
	char path[64];

	snprintf(path, sizeof(path), "/siko-rig/%s", name);
	node = of_find_node_by_path(path);
	if (node && rig_plugged_count < ARRAY_SIZE(rig_plugged))
		pdev = of_platform_device_create(node, name, NULL);
	of_node_put(node);
	if (!pdev)
		return "no such node, or plugged already";

	rig_plugged[rig_plugged_count++] = pdev;
	wait_for_device_probe();

	return NULL;
}

/* @line is the name of a set-up to plug in, or "none" to unplug everything. */
static const char *rig_plug(char *line, void *data)
{
	const char *problem = NULL;

	mutex_lock(&rig_plug_lock);
	if (strcmp(line, "none"))
		problem = rig_plug_node(line);
	else
		rig_unplug_all();
	mutex_unlock(&rig_plug_lock);

	return problem;
}

/* Cause a kernel warning, so that system/guards.sh can check that a warning fails a run. */
static const char *rig_warn(char *line, void *data)
{
	WARN(true, "siko-rig: asked to warn\n");

	return NULL;
}

static struct rig_file rig_board_files[] = {
	{ "plug", NULL, rig_plug },
	{ "warn", NULL, rig_warn },
};

static struct platform_driver * const rig_drivers[] = {
	&rig_line_driver, &rig_spi_driver, &rig_power_driver, &rig_trigger_driver,
	&rig_consumer_driver,
};

static int __init rig_init(void)
{
	int ret;

	rig_directory = debugfs_create_dir("siko-rig", NULL);
	rig_encoder_init();
	rig_spi_init();
	rig_pin_init();
	ret = rig_line_init();
	if (ret)
		goto remove_files;

	ret = platform_register_drivers(rig_drivers, ARRAY_SIZE(rig_drivers));
	if (ret)
		goto remove_line;

	rig_add_files(rig_board_files, ARRAY_SIZE(rig_board_files));

	return 0;

remove_line:
	rig_line_exit();
remove_files:
	debugfs_remove(rig_directory);
	rig_pin_exit();

	return ret;
}
module_init(rig_init);

static void __exit rig_exit(void)
{
	debugfs_remove(rig_directory);
	rig_unplug_all();
	platform_unregister_drivers(rig_drivers, ARRAY_SIZE(rig_drivers));
	rig_line_exit();
	rig_pin_exit();
}
module_exit(rig_exit);

MODULE_AUTHOR("The siko-linux project");
MODULE_DESCRIPTION("Emulated sensors and encoders, for tests only");
MODULE_LICENSE("GPL");
