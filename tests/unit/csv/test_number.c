#include "number.h"

#include <criterion/criterion.h>
#include <glib.h>

Test(number, tells_the_decimal_mark_only_where_the_text_proves_it) {
    static const struct {
        const char *text;
        char mark;
    } CASES[] = {{"12", 0},        {"1.5", '.'},     {"1,5", ','},       {"1,234", '?'},
                 {"1.234", '?'},   {"0,234", ','},   {"1234.567", '.'},  {"1,234.5", '.'},
                 {"1.234,5", ','}, {"1.2.3", 0},     {"1.234.567", ','}, {"31.01.2024", 0},
                 {"a, b", 0},      {"1 234,5", ','}, {"2,5 ms", ','}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++)
        cr_expect_eq(number_mark(CASES[i].text), CASES[i].mark, "%s", CASES[i].text);
}

Test(number, random_doubles_read_back_exactly_with_either_mark) {
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 5000; i++) {
        double value = g_rand_double_range(random, -1, 1) * (i % 2 ? 1e4 : 1e-30);
        char mark = i % 3 ? '.' : ',';
        g_autofree char *text = g_strdelimit(g_strdup_printf("%.17g", value), ".", mark);
        char plain[NUMBER_TEXT_SIZE];
        cr_assert_str_eq(number_scan(text, mark, plain), "");
        cr_assert_eq(g_ascii_strtod(plain, NULL), value, "%s", text);
    }
}
