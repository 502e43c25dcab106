#ifndef CLIENT_CLI_NUMBER_OPTION_H_
#define CLIENT_CLI_NUMBER_OPTION_H_

#include <CLI/CLI.hpp>
#include <charconv>
#include <string>

namespace saddle::cli {

// Takes a number only if all of the text is one that fits: no octal, no
// wrapping.
template <class T>
bool ParseNumber(std::string_view word, T& value) {
  const auto [end, error] =
      std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && end == word.data() + word.size();
}

template <class T, class Target>
CLI::Option* AddNumber(CLI::App& app, const std::string& name, Target& target,
                       const std::string& help) {
  const auto read = [&target](const CLI::results_t& words) {
    T value{};
    const bool parsed = ParseNumber(words.front(), value);
    target = value;
    return parsed;
  };
  return app.add_option(name, read, help)
      ->type_name(std::is_integral_v<T> ? "INTEGER" : "NUMBER");
}

}  // namespace saddle::cli

#endif  // CLIENT_CLI_NUMBER_OPTION_H_
