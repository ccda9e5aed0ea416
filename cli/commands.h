/* The commands of `orrery`. Each takes the arguments from its own name on, and returns the exit
 * status. */
#ifndef ORRERY_CLI_COMMANDS_H
#define ORRERY_CLI_COMMANDS_H

int check_command(int argc, char **argv);
int run_command(int argc, char **argv);

#endif
