// Counts faults by kind, and passes the first few of each on as warnings.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "base/format.hpp"
#include "base/limits.hpp"
#include "vfdproto/error.hpp"

namespace vfdproto {

enum class Fault {
  // Files
  cut_line,
  shared_time,
  doubtful_times,
  text_encoding,
  skipped_data,
  data_gap,
  // Buses
  cut_transfer,
  lost_step,
  glitches,
  late_data,
  short_word,
  long_word,
  padded_word,
  unfinished_byte,
  missing_acknowledge,
  load_while_clock_high,
  dout_mismatch,
  // Commands
  bad_address,
  undefined_command,
  undocumented_mode,
  extra_bytes,
  write_in_read_mode,
  bad_reply,
  busy,
  test_mode,
  on_before_ram,
  maybe_on_before_ram,
  // The program's own choices
  assumption,
  late_frame,
  frame_conflict,
};
inline constexpr std::size_t fault_count = static_cast<std::size_t>(Fault::frame_conflict) + 1;

struct FaultKind {
  std::string_view code;
  bool warns;       ///< Shown while decoding.
  bool fails_lint;  ///< Otherwise lint lists it as a note.
};
FaultKind kind_of(Fault fault);

class Diagnostics {
 public:
  struct Tally {
    std::uint64_t count = 0;
    Warning first;
  };

  explicit Diagnostics(WarningHandler on_warning = {}) : on_warning_(std::move(on_warning)) {}

  /// Formats the message only if it will be seen, so a faulty bus decodes as fast as a clean one.
  template <class... Args>
  void report(Fault fault, std::optional<Time> time, fmt::format_string<Args...> format,
              Args&&... args) {
    if (time && *time < since_) return;
    if (++tallies_.at(static_cast<std::size_t>(fault)).count > limits::warnings_per_code) return;
    record(fault, time, formatted(format, std::forward<Args>(args)...));
  }

  /// Reports a fault of the whole input, the first time only.
  template <class... Args>
  void report_once(Fault fault, fmt::format_string<Args...> format, Args&&... args) {
    if (tally(fault).count == 0) report(fault, std::nullopt, format, std::forward<Args>(args)...);
  }

  void ignore_before(Time time) { since_ = time; }
  [[nodiscard]] const Tally& tally(Fault fault) const {
    return tallies_.at(static_cast<std::size_t>(fault));
  }
  /// How many reports so far would fail a lint.
  [[nodiscard]] std::uint64_t failures() const;
  /// Sends one more warning for each kind that went past the cap.
  void finish() const;

 private:
  void record(Fault fault, std::optional<Time> time, std::string message);

  WarningHandler on_warning_;
  Time since_ = Time::min();
  std::array<Tally, fault_count> tallies_;
};

}  // namespace vfdproto
