/* orrery-bridge-csv: plays a time series. See docs/bridges/csv.md. */
#include "player.h"

int main(int argc, char **argv) {
    orr_federate_t *federate = orr_join(argc, argv);
    player_t *player = player_new(federate);
    if (orr_start(federate))
        player_run(player);
    player_destroy(&player);
    return orr_leave(&federate);
}
