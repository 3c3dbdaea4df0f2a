/* SPDX-License-Identifier: GPL-2.0-only */
/* The files of the folder page. They are compiled in, so no request can lead to any other file. */
#ifndef SIKOD_PAGE_H
#define SIKOD_PAGE_H

struct page_file {
	const char *path, *type, *text;
};

/* Their texts */
extern const char page_html[], page_css[], page_js[];

/* NULL if there is none at this @path */
const struct page_file *page_file_at(const char *path);

#endif
