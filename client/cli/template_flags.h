#ifndef CLIENT_CLI_TEMPLATE_FLAGS_H_
#define CLIENT_CLI_TEMPLATE_FLAGS_H_

#include <CLI/CLI.hpp>

#include "client/cli/arguments.h"

namespace saddle::cli {

// Adds --as, and a flag for each option of any template. If the command
// `sweeps`, the help says that a count may be a range.
void AddTemplateFlags(CLI::App& command, ModelFlags& model, bool sweeps);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_TEMPLATE_FLAGS_H_
