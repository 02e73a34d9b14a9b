// Tells a lasting change of the digits' levels from jitter.
#pragma once

#include <vector>

namespace vfdproto {

class LevelSettler {
 public:
  using Levels = std::vector<double>;

  /// True if some digit is a quarter off the levels last settled on.
  [[nodiscard]] bool differs(const Levels& levels) const;
  void add(const Levels& levels) { recent_.push_back(levels); }
  [[nodiscard]] bool has_enough() const { return recent_.size() == 3; }
  void forget() { recent_.clear(); }
  /// The median of those added, rounded. At least one has been.
  const Levels& settle();

 private:
  std::vector<Levels> recent_;
  Levels settled_;
};

}  // namespace vfdproto
