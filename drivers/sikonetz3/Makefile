# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_SIKONETZ3) += sikonetz3.o
sikonetz3-y := telegram.o master.o models.o sensor.o settings.o scan.o attributes.o iio.o
sikonetz3-$(CONFIG_SERIAL_DEV_BUS) += serdev.o

obj-$(CONFIG_SIKONETZ3_LDISC) += sikonetz3-ldisc.o
sikonetz3-ldisc-y := ldisc.o search.o

# For define_trace.h, which includes trace.h again
CFLAGS_master.o := -I$(src)
