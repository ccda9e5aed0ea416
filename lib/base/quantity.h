/* Numbers with units, read as exact decimals and never through a double. */
#ifndef ORRERY_BASE_QUANTITY_H
#define ORRERY_BASE_QUANTITY_H

#include <glib.h>
#include <orrery.h>

#define NS_PER_S INT64_C(1000000000)
#define NS_PER_MS INT64_C(1000000)
#define NS_PER_US INT64_C(1000)

/* "1.5ms", "10 µs", "2e3 s" or "0", as whole nanoseconds below ORR_NEVER. */
bool quantity_parse_duration(const char *text, int64_t *duration_ns, GError **error);

/* A duration, a fraction such as "1/60s", or a frequency such as "60Hz"; at least 1 ns. */
bool quantity_parse_period(const char *text, orr_period_t *period, GError **error);

/* "1500", "64kB" or "256MiB", as bytes. */
bool quantity_parse_size(const char *text, int64_t *size_bytes, GError **error);

/* "100Mbps" or "9600 bit/s", as bits a second above zero. */
bool quantity_parse_rate(const char *text, int64_t *rate_bps, GError **error);

/* A plain decimal count of units that each last unit_ns, rounded to the nearest nanosecond. For
 * data files, whose times were often printed from doubles. */
bool quantity_parse_time_in(const char *text, int64_t unit_ns, int64_t *time_ns, GError **error);

enum { QUANTITY_TEXT_SIZE = 40 };

/* Write into `text`, and return it: exact seconds ("0.0015"); an exact duration in the unit that
 * suits it ("1.5 ms"); and a short text that reads back as the same double. */
char *quantity_format_seconds(int64_t time_ns, char text[QUANTITY_TEXT_SIZE]);
char *quantity_format_duration(int64_t duration_ns, char text[QUANTITY_TEXT_SIZE]);
char *quantity_format_real(double value, char text[QUANTITY_TEXT_SIZE]);

#endif
