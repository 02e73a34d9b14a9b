#include "lint/light_watch.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

std::string percent(double share) { return format_real(100 * share, share < 0.1 ? 1 : 0) + " %"; }

}  // namespace

LightWatch::LightWatch(const ProbedBoard& probed)
    : panel_(probed.board->panel), blanking_unseen_(probed.misses_blanking()) {}

bool LightWatch::note(Instances& instances, double badness, Time time) const {
  if (instances.last_scan != scans_) {
    instances.in_a_row = instances.last_scan + 1 == scans_ ? instances.in_a_row + 1 : 1;
    instances.most_in_a_row = std::max(instances.most_in_a_row, instances.in_a_row);
    instances.last_scan = scans_;
    if (instances.count++ == 0) instances.first = time;
  }
  if (badness <= instances.worst * 1.001) return false;
  instances.worst = badness;
  instances.worst_at = time;
  return true;
}

void LightWatch::add(const Scan& scan) {
  if (!scan.is_whole || scan.levels.empty()) return;
  ++scans_;
  const auto brightest = std::max_element(scan.levels.begin(), scan.levels.end());
  if (*brightest == 0) return;
  for (auto level = scan.levels.begin(); level != scan.levels.end(); ++level) {
    if (*level == 0 || *level >= *brightest / 2 || !note(uneven_, *brightest / *level, scan.time))
      continue;
    uneven_.message = formatted(
        "digit {} is lit for {} of the scan and digit {} for {}, so it looks dimmer; give each "
        "digit the same time",
        level - scan.levels.begin() + 1, percent(*level), brightest - scan.levels.begin() + 1,
        percent(*brightest));
  }
  for (const Ghost& ghost : scan.ghosts) {
    const double share = ghost.level / *brightest;
    if (share > 0.05 && note(ghosts_[ghost.cause], share, scan.time))
      ghosts_[ghost.cause].message = words_for(ghost, scan.axis, share);
  }
}

std::string LightWatch::name_of(std::size_t lamp, ScanAxis axis) const {
  for (std::size_t i = 0; i < panel_.digits.size(); ++i) {
    const Digit& digit = panel_.digits[i];
    const auto segment = std::find(digit.lamps.begin(), digit.lamps.end(), lamp);
    if (segment == digit.lamps.end()) continue;
    return axis == ScanAxis::digits
               ? formatted("digit {}", i + 1)
               : "segment " +
                     digit.type().segments[static_cast<std::size_t>(segment - digit.lamps.begin())];
  }
  const auto icon = std::find(panel_.icon_lamps.begin(), panel_.icon_lamps.end(), lamp);
  return "the grid of " +
         quote(panel_.icons.at(static_cast<std::size_t>(icon - panel_.icon_lamps.begin())));
}

std::string LightWatch::words_for(const Ghost& ghost, ScanAxis axis, double share) const {
  const std::string own = name_of(ghost.lamp, axis);
  const std::string other = name_of(ghost.source_lamp, axis);
  const std::string light = percent(share) + " of the brightest digit's light";
  const bool by_digits = axis == ScanAxis::digits;
  std::string_view select = by_digits ? "the select" : "the segment line";
  std::string_view lines = by_digits ? "the segments" : "the selects";
  switch (ghost.cause) {
    case GhostCause::lines_first: std::swap(select, lines); [[fallthrough]];
    case GhostCause::select_first:
      return formatted(
          "{} shows the pattern of {} with {}: {} moved first, and {} later. Blank the display "
          "across the change",
          own, other, light, select, lines);
    case GhostCause::while_shifting:
      return formatted(
          "{} is blanked for its turn, but shows with {} while the word for {} is shifted in: the "
          "blanking pin moved first, and the latch later. Move it after the latch",
          own, light, other);
    default:
      return formatted(
          "{} is selected for a moment after {}, outside its own turn, with {}. Latch only whole "
          "words, or blank the display meanwhile",
          own, other, light);
  }
}

/// One odd scan is too brief to see.
bool LightWatch::lasts(const Instances& instances) const {
  return instances.most_in_a_row >= 3 || (instances.count > 0 && 3 * instances.count > scans_);
}

void LightWatch::judge(LintReport& report) const {
  const auto add = [&](const char* code, const Instances& instances, std::string_view caveat) {
    if (lasts(instances))
      report.findings.push_back({code, instances.message + std::string(caveat), instances.count,
                                 instances.first, instances.worst_at});
  };
  add("uneven-digits", uneven_, "");
  for (const auto& [cause, instances] : ghosts_)
    add("ghosting", instances,
        blanking_unseen_ ? "; if the host does, capture the blanking pin too" : "");
}

}  // namespace vfdproto
