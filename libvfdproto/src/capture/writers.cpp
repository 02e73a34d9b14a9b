#include "capture/writers.hpp"

namespace vfdproto {

std::unique_ptr<EdgeWriter> make_edge_writer(CaptureFormat format, const CaptureInfo& info,
                                             Output& out, Diagnostics& diagnostics) {
  switch (format) {
    case CaptureFormat::vcd: return make_vcd_writer(info, out, diagnostics);
    case CaptureFormat::sr: return make_sigrok_writer(info, out, diagnostics);
    case CaptureFormat::csv: break;
  }
  return make_csv_writer(info, out);
}

}  // namespace vfdproto
