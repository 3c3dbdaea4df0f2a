/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding out whether the controller samples each bit at the right clock edge. */
#ifndef SSI_ALIGNMENT_H
#define SSI_ALIGNMENT_H

struct ssi_link;

enum ssi_shift {
	SSI_NOT_SHIFTED,
	SSI_DATA_LATE,	/* each sample still shows the previous bit */
	SSI_DATA_EARLY,	/* each sample already shows the next bit */
	SSI_SHIFT_UNKNOWN,	/* the controller could not give a slower frame */
	SSI_SHIFTS,
};

int ssi_find_shift(struct ssi_link *link, unsigned int len);

#endif
