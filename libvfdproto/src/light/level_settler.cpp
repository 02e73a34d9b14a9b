#include "light/level_settler.hpp"

#include <algorithm>
#include <cmath>

namespace vfdproto {

bool LevelSettler::differs(const Levels& levels) const {
  const auto alike = [](double level, double settled) {
    return std::abs(level - settled) <= 0.245 * settled + 1e-5;
  };
  return !std::equal(levels.begin(), levels.end(), settled_.begin(), settled_.end(), alike);
}

const LevelSettler::Levels& LevelSettler::settle() {
  // Of two scans the later is the calmer: the first ran while the host was changing its text.
  settled_ = recent_.back();
  for (std::size_t i = 0; i < settled_.size(); ++i) {
    double& level = settled_[i];
    if (has_enough())
      level = std::clamp(level, std::min(recent_[0][i], recent_[1][i]),
                         std::max(recent_[0][i], recent_[1][i]));
    const double steps = level < 0.01 ? 1e5 : 1e4;
    if (level > 0) level = std::max(std::round(level * steps), 1.0) / steps;
  }
  forget();
  return settled_;
}

}  // namespace vfdproto
