#include "check/verdict.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {

void add_pair(Names& lines, std::string_view label, const std::string& expected,
              const std::string& actual) {
  lines.push_back(formatted("{:<11} expected  {}", label, expected));
  lines.push_back(formatted("{:<11} actual    {}", "", actual));
  if (expected.size() != actual.size() || expected.size() < 6) return;
  std::string marks;
  for (std::size_t i = 0; i < expected.size(); ++i) marks += expected[i] == actual[i] ? ' ' : '^';
  lines.push_back(formatted("{:<22}{}", "", marks.substr(0, marks.rfind('^') + 1)));
}

Names& Verdict::fail_at(std::optional<Time> time, bool expected_more) {
  const std::string moment = format_seconds(time.value_or(0ns));
  failure_ = {false, expected_more
                         ? formatted("{} {} of {} in {} differs, at {} s", noun_, matched_ + 1,
                                     golden_.size, golden_.name, moment)
                         : formatted("{} ends after {}, but the capture has another at {} s",
                                     golden_.name, counted(matched_, noun_), moment)};
  return failure_->details;
}

void Verdict::check_time(std::optional<Time> expected, Time first, Time last) {
  if (!tolerance_ || failure_) return;
  if (!expected)
    fail("{}: {} {} has no time_ns for --tolerance to compare; add it, or run --update",
         golden_.name, noun_, matched_ + 1);
  if (*expected + *tolerance_ >= first && *expected - *tolerance_ <= last) return;
  add_pair(fail_at(first, true), "time",
           format_seconds(*expected) + " s, within " + format_duration(*tolerance_),
           format_seconds(first) + (last > first ? " s to " + format_seconds(last) : "") + " s");
}

CheckResult Verdict::conclude(const std::string& unmatched) const {
  if (failure_) return *failure_;
  if (decoded_ == 0)
    return {false, formatted("nothing was decoded, but {} has {}; check --chip and --pins",
                             golden_.name, counted(golden_.size, noun_))};
  if (matched_ == golden_.size)
    return {true, formatted("{} as in {}", counted(matched_, noun_), golden_.name)};
  CheckResult result{false, formatted("the capture ends before {} {} of {} in {}", noun_,
                                      matched_ + 1, golden_.size, golden_.name)};
  add_pair(result.details, noun_, unmatched, "(nothing)");
  return result;
}

}  // namespace vfdproto
