#include "lint/interval_tally.hpp"

#include "base/numbers.hpp"

namespace vfdproto {

void IntervalTally::add_short(Time length, Time at) {
  // Long limits are kept in coarser steps, rounded up, so that the map stays small.
  const Time step = std::max(minimum_.time / 20'000, 1ns);
  Instances& instances = short_ones_[(length + step - 1ns) / step * step];
  if (instances.count++ == 0) instances.first = at;
}

void IntervalTally::judge(Time resolution, bool proven, LintReport& report) const {
  if (shortest_ == Time::max() || minimum_.time == 0ns) return;
  report.margins.push_back({code_, what_, shortest_, minimum_.time, minimum_.assumed});
  if (short_ones_.empty()) return;

  const bool sure = surely_fails(resolution);
  Finding finding{.code = code_,
                  .time = Time::max(),
                  .worst_time = shortest_at_,
                  .measured = shortest_,
                  .required = minimum_.time};
  for (const auto& [length, instances] : short_ones_) {
    if (sure && length > minimum_.time - resolution && finding.count > 0) break;
    finding.count += instances.count;
    finding.time = std::min(finding.time, std::optional(instances.first));
  }
  finding.message = formatted("{} is {}, and {} is required", what_, format_duration(shortest_),
                              format_duration(minimum_.time));
  if (code_ == "clock-rate") {
    finding.message =
        formatted("{} is {} ({}), and the limit is {} ({})", what_, format_duration(shortest_),
                  format_frequency(rate_of(shortest_)), format_duration(minimum_.time),
                  format_frequency(rate_of(minimum_.time)));
  }
  if (minimum_.assumed) {
    finding.message += "; but that rests on an assumption";
  } else if (!sure && !proven) {
    finding.message +=
        formatted("; but samples {} apart cannot decide it", format_duration(resolution));
  }
  (!minimum_.assumed && (sure || proven) ? report.findings : report.notes).push_back(finding);
}

}  // namespace vfdproto
