#ifndef CORE_BASE_ARCHIVE_H_
#define CORE_BASE_ARCHIVE_H_

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/kernels.h"

namespace saddle {

// Saves or loads a checkpoint, so that one function describes both directions.
//
// The format is the 8 bytes "SADDLE1\n", then fields, each a name's length, the
// name, a count and that many doubles, then a checksum of all before it.
// Lengths, counts and the checksum take 8 bytes; all is little-endian. Fields
// are found by name, so a later version can add some and ignore others.
// A fault in loading throws Abort with DATA_LOSS.
class Archive {
 public:
  Archive();                                // For saving.
  explicit Archive(std::string_view data);  // For loading; `data` must live.

  bool loading() const { return loading_; }
  // Whether a loading archive has the field.
  bool Has(const std::string& name) const { return fields_.contains(name); }

  // A field whose length is known.
  void Array(const std::string& name, Out values);
  // A field of any length.
  void List(const std::string& name, std::vector<double>& values);
  // A number or a flag.
  template <class T>
  void Value(const std::string& name, T& value) {
    auto stored = static_cast<double>(value);
    Array(name, Out(&stored, 1));
    value = static_cast<T>(stored);
  }

  // The same, for a field that a released format lacks. Loading then leaves
  // `value` as it is.
  template <class T>
  void OptionalValue(const std::string& name, T& value) {
    if (!loading_ || Has(name)) Value(name, value);
  }

  // Ends a saving archive.
  std::string Finish() &&;

  [[noreturn]] static void Damaged(const std::string& what);

 private:
  std::string_view Find(const std::string& name) const;

  bool loading_;
  std::string saved_;
  std::map<std::string, std::string_view> fields_;
};

}  // namespace saddle

#endif  // CORE_BASE_ARCHIVE_H_
