#include "common/formats/graphs/json_tree.h"

#include <algorithm>

#include "common/formats/json/json.h"

namespace saddle::formats {
namespace {

// Parses JSON without building anything, and keeps the offset of the first
// fault.
struct Checker : nlohmann::json_sax<Json> {
  bool null() override { return Step(); }
  bool boolean(bool /*value*/) override { return Step(); }
  bool number_integer(int64_t /*value*/) override { return Step(); }
  bool number_unsigned(uint64_t /*value*/) override { return Step(); }
  bool number_float(double /*value*/, const std::string& /*text*/) override {
    return Step();
  }
  bool string(std::string& /*value*/) override { return Step(); }
  bool binary(binary_t& /*value*/) override { return Step(); }
  bool start_object(size_t /*size*/) override { return Step(); }
  bool key(std::string& /*key*/) override { return Step(); }
  bool end_object() override { return Step(); }
  bool start_array(size_t /*size*/) override { return Step(); }
  bool end_array() override { return Step(); }
  bool parse_error(size_t position, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    fault = position;
    return false;
  }
  bool Step() {
    meter.Add(100);
    return true;
  }

  size_t fault = 0;
  WorkMeter meter;
};

// Python writes a missing number as NaN, which JSON lacks.
std::string WithoutNaN(const std::string& text) {
  if (!absl::StrContains(text, "NaN")) return text;
  std::string strict;
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (!quoted && text.compare(i, 3, "NaN") == 0) {
      strict += "null";
      i += 2;
      continue;
    }
    strict += text[i];
    if (text[i] == '"') quoted = !quoted;
    if (quoted && text[i] == '\\' && i + 1 < text.size()) strict += text[++i];
  }
  return strict;
}

}  // namespace

absl::Status CheckJsonSyntax(const std::string& text) {
  Checker checker;
  if (Json::sax_parse(text, &checker)) return absl::OkStatus();
  const size_t at = std::min(checker.fault, text.size() + 1) - 1;
  const absl::string_view before = absl::string_view(text).substr(0, at);
  return AtLine(1 + static_cast<int>(std::ranges::count(before, '\n')),
                "this is not valid JSON, at or just before column ",
                at - before.rfind('\n'),
                ". Check the commas, quotes and brackets.");
}

absl::StatusOr<Json> ParseJson(const std::string& text) {
  const std::string strict = WithoutNaN(text);
  RETURN_IF_ERROR(CheckJsonSyntax(strict));
  return Json::parse(strict);
}

const Json& Member(const Json& object, const char* key) {
  static const Json kNull;
  const auto found = object.find(key);
  return found == object.end() ? kNull : *found;
}

std::string TextOf(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  const bool flat = value.is_array() && value.size() <= 16 &&
                    std::ranges::all_of(value, &Json::is_primitive);
  return flat || value.is_number() || value.is_boolean() ? value.dump() : "";
}

Attributes AttributesOf(const Json& object) {
  Attributes attributes;
  for (auto member = object.begin();
       object.is_object() && member != object.end(); ++member) {
    if (std::string text = TextOf(*member); !text.empty())
      attributes.emplace_back(member.key(), std::move(text));
  }
  return attributes;
}

}  // namespace saddle::formats
