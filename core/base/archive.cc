#include "core/base/archive.h"

#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

#include "core/base/abort.h"
#include "core/base/hash.h"

namespace saddle {
namespace {

static_assert(std::endian::native == std::endian::little);
constexpr std::string_view kMagic = "SADDLE1\n";

void Append(uint64_t word, std::string& to) {
  to.append(reinterpret_cast<const char*>(&word), sizeof(word));
}

// Removes `count` items of `unit` bytes each from the front of `data`, and
// returns them.
std::string_view Take(std::string_view& data, uint64_t count, size_t unit = 1) {
  if (count > data.size() / unit) Archive::Damaged("it is cut short");
  const std::string_view taken = data.substr(0, count * unit);
  data.remove_prefix(taken.size());
  return taken;
}

uint64_t TakeWord(std::string_view& data) {
  uint64_t word = 0;
  std::memcpy(&word, Take(data, sizeof(word)).data(), sizeof(word));
  return word;
}

uint64_t Checksum(std::string_view data) {
  uint64_t sum = data.size();
  while (data.size() >= sizeof(uint64_t)) sum = MixIn(sum, TakeWord(data));
  for (const char c : data) sum = MixIn(sum, static_cast<unsigned char>(c));
  return sum;
}

}  // namespace

Archive::Archive() : loading_(false), saved_(kMagic) {}

Archive::Archive(std::string_view data) : loading_(true) {
  if (data.size() < kMagic.size() + sizeof(uint64_t) ||
      !data.starts_with(kMagic)) {
    Damaged("it is not in format 1, and may come from a newer Saddle");
  }
  std::string_view body = Take(data, data.size() - sizeof(uint64_t));
  if (TakeWord(data) != Checksum(body)) Damaged("its checksum is wrong");
  body.remove_prefix(kMagic.size());
  while (!body.empty()) {
    const std::string name(Take(body, TakeWord(body)));
    fields_[name] = Take(body, TakeWord(body), sizeof(double));
  }
}

void Archive::Damaged(const std::string& what) {
  throw Abort{absl::DataLossError("the checkpoint cannot be used: " + what +
                                  ". Submit the game again.")};
}

std::string_view Archive::Find(const std::string& name) const {
  const auto found = fields_.find(name);
  if (found == fields_.end()) Damaged("it lacks " + name);
  return found->second;
}

void Archive::Array(const std::string& name, Out values) {
  if (loading_) {
    const std::string_view bytes = Find(name);
    if (bytes.size() != values.size_bytes())
      Damaged(name + " has another size");
    bytes.copy(reinterpret_cast<char*>(values.data()), bytes.size());
    return;
  }
  Append(name.size(), saved_);
  saved_ += name;
  Append(values.size(), saved_);
  saved_.append(reinterpret_cast<const char*>(values.data()),
                values.size_bytes());
}

void Archive::List(const std::string& name, std::vector<double>& values) {
  if (loading_) values.resize(Find(name).size() / sizeof(double));
  Array(name, values);
}

std::string Archive::Finish() && {
  Append(Checksum(saved_), saved_);
  return std::move(saved_);
}

}  // namespace saddle
