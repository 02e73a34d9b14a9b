#include "base/diagnostics.hpp"

namespace vfdproto {

FaultKind kind_of(Fault fault) {
  switch (fault) {
    case Fault::cut_line: return {"cut-line", true, false};
    case Fault::shared_time: return {"shared-time", true, false};
    case Fault::doubtful_times: return {"doubtful-times", true, false};
    case Fault::text_encoding: return {"text-encoding", true, false};
    case Fault::skipped_data: return {"skipped-data", true, false};
    case Fault::data_gap: return {"data-gap", true, false};
    case Fault::cut_transfer: return {"cut-transfer", true, false};
    case Fault::lost_step: return {"lost-step", true, false};
    case Fault::glitches: return {"glitches", true, false};
    case Fault::late_data: return {"late-data", true, false};
    case Fault::short_word: return {"short-word", true, true};
    case Fault::long_word: return {"long-word", true, true};
    case Fault::padded_word: return {"padded-word", false, false};
    case Fault::unfinished_byte: return {"unfinished-byte", true, true};
    case Fault::missing_acknowledge: return {"missing-ack", true, true};
    case Fault::load_while_clock_high: return {"load-while-clock-high", false, true};
    case Fault::dout_mismatch: return {"dout-mismatch", true, true};
    case Fault::bad_address: return {"bad-address", true, true};
    case Fault::undefined_command: return {"undefined-command", true, true};
    case Fault::undocumented_mode: return {"undocumented-mode", true, false};
    case Fault::extra_bytes: return {"extra-bytes", true, true};
    case Fault::write_in_read_mode: return {"write-in-read-mode", true, true};
    case Fault::bad_reply: return {"bad-reply", true, false};
    case Fault::busy: return {"busy", true, true};
    case Fault::test_mode: return {"test-mode", true, true};
    case Fault::on_before_ram: return {"on-before-ram", false, true};
    case Fault::maybe_on_before_ram: return {"on-before-ram", false, false};
    case Fault::assumption: return {"assumed", true, false};
    case Fault::late_frame: return {"late-frame", true, false};
    case Fault::frame_conflict: return {"frame-conflict", true, false};
  }
  return {};
}

void Diagnostics::record(Fault fault, std::optional<Time> time, std::string message) {
  const FaultKind kind = kind_of(fault);
  const Warning warning{std::string(kind.code), time, std::move(message)};
  Tally& tally = tallies_.at(static_cast<std::size_t>(fault));
  if (tally.count == 1) tally.first = warning;
  if (kind.warns && on_warning_) on_warning_(warning);
}

std::uint64_t Diagnostics::failures() const {
  std::uint64_t count = 0;
  for (std::size_t i = 0; i < fault_count; ++i)
    count += kind_of(static_cast<Fault>(i)).fails_lint ? tallies_.at(i).count : 0;
  return count;
}

void Diagnostics::finish() const {
  for (std::size_t i = 0; i < fault_count && on_warning_; ++i) {
    const Tally& tally = tallies_.at(i);
    if (tally.count <= limits::warnings_per_code || !kind_of(static_cast<Fault>(i)).warns) continue;
    const std::uint64_t rest = tally.count - limits::warnings_per_code;
    on_warning_({tally.first.code, std::nullopt,
                 formatted("{} more of this kind, {} in all", rest, tally.count), rest});
  }
}

}  // namespace vfdproto
