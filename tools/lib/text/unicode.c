// SPDX-License-Identifier: LGPL-2.1-or-later
#include <string.h>

#include "unicode.h"

struct range {
	u32 first, last;
	int distance;
};

/*
 * Ranges of capital letters. Adding the distance to a capital gives its small letter. In a range
 * whose distance is 1, capitals and small letters alternate.
 */
static const struct range capitals[] = {
	{ 'A', 'Z', 32 }, { 0xc0, 0xd6, 32 }, { 0xd8, 0xde, 32 }, { 0x100, 0x12e, 1 },
	{ 0x130, 0x131, 'i' - 0x130 }, { 0x132, 0x136, 1 }, { 0x139, 0x147, 1 },
	{ 0x14a, 0x176, 1 }, { 0x178, 0x178, 0xff - 0x178 }, { 0x179, 0x17d, 1 },
	{ 0x1a0, 0x1a0, 1 }, { 0x1af, 0x1af, 1 }, { 0x218, 0x21a, 1 }, { 0x386, 0x386, 38 },
	{ 0x388, 0x38a, 37 }, { 0x38c, 0x38c, 64 }, { 0x38e, 0x38f, 63 }, { 0x391, 0x3ab, 32 },
	{ 0x3c2, 0x3c2, 1 }, { 0x400, 0x40f, 80 }, { 0x410, 0x42f, 32 }, { 0x490, 0x490, 1 },
	{ 0x1e00, 0x1e94, 1 }, { 0x1e9e, 0x1e9e, 0xdf - 0x1e9e }, { 0x1ea0, 0x1ef8, 1 },
};

/* Pairs: a letter with the accent, and the same without it */
static const struct {
	u32 accent;
	const char *pairs;
} accents[] = {
	{ 0x300, "àaèeìiòoùuẁwầâằăềêồôờơừưỳy" },
	{ 0x301, "áaéeíióoúuýyćcĺlńnŕrśsźzẃwấâắăếêốôớơứư" },
	{ 0x301, "ΐϊάαέεήηίιΰϋόούυώωѓгќк" },
	{ 0x302, "âaêeîiôoûuĉcĝgĥhĵjŝsŵwŷyậạệẹộọ" },
	{ 0x303, "ãañnõoĩiũuẫâẵăẽeễêỗôỡơữưỹy" },
	{ 0x304, "āaēeīiōoūu" },
	{ 0x306, "ăaĕeğgĭiŏoŭuйиўуặạ" },
	{ 0x307, "ċcėeġgżz" },
	{ 0x308, "äaëeïiöoüuÿyϊιϋυёеїіẅw" },
	{ 0x309, "ảaẩâẳăẻeểêỉiỏoổôởơủuửưỷy" },
	{ 0x30a, "åaůu" },
	{ 0x30b, "őoűu" },
	{ 0x30c, "čcďděeľlňnřršsťtžz" },
	{ 0x31b, "ơoưu" },
	{ 0x323, "ạaẹeịiọoợơụuựưỵy" },
	{ 0x326, "șsțt" },
	{ 0x327, "çcģgķkļlņnŗrşsţt" },
	{ 0x328, "ąaęeįiųu" },
};

static const struct range no_width[] = {
	{ 0x300, 0x36f }, { 0x200b, 0x200f }, { 0x2060, 0x2060 }, { 0x3099, 0x309a },
	{ 0xfe00, 0xfe0f }, { 0xfeff, 0xfeff },
};

static const struct range double_width[] = {
	{ 0x1100, 0x115f }, { 0x2e80, 0xa4cf }, { 0xac00, 0xd7a3 }, { 0xf900, 0xfaff },
	{ 0xfe30, 0xfe6f }, { 0xff00, 0xff60 }, { 0xffe0, 0xffe6 }, { 0x1f300, 0x1faff },
	{ 0x20000, 0x3fffd },
};

/* Windows-1252 from 0x80. From 0xa0 on, that code page is Unicode. */
static const u32 windows[] = {
	0x20ac, 0x003f, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
	0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0x003f, 0x017d, 0x003f,
	0x003f, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
	0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x003f, 0x017e, 0x0178,
};

static const struct range *find_range(const struct range *ranges, size_t count, u32 code)
{
	for (size_t i = 0; i < count; i++) {
		if (code >= ranges[i].first && code <= ranges[i].last)
			return &ranges[i];
	}

	return NULL;
}

int utf8_length(const char *text)
{
	u8 first = text[0];
	int len = first < 0x80 ? 1 : first < 0xc2 ? 0 : first < 0xe0 ? 2 : first < 0xf0 ? 3 :
		  first < 0xf5 ? 4 : 0;

	for (int i = 1; i < len; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
	}

	return len;
}

bool is_utf8(const char *text)
{
	while (*text && utf8_length(text))
		text += utf8_length(text);

	return !*text;
}

u32 next_character(const char **text)
{
	int len = utf8_length(*text);
	u32 code = (u8)*(*text)++;

	if (len < 2)
		return code >= 0x80 && code < 0xa0 ? windows[code - 0x80] : code;

	for (code &= 0x7f >> len; --len;)
		code = code << 6 | (*(*text)++ & 0x3f);

	return code;
}

u8 to_windows_1252(u32 code)
{
	if (code < 0x80 || (code >= 0xa0 && code <= 0xff))
		return code;

	for (size_t i = 0; i < ARRAY_SIZE(windows); i++) {
		if (windows[i] == code)
			return 0x80 + i;
	}

	return 0;
}

char *put_utf8(char *out, u32 code)
{
	int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;

	*out++ = (more ? 0xff << (7 - more) : 0) | code >> 6 * more;
	while (more--)
		*out++ = 0x80 | (code >> 6 * more & 0x3f);

	return out;
}

static u32 small_letter(u32 code)
{
	const struct range *range = find_range(capitals, ARRAY_SIZE(capitals), code);

	if (!range || (range->distance == 1 && (code - range->first) % 2))
		return code;

	/* Turkish has a capital I with a dot, and a small one without. */
	return range->first == 0x130 ? 'i' : code + range->distance;
}

static char *put_apart(char *out, u32 code)
{
	for (size_t i = 0; code >= 0x80 && i < ARRAY_SIZE(accents); i++) {
		for (const char *pairs = accents[i].pairs; *pairs;) {
			u32 with = next_character(&pairs), without = next_character(&pairs);

			if (with == code)
				return put_utf8(put_apart(out, without), accents[i].accent);
		}
	}

	return code == 0xdf ? stpcpy(out, "ss") : put_utf8(out, code);
}

char *put_folded(char *out, u32 code)
{
	/* East Asian keyboards have a second, wide ASCII. */
	if (code >= 0xff01 && code <= 0xff5e)
		code -= 0xfee0;

	return put_apart(out, small_letter(code));
}

char *fold_text(struct pool *pool, const char *text)
{
	char *folded = pool_alloc(pool, strlen(text) + 1, 3), *out = folded;

	if (!folded)
		return pool->no_text;
	while (*text)
		out = put_folded(out, next_character(&text));

	return folded;
}

int character_width(u32 code)
{
	if (find_range(no_width, ARRAY_SIZE(no_width), code))
		return 0;

	return find_range(double_width, ARRAY_SIZE(double_width), code) ? 2 : 1;
}

int text_width(const char *text)
{
	int width = 0;

	while (*text)
		width += character_width(next_character(&text));

	return width;
}
