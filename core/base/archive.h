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
  Archive();  // Makes an archive for saving.
  // Makes an archive for loading. `data` must outlive it.
  explicit Archive(std::string_view data);

  bool loading() const { return loading_; }
  // Returns whether an archive that is being loaded has the field `name`.
  bool Has(const std::string& name) const { return fields_.contains(name); }

  // Saves or loads a field whose length is known in advance.
  void Array(const std::string& name, Out values);
  // Saves or loads a field of any length. Loading resizes `values`.
  void List(const std::string& name, std::vector<double>& values);
  // Saves or loads one number or flag.
  template <class T>
  void Value(const std::string& name, T& value) {
    auto stored = static_cast<double>(value);
    Array(name, Out(&stored, 1));
    value = static_cast<T>(stored);
  }

  // Acts as Value() does, for a field that some released format lacks. If the
  // field is missing, loading leaves `value` as it is.
  template <class T>
  void OptionalValue(const std::string& name, T& value) {
    if (!loading_ || Has(name)) Value(name, value);
  }

  // Appends the checksum to an archive that is being saved, and returns its
  // bytes.
  std::string Finish() &&;

  // Throws Abort with DATA_LOSS. `what` says what is wrong with the checkpoint.
  [[noreturn]] static void Damaged(const std::string& what);

 private:
  std::string_view Find(const std::string& name) const;

  bool loading_;
  std::string saved_;
  std::map<std::string, std::string_view> fields_;
};

}  // namespace saddle

#endif  // CORE_BASE_ARCHIVE_H_
