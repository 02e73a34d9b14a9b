#include "learn/digits/wired_panel.hpp"

#include <algorithm>

#include "base/strings.hpp"

namespace vfdproto {

WiredDigit WiredPanel::digit_at(const std::vector<std::size_t>& row,
                                std::span<const std::size_t> columns) const {
  WiredDigit digit{std::vector<std::vector<std::size_t>>(type().segments.size()), row};
  for (std::size_t segment = 0; segment < columns.size(); ++segment) {
    if (columns[segment] != no_site && row[columns[segment]] != no_site)
      digit.segments[segment] = {row[columns[segment]]};
  }
  return digit;
}

Shape WiredPanel::shape(const WiredDigit& digit, const Sighting& sighting) const {
  Shape lit;
  for (std::size_t stroke = 0; stroke < type().strokes(); ++stroke)
    lit[stroke] = !digit.segments[stroke].empty() && sighting.lit[digit.segments[stroke].front()];
  return lit;
}

char WiredPanel::character(const Shape& shape) const {
  const auto own = std::find_if(own_shapes.begin(), own_shapes.end(),
                                [&](const auto& each) { return each.second == shape; });
  const std::u32string_view readings = font->readings_of(shape);
  const char32_t read = own != own_shapes.end()
                            ? own->first
                            : (readings.empty() ? font->nearest_to(shape) : readings[0]);
  return read == U'°' ? '*' : (read == 0 || read >= 0x80 ? '?' : static_cast<char>(read));
}

Names WiredPanel::texts() const {
  Names all;
  for (const Sighting& picture : sightings->pictures) {
    std::string& text = all.emplace_back();
    for (const WiredDigit& digit : digits) text += character(shape(digit, picture));
  }
  return all;
}

bool WiredPanel::uses(std::size_t site) const {
  return parts_of_shapes.contains(site) ||
         std::any_of(digits.begin(), digits.end(), [site](const WiredDigit& digit) {
           return std::any_of(digit.segments.begin(), digit.segments.end(),
                              [site](const auto& sites) { return contains(sites, site); });
         });
}

}  // namespace vfdproto
