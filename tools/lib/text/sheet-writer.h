/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Changing a sheet that has been read, and writing it in the form in which it came. */
#ifndef SIKO_SHEET_WRITER_H
#define SIKO_SHEET_WRITER_H

#include "sheet.h"

/* When memory runs out, these two change nothing, and sheet_print() fails. */
void sheet_insert_row(struct sheet *sheet, int index);
/* @text is in UTF-8. Pass a user's name through guard_formula() first. */
void sheet_set_cell(struct sheet *sheet, int row, int column, const char *text);

/*
 * Give the file's bytes, with its encoding, separator and line ends. A row that was not changed
 * stays as it was written. Return NULL, or what is wrong.
 */
const char *sheet_print(const struct sheet *sheet, const u8 **bytes, size_t *len);

#endif
