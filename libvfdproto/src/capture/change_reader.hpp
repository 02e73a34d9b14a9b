#pragma once

#include <span>
#include "capture/edge.hpp"

namespace vfdproto {

/// The base of the format readers. They emit() levels as they find them; this class folds those
/// of one moment into one edge and drops those that change nothing.
class ChangeReader : public EdgeSource {
 public:
  using EdgeSource::EdgeSource;

  bool read(Edges& batch) final {
    batch.clear();
    if (ended_) return false;
    batch_ = &batch;
    ended_ = !produce();
    if (!pending_known_) return true;
    if (ended_) {
      batch.push_back(pending_);
    } else if (started_ && pending_.time - Time(1) > sent_.time) {
      // The pending moment may still change, but all before it is settled.
      sent_.time = pending_.time - Time(1);
      batch.push_back(sent_);
    }
    return true;
  }

 protected:
  /// Emits some more, and returns rather than wait for input twice. False at the end.
  virtual bool produce() = 0;

  /// `time` is not before latest_time().
  void emit(Time time, Levels levels) {
    if (time != pending_.time && pending_known_ && (pending_.levels != sent_.levels || !started_)) {
      batch_->push_back(pending_);
      sent_ = pending_;
      started_ = true;
    }
    pending_ = {time, levels};
    pending_known_ = true;
  }

  /// The same for many. Each is later than the one before, and all but the last change something.
  void emit_changes(std::span<const Edge> edges) {
    const std::size_t singly = std::min<std::size_t>(edges.size(), 2);
    for (const Edge& edge : edges.first(singly)) emit(edge.time, edge.levels);
    if (edges.size() == singly) return;
    batch_->insert(batch_->end(), edges.begin() + 1, edges.end() - 1);
    sent_ = batch_->back();
    pending_ = edges.back();
  }

  [[nodiscard]] Time latest_time() const { return pending_.time; }
  [[nodiscard]] Levels latest_levels() const { return pending_.levels; }
  [[nodiscard]] bool batch_full() const { return batch_->size() >= batch_edges; }
  /// True if emitting this would undo a change at the same moment, and so lose a pulse.
  [[nodiscard]] bool would_lose_pulse(Time time, Levels levels) const {
    return started_ && time == pending_.time &&
           ((pending_.levels.high ^ sent_.levels.high) & (pending_.levels.high ^ levels.high)) != 0;
  }

  static constexpr std::size_t batch_edges = 2048;

 private:
  Edges* batch_ = nullptr;
  Edge pending_{Time::min(), {}};
  Edge sent_{};
  bool pending_known_ = false;
  bool started_ = false;
  bool ended_ = false;
};

}  // namespace vfdproto
