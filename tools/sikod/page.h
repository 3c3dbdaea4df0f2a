/* SPDX-License-Identifier: GPL-2.0-only */
/* The files in page/. They are compiled into sikod, so no request can reach any other file. */
#ifndef SIKOD_PAGE_H
#define SIKOD_PAGE_H

struct page_file {
	const char *path, *type, *text;
};

/* The files' contents */
extern const char page_html[], page_css[], page_js[];

/* Return NULL if there is no file at @path. */
const struct page_file *page_file_at(const char *path);

#endif
