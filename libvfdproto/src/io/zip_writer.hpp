#pragma once

#include <deque>
#include <string>
#include <vector>

#include "io/output.hpp"
#include "io/spool.hpp"

namespace vfdproto {

/// Builds a ZIP file in flat memory. ISA-L deflates each member at once, and libzip only
/// packs them. Members carry a fixed date, so the same input gives the same bytes.
class ZipWriter {
 public:
  void add(std::string name, std::string_view content);
  void finish(Output& out);

  struct Member {
    std::string name;
    const ScratchFile* store;
    std::uint64_t offset, stored_size, size;
    std::uint32_t crc;
    std::uint64_t position = 0;
  };

 private:
  ScratchFile store_;
  std::deque<Member> members_;
  std::vector<std::uint8_t> work_;
  std::string deflated_;
};

}  // namespace vfdproto
