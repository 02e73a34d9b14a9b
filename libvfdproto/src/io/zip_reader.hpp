#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "io/input.hpp"

struct zip;

namespace vfdproto {

/// A ZIP file's members as streams. libzip finds them and ISA-L, several times faster than
/// libzip's zlib, inflates them. Different members may be read from different threads.
class ZipReader : public std::enable_shared_from_this<ZipReader> {
 public:
  struct Member {
    std::uint64_t index = 0;
    std::uint64_t size = 0;
    std::uint32_t crc = 0;
    bool deflated = false;
  };

  /// `path` names the file if it can be opened again; otherwise `input` is copied to disk first.
  ZipReader(Input input, const std::optional<std::string>& path);
  ZipReader(const ZipReader&) = delete;
  ZipReader& operator=(const ZipReader&) = delete;
  ~ZipReader();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::map<std::string, Member>& members() const { return members_; }
  [[nodiscard]] bool has(const std::string& member) const { return members_.contains(member); }
  /// Names of the members called `prefix` and a number, in numeric order. Throws if one is missing.
  [[nodiscard]] std::vector<std::string> numbered(const std::string& prefix,
                                                  std::uint64_t first) const;

  /// The members one after another. Size and checksum are verified at the end of each.
  std::unique_ptr<ByteSource> stream(std::vector<std::string> members);
  Input open(const std::string& member, std::size_t capacity = 1U << 16);

 private:
  class RawSource;
  class CheckedSource;
  void list_members();

  std::string name_;
  zip* archive_ = nullptr;
  std::mutex mutex_;
  std::map<std::string, Member> members_;
};

}  // namespace vfdproto
