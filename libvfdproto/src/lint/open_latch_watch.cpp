#include "lint/open_latch_watch.hpp"

#include "base/numbers.hpp"

namespace vfdproto {

void OpenLatchWatch::add(std::size_t bus, const WireTransfer& transfer, bool dark) {
  // A 1 that walks the grids also passes an open latch, but it rests at each, and never for longer.
  constexpr Time shortest_step = 50us;
  Run& run = runs_[bus];
  const bool sweeps = transfer.ending == WireTransfer::Ending::transparent && !dark;
  const Time pace = run.clocks > 1
                        ? (run.last - run.first) / static_cast<std::int64_t>(run.clocks - 1)
                        : Time::max();
  if (!sweeps || (transfer.end - run.last) / 16 > pace) close(bus);
  if (!sweeps) return;
  if (run.clocks++ == 0) run.first = transfer.end;
  run.last = transfer.end;
  if (run.clocks >= probed_.board->buses[bus].words.clocks && pace < shortest_step) close(bus);
}

void OpenLatchWatch::close(std::size_t bus) {
  const Run run = std::exchange(runs_[bus], {});
  const Bus& wires = probed_.board->buses[bus];
  const bool is_word = run.clocks >= wires.words.clocks && run.clocks < wires.words.clocks + 16;
  if (run.clocks == 0 || !is_word || finding_.count++ > 0) return;
  const bool unseen = probed_.board->blanking_of(wires) != nullptr && !probed_.sees_blanking(bus);
  finding_.time = finding_.worst_time = run.first;
  finding_.message = formatted(
      "the latch of {} is open for {} while a word is shifted in{}, so each bit sweeps over the "
      "outputs; shut the latch or blank the display meanwhile",
      probed_.pins.size() > 1 ? probed_.board->head(wires).name : "the chip",
      format_duration(run.last - run.first),
      unseen ? ", and no blanking pin is captured" : " with the display lit");
}

void OpenLatchWatch::judge(LintReport& report) const {
  if (finding_.count > 0) report.findings.push_back(finding_);
}

}  // namespace vfdproto
