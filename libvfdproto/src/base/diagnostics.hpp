// Counts faults by kind, and passes the first few of each on as warnings.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "base/format.hpp"
#include "base/limits.hpp"
#include "vfdproto/error.hpp"
#include "vfdproto/frame.hpp"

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
  bit_order,
  clock_phase,
  maybe_clock_phase,
  early_latch,
  maybe_early_latch,
  no_latch,
  short_burst,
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
  /// The reports of one fault in one wording.
  struct Tally {
    Fault fault;
    std::string wording;
    std::uint64_t count = 0;
    Warning first;
    std::uint64_t shown = 0;
    Names messages;  ///< The distinct ones among those shown.
  };

  explicit Diagnostics(WarningHandler on_warning = {}) : on_warning_(std::move(on_warning)) {}

  /// Soon stops formatting the message, so a faulty bus decodes as fast as a clean one.
  template <class... Args>
  void report(Fault fault, std::optional<Time> time, fmt::format_string<Args...> format,
              Args&&... args) {
    if (time && *time < since_) return;
    Tally& tally = count_one(fault, pattern_of(format));
    if (tally.count <= limits::warnings_compared)
      record(tally, time, formatted(format, std::forward<Args>(args)...));
  }

  /// Reports a fault of the whole input, the first time only.
  template <class... Args>
  void report_once(Fault fault, fmt::format_string<Args...> format, Args&&... args) {
    if (find(fault, pattern_of(format)) == nullptr)
      report(fault, std::nullopt, format, std::forward<Args>(args)...);
  }

  void ignore_before(Time time) { since_ = time; }
  [[nodiscard]] Time ignored_before() const { return since_; }
  [[nodiscard]] const std::vector<Tally>& tallies() const { return tallies_; }
  [[nodiscard]] std::uint64_t count(Fault fault) const;
  /// How many reports so far would fail a lint.
  [[nodiscard]] std::uint64_t failures() const;
  /// Sends one more warning for each kind that went past the cap.
  void finish() const;

 private:
  Tally* find(Fault fault, std::string_view wording);
  Tally& count_one(Fault fault, std::string_view wording);
  void record(Tally& tally, std::optional<Time> time, std::string message);

  WarningHandler on_warning_;
  Time since_ = Time::min();
  std::vector<Tally> tallies_;
};

}  // namespace vfdproto
