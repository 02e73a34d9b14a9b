#include "check/check.hpp"

#include <deque>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "check/frame_comparer.hpp"
#include "check/frame_sifter.hpp"
#include "check/verdict.hpp"

namespace vfdproto {
namespace {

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

template <class Record>
std::string json_text(const Record& record) {
  return written_by([&](Output& out) { write_json_record(out, record); });
}

/// A digit each: its segments, or else its share of the text. On dots, a row each.
Names digits_of(const Panel& panel, const Frame& frame) {
  if (frame.segments.known()) return *frame.segments;
  if (panel.has_field()) return frame.dots.value_or({frame.text.value_or("")});
  Names digits;
  for (const TextCell& cell : split_text(panel, frame.text.value_or("")))
    digits.push_back(
        formatted("{} {} {}", static_cast<unsigned>(cell.character), cell.point, cell.colon));
  return digits;
}

class FrameChecker {
 public:
  FrameChecker(const DecodeJob& job, Golden& golden, Verdict& verdict)
      : job_(job),
        golden_(golden),
        verdict_(verdict),
        comparer_(job.board(), golden.read_with.has_value()) {
    refill();
  }

  void take(const SiftedFrame& sifted) {
    verdict_.count_decoded();
    if (verdict_.has_failed()) return;
    if (!matches(0, sifted) && next_is_torn(sifted) && matches(1, sifted)) advance();
    if (matches(0, sifted)) {
      accept(sifted);
    } else if (!sifted.may_be_passed_over() && !repeats_current(sifted)) {
      report_difference(sifted);
    }
  }

  /// A text that nobody could see has not been shown, unless the golden says so itself.
  void require_light(bool was_never_on) {
    if (was_never_on && expects_text_ && !verdict_.has_failed())
      verdict_.fail_whole(
          formatted("{} has text, but the display was never on; if that is right, give its frames "
                    "\"on\": false",
                    golden_.name));
  }

  [[nodiscard]] std::string unmatched() const {
    return ahead_.empty() ? "" : json_text(ahead_.front());
  }

 private:
  void refill() {
    while (ahead_.size() < 2) {
      auto frame = golden_.records.next_frame();
      if (!frame) return;
      ahead_.push_back(std::move(*frame));
    }
  }

  void advance() {
    current_ = std::move(ahead_.front());
    ahead_.pop_front();
    refill();
    verdict_.count_matched();
  }

  [[nodiscard]] Names differences(const Frame& expected, const SiftedFrame& sifted) const {
    return comparer_.differing_fields(expected, sifted.frame, sifted.lamps);
  }
  [[nodiscard]] bool matches(std::size_t place, const SiftedFrame& sifted) const {
    return place < ahead_.size() && differences(ahead_[place], sifted).empty();
  }
  [[nodiscard]] bool repeats_current(const SiftedFrame& sifted) const {
    return current_ ? differences(*current_, sifted).empty()
                    : knows_nothing_of(sifted.frame, golden_.fields);
  }

  /// A golden may itself hold a torn scan, which this capture need not repeat.
  [[nodiscard]] bool next_is_torn(const SiftedFrame& sifted) const {
    if (!current_ || ahead_.size() < 2 || !ahead_[0].time || !ahead_[1].time ||
        !sifted.frame.refresh_hz.known())
      return false;
    if (share_of(*ahead_[1].time - *ahead_[0].time, 1s) * *sifted.frame.refresh_hz >= 1.5)
      return false;
    const Panel& panel = job_.board().panel;
    if (panel.digits.empty()) return false;
    const Names before = digits_of(panel, *current_), torn = digits_of(panel, ahead_[0]),
                after = digits_of(panel, ahead_[1]);
    if (torn == before || torn == after || torn.size() != before.size() ||
        torn.size() != after.size())
      return false;
    for (std::size_t i = 0; i < torn.size(); ++i) {
      if (torn[i] != before[i] && torn[i] != after[i]) return false;
    }
    return true;
  }

  /// One frame may satisfy several that repeat, if it is still on show at their times.
  void accept(const SiftedFrame& sifted) {
    const Time start = sifted.frame.time.value_or(0ns);
    Time last = start;
    do {
      const Frame& expected = ahead_.front();
      verdict_.check_time(expected.time, start, std::exchange(last, sifted.end));
      if (verdict_.has_failed()) return;
      const bool has_picture = !trim(expected.text.value_or("")).empty() ||
                               expected.segments.known() || expected.dots.known();
      expects_text_ |= has_picture && !expected.on.present() && !expected.duty.present();
      if (comparer_.fit_by_text_alone(expected, sifted.lamps) == TextFit::illegible) {
        job_.diagnostics->report_once(
            Fault::assumption,
            "{}: a \"?\" passes any shape that is no character; run --update to store the shapes",
            golden_.name);
      }
      advance();
    } while (matches(0, sifted) && !verdict_.is_later_than(ahead_.front().time, sifted.end));
  }

  void report_difference(const SiftedFrame& sifted) {
    const bool expected_more = !ahead_.empty();
    const Frame expected = expected_more ? ahead_.front() : current_.value_or(Frame());
    Names& lines = verdict_.fail_at(sifted.frame.time, expected_more);
    for (const std::string& key : differences(expected, sifted))
      add_pair(lines, key, expected_more ? field_text(expected, key) : "(no more frames)",
               field_text(sifted.frame, key));
    const TextFit fit = comparer_.fit_by_text_alone(expected, sifted.lamps);
    if (fit != TextFit::differs && fit != TextFit::exact)
      lines.emplace_back(
          "The text reads the same, but a shape is not the font's own. If it is right, run "
          "--update.");
  }

  const DecodeJob& job_;
  Golden& golden_;
  Verdict& verdict_;
  FrameComparer comparer_;
  std::optional<Frame> current_;
  std::deque<Frame> ahead_;
  bool expects_text_ = false;
};

void check_transfer(const Transfer& transfer, Golden& golden, Verdict& verdict) {
  verdict.count_decoded();
  if (verdict.has_failed()) return;
  const auto expected = golden.records.next_transfer();
  const Time time = transfer.time.value_or(0ns);
  if (expected && expected->bytes == transfer.bytes && expected->bits == transfer.bits &&
      (expected->bus.empty() || same_name(expected->bus, transfer.bus))) {
    verdict.check_time(expected->time, time, time);
    verdict.count_matched();
    return;
  }
  const auto text = [](const Transfer& each) {
    return (each.bus.empty() ? "" : each.bus + ": ") + format_bytes(each.bytes) + each.bits;
  };
  Names& lines = verdict.fail_at(time, expected.has_value());
  add_pair(lines, transfer.bits.empty() ? "bytes" : "bits",
           expected ? text(*expected) : "(no more transfers)", text(transfer));
  lines.push_back(formatted("{:<21} {}", "", transfer.meaning));
}

}  // namespace

CheckResult check(DecodeJob& job, Golden& golden, const CheckOptions& options) {
  if (golden.size == 0)
    return {false, formatted("{} is empty, and an empty golden never passes; fill it with --update",
                             golden.name)};
  Verdict verdict(golden, options.tolerance);
  if (golden.kind == RecordKind::transfers) {
    run_decode(job, {.on_transfer = [&](const Transfer& transfer) {
                 check_transfer(transfer, golden, verdict);
               }});
    return verdict.conclude(json_text(golden.records.next_transfer().value_or(Transfer())));
  }
  FrameChecker checker(job, golden, verdict);
  FrameSifter sifter(job.board(), golden.fields, options.hold.value_or(0ns),
                     [&](const SiftedFrame& frame) { checker.take(frame); });
  sift(job, sifter);
  checker.require_light(sifter.was_never_on());
  return verdict.conclude(checker.unmatched());
}

}  // namespace vfdproto
