#include "capture/filters.hpp"

#include <array>
#include <bit>
#include <deque>

#include "capture/change_reader.hpp"

namespace vfdproto {
namespace {

class Merger final : public ChangeReader {
 public:
  explicit Merger(std::vector<EdgeSourcePtr> sources) : ChangeReader(sources.front()->info()) {
    info_.channels.clear();
    for (EdgeSourcePtr& source : sources) {
      const std::size_t shift = info_.channels.size();
      for (const Channel& channel : source->info().channels) {
        info_.add_channel(channel.name);
        info_.channels.back().aliases = channel.aliases;
      }
      const ChannelMask mask = first_channels(info_.channels.size()) & ~first_channels(shift);
      if (mask != 0) parts_.push_back({std::move(source), shift, mask});
    }
    levels_.unknown = first_channels(info_.channels.size());
  }

 private:
  struct Part {
    EdgeSourcePtr source;
    std::size_t shift;
    ChannelMask mask;
    Edges batch;
    std::size_t next = 0;

    const Edge* front() {
      while (next == batch.size()) {
        next = 0;
        if (!source->read(batch)) return nullptr;
      }
      return &batch[next];
    }
  };

  bool produce() override {
    while (!batch_full()) {
      Part* earliest = nullptr;
      const Edge* edge = nullptr;
      for (Part& part : parts_) {
        const Edge* front = part.front();
        if (front == nullptr || (edge != nullptr && edge->time <= front->time)) continue;
        earliest = &part;
        edge = front;
      }
      if (earliest == nullptr) return false;
      ++earliest->next;
      levels_.high = (levels_.high & ~earliest->mask) | edge->levels.high << earliest->shift;
      levels_.unknown = (levels_.unknown & ~earliest->mask) | edge->levels.unknown
                                                                  << earliest->shift;
      emit(edge->time, levels_);
    }
    return true;
  }

  std::vector<Part> parts_;
  Levels levels_;
};

class Clipper final : public ChangeReader {
 public:
  Clipper(EdgeSourcePtr source, Time from, Time to)
      : ChangeReader(source->info()), source_(std::move(source)), from_(from), to_(to) {}

 private:
  bool produce() override {
    if (!source_->read(input_)) return false;
    for (const Edge& edge : input_) {
      if (edge.time < from_) {
        before_ = edge.levels;
        continue;
      }
      if (before_) emit(from_, *std::exchange(before_, std::nullopt));
      if (edge.time > to_) {
        if (latest_time() != Time::min()) emit(to_, latest_levels());
        return false;
      }
      emit(edge.time, edge.levels);
    }
    return true;
  }

  EdgeSourcePtr source_;
  Time from_, to_;
  Edges input_;
  std::optional<Levels> before_;
};

class Deglitcher final : public ChangeReader {
 public:
  Deglitcher(EdgeSourcePtr source, Time width)
      : ChangeReader(source->info()), source_(std::move(source)), width_(width) {}

 private:
  struct Held {
    Time time;
    ChannelMask toggles;
    ChannelMask unknown;
  };

  bool produce() override {
    const bool more = source_->read(input_);
    for (const Edge& edge : input_) hold(edge);
    while (!more && !held_.empty()) release();
    return more;
  }

  void hold(const Edge& edge) {
    while (!held_.empty() && edge.time - held_.front().time >= width_) release();
    // A level that comes out of a gap, or starts the capture, is no edge of a pulse.
    const ChannelMask steady = ~(edge.levels.unknown | raw_.unknown);
    cancellable_ &= steady;
    Held next{edge.time, edge.levels.high ^ raw_.high, edge.levels.unknown};
    raw_ = edge.levels;
    for (ChannelMask rest = next.toggles & steady; rest != 0; rest &= rest - 1) {
      const auto channel = static_cast<std::size_t>(std::countr_zero(rest));
      const ChannelMask bit = channel_bit(channel);
      if ((cancellable_ & bit) != 0) {
        held_[opened_at_[channel] - released_].toggles &= ~bit;
        next.toggles &= ~bit;
      }
      opened_at_[channel] = released_ + held_.size();
      cancellable_ ^= bit;
    }
    held_.push_back(next);
  }

  void release() {
    const Held& front = held_.front();
    cancellable_ &= ~front.toggles;
    high_ ^= front.toggles;
    emit(front.time, {high_, front.unknown});
    held_.pop_front();
    ++released_;
  }

  EdgeSourcePtr source_;
  Time width_;
  Edges input_;
  std::deque<Held> held_;
  std::array<std::size_t, limits::channels> opened_at_{};
  std::size_t released_ = 0;
  ChannelMask cancellable_ = 0;
  ChannelMask high_ = 0;
  Levels raw_{0, ~ChannelMask{0}};
};

class OneBatch final : public EdgeSource {
 public:
  explicit OneBatch(std::span<const Edge> edges) : EdgeSource({}), edges_(edges) {}

  bool read(Edges& batch) override {
    batch.assign(edges_.begin(), edges_.end());
    return !std::exchange(edges_, {}).empty();
  }

 private:
  std::span<const Edge> edges_;
};

class Replay final : public ChangeReader {
 public:
  Replay(CaptureInfo info, EdgeSpool& edges) : ChangeReader(std::move(info)), edges_(edges) {
    edges.rewind();
  }

 private:
  bool produce() override {
    while (!batch_full()) {
      const Edge* edge = edges_.next();
      if (edge == nullptr) return false;
      emit(edge->time, edge->levels);
    }
    return true;
  }

  EdgeSpool& edges_;
};

}  // namespace

Recording::Recording(EdgeSource& source) : info_(source.info()) {
  for (Edges batch; source.read(batch);) {
    for (const Edge& edge : batch) {
      edges_.push(edge);
      ever_high_ |= edge.levels.high;
      always_high_ &= edge.levels.high;
    }
    if (!batch.empty()) end_ = batch.back().time;
  }
}

EdgeSourcePtr Recording::replay() { return std::make_unique<Replay>(info_, edges_); }

EdgeSourcePtr merged(std::vector<EdgeSourcePtr> parts) {
  if (parts.size() == 1) return std::move(parts.front());
  return std::make_unique<Merger>(std::move(parts));
}

EdgeSourcePtr clipped(EdgeSourcePtr source, std::optional<Time> from, std::optional<Time> to) {
  if (!from && !to) return source;
  return std::make_unique<Clipper>(std::move(source), from.value_or(Time::min()),
                                   to.value_or(Time::max()));
}

EdgeSourcePtr deglitched(EdgeSourcePtr source, Time width) {
  if (width <= Time(0)) return source;
  return std::make_unique<Deglitcher>(std::move(source), width);
}

Edges deglitched(std::span<const Edge> edges, Time width) {
  Deglitcher filter(std::make_unique<OneBatch>(edges), width);
  Edges all;
  for (Edges batch; filter.read(batch);) all.insert(all.end(), batch.begin(), batch.end());
  return all;
}

const Edge* Lookahead::peek(std::size_t index) {
  while (index >= seen_.size()) {
    if (!source_->read(scratch_)) {
      if (!reached_) return nullptr;
      seen_.push_back(*std::exchange(reached_, std::nullopt));
    }
    for (const Edge& edge : scratch_) {
      reached_ = edge;
      if (seen_.empty() || edge.levels != seen_.back().levels)
        seen_.push_back(*std::exchange(reached_, std::nullopt));
    }
  }
  return &seen_[index];
}

bool Lookahead::read(Edges& batch) {
  if (reached_) seen_.push_back(*std::exchange(reached_, std::nullopt));
  if (replayed_ == seen_.size()) return source_->read(batch);
  const std::size_t count = std::min<std::size_t>(seen_.size() - replayed_, 4096);
  batch.assign(seen_.data() + replayed_, seen_.data() + replayed_ + count);
  replayed_ += count;
  return true;
}

}  // namespace vfdproto
