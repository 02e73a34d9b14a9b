#include <cmath>

#include "base/numbers.hpp"

#include "decode/timeline.hpp"

namespace vfdproto {
namespace {

class ScanTimeline final : public Timeline {
 public:
  ScanTimeline(TimelineSetup setup, Time start, decltype(ScanHandlers::on_span) on_span)
      : setup_(std::move(setup)),
        recorder_(start, setup_.simulation.state.cells),
        rebuilder_(setup_.board.panel,
                   {[this](const Scan& scan) { report(scan); }, std::move(on_span)}) {}

  void after(const WireTransfer& transfer, bool takes_commands, bool changed) override {
    if (!changed) return;
    if (takes_commands) setup_.simulation.update_cells();
    ram_changed_ |= takes_commands;
    rebuilder_.add(recorder_.cut(transfer.end, setup_.simulation.state.cells));
  }

  void light(Time time, bool lit) override { recorder_.light(time, lit); }

  void finish(Time end) override {
    rebuilder_.add(recorder_.cut(end, setup_.simulation.state.cells));
    rebuilder_.finish(setup_.board.buses.size() > 1 && !setup_.sees_blanking);
  }

 private:
  void report(const Scan& scan) {
    const bool same_duty = std::abs(scan.duty - duty_) <= std::min(0.02, duty_ / 10);
    if (scan.picture == shown_.lamps && same_duty && !std::exchange(ram_changed_, false)) return;
    shown_.lamps = scan.picture;
    if (!same_duty) duty_ = scan.duty < 0.1 ? scan.duty : std::round(scan.duty * 1000) / 1000;
    shown_.take(setup_.simulation.state);
    shown_.time = scan.time;
    if (setup_.sees_blanking) shown_.duty = duty_;
    shown_.refresh_hz = scan.period
                            ? Field<double>(std::round(rate_of(*scan.period).hertz * 10) / 10)
                            : Field<double>(unknown);
    setup_.on_snapshot(shown_);
  }

  TimelineSetup setup_;
  SpanRecorder recorder_;
  ScanRebuilder rebuilder_;

  double duty_ = -1;
  bool ram_changed_ = false;
  Snapshot shown_;
};

}  // namespace

std::unique_ptr<Timeline> make_scan_timeline(TimelineSetup setup, Time start,
                                             decltype(ScanHandlers::on_span) on_span) {
  return std::make_unique<ScanTimeline>(std::move(setup), start, std::move(on_span));
}

}  // namespace vfdproto
