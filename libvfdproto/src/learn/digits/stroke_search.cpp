#include "learn/digits/stroke_search.hpp"

#include <algorithm>
#include <cmath>

#include <bit>
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr float dark_stroke = -2.5F;
constexpr float shared_stroke = -1.5F;

/// Tubes join the two halves of a bar, and the two upright strokes in the middle.
std::optional<std::size_t> joinable_with(const DigitType& type, std::size_t stroke) {
  const std::string& name = type.segments[stroke];
  if (name == "l") return find_name(type.segments, "i");
  return name.ends_with('2') ? std::optional(stroke - 1) : std::nullopt;
}

Strokes bit_in(RowPatterns::Pattern pattern, std::uint8_t bit) {
  return bit == StrokeWiring::dark ? 0 : static_cast<Strokes>(pattern >> bit & 1);
}

}  // namespace

struct StrokeSearch::Step {
  float odds;
  float outside_shapes;  ///< The part of the odds that is not in the shapes.
  std::uint32_t from;
  std::uint8_t bit;
};

Strokes StrokeWiring::strokes_of(RowPatterns::Pattern pattern, std::size_t count) const {
  Strokes strokes = 0;
  for (std::size_t stroke = 0; stroke < count; ++stroke)
    strokes |= bit_in(pattern, bits.at(stroke)) << stroke;
  return strokes;
}

StrokeSearch::StrokeSearch(std::vector<SeenPattern> patterns, std::size_t bit_count,
                           const DigitType& type)
    : patterns_(std::move(patterns)), type_(type) {
  for (std::size_t stroke = 0; stroke < type.strokes(); ++stroke)
    joinable_.push_back(joinable_with(type, stroke));
  for (std::size_t bit = 0; bit < bit_count; ++bit) {
    std::array<float, 2> weights{};
    for (const SeenPattern& pattern : patterns_)
      weights.at(pattern.bits >> bit & 1) += pattern.weight;
    // The chance of a bit is not known beforehand, which costs a little to learn.
    const float total = weights[0] + weights[1];
    by_chance_.push_back(std::lgamma(weights[0] + 1) + std::lgamma(weights[1] + 1) -
                         std::lgamma(total + 2));
  }
}

double StrokeSearch::size() const {
  double size = 0;
  for (std::size_t stroke = 0; stroke < std::min(type_.strokes(), by_chance_.size()); ++stroke)
    size += std::log(static_cast<double>(by_chance_.size() - stroke));
  return size;
}

double StrokeSearch::odds_of(const StrokeWiring& wiring) const {
  double odds = 0;
  for (const SeenPattern& pattern : patterns_)
    odds += pattern.weight * pattern.odds->of(wiring.strokes_of(pattern.bits, type_.strokes()));
  for (std::size_t bit = 0; bit < by_chance_.size(); ++bit)
    odds -= contains(std::span(wiring.bits).first(type_.strokes()), bit) ? by_chance_[bit] : 0;
  return odds;
}

/// While the search runs, a wiring's `odds` are only the part that is not in its shapes.
void StrokeSearch::add_steps(std::size_t stroke, std::uint32_t from, const StrokeWiring& so_far,
                             std::span<const Strokes> shapes, std::vector<Step>& steps) const {
  std::array<float, 64> gains{};
  float all_dark = 0;
  for (std::size_t i = 0; i < patterns_.size(); ++i) {
    const SeenPattern& pattern = patterns_[i];
    const float dark = pattern.weight * pattern.odds->of_first(stroke + 1, shapes[i]);
    const float gain =
        pattern.weight * pattern.odds->of_first(stroke + 1, shapes[i] | 1U << stroke) - dark;
    all_dark += dark;
    for (RowPatterns::Pattern rest = pattern.bits; rest != 0; rest &= rest - 1)
      gains[static_cast<std::size_t>(std::countr_zero(rest))] += gain;
  }
  const auto add = [&](std::uint8_t bit, float change) {
    const float outside = static_cast<float>(so_far.odds) + change;
    steps.push_back(
        {outside + all_dark + (bit == StrokeWiring::dark ? 0 : gains.at(bit)), outside, from, bit});
  };
  const auto placed = std::span(so_far.bits).first(stroke);
  for (std::size_t bit = 0; bit < by_chance_.size(); ++bit) {
    if (!contains(placed, bit)) add(static_cast<std::uint8_t>(bit), -by_chance_[bit]);
  }
  if (type_.strokes() > 7 || by_chance_.size() < 7)
    add(StrokeWiring::dark, dark_stroke * (type_.strokes() > 7 ? 1 : 2));
  if (const auto other = joinable_[stroke]; other && placed[*other] != StrokeWiring::dark)
    add(placed[*other], shared_stroke);
}

std::vector<StrokeWiring> StrokeSearch::best_wirings(std::size_t breadth) const {
  const std::size_t count = patterns_.size();
  std::vector<StrokeWiring> wirings(1);
  std::vector<Strokes> shapes(count);
  std::vector<Step> steps;
  for (std::size_t stroke = 0; stroke < type_.strokes(); ++stroke) {
    steps.clear();
    for (std::uint32_t i = 0; i < wirings.size(); ++i)
      add_steps(stroke, i, wirings[i], std::span(shapes).subspan(i * count, count), steps);
    const auto is_better = [](const Step& a, const Step& b) {
      return std::tie(b.odds, a.from, a.bit) < std::tie(a.odds, b.from, b.bit);
    };
    const auto end = steps.begin() + static_cast<std::ptrdiff_t>(std::min(breadth, steps.size()));
    std::nth_element(steps.begin(), end, steps.end(), is_better);
    steps.erase(end, steps.end());
    std::sort(steps.begin(), steps.end(), is_better);
    std::vector<StrokeWiring> next;
    std::vector<Strokes> next_shapes;
    next_shapes.reserve(steps.size() * count);
    for (const Step& step : steps) {
      StrokeWiring& wiring = next.emplace_back(wirings[step.from]);
      wiring.bits.at(stroke) = step.bit;
      wiring.odds = stroke + 1 == type_.strokes() ? step.odds : step.outside_shapes;
      for (std::size_t i = 0; i < count; ++i)
        next_shapes.push_back(shapes[step.from * count + i] | bit_in(patterns_[i].bits, step.bit)
                                                                  << stroke);
    }
    wirings = std::move(next);
    shapes = std::move(next_shapes);
  }
  return wirings;
}

}  // namespace vfdproto
