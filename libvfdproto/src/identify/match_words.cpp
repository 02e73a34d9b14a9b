// Shift registers and register files, which show little but the length of their words.
#include <cmath>
#include <set>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "identify/chip_guess.hpp"

namespace vfdproto {
namespace {

using Histogram = std::map<std::size_t, std::size_t>;

std::pair<std::size_t, std::size_t> commonest(const Histogram& histogram) {
  const auto found =
      std::max_element(histogram.begin(), histogram.end(),
                       [](const auto& a, const auto& b) { return a.second < b.second; });
  return found == histogram.end() ? std::pair<std::size_t, std::size_t>()
                                  : std::pair<std::size_t, std::size_t>(*found);
}

unsigned bits_at(const DataLine& data, std::size_t first, std::size_t count) {
  unsigned value = 0;
  for (std::size_t i = first; i < first + count; ++i)
    value = value * 2 + (data.bits[i].high ? 1 : 0);
  return value;
}

/// True if the `count` clocks that open each word of `length` never vary.
bool is_padding(const DataLine& data, const FrameLine& frame, std::size_t length,
                std::size_t count) {
  std::set<unsigned> seen;
  for (const FrameLine::Word& word : frame.words) {
    if (word.clocks == length) seen.insert(bits_at(data, word.first_clock, count));
  }
  return seen.size() == 1;
}

/// How well 16-bit words name registers. Words that could as well be a one-hot grid select beside
/// segments score 1; those that could not, more.
double register_evidence(const Chip& chip, const DataLine& data, const FrameLine& frame,
                         std::size_t length) {
  const RegisterFileSpec& spec = chip.registers;
  const std::array controls{spec.no_op,      spec.decode_mode, spec.intensity,
                            spec.scan_limit, spec.shutdown,    spec.test};
  std::set<unsigned> addresses;
  std::size_t valid = 0, total = 0, mixed = 0;
  for (const FrameLine::Word& word : frame.words) {
    std::set<unsigned> in_word;
    for (std::size_t first = 0; word.clocks == length && first < length; first += 16, ++total) {
      const unsigned address = bits_at(data, word.first_clock + first, 8);
      if (address - spec.first_digit >= 8 && !contains(controls, address)) continue;
      ++valid;
      addresses.insert(address);
      if (address != spec.no_op) in_word.insert(address);
    }
    mixed += in_word.size() > 1 ? 1 : 0;
  }
  // A host gives the chips of a cascade one register at a time; sparse outputs do not.
  const bool telling = addresses.size() > 5 && ratio(mixed, frame.words.size()) < 0.2;
  return std::pow(ratio(valid, total), 2) * (telling ? 1.3 : 1);
}

/// A line that is dark at every latch and pulses once a word.
std::optional<Pin> find_blanking(const BlankSpec& blank, const Evidence& evidence,
                                 const FrameLine& frame, const BusPins& taken) {
  for (std::size_t channel = 0; channel < evidence.tracks.size() && frame.words.size() >= 8;
       ++channel) {
    const ChannelChanges& track = evidence.tracks[channel];
    const auto changes =
        std::upper_bound(track.changes.begin(), track.changes.end(), frame.words.back().close) -
        track.changes.begin();
    const auto dark =
        std::count_if(frame.words.begin(), frame.words.end(), [&](const FrameLine::Word& word) {
          return track.is_high_after(word.close) == blank.dark_when_high;
        });
    const bool once_a_word =
        std::abs(ratio(static_cast<std::size_t>(changes), frame.words.size()) - 2) < 0.3;
    if (once_a_word && ratio(static_cast<std::size_t>(dark), frame.words.size()) > 0.97 &&
        !contains(taken.values, Pin{channel}))
      return Pin{channel};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Candidate> match_latched(const ChipGuess& guess, const Evidence& evidence,
                                       const DataLine& data, const FrameLine& frame) {
  const Chip& chip = guess.chip();
  if (frame.clocks_while_high != (guess.framing().latch == Framing::Latch::falling) ||
      frame.purity < 0.85)
    return std::nullopt;
  Histogram lengths;
  for (const FrameLine::Word& word : frame.words) ++lengths[word.clocks];
  const std::size_t walked =
      chip.shift.single_clocks && lengths.contains(1) ? lengths.extract(1).mapped() : 0;
  // What walks is one grid among many, so nearly all the bits are alike.
  const auto ones = std::count_if(data.bits.begin(), data.bits.end(),
                                  [](const ClockedBit& bit) { return bit.high; });
  if (lengths.empty() &&
      std::abs(ratio(static_cast<std::size_t>(ones), data.bits.size()) - 0.5) < 0.15)
    return std::nullopt;
  std::size_t stages = 0;
  for (const BoardChip& part : guess.board->chips) stages += part.chip.shift.length;
  const std::size_t spare = chip.has_ram() ? 0 : chip.shift.length - chip.shift.outputs.size();
  auto [length, count] = lengths.empty() ? std::pair(stages, std::size_t{0}) : commonest(lengths);

  const std::size_t repeats =
      guess.may_repeat ? std::max<std::size_t>((length + spare) / stages, 1) : 1;
  const std::size_t total = stages * repeats;
  const bool exact = length <= total && length + spare >= total;
  const bool padded = length > total && length % 8 == 0 && total % 8 != 0 && length - total < 16 &&
                      is_padding(data, frame, length, length - total);
  if ((!exact && !padded) || repeats > 16) return std::nullopt;
  if (spare > 0 && exact) count = lengths[total] + lengths[total - spare];

  Candidate candidate = candidate_on(guess, evidence, data, &frame);
  candidate.chips.resize(repeats * guess.chips.size(), guess.chips[0]);
  const double regular = ratio(count + walked, frame.words.size());
  candidate.score = 0.92 * data.score * frame.score * frame.purity *
                    ratio(3 * frame.words.size(), 3 * frame.words.size() + 1);
  // Register numbers vouch for a chip even where some words are the wrong length.
  candidate.score *=
      chip.has_ram()
          ? std::min(std::sqrt(regular) * register_evidence(chip, data, frame, length), 1.15)
          : std::pow(regular, 6);
  candidate.score = std::min(candidate.score, 0.99);
  candidate.reason =
      formatted("{} of {} have {} clocks{}{}, latched by a {} edge{}", count,
                counted(frame.words.size(), "word"), length,
                padded ? formatted(" of which the first {} never vary", length - total) : "",
                walked > 0 ? formatted(" and {} have one", walked) : "",
                frame.clocks_while_high ? "falling" : "rising",
                chip.has_ram() ? ", and they name its registers" : "");
  candidate.preference = static_cast<int>(2 * candidate.chips.size()) + (padded ? 1 : 0);
  if (chip.blank)
    candidate.pins[Role::blank] = find_blanking(*chip.blank, evidence, frame, candidate.pins);
  return candidate;
}

std::optional<Candidate> match_start_bits(const ChipGuess& guess, const Evidence& evidence,
                                          const DataLine& data) {
  const std::size_t length = guess.framing().word_clocks;
  const std::vector<ClockedBit>& bits = data.bits;
  const std::size_t studied = std::min(bits.size(), 6 * length);
  const auto end =
      studied == bits.size() ? std::optional(evidence.edges.back().time) : std::nullopt;
  std::size_t next =
      find_word_step(std::span(bits).first(studied), length, evidence.edges.front().time, end)
          .clocks_to_skip;
  const auto pauses_before = [&](std::size_t i) {
    return i == bits.size() || (bits[i].time - bits[i - 1].time) / 2 > evidence.clock.period;
  };

  Histogram idle_zeros;
  std::map<std::size_t, std::size_t> inner_pauses;
  std::set<std::vector<bool>> distinct;
  std::size_t words = 0, set_apart = 0, ones = 0;
  for (std::size_t idle = 0; next + length <= bits.size(); ++idle) {
    if (!bits[next++].high) continue;
    if (words++ > 0) ++idle_zeros[idle];
    std::vector<bool> word;
    for (std::size_t place = 1; place < length; ++place, ++next) {
      word.push_back(bits[next].high);
      if (pauses_before(next)) ++inner_pauses[place];
    }
    ones += static_cast<std::size_t>(std::count(word.begin(), word.end(), true));
    distinct.insert(word);
    // A pause follows the word, or the zeros that pad it; or its last bit was held back.
    std::size_t after = next;
    while (!pauses_before(after) && !bits[after].high && after < next + 8) ++after;
    set_apart += pauses_before(after) || pauses_before(next - 1) ? 1 : 0;
    idle = SIZE_MAX;
  }
  if (words == 0) return std::nullopt;

  // Pauses inside words are believable only if they recur at the same places, as between bytes.
  std::size_t stray_pauses = 0;
  for (const auto& [place, count] : inner_pauses)
    stray_pauses += place + 1 == length || (words > 2 && ratio(count, words) > 0.8) ? 0 : count;
  const double even = words > 1 ? ratio(commonest(idle_zeros).second, words - 1) : 1;
  const bool streams =
      words >= 12 && even == 1 && distinct.size() >= 3 && ratio(ones, words * length) < 0.8;
  Candidate candidate = candidate_on(guess, evidence, data, nullptr);
  candidate.score =
      0.92 * data.score * std::max(ratio(set_apart, words), streams ? 0.85 : 0) *
      (0.75 + 0.25 * even) * ratio(words, words + 2 * stray_pauses) *
      ratio(3 * words, 3 * words + 1) *
      (commonest(idle_zeros).first % 8 == (8 - length % 8) % 8 || commonest(idle_zeros).first == 0
           ? 1
           : 0.97);
  if (distinct.size() == 1 && words > 3)
    candidate.score *= 0.85;  // A blanking pulse repeats so too.
  candidate.reason =
      formatted("the clocks fall into {} of a start bit and {} more, with no latch line",
                counted(words, "word"), length - 1);
  return candidate;
}

}  // namespace vfdproto
