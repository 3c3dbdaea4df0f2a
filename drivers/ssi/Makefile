# SPDX-License-Identifier: GPL-2.0-only

include $(dir $(lastword $(MAKEFILE_LIST)))../Makefile.shared

obj-$(CONFIG_SSI_ENCODER) += ssi-encoder.o
ssi-encoder-y := models.o format.o mechanics.o description.o
ssi-encoder-y += link.o transfer.o alignment.o advice.o capture.o reading.o
ssi-encoder-y += settings.o turns.o position.o calibrate.o preset.o
ssi-encoder-y += setting-files.o scale-files.o correction-files.o attributes.o iio.o probe.o
ssi-encoder-y += portable-calibration.o portable-correction.o portable-count-size.o
ssi-encoder-y += portable-frame.o portable-judge.o portable-signs.o portable-timing.o
ssi-encoder-y += portable-turn-counter.o
ssi-encoder-y += $(call common-objects,$(CONFIG_SSI_ENCODER))

# For define_trace.h, which includes trace.h again
CFLAGS_capture.o := -I$(src)
