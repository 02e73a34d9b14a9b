#include "decode/lamp_channels.hpp"
#include <utility>

namespace vfdproto {

LampChannels::LampChannels(std::vector<std::size_t> channels, std::span<Cell> cells)
    : channels_(std::move(channels)), cells_(cells) {
  for (const std::size_t channel : channels_) mask_ |= channel_bit(channel);
  levels_.unknown = mask_;
}

void LampChannels::feed(std::span<const Edge> edges) {
  changes_.clear();
  next_ = 0;
  if (mask_ == 0) return;
  for (const Edge& edge : edges) {
    const Levels own{edge.levels.high & mask_, edge.levels.unknown & mask_};
    if (std::exchange(levels_, own) != own) changes_.push_back({edge.time, own});
  }
}

void LampChannels::apply_next() {
  const Levels& levels = changes_[next_++].levels;
  for (std::size_t i = 0; i < channels_.size(); ++i) {
    const bool high = (levels.high & channel_bit(channels_[i])) != 0;
    const bool has_level = (levels.unknown & channel_bit(channels_[i])) == 0;
    // A host turns a digit off by letting go of its pin as often as by driving it.
    cells_[i] =
        has_level ? (high ? Cell::high : Cell::low) : (high ? Cell::undriven : Cell::unseen);
  }
  has_levels_ = true;
}

}  // namespace vfdproto
