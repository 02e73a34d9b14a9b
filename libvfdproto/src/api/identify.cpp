#include "vfdproto/identify.hpp"
#include "api/command_run.hpp"
#include "identify/identify.hpp"

namespace vfdproto {

Identification identify(const Source& capture, const DecodeSetup& setup) {
  CommandRun run(setup);
  if (run.board() && run.board()->buses.size() != 1)
    fail("identify finds the pins of one bus; give a board that has only one");
  return run.perform([&] {
    const auto edges =
        filtered(clipped(run.open_edges(capture), setup.options.from, std::nullopt), setup.options);
    const CaptureInfo& info = edges->info();
    if (info.from_byte_table)
      fail("{}: a byte table has no waveforms to tell the chip by; export the raw data", info.file);
    return named(run.board() ? identify(*edges, run.board())
                             : rank_displays(*edges, setup.options, run.is_live()),
                 info, capture.name);
  });
}

void write_report(std::ostream& out, const Identification& result, ReportFormat format) {
  write_to(out, [&](Output& text) { write_identification(text, result, wants_json(format)); });
}

}  // namespace vfdproto
