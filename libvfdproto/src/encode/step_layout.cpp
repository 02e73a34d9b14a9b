#include "encode/step_layout.hpp"

namespace vfdproto {

StepLayout::StepLayout(std::span<OutgoingWord> words, const Transmitter& transmitter,
                       bool side_by_side)
    : words_(words), places_(words.size()) {
  struct Lane {
    Time shifting{0};
    Time latching{0};
    Time first_effect{0};
  };
  const BusPlan& plan = transmitter.bus_plan();
  const Time half = transmitter.slowest_period() / 2;
  std::vector<Lane> lanes(side_by_side ? plan.lane.size() : 1);
  const auto lane_of = [&](std::size_t word) -> Lane& {
    return lanes[side_by_side ? plan.lane[words[word].bus] : 0];
  };

  for (std::size_t end = words.size(), first = end; end > 0; end = first) {
    while (words[--first].joins_previous) continue;
    Time commit = Time::max();
    for (std::size_t i = first; i < end; ++i)
      commit = std::min(commit, words[i].drawing.commit_time());
    const Drawing& drawing = words[first].drawing;
    Lane& lane = lane_of(first);
    if (lane.latching == Time(0)) lane.first_effect = drawing.effect - commit;
    lane.shifting += commit + (side_by_side && lane.shifting == Time(0) ? Time(0) : half);
    for (std::size_t i = first; i < end; ++i) places_[i] = {-lane.shifting, lane.latching - commit};
    lane.latching += drawing.length - commit - (side_by_side ? drawing.rest : Time(0));
  }

  // Lanes take effect together, so that with no blanking pin nothing shows on the wrong grid.
  Time first_effect{0};
  for (const Lane& lane : lanes) first_effect = std::max(first_effect, lane.first_effect);
  for (std::size_t i = 0; i < words.size(); ++i) {
    const Lane& lane = lane_of(i);
    places_[i].latch_origin += first_effect - lane.first_effect;
    shifting_ = std::max(shifting_, lane.shifting);
    latching_ = std::max(latching_, lane.latching + first_effect - lane.first_effect);
  }
}

void StepLayout::place(WordPart part, Time time) const {
  for (std::size_t i = 0; i < words_.size(); ++i)
    words_[i].origin =
        time + (part == WordPart::shifting ? places_[i].shift_origin : places_[i].latch_origin);
}

}  // namespace vfdproto
