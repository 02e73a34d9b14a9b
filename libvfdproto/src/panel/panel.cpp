#include "panel/panel.hpp"

#include <algorithm>

namespace vfdproto {

bool Panel::is_multiplexed() const {
  return std::any_of(lamps.begin(), lamps.end(),
                     [](const Lamp& lamp) { return !lamp.select.empty(); });
}

void Panel::light(std::span<const Cell> cells, Picture& picture) const {
  picture.resize(lamps.size());
  for (std::size_t i = 0; i < lamps.size(); ++i) {
    const Cell lines = all_active(lamps[i].lines, cells);
    const Cell select = all_active(lamps[i].select, cells);
    picture[i] = lines == Cell::low || select == Cell::high ? lines : select;
  }
}

std::vector<ScanGroup> scan_groups(const Panel& panel, ScanAxis axis) {
  const std::size_t first_icon = panel.digits.empty() ? 0 : panel.lamps.size() - panel.icons.size();
  std::vector<ScanGroup> groups;
  for (std::size_t i = 0; i < panel.lamps.size(); ++i) {
    const Lamp& lamp = panel.lamps[i];
    if (lamp.select.empty()) continue;
    const ActiveOutputs& key = axis == ScanAxis::digits ? lamp.select : lamp.lines;
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const ScanGroup& each) { return each.select == key; });
    if (group == groups.end()) group = groups.insert(group, ScanGroup{key});
    group->lamps.push_back(i);
    group->has_digit |= i < first_icon;
  }
  return groups;
}

}  // namespace vfdproto
