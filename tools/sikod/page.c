// SPDX-License-Identifier: GPL-2.0-only
/* Embedding the files of the operator's page in the program. */

#include <string.h>

#include "../common/types.h"
#include "page.h"

#define EMBED(name, file)						\
	__asm__(".pushsection .rodata\n"				\
		#name ": .incbin \"sikod/page/" file "\"\n"		\
		".byte 0\n"						\
		".popsection")

EMBED(page_html, "index.html");
EMBED(page_css, "page.css");
EMBED(page_js, "page.js");

static const struct page_file files[] = {
	{ "/", "text/html; charset=utf-8", page_html },
	{ "/page.css", "text/css; charset=utf-8", page_css },
	{ "/page.js", "text/javascript; charset=utf-8", page_js },
};

const struct page_file *page_file_at(const char *path)
{
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		if (!strcmp(path, files[i].path))
			return &files[i];
	}

	return NULL;
}
