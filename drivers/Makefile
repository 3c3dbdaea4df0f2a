# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_SIKONETZ3) += sikonetz3/
obj-$(CONFIG_SSI_ENCODER) += ssi/
