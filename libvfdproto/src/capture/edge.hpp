// What every capture format turns into: the levels of all channels at each moment they change.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostics.hpp"
#include "io/input.hpp"
#include "vfdproto/frame.hpp"

namespace vfdproto {

/// Bit n stands for channel n.
using ChannelMask = std::uint64_t;
constexpr ChannelMask channel_bit(std::size_t channel) { return ChannelMask{1} << channel; }
constexpr ChannelMask first_channels(std::size_t count) {
  return count >= 64 ? ~ChannelMask{0} : channel_bit(count) - 1;
}

struct Levels {
  ChannelMask high = 0;
  ChannelMask unknown = 0;  ///< No data. With `high` also set: not driven (a simulator's z).
  bool operator==(const Levels&) const = default;
};

/// The levels after all changes at `time`. Times rise strictly. The first edge gives the starting
/// levels; an edge that changes nothing says only that the capture has got this far.
struct Edge {
  Time time;
  Levels levels;
};
using Edges = std::vector<Edge>;

struct Channel {
  std::string name;  ///< Free of control characters, so that any output may show it.
  Names aliases;     ///< A simulator's other names for the same wire.
};

struct CaptureInfo {
  std::string file;
  std::vector<Channel> channels;
  std::optional<Frequency> sample_rate;
  std::optional<Time> clock_time_of_zero;  ///< Since 1970, where the file gives times of day.
  std::size_t channels_left_out = 0;       ///< Those past the limit that nobody asked for.
  bool from_byte_table = false;            ///< The edges are made up from an analyzer's bytes.

  /// Throws past the channel limit.
  void add_channel(std::string_view name);
  [[nodiscard]] Names channel_names() const;
};

class EdgeSource {
 public:
  explicit EdgeSource(CaptureInfo info) : info_(std::move(info)) {}
  virtual ~EdgeSource() = default;

  [[nodiscard]] const CaptureInfo& info() const { return info_; }
  /// Replaces `batch` with the next edges, which may be none. False at the end.
  virtual bool read(Edges& batch) = 0;

 protected:
  CaptureInfo info_;
};
using EdgeSourcePtr = std::unique_ptr<EdgeSource>;

struct ReadOptions {
  Diagnostics* diagnostics = nullptr;  ///< Required.
  std::optional<Frequency> sample_rate;
  std::optional<Voltage> threshold;
  Names wanted_channels;  ///< Kept first if the file has more channels than the limit.
  InputHooks hooks;

  /// The user's rate, or else the file's. Throws if there is neither.
  [[nodiscard]] Frequency required_rate(std::optional<Frequency> stated,
                                        std::string_view file) const;
};

}  // namespace vfdproto
