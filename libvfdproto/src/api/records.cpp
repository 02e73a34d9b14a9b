#include "vfdproto/records.hpp"
#include "api/command_run.hpp"
#include "records/fields.hpp"
#include "records/record_reader.hpp"

namespace vfdproto {

std::string to_json(const Frame& frame) {
  return written_by([&](Output& out) { write_json_record(out, frame); });
}

std::string to_json(const Transfer& transfer) {
  return written_by([&](Output& out) { write_json_record(out, transfer); });
}

std::vector<Frame> read_frames(const Source& source) {
  CommandRun run({});
  std::vector<Frame> frames;
  read_records(run.open_text(source),
               {.on_frame = [&frames](const Frame& frame) { frames.push_back(frame); },
                .on_transfer =
                    [](const Transfer& /*transfer*/) { fail("this is a transfer; give frames"); }},
               run.diagnostics());
  return frames;
}

std::string format_warning(const Warning& warning) {
  return formatted("{}{} [{}]", warning.time ? format_moment(*warning.time) + ": " : "",
                   warning.message, warning.code);
}

}  // namespace vfdproto
