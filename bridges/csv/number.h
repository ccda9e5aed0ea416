/* Numbers as spreadsheets write them, in any country. */
#ifndef ORRERY_CSV_NUMBER_H
#define ORRERY_CSV_NUMBER_H

#include <stdbool.h>

enum { NUMBER_TEXT_SIZE = 128 };

/* Rewrites a number whose decimal mark is `mark` ('.' or ',') as C spells it. Thousands may be
 * grouped by the other mark, spaces or apostrophes. Returns what follows the number and any space,
 * such as a unit; or NULL if the text does not start with a number. */
const char *number_scan(const char *text, char mark, char plain[NUMBER_TEXT_SIZE]);

/* Whether the text starts as a number does, whatever follows. */
bool number_is_begun(const char *text);

/* The decimal mark that the text proves, 0 if it has none, or '?' if it reads both ways (1,234). */
char number_mark(const char *text);

#endif
