#include "address_table.h"

#include <criterion/criterion.h>

static mac_t host(uint8_t number) {
    return (mac_t){{2, 0, 0, 0, 0, number}};
}

Test(address_table, follows_a_host_that_moves_and_forgets_one_that_is_silent) {
    address_table_t *table = address_table_new(10, 100);
    size_t port;
    address_table_learn(table, host(1), 1, 0);
    address_table_learn(table, host(2), 2, 10);
    address_table_learn(table, host(1), 3, 20);
    cr_assert(address_table_find(table, host(2), 109, &port) && port == 2);
    cr_assert_not(address_table_find(table, host(2), 110, &port));
    cr_assert(address_table_find(table, host(1), 119, &port) && port == 3);
    cr_assert_not(address_table_find(table, host(1), 120, &port));
    address_table_destroy(&table);
}

Test(address_table, when_full_learns_nothing_new_until_an_entry_ages) {
    address_table_t *table = address_table_new(2, 100);
    size_t port;
    cr_assert(address_table_learn(table, host(1), 1, 0));
    cr_assert(address_table_learn(table, host(2), 2, 0));
    cr_assert_not(address_table_learn(table, host(3), 3, 50));
    cr_assert(address_table_learn(table, host(1), 1, 50));
    cr_assert(address_table_learn(table, host(3), 3, 100));
    cr_assert(address_table_find(table, host(1), 100, &port));
    address_table_destroy(&table);
}
