#pragma once

#include "check/golden.hpp"
#include "vfdproto/check.hpp"

namespace vfdproto {

/// How far a capture has followed its golden, and the words for where it stopped.
class Verdict {
 public:
  Verdict(const Golden& golden, std::optional<Time> tolerance)
      : golden_(golden),
        tolerance_(tolerance),
        noun_(golden.kind == RecordKind::frames ? "frame" : "transfer") {}

  [[nodiscard]] bool has_failed() const { return failure_.has_value(); }
  void count_decoded() { ++decoded_; }
  void count_matched() { ++matched_; }

  /// The next expected record differs from that at `time`, or there is none. Returns the details.
  Names& fail_at(std::optional<Time> time, bool expected_more);
  void fail_whole(std::string summary) { failure_ = {false, std::move(summary)}; }
  /// With a tolerance, fails unless `expected` lies near the stretch from `first` to `last`.
  void check_time(std::optional<Time> expected, Time first, Time last);
  [[nodiscard]] bool is_later_than(std::optional<Time> expected, Time time) const {
    return tolerance_ && expected && *expected - *tolerance_ > time;
  }

  /// `unmatched` is the next expected record as JSON, if one is left.
  [[nodiscard]] CheckResult conclude(const std::string& unmatched) const;

 private:
  const Golden& golden_;
  std::optional<Time> tolerance_;
  std::string_view noun_;
  std::uint64_t matched_ = 0;
  std::uint64_t decoded_ = 0;
  std::optional<CheckResult> failure_;
};

/// Adds the two one above the other, and marks where they differ.
void add_pair(Names& lines, std::string_view label, const std::string& expected,
              const std::string& actual);

}  // namespace vfdproto
