// With no start-up to go by, the lines of a parallel bus are put in the order under which its data
// is likeliest to be text, and its instructions to be those that hosts send.
#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include <functional>
#include <set>
#include "base/strings.hpp"
#include "bus/parallel_pins.hpp"

namespace vfdproto {
namespace {

using Lines = std::vector<std::size_t>;
using ByteOdds = std::array<double, 256>;

/// For each byte, the logarithm of how much likelier it is than a random one.
template <class Chance>
ByteOdds odds_from(Chance chance) {
  ByteOdds odds{};
  for (unsigned byte = 0; byte < odds.size(); ++byte) odds.at(byte) = std::log(256 * chance(byte));
  return odds;
}

double chance_as_text(unsigned byte) {
  const char c = static_cast<char>(byte);
  const std::size_t rank = std::string_view("etaonirslcdumphfgbwyvkxzjq").find(lower(c));
  if (is_letter(c)) return (c == lower(c) ? 0.05 : 0.025) * std::pow(0.88, rank);
  if (is_digit(c)) return c <= '2' ? 0.03 : 0.015;
  if (c == ' ') return 0.15;
  if (contains(std::string_view(".:,-%!/="), c)) return 0.006;
  return byte < 8 || (byte > 0x20 && byte < 0x7F) || byte == 0xDF ? 0.001 : 0.00005;
}

double chance_as_instruction(unsigned byte) {
  if (byte == 0x80 || byte == 0xC0 || byte == 0x01) return 0.13;
  if (contains(std::array{0x02U, 0x06U, 0x0CU, 0x28U, 0x38U, 0x30U, 0x94U, 0xD4U}, byte))
    return 0.035;
  if (byte >= 0x80) return (byte & 0x3F) < 0x14 ? 0.006 : ((byte & 0x3F) < 0x28 ? 0.001 : 0.0001);
  return byte != 0 && (byte <= 0x20 || byte % 8 == 0) ? 0.002 : 0.0001;
}

/// What the lines held for one byte. On eight lines, both are the same pulse.
struct ByteSample {
  ChannelMask first;
  ChannelMask second;
  auto operator<=>(const ByteSample&) const = default;
};

struct LineOrder {
  double odds = -1e9;
  Lines data;  ///< From the lowest.
  std::size_t rs = 0;
  std::optional<std::size_t> rw;
};

class OrderSearch {
 public:
  void try_roles(const std::set<ByteSample>& bytes, Lines data, std::size_t rs,
                 std::optional<std::size_t> rw) {
    static const ByteOdds as_text = odds_from(chance_as_text);
    static const ByteOdds as_instruction = odds_from(chance_as_instruction);
    std::vector<ByteSample> writes;
    std::size_t characters = 0;
    for (const ByteSample& byte : bytes) {
      if (rw && (byte.first & channel_bit(*rw)) != 0) continue;
      writes.push_back(byte);
      characters += byte.first >> rs & 1;
    }
    if (characters < 4 || characters == writes.size() || writes.size() > 120) return;
    do {
      // People clip their probes on in order, one way or the other.
      const bool in_order =
          std::is_sorted(data.begin(), data.end()) || std::is_sorted(data.rbegin(), data.rend());
      double odds = in_order ? 0 : -static_cast<double>(data.size());
      for (const ByteSample& byte : writes) {
        odds += ((byte.first >> rs & 1) != 0 ? as_text : as_instruction).at(value_of(byte, data));
        if (odds < -40) break;
      }
      second = std::max(second, std::min(odds, best.odds));
      if (odds > best.odds) best = {odds, data, rs, rw};
    } while (std::next_permutation(data.begin(), data.end()));
  }

  LineOrder best;
  double second = -1e9;

 private:
  static unsigned value_of(const ByteSample& byte, const Lines& data) {
    unsigned first = 0;
    unsigned second = 0;
    for (std::size_t bit = 0; bit < data.size(); ++bit) {
      first |= static_cast<unsigned>(byte.first >> data[bit] & 1) << bit;
      second |= static_cast<unsigned>(byte.second >> data[bit] & 1) << bit;
    }
    return data.size() == 8 ? first : first << 4 | second;
  }
};

/// Tries each way to take RS, and any R/W, from the `controls` among the `lines`.
void try_controls(const std::set<ByteSample>& bytes, const Lines& lines, const Lines& controls,
                  std::size_t width, OrderSearch& search) {
  for (const std::size_t rs : controls) {
    for (const std::size_t other : controls) {
      Lines data = lines;
      std::erase_if(data, [&](std::size_t line) { return line == rs || line == other; });
      if (data.size() == width)
        search.try_roles(bytes, data, rs, other != rs ? std::optional(other) : std::nullopt);
    }
  }
}

void try_four_lines(std::span<const ChannelMask> samples, const Lines& lines, OrderSearch& search) {
  std::set<ByteSample> bytes;
  ChannelMask differs = 0;
  for (std::size_t i = 0; i + 1 < samples.size(); i += 2) {
    bytes.insert({samples[i], samples[i + 1]});
    differs |= samples[i] ^ samples[i + 1];
  }
  Lines controls = lines;
  std::erase_if(controls, [&](std::size_t line) { return (differs & channel_bit(line)) != 0; });
  try_controls(bytes, lines, controls, 4, search);
}

void try_eight_lines(std::span<const ChannelMask> samples, const Lines& lines,
                     OrderSearch& search) {
  std::set<ByteSample> bytes;
  for (const ChannelMask sample : samples) bytes.insert({sample, sample});
  // RS is high for most bytes, and R/W for few different ones. Each try is 40,320 orders.
  const auto highs = [&](std::size_t line) {
    return std::count_if(bytes.begin(), bytes.end(),
                         [line](const ByteSample& byte) { return (byte.first >> line & 1) != 0; });
  };
  Lines by_highs = lines;
  std::stable_sort(by_highs.begin(), by_highs.end(),
                   [&](std::size_t a, std::size_t b) { return highs(a) > highs(b); });
  for (const std::size_t rs : std::span(by_highs).first(2)) {
    for (const std::size_t rw : std::span(by_highs).last(lines.size() == 10 ? 2 : 1)) {
      Lines data = lines;
      std::erase_if(
          data, [&](std::size_t line) { return line == rs || (lines.size() == 10 && line == rw); });
      search.try_roles(bytes, data, rs, lines.size() == 10 ? std::optional(rw) : std::nullopt);
    }
  }
}

}  // namespace

std::optional<LinkFit> find_pins_by_text(const LineGuess& lines) {
  if (lines.tracks.size() < 6) return std::nullopt;
  std::vector<ChannelMask> samples = levels_at_falls(lines);
  if (samples.size() < 8) return std::nullopt;
  const ChannelMask varying =
      std::accumulate(samples.begin(), samples.end(), ChannelMask{0}, std::bit_or());
  Lines own;
  ChannelMask mask = 0;
  for (std::size_t channel = 0; channel < lines.tracks.size(); ++channel) {
    if ((varying & channel_bit(channel)) == 0 ||
        !moves_with_enable(channel, lines, 0, samples.size() - 1))
      continue;
    own.push_back(channel);
    mask |= channel_bit(channel);
  }
  for (ChannelMask& sample : samples) sample &= mask;
  OrderSearch search;
  if (own.size() == 5 || own.size() == 6) {
    for (const std::size_t phase : {0U, 1U})
      try_four_lines(std::span(samples).subspan(phase), own, search);
  }
  if (own.size() == 9 || own.size() == 10) try_eight_lines(samples, own, search);
  const LineOrder& best = search.best;
  if (best.odds < 12) return std::nullopt;
  const bool is_clear = best.odds - search.second >= 5;
  LinkFit fit{.score = is_clear ? 0.9 : 0.58,
              .reason = "with the lines in the order that makes the likeliest text"};
  fit.pins[Role::e] = Pin{lines.clock.channel};
  fit.pins[Role::rs] = Pin{best.rs};
  if (best.rw) fit.pins[Role::rw] = Pin{*best.rw};
  for (std::size_t bit = 0; bit < best.data.size(); ++bit)
    fit.pins[data_line(8 - best.data.size() + bit)] = Pin{best.data[bit]};
  return fit;
}

}  // namespace vfdproto
