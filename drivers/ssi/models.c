// SPDX-License-Identifier: GPL-2.0-only
/* The compatible strings of the encoders, and the defaults that each stands for. */

#include <linux/module.h>

#include "description.h"

#define SSI_SIKO_FRAME								\
	.format = {								\
		.position_bits = 24,						\
		.sign = SSI_TWOS_COMPLEMENT,					\
		.zeros_follow = true,						\
	},									\
	.min_hz = 62500

static const struct ssi_model ssi_msa510 = {
	.name = "msa510-1-ssi",
	SSI_SIKO_FRAME,
	.resolution_nm = 10000,
	.max_hz = 500000,
	.has_preset = true,
};

static const struct ssi_model ssi_aea111 = {
	.name = "aea111-1-ssi",
	SSI_SIKO_FRAME,
	.resolution_nm = 1000,
	.max_hz = 1000000,
};

static const struct ssi_model ssi_generic = {
	.name = "ssi-encoder",
	.has_preset = true,
};

static const struct ssi_model biss_generic = {
	.name = "biss-c-encoder",
	.has_preset = true,
	.biss = true,
};

const struct of_device_id ssi_of_match[] = {
	{ .compatible = "biss-c-encoder", .data = &biss_generic },
	{ .compatible = "siko,aea111-1-ssi", .data = &ssi_aea111 },
	{ .compatible = "siko,msa510-1-ssi", .data = &ssi_msa510 },
	{ .compatible = "ssi-encoder", .data = &ssi_generic },
	{ }
};
MODULE_DEVICE_TABLE(of, ssi_of_match);

/* The SPI core's modalias is the compatible without its vendor. */
const struct spi_device_id ssi_spi_ids[] = {
	{ .name = "aea111-1-ssi" },
	{ .name = "biss-c-encoder" },
	{ .name = "msa510-1-ssi" },
	{ .name = "ssi-encoder" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssi_spi_ids);
