#include "panel/panel.hpp"

#include <algorithm>
#include <utility>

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
  if (!characters) return;
  for (const Digit& digit : digits) show_code(digit, digit.code_in(picture), cells, picture);
}

std::optional<std::uint8_t> Digit::code_in(const Picture& picture) const {
  const auto bits = std::span(picture).subspan(code_lamp, 8);
  if (std::find(bits.begin(), bits.end(), Cell::unseen) != bits.end()) return std::nullopt;
  return byte_of(bits);
}

void Panel::show_code(const Digit& digit, std::optional<std::uint8_t> code,
                      std::span<const Cell> cells, Picture& picture) const {
  for (std::size_t bit = 0; bit < 8; ++bit) picture[digit.code_lamp + bit] = cell_of(code, bit);
  const auto dots = std::span(picture).subspan(digit.code_lamp + 8, digit.type().strokes());
  code
      ? characters->draw(*code, cells.subspan(std::min(digit.first_glyph_cell, cells.size())), dots)
      : std::fill(dots.begin(), dots.end(), Cell::unseen);
}

std::vector<std::span<const Digit>> Panel::rows() const {
  std::vector<std::span<const Digit>> result;
  std::size_t first = 0;
  for (const std::size_t next : row_starts)
    result.emplace_back(digits.data() + std::exchange(first, next), digits.data() + next);
  result.push_back(std::span(digits).subspan(first));
  return result;
}

Picture Panel::blank() const {
  Picture picture(lamps.size(), Cell::low);
  if (!characters || characters->is_glyph(characters->blank())) return picture;
  for (const Digit& digit : digits) show_code(digit, characters->blank(), {}, picture);
  return picture;
}

std::vector<ScanGroup> scan_groups(const Panel& panel, ScanAxis axis) {
  const std::size_t first_icon = panel.shows_text() ? panel.lamps.size() - panel.icons.size() : 0;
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
