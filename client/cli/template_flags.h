#ifndef CLIENT_CLI_TEMPLATE_FLAGS_H_
#define CLIENT_CLI_TEMPLATE_FLAGS_H_

#include <CLI/CLI.hpp>

#include "client/cli/arguments.h"

namespace saddle::cli {

// Adds --as, and a flag for each option of any template.
void AddTemplateFlags(CLI::App& command, Arguments& arguments, bool sweeps);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_TEMPLATE_FLAGS_H_
