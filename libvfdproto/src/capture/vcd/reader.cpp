// The value changes of a VCD file. They are words, not lines, and an identifier can be any
// printable text: "1$", "0#" and "00" are all changes.
#include <array>
#include <bit>
#include <cmath>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/analog/thresholds.hpp"
#include "capture/change_reader.hpp"
#include "capture/formats.hpp"
#include "capture/vcd/header.hpp"
#include "io/digits.hpp"

namespace vfdproto {
namespace {

class VcdReader final : public ChangeReader {
 public:
  VcdReader(Input input, VcdHeader header, const ReadOptions& options)
      : ChangeReader(header.info),
        input_(std::move(input)),
        header_(std::move(header)),
        diagnostics_(*options.diagnostics),
        comparator_(Comparator::at(options.threshold.value_or(Voltage{}))),
        last_tick_(static_cast<std::uint64_t>(limits::time.count()) / header_.tick_ns),
        levels_{0, first_channels(info_.channels.size())} {
    if (options.sample_rate) info_.sample_rate = options.sample_rate;
    for (const auto& [identifier, signal] : header_.signals) {
      if (identifier.size() != 1 || signal.taps.size() != 1) continue;
      scalar_channels_.at(static_cast<std::uint8_t>(identifier[0])) = signal.taps[0].channel;
    }
  }

 private:
  bool produce() override {
    if (std::exchange(starved_, false) && !input_.fill()) {
      // Without a line end, the last word may be only the start of a word.
      at_end_ = true;
      if (!input_.window().empty()) read_word(input_.window());
      if (!vector_value_.empty()) reject("a value has no identifier");
      if (has_values_) emit(now_, levels_);
      if (has_fine_ticks_) watch_for_lost_pulse(false);
      return false;
    }
    const std::string_view window = input_.window();
    const char* at = window.data();
    const char* end = at + window.size();
    while (end > at && !is_space(end[-1])) --end;
    while (at < end && !batch_full()) {
      if (is_space(*at)) {
        if (*at == '\n' || (*at == '\r' && at[1] != '\n')) input_.count_lines(1);
        ++at;
      } else if (const char* next =
                     skipping_ || !vector_value_.empty() ? at : read_common_words(at, end);
                 next != at) {
        at = next;
      } else {
        while (!is_space(*next)) ++next;
        read_word({at, static_cast<std::size_t>(next - at)});
        at = next;
      }
    }
    starved_ = at == end;
    input_.consume(static_cast<std::size_t>(at - window.data()));
    if (has_values_ && now_ > latest_time())
      emit(now_, latest_time() == Time::min() ? levels_ : latest_levels());
    return true;
  }

  [[gnu::flatten]] const char* read_common_words(const char* at, const char* end) {
    std::uint64_t lines = 0;
    while (at < end && !batch_full()) {
      const char* const next = read_common_word(at);
      if (next == at) break;
      lines += *next == '\n' ? 1 : 0;
      at = *next == '\n' || *next == ' ' ? next + 1 : next;
    }
    input_.count_lines(lines);
    return at;
  }

  /// A sound time, or a 0 or 1 on a one-character identifier. Returns `at` for anything else.
  const char* read_common_word(const char* at) {
    if (*at == '#') {
      const Digits tick = read_digits(at + 1);
      if (tick.count == 0 || !is_space(at[1 + tick.count]) || !is_sound(tick.value)) return at;
      advance(tick.value);
      return at + 1 + tick.count;
    }
    const ChannelMask channel = scalar_channels_[static_cast<std::uint8_t>(at[1])];
    if ((*at | 1) != '1' || channel == 0 || !is_space(at[2])) return at;
    levels_ = {(levels_.high & ~channel) | (*at == '1' ? channel : 0), levels_.unknown & ~channel};
    has_values_ = true;
    return at + 2;
  }

  void read_word(std::string_view word) {
    if (skipping_) {
      skipping_ = word != "$end";
    } else if (!vector_value_.empty()) {
      change(std::exchange(vector_value_, ""), word);
    } else if (word[0] == '$') {
      skipping_ = word == "$comment";
    } else if (word[0] == '#') {
      read_time(word);
    } else if (contains(std::string_view("brs"), lower(word[0]))) {
      vector_value_ = word;
    } else if (word.size() == 1 && word != "\x1A") {
      vector_value_ = {'b', word[0]};  // "1 !" stands for "1!".
    } else if (word != "\x1A") {
      change(std::string{'b', word[0]}, word.substr(1));
    }
  }

  void read_time(std::string_view word) {
    const std::size_t mark = std::min(word.find('.'), word.size());
    const auto tick = parse_unsigned(word.substr(1, mark - 1));
    const bool plain = word.find_first_not_of("0123456789", mark + 1) == std::string_view::npos;
    const double fraction = parse_real("0" + std::string(word.substr(mark))).value_or(0);
    if (!tick || !plain) {
      reject(formatted("{} is not a time", quote(word)));
    } else if (!is_sound(*tick, fraction)) {
      reject(*tick <= tick_
                 ? formatted("time runs backwards, from #{} to {}", tick_, word.substr(0, 40))
                 : "this time is too large");
    } else {
      if (fraction != 0 && !std::exchange(has_fine_ticks_, true)) settled_ = latest_levels();
      advance(*tick, fraction);
    }
  }

  [[nodiscard]] bool is_sound(std::uint64_t tick, double fraction = 0) const {
    return (tick > tick_ || (tick == tick_ && fraction >= fraction_)) && tick <= last_tick_;
  }

  void advance(std::uint64_t tick, double fraction = 0) {
    if (has_values_) emit(now_, levels_);
    std::uint64_t scaled_ticks = tick * header_.tick_ns;
    if (fraction != 0)
      scaled_ticks +=
          static_cast<std::uint64_t>(std::llround(fraction * static_cast<double>(header_.tick_ns)));
    if (header_.ticks_per_ns > 1)
      scaled_ticks = (scaled_ticks + header_.ticks_per_ns / 2) / header_.ticks_per_ns;
    const Time next(static_cast<std::int64_t>(scaled_ticks));
    if (has_fine_ticks_ && (tick != tick_ || fraction != fraction_))
      watch_for_lost_pulse(next == now_);
    tick_ = tick;
    fraction_ = fraction;
    now_ = next;
  }

  /// Called as a tick ends. A channel that moves twice within a nanosecond has lost a pulse.
  void watch_for_lost_pulse(bool nanosecond_goes_on) {
    const ChannelMask moved =
        (levels_.high ^ settled_.high) & ~(levels_.unknown | settled_.unknown);
    if ((moved & moved_) != 0) report_lost_pulse(moved & moved_);
    moved_ = nanosecond_goes_on ? moved_ | moved : 0;
    settled_ = levels_;
  }

  [[gnu::noinline]] void report_lost_pulse(ChannelMask channels) {
    diagnostics_.report(
        Fault::shared_time, now_,
        "{}: a pulse on {} is shorter than the resolution of 1 ns, and is lost. If it matters, "
        "write a coarser unit in $timescale",
        info_.file,
        quote(info_.channels[static_cast<std::size_t>(std::countr_zero(channels))].name));
  }

  void change(std::string_view value, std::string_view identifier) {
    const char type = lower(value[0]);
    value.remove_prefix(1);
    const auto signal = header_.signals.find(identifier);
    const bool is_unread = signal != header_.signals.end() && signal->second.taps.empty();
    if (type == 'b' && ((value.empty() && !is_unread) ||
                        value.find_first_not_of("01xXzZuUwWlLhH-") != std::string_view::npos)) {
      reject(formatted("{} is no value; a level is 0, 1, x or z", quote(value)));
      return;
    }
    if (signal == header_.signals.end()) {
      reject(formatted("the identifier {} was never declared", quote(identifier)));
      return;
    }
    for (const VcdSignal::Tap& tap : signal->second.taps) {
      const char level = type == 'b' ? bit_of(value, tap.bit) : level_of_real(value, tap.channel);
      const bool high = level == '1' || level == 'h' || level == 'z';
      const bool known = level == '0' || level == '1' || level == 'l' || level == 'h';
      levels_ = {(levels_.high & ~tap.channel) | (high ? tap.channel : 0),
                 (levels_.unknown & ~tap.channel) | (known ? 0 : tap.channel)};
    }
    has_values_ = true;
  }

  /// A shortened vector extends to the left with 0, or with its leading x or z.
  static char bit_of(std::string_view value, std::size_t bit) {
    if (bit < value.size()) return lower(value[value.size() - 1 - bit]);
    return value[0] == '1' ? '0' : lower(value[0]);
  }

  [[nodiscard]] char level_of_real(std::string_view value, ChannelMask channel) const {
    const auto volts = parse_real(value);
    if (!volts) return 'x';
    const auto before = (levels_.unknown & channel) != 0
                            ? std::nullopt
                            : std::optional((levels_.high & channel) != 0);
    return comparator_.level(static_cast<float>(std::clamp(*volts, -1e30, 1e30)), before) ? '1'
                                                                                          : '0';
  }

  void reject(std::string_view cause) const {
    if (!at_end_) input_.fail_here("{}; correct this line, or export the file again", cause);
    diagnostics_.report_once(Fault::cut_line,
                             "{}: the last line is cut short and was left out ({})", input_.place(),
                             cause);
  }

  Input input_;
  VcdHeader header_;
  Diagnostics& diagnostics_;
  Comparator comparator_;
  std::array<ChannelMask, 256> scalar_channels_{};
  std::uint64_t last_tick_;
  std::uint64_t tick_ = 0;
  double fraction_ = 0;                 ///< Of a tick.
  Levels settled_{0, ~ChannelMask{0}};  ///< As of the tick before.
  ChannelMask moved_ = 0;               ///< At earlier ticks of this nanosecond.
  Time now_{0};
  Levels levels_;
  std::string vector_value_;  ///< Waits here for its identifier.
  bool has_fine_ticks_ = header_.ticks_per_ns > 1;
  bool has_values_ = false;
  bool skipping_ = false;
  bool starved_ = false;
  bool at_end_ = false;
};

}  // namespace

EdgeSourcePtr read_vcd(Input input, const ReadOptions& options) {
  VcdHeader header = read_vcd_header(input, options);
  return std::make_unique<VcdReader>(std::move(input), std::move(header), options);
}

}  // namespace vfdproto
