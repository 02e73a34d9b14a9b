#pragma once

#include "io/output.hpp"
#include "io/spool.hpp"
#include "os/deflate.hpp"

namespace vfdproto {

/// Builds a ZIP file on disk, so that memory stays flat and a failure writes nothing.
/// Members carry a fixed date, so the same input gives the same bytes.
class ZipWriter {
 public:
  /// `content` is under 2 GiB.
  void add(std::string_view name, std::string_view content);
  void finish(Output& out);

 private:
  ScratchFile body_;
  std::unique_ptr<Deflater> deflater_ = make_deflater();

  std::uint64_t members_ = 0;
  std::string directory_;
};

}  // namespace vfdproto
