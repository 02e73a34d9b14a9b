#include "base/diagnostics.hpp"
#include "base/strings.hpp"

namespace vfdproto {

FaultKind kind_of(Fault fault) {
  static constexpr std::array<std::pair<Fault, FaultKind>, fault_count> kinds{{
      {Fault::cut_line, {"cut-line", true, false}},
      {Fault::shared_time, {"shared-time", true, false}},
      {Fault::doubtful_times, {"doubtful-times", true, false}},
      {Fault::text_encoding, {"text-encoding", true, false}},
      {Fault::skipped_data, {"skipped-data", true, false}},
      {Fault::data_gap, {"data-gap", true, false}},
      {Fault::cut_transfer, {"cut-transfer", true, false}},
      {Fault::lost_step, {"lost-step", true, false}},
      {Fault::glitches, {"glitches", true, false}},
      {Fault::late_data, {"late-data", true, false}},
      {Fault::short_word, {"short-word", true, true}},
      {Fault::long_word, {"long-word", true, true}},
      {Fault::padded_word, {"padded-word", false, false}},
      {Fault::unfinished_byte, {"unfinished-byte", true, true}},
      {Fault::missing_acknowledge, {"missing-ack", true, true}},
      {Fault::load_while_clock_high, {"load-while-clock-high", false, true}},
      {Fault::dout_mismatch, {"dout-mismatch", true, true}},
      {Fault::bad_address, {"bad-address", true, true}},
      {Fault::undefined_command, {"undefined-command", true, true}},
      {Fault::undocumented_mode, {"undocumented-mode", true, false}},
      {Fault::extra_bytes, {"extra-bytes", true, true}},
      {Fault::write_in_read_mode, {"write-in-read-mode", true, true}},
      {Fault::bad_reply, {"bad-reply", true, false}},
      {Fault::busy, {"busy", true, true}},
      {Fault::test_mode, {"test-mode", true, true}},
      {Fault::on_before_ram, {"on-before-ram", false, true}},
      {Fault::maybe_on_before_ram, {"on-before-ram", false, false}},
      {Fault::assumption, {"assumed", true, false}},
      {Fault::late_frame, {"late-frame", true, false}},
      {Fault::frame_conflict, {"frame-conflict", true, false}},
      {Fault::bit_order, {"bit-order", true, true}},
      {Fault::clock_phase, {"clock-phase", true, true}},
      {Fault::maybe_clock_phase, {"clock-phase", false, false}},
      {Fault::early_latch, {"latch-before-clock", true, true}},
      {Fault::maybe_early_latch, {"latch-before-clock", false, false}},
      {Fault::no_latch, {"no-latch", true, true}},
      {Fault::short_burst, {"short-burst", true, true}},
  }};
  return std::find_if(kinds.begin(), kinds.end(),
                      [fault](const auto& kind) { return kind.first == fault; })
      ->second;
}

Diagnostics::Tally* Diagnostics::find(Fault fault, std::string_view wording) {
  for (Tally& tally : tallies_) {
    if (tally.fault == fault && tally.wording == wording) return &tally;
  }
  return nullptr;
}

Diagnostics::Tally& Diagnostics::count_one(Fault fault, std::string_view wording) {
  Tally* found = find(fault, wording);
  Tally& tally =
      found != nullptr ? *found : tallies_.emplace_back(Tally{fault, std::string(wording)});
  ++tally.count;
  return tally;
}

void Diagnostics::record(Tally& tally, std::optional<Time> time, std::string message) {
  const bool is_news = !contains(tally.messages, message);
  if (tally.shown >= (is_news ? 2 : 1) * limits::warnings_per_code) return;
  const FaultKind kind = kind_of(tally.fault);
  const Warning warning{std::string(kind.code), time, std::move(message)};
  if (tally.shown++ == 0) tally.first = warning;
  if (is_news) tally.messages.push_back(warning.message);
  if (kind.warns && on_warning_) on_warning_(warning);
}

std::uint64_t Diagnostics::count(Fault fault) const {
  std::uint64_t count = 0;
  for (const Tally& tally : tallies_) count += tally.fault == fault ? tally.count : 0;
  return count;
}

std::uint64_t Diagnostics::failures() const {
  std::uint64_t count = 0;
  for (const Tally& tally : tallies_) count += kind_of(tally.fault).fails_lint ? tally.count : 0;
  return count;
}

void Diagnostics::finish() const {
  for (const Tally& tally : tallies_) {
    const std::uint64_t rest = tally.count - tally.shown;
    if (rest == 0 || !kind_of(tally.fault).warns || !on_warning_) continue;
    on_warning_({tally.first.code, std::nullopt,
                 formatted("{} more of this kind, {} in all", rest, tally.count), rest});
  }
}

}  // namespace vfdproto
