#pragma once

#include <memory>
#include <string>

#include "io/input.hpp"
#include "io/zip_directory.hpp"

namespace vfdproto {

/// A ZIP file's members as streams. Different members may be read from different threads.
class ZipReader : public std::enable_shared_from_this<ZipReader> {
 public:
  /// `path` names the file if it can be opened again; otherwise `input` is copied to disk first.
  ZipReader(Input input, const std::optional<std::string>& path);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const ZipDirectory& members() const { return members_; }
  [[nodiscard]] bool has(const std::string& member) const { return members_.contains(member); }
  /// Names of the members called `prefix` and a number, in numeric order. Throws if one is missing.
  [[nodiscard]] std::vector<std::string> numbered(const std::string& prefix,
                                                  std::uint64_t first) const;

  /// The members one after another. Size and checksum are verified at the end of each.
  std::unique_ptr<ByteSource> stream(std::vector<std::string> members);
  Input open(const std::string& member, std::size_t capacity = 1U << 16);
  /// A deflated member as it is stored. The reader must outlive it.
  [[nodiscard]] Input open_packed(const std::string& member) const;

 private:
  class CheckedSource;

  std::string name_;
  File file_;
  ZipDirectory members_;
};

}  // namespace vfdproto
