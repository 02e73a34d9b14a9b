#pragma once

#include "capture/edge.hpp"
#include "io/spool.hpp"

namespace vfdproto {

/// Edges kept for a second pass. A usual one takes one word: its delay, and the levels it toggles.
class EdgeSpool {
 public:
  void push(const Edge& edge) {
    const auto delay = static_cast<std::uint64_t>((edge.time - last_.time).count());
    const ChannelMask toggles = edge.levels.high ^ last_.levels.high;
    if (delay < in_full >> toggle_bits && toggles >> toggle_bits == 0 &&
        edge.levels.unknown == last_.levels.unknown) {
      words_.push(delay << toggle_bits | toggles);
    } else {
      for (const std::uint64_t word : {in_full, delay, toggles, edge.levels.unknown})
        words_.push(word);
    }
    last_ = edge;
  }

  void rewind() {
    words_.rewind();
    last_ = {};
  }

  /// Null at the end. Valid until the next call.
  const Edge* next() {
    const std::uint64_t* word = words_.next();
    if (word == nullptr) return nullptr;
    if (*word != in_full) {
      last_.time += Time(*word >> toggle_bits);
      last_.levels.high ^= *word & first_channels(toggle_bits);
    } else {
      last_.time += Time(static_cast<std::int64_t>(*words_.next()));
      last_.levels.high ^= *words_.next();
      last_.levels.unknown = *words_.next();
    }
    return &last_;
  }

 private:
  static constexpr std::size_t toggle_bits = 24;
  static constexpr std::uint64_t in_full = ~std::uint64_t{0};
  Spool<std::uint64_t> words_;
  Edge last_{};
};

}  // namespace vfdproto
