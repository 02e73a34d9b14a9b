#pragma once

#include <span>

#include "capture/edge.hpp"
#include "io/output.hpp"
#include "vfdproto/convert.hpp"

namespace vfdproto {

class EdgeWriter {
 public:
  virtual ~EdgeWriter() = default;
  /// Every edge but the last must change something.
  virtual void write(std::span<const Edge> edges) = 0;
  virtual void finish() = 0;
};

/// Only the .sr writer needs `info.sample_rate`; without one it takes the lowest that is exact.
std::unique_ptr<EdgeWriter> make_edge_writer(CaptureFormat format, const CaptureInfo& info,
                                             Output& out, Diagnostics& diagnostics);

std::unique_ptr<EdgeWriter> make_csv_writer(const CaptureInfo& info, Output& out);
std::unique_ptr<EdgeWriter> make_vcd_writer(const CaptureInfo& info, Output& out,
                                            Diagnostics& diagnostics);
std::unique_ptr<EdgeWriter> make_sigrok_writer(const CaptureInfo& info, Output& out,
                                               Diagnostics& diagnostics);

}  // namespace vfdproto
