#include "check/frame_sifter.hpp"

#include <cmath>
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "check/frame_comparer.hpp"

namespace vfdproto {

bool FrameSifter::is_mixture(const Snapshot& after) const {
  const Picture& lamps = held_.value().lamps;
  if (before_.empty() || lamps == before_ || lamps == after.lamps) return false;
  const auto agree = [&](const std::vector<std::size_t>& group, const Picture& other) {
    return std::all_of(group.begin(), group.end(),
                       [&](std::size_t lamp) { return lamps[lamp] == other[lamp]; });
  };
  for (std::size_t lamp = 0; lamp < lamps.size(); ++lamp) {
    if (lamps[lamp] != before_[lamp] && lamps[lamp] != after.lamps[lamp]) return false;
  }
  const std::vector<ScanGroup> groups = scan_groups(panel_, after.axis);
  return std::all_of(groups.begin(), groups.end(), [&](const ScanGroup& group) {
    return agree(group.lamps, before_) || agree(group.lamps, after.lamps);
  });
}

void FrameSifter::add(const Frame& frame, const Snapshot& shown) {
  was_on_ |= frame.on.value_or(false);
  was_off_ |= !frame.on.value_or(true);
  Frame fields = frame;
  fields.time.reset();
  keep_fields(fields, fields_);
  // Two shapes can read as one text.
  const auto same_shapes = [&](const Digit& digit) {
    return std::all_of(digit.lamps.begin(), digit.lamps.end(), [&](std::size_t lamp) {
      return lamp == Digit::unwired || shown.lamps[lamp] == held_->lamps[lamp];
    });
  };
  if (held_ && fields == held_fields_ &&
      (!contains(fields_, "text") ||
       std::all_of(panel_.digits.begin(), panel_.digits.end(), same_shapes)))
    return;

  if (held_) {
    held_->end = shown.time;
    const Time length = shown.time - held_->frame.time.value_or(shown.time);
    const double scans = share_of(length, 1s) * held_->frame.refresh_hz.value_or(INFINITY);
    held_->is_torn = scans < 1.5 && is_mixture(shown);
    held_->is_brief = length < hold_;
    on_frame_(*held_);
    before_ = std::move(held_->lamps);
  }
  held_ = {frame, shown.lamps};
  held_fields_ = std::move(fields);
}

void FrameSifter::finish(Time end) {
  if (!held_) return;
  held_->end = end;
  on_frame_(*held_);
}

void sift(DecodeJob& job, FrameSifter& sifter) {
  Time end{0};
  run_decode(job, {.on_frame = [&](const Frame& frame,
                                   const Snapshot& shown) { sifter.add(frame, shown); },
                   .on_edges = [&](std::span<const Edge> edges) { end = edges.back().time; }});
  sifter.finish(end);
}

}  // namespace vfdproto
