#include <cmath>

#include "base/numbers.hpp"
#include "board/frame_builder.hpp"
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
    if (scan.picture == picture_ && same_duty && !std::exchange(ram_changed_, false)) return;
    picture_ = scan.picture;
    if (!same_duty) duty_ = scan.duty < 0.1 ? scan.duty : std::round(scan.duty * 1000) / 1000;
    build_frame(setup_.board, setup_.simulation.state, picture_, frame_);
    frame_.time = scan.time;
    if (setup_.sees_blanking && !frame_.ram.present()) set_lighting(setup_.board, duty_, frame_);
    frame_.refresh_hz = scan.period
                            ? Field<double>(std::round(rate_of(*scan.period).hertz * 10) / 10)
                            : Field<double>(unknown);
    setup_.on_frame(frame_);
  }

  TimelineSetup setup_;
  SpanRecorder recorder_;
  ScanRebuilder rebuilder_;
  Picture picture_;
  double duty_ = -1;
  bool ram_changed_ = false;
  Frame frame_;
};

}  // namespace

std::unique_ptr<Timeline> make_scan_timeline(TimelineSetup setup, Time start,
                                             decltype(ScanHandlers::on_span) on_span) {
  return std::make_unique<ScanTimeline>(std::move(setup), start, std::move(on_span));
}

}  // namespace vfdproto
