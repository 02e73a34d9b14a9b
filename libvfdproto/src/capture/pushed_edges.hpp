#pragma once

#include "capture/change_reader.hpp"

namespace vfdproto {

/// Levels that a program gives as they happen, as a source that the filters can read. A read gives
/// all that is settled so far, and never waits.
class PushedEdges final : public ChangeReader {
 public:
  explicit PushedEdges(CaptureInfo info)
      : ChangeReader(std::move(info)), levels_{0, first_channels(info_.channels.size())} {}

  /// Gives `channels` their bits of `high`. Read once after each call.
  void set(Time time, ChannelMask channels, ChannelMask high) {
    if (closed_) fail("the session is finished; open another");
    if (time > limits::time || time < -limits::time)
      fail("a time of {} ns is out of range", time.count());
    if (time < now_)
      fail("time runs backwards, from {} ns to {} ns; give changes in order", now_.count(),
           time.count());
    const Levels next{(levels_.high & ~channels) | (high & channels), levels_.unknown & ~channels};
    if (time != now_) moved_ = 0;
    const ChannelMask moves = (next.high ^ levels_.high) & ~levels_.unknown;
    if ((moves & moved_) != 0)
      fail(
          "a channel changes twice at {} ns, which would lose a pulse; give each change a time of "
          "its own",
          time.count());
    moved_ |= moves;
    levels_ = next;
    now_ = time;
  }

  void close() { closed_ = true; }
  /// Time::min() before the first.
  [[nodiscard]] Time now() const { return now_; }

 private:
  bool produce() override {
    if (now_ != Time::min()) emit(now_, levels_);
    return !closed_;
  }

  Levels levels_;
  ChannelMask moved_ = 0;  ///< At the latest time.
  Time now_ = Time::min();
  bool closed_ = false;
};

}  // namespace vfdproto
