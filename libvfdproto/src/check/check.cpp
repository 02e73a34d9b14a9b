#include "check/check.hpp"

#include <cmath>

#include "base/numbers.hpp"
#include "base/strings.hpp"

#include "panel/text.hpp"
#include "records/fields.hpp"

namespace vfdproto {
namespace {

/// Compares an expected frame's own fields with a decoded frame.
class FrameComparer {
 public:
  explicit FrameComparer(const BoardModel& board) : board_(board) {}

  [[nodiscard]] Names differing_fields(const Frame& expected, const Frame& actual,
                                       const Picture& lamps) const {
    Names names;
    for_each_field(
        [&](const char* key, const auto& want, const auto& got) {
          if (want.present() && !agree(key, want, got, lamps)) names.emplace_back(key);
        },
        expected, actual);
    for (const auto& [name, settings] : expected.chips) {
      const auto own = actual.chips.find(name);
      bool same = std::any_of(board_.chips.begin(), board_.chips.end(),
                              [&chip = name](const BoardChip& part) { return part.name == chip; });
      for_each_setting(
          [&](const char* key, const auto& want, const auto& got) {
            same &= !want.present() || agree(key, want, got, lamps);
          },
          settings, own != actual.chips.end() ? own->second : static_cast<const Settings&>(actual));
      if (!same && !contains(names, "chips")) names.emplace_back("chips");
    }
    return names;
  }

 private:
  template <class T>
  [[nodiscard]] bool agree(std::string_view key, const Field<T>& want, const Field<T>& got,
                           const Picture& lamps) const {
    if (want == got) return true;
    if constexpr (std::is_same_v<T, bool>)
      return key == "test" && want.known() && *want == got.value_or(false);
    if (!want.known() || !got.known()) return false;
    if constexpr (std::is_same_v<T, std::string>) return reads_as(board_.panel, lamps, *want);
    if constexpr (std::is_same_v<T, double>)
      return std::abs(*want - *got) <= (key == "duty" ? std::min(0.02, *want / 10) : *want / 50);
    if constexpr (std::is_same_v<T, std::vector<double>>) {
      const auto alike = [](double a, double b) { return std::min(a, b) >= 0.8 * std::max(a, b); };
      return std::equal(want->begin(), want->end(), got->begin(), got->end(), alike);
    }
    if constexpr (std::is_same_v<T, Names>)
      return key == "segments" ? segment_sets(*want) == segment_sets(*got)
                               : name_set(*want) == name_set(*got);
    return false;
  }

  [[nodiscard]] Names name_set(Names names) const {
    const std::string only_prefix =
        board_.chips.size() == 1 ? lower(board_.chips[0].name) + '.' : "";
    for (std::string& name : names) {
      if (const auto key = find_name(board_.panel.key_names, name))
        name = board_.panel.key_positions[*key];
      name = lower(trim(name));
      if (name.starts_with(only_prefix)) name.erase(0, only_prefix.size());
    }
    std::sort(names.begin(), names.end());
    return names;
  }

  [[nodiscard]] std::vector<Names> segment_sets(const Names& digits) const {
    std::vector<Names> sets;
    for (const std::string& digit : digits) {
      Names& names = sets.emplace_back(words(lower(digit), ","));
      std::sort(names.begin(), names.end());
    }
    sets.resize(std::max(sets.size(), board_.panel.digits.size()));
    return sets;
  }

  const BoardModel& board_;
};

std::string field_text(const Frame& frame, std::string_view key) {
  std::string text = key == "chips"
                         ? written_by([&](Output& out) { write_json_value(out, frame.chips); })
                         : "(no such field)";
  for_each_field(
      [&](const char* name, const auto& field) {
        if (name == key && field.present())
          text = written_by([&](Output& out) { write_json_field(out, field); });
      },
      frame);
  return text;
}

void add_pair(Names& lines, std::string_view label, const std::string& expected,
              const std::string& actual) {
  lines.push_back(formatted("{:<11} expected  {}", label, expected));
  lines.push_back(formatted("{:<11} actual    {}", "", actual));
  if (expected.size() != actual.size() || expected.size() < 6) return;
  std::string marks;
  for (std::size_t i = 0; i < expected.size(); ++i) marks += expected[i] == actual[i] ? ' ' : '^';
  lines.push_back(formatted("{:<22}{}", "", marks.substr(0, marks.rfind('^') + 1)));
}

/// True if the frame has yet to learn everything that the golden looks at.
bool knows_nothing_of(const Frame& frame, const Names& fields) {
  bool nothing = true;
  for_each_field(
      [&](std::string_view key, const auto& field) {
        if (!contains(fields, key) || !field.known()) return;
        if (key == "text" && !frame.segments.present()) {
          nothing &= *frame.ram == Bytes(frame.ram->size());
        } else if (key == "text" || key == "segments") {
          nothing &= std::all_of(frame.segments->begin(), frame.segments->end(),
                                 [](const std::string& digit) { return digit == "?"; });
        } else {
          if constexpr (std::is_same_v<decltype(*field), const Bytes&>) {
            nothing &= *field == Bytes(field->size());
          } else {
            nothing = false;
          }
        }
      },
      frame);
  return nothing;
}

class Checker {
 public:
  Checker(const BoardModel& board, Golden& golden, std::optional<Time> tolerance)
      : golden_(golden),
        tolerance_(tolerance),
        comparer_(board),
        noun_(golden.kind == RecordKind::frames ? "frame" : "transfer") {
    if (golden.kind == RecordKind::frames) next_frame_ = golden.next_frame();
  }

  void take(const Frame& frame, const Snapshot& shown) {
    const auto differences = [&](const Frame& expected) {
      return comparer_.differing_fields(expected, frame, shown.lamps);
    };
    ++decoded_;
    if (failure_) return;
    if (next_frame_ && differences(*next_frame_).empty()) {
      check_time(next_frame_->time, frame.time);
      // One frame may satisfy several that repeat.
      do {
        current_ = std::exchange(next_frame_, golden_.next_frame());
        ++matched_;
      } while (next_frame_ && differences(*next_frame_).empty());
      return;
    }
    if (current_ ? differences(*current_).empty() : knows_nothing_of(frame, golden_.fields)) return;
    const Frame expected = next_frame_.value_or(current_.value_or(Frame()));
    Names& lines = fail_at(frame.time, next_frame_.has_value());
    for (const std::string& key : differences(expected)) {
      add_pair(lines, key, next_frame_ ? field_text(expected, key) : "(no more frames)",
               field_text(frame, key));
    }
  }

  void take(const Transfer& transfer) {
    ++decoded_;
    if (failure_) return;
    const auto expected = golden_.next_transfer();
    const auto text = [](const Transfer& each) {
      return (each.bus.empty() ? "" : each.bus + ": ") + format_bytes(each.bytes) + each.bits;
    };
    if (expected && expected->bytes == transfer.bytes && expected->bits == transfer.bits &&
        (expected->bus.empty() || same_name(expected->bus, transfer.bus))) {
      check_time(expected->time, transfer.time);
      ++matched_;
      return;
    }
    Names& lines = fail_at(transfer.time, expected.has_value());
    add_pair(lines, transfer.bits.empty() ? "bytes" : "bits",
             expected ? text(*expected) : "(no more transfers)", text(transfer));
    lines.push_back(formatted("{:<21} {}", "", transfer.meaning));
  }

  CheckResult finish() {
    if (failure_) return *failure_;
    if (decoded_ == 0)
      return {false, formatted("nothing was decoded, but {} has {}; check --chip and --pins",
                               golden_.name, counted(golden_.size, noun_))};
    if (matched_ == golden_.size)
      return {true, formatted("{} as in {}", counted(matched_, noun_), golden_.name)};
    const auto transfer = next_frame_ ? std::nullopt : golden_.next_transfer();
    const std::string expected = written_by([&](Output& out) {
      next_frame_ ? write_json_record(out, *next_frame_)
                  : write_json_record(out, transfer.value_or(Transfer()));
    });
    CheckResult result{false, formatted("the capture ends before {} {} of {} in {}", noun_,
                                        matched_ + 1, golden_.size, golden_.name)};
    add_pair(result.details, noun_, expected, "(nothing)");
    return result;
  }

 private:
  Names& fail_at(std::optional<Time> time, bool expected_more) {
    const std::string moment = format_seconds(time.value_or(0ns));
    failure_ = {false, expected_more
                           ? formatted("{} {} of {} in {} differs, at {} s", noun_, matched_ + 1,
                                       golden_.size, golden_.name, moment)
                           : formatted("{} ends after {}, but the capture has another at {} s",
                                       golden_.name, counted(matched_, noun_), moment)};
    return failure_->details;
  }

  void check_time(std::optional<Time> expected, std::optional<Time> actual) {
    if (!tolerance_) return;
    if (!expected)
      fail("{}: {} {} has no time_ns for --tolerance to compare; add it, or run --update",
           golden_.name, noun_, matched_ + 1);
    if (std::chrono::abs(*expected - actual.value_or(0ns)) <= *tolerance_) return;
    add_pair(fail_at(actual, true), "time",
             format_seconds(*expected) + " s, within " + format_duration(*tolerance_),
             format_seconds(actual.value_or(0ns)) + " s");
  }

  Golden& golden_;
  std::optional<Time> tolerance_;
  FrameComparer comparer_;
  std::string_view noun_;
  std::optional<Frame> current_, next_frame_;
  std::uint64_t matched_ = 0;
  std::uint64_t decoded_ = 0;
  std::optional<CheckResult> failure_;
};

}  // namespace

CheckResult check(DecodeJob& job, Golden& golden, std::optional<Time> tolerance) {
  if (golden.size == 0)
    return {false, formatted("{} is empty, and an empty golden never passes; fill it with --update",
                             golden.name)};
  Checker checker(job.board(), golden, tolerance);
  const auto take = [&checker](const auto&... record) { checker.take(record...); };
  run_decode(job, golden.kind == RecordKind::frames ? DecodeListeners{take}
                                                    : DecodeListeners{.on_transfer = take});
  return checker.finish();
}

}  // namespace vfdproto
