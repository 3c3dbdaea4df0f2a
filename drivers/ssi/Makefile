# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_SSI_ENCODER) += ssi-encoder.o
ssi-encoder-y := frame.o properties.o spi.o iio.o

# For define_trace.h, which includes trace.h again
CFLAGS_spi.o := -I$(src)
