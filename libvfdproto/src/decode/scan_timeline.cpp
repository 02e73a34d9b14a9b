#include <cmath>

#include "base/numbers.hpp"
#include "decode/timeline.hpp"
#include "light/level_settler.hpp"

namespace vfdproto {
namespace {

std::size_t longest_word(const BoardModel& board) {
  std::size_t clocks = 1;
  for (const Bus& bus : board.buses) clocks = std::max(clocks, bus.words.clocks);
  return clocks;
}

/// A frame waits for up to three scans, which settle its levels.
class ScanTimeline final : public Timeline {
 public:
  ScanTimeline(TimelineSetup setup, Time start, ScanHandlers observers)
      : setup_(std::move(setup)),
        on_scan_(std::move(observers.on_scan)),
        recorder_(start, setup_.simulation.state.cells, longest_word(setup_.board)),
        rebuilder_(setup_.board.panel,
                   {[this](const Scan& scan) { take(scan); }, std::move(observers.on_span)}) {}

  void after(const WireTransfer& transfer, bool takes_commands, bool changed) override {
    if (!changed) return;
    if (takes_commands) setup_.simulation.update_cells();
    ram_changed_ |= takes_commands;
    rebuilder_.add(recorder_.cut(transfer, setup_.simulation.state.cells));
  }

  void after_channels(const WireTransfer& change) override { after(change, false, true); }

  void light(Time time, bool lit) override { recorder_.light(time, lit); }

  void finish(Time end) override {
    rebuilder_.add(recorder_.cut({end, end}, setup_.simulation.state.cells));
    rebuilder_.finish(setup_.board.buses.size() > 1 && !setup_.sees_blanking);
    if (waiting_ == Waiting::picture) report();
  }

 private:
  enum class Waiting { nothing, picture, levels };

  void take(const Scan& scan) {
    if (on_scan_) on_scan_(scan);
    const bool same_duty = std::abs(scan.duty - duty_) <= std::min(0.02, duty_ / 10);
    // The one digit that a stopped scan leaves on is far brighter, and that needs no confirming.
    const bool stopped = !scan.period && shown_.refresh_hz.known() && levels_.differs(scan.levels);
    if (scan.picture != shown_.lamps || !same_duty || std::exchange(ram_changed_, false) ||
        stopped) {
      if (waiting_ == Waiting::picture) report();
      if (!same_duty) duty_ = scan.duty < 0.1 ? scan.duty : std::round(scan.duty * 1000) / 1000;
      begin(scan, Waiting::picture);
    } else if (!scan.is_whole) {
      return;
    } else if (waiting_ == Waiting::picture) {
      levels_.add(scan.levels);
    } else if (!levels_.differs(scan.levels)) {
      waiting_ = Waiting::nothing;
    } else {
      waiting_ == Waiting::levels ? levels_.add(scan.levels) : begin(scan, Waiting::levels);
    }
    if (waiting_ != Waiting::nothing && (levels_.has_enough() || !scan.is_whole)) report();
  }

  void begin(const Scan& scan, Waiting reason) {
    waiting_ = reason;
    levels_.forget();
    levels_.add(scan.levels);
    shown_.lamps = scan.picture;
    shown_.take(setup_.simulation.state);
    shown_.time = scan.time;
    shown_.axis = scan.axis;
    if (setup_.sees_blanking) shown_.duty = duty_;
    shown_.refresh_hz = scan.period
                            ? Field<double>(std::round(rate_of(*scan.period).hertz * 10) / 10)
                            : Field<double>(unknown);
  }

  void report() {
    waiting_ = Waiting::nothing;
    shown_.levels = levels_.settle();
    setup_.on_snapshot(shown_);
  }

  TimelineSetup setup_;
  std::function<void(const Scan&)> on_scan_;
  SpanRecorder recorder_;
  ScanRebuilder rebuilder_;
  LevelSettler levels_;
  Waiting waiting_ = Waiting::nothing;
  double duty_ = -1;
  bool ram_changed_ = false;
  Snapshot shown_;
};

}  // namespace

std::unique_ptr<Timeline> make_scan_timeline(TimelineSetup setup, Time start,
                                             ScanHandlers observers) {
  return std::make_unique<ScanTimeline>(std::move(setup), start, std::move(observers));
}

}  // namespace vfdproto
