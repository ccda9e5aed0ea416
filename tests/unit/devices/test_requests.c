#include "requests.h"

#include <criterion/criterion.h>

Test(requests, an_answer_counts_once_and_only_in_time) {
    requests_t *requests = requests_new(100);
    const request_counts_t *counts = requests_counts(requests);
    requests_add(requests, 1, 7, 0);
    requests_add(requests, 2, 7, 0);
    cr_assert_not(requests_answer(requests, 1, 8, 50));
    cr_assert(requests_answer(requests, 2, 7, 100));
    cr_assert_not(requests_answer(requests, 2, 7, 100));
    cr_assert_not(requests_answer(requests, 1, 7, 101));
    cr_assert(counts->sent == 2 && counts->answered == 1 && counts->timed_out == 1);
    cr_assert_eq(counts->last_round_trip_ns, 100);
    requests_destroy(&requests);
}

Test(requests, reusing_a_port_gives_up_on_its_earlier_request) {
    requests_t *requests = requests_new(100);
    requests_add(requests, 1, 7, 0);
    requests_add(requests, 1, 7, 10);
    cr_assert(requests_answer(requests, 1, 7, 15));
    cr_assert_eq(requests_counts(requests)->timed_out, 1);
    cr_assert_eq(requests_counts(requests)->last_round_trip_ns, 5);
    requests_destroy(&requests);
}
