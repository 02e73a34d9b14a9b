#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "board/probed_board.hpp"
#include "identify/identify.hpp"

namespace vfdproto {
namespace {

std::string shell_word(std::string_view text) {
  const auto plain = [](char c) {
    return is_letter(c) || is_digit(c) || contains(std::string_view("_-+=,./:"), c);
  };
  if (std::all_of(text.begin(), text.end(), plain)) return std::string(text);
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

template <class Result>
std::string names_of_tied(const Result& result) {
  Names names;
  for (std::size_t i = 0; i < result.tied; ++i)
    names.push_back(join(result.candidates[i].chips, ","));
  return join(names, " / ");
}

void write_as_json(Output& out, const Identification& result) {
  Json list = Json::array();
  for (const Candidate& candidate : result.candidates) {
    Json pins = Json::object();
    for (const auto& [role, channel] : candidate.pins) pins.set(role, Json::of(channel));
    list.items.push_back(
        Json::object()
            .set("chip", Json::of(join(candidate.chips, ",")))
            .set("pins", pins)
            .set("score", Json::number(candidate.score, 4))
            .set("reason", Json::of(candidate.reason))
            .set("tie", Json::boolean(result.tied > 1 && list.items.size() < result.tied))
            .set("command", Json::of(candidate.command)));
  }
  write_pretty_json(out, Json::object()
                             .set("version", Json::number(1))
                             .set("sure", Json::boolean(result.sure))
                             .set("candidates", list));
}

}  // namespace

std::string flags_for(const RankedChip& candidate, const CaptureInfo& info) {
  return "--chip " + shell_word(join(candidate.chips, ",")) + pin_flags_for(candidate, info);
}

std::string pin_flags_for(const RankedChip& candidate, const CaptureInfo& info) {
  Names pins;
  for (const Role role : all_roles) {
    if (const auto& pin = candidate.pins[role])
      pins.push_back(formatted("{}={}", name_of(role), channel_reference(info, *pin)));
  }
  return formatted(" --pins {}{}", shell_word(join(pins, ",")), filter_flags_for(candidate));
}

std::string filter_flags_for(const RankedChip& candidate) {
  return (candidate.glitch > 0ns ? formatted(" --glitch {}ns", candidate.glitch.count()) : "") +
         (candidate.sample_delay > 0ns
              ? formatted(" --sample-delay {}ns", candidate.sample_delay.count())
              : "");
}

std::string tied_chips(const ChipRanking& result) { return names_of_tied(result); }

Identification named(const ChipRanking& ranking, const CaptureInfo& info, const std::string& path) {
  Identification result{.tied = ranking.tied, .sure = ranking.sure};
  for (const RankedChip& ranked : ranking.candidates) {
    Candidate candidate{.chips = ranked.chips,
                        .options = {.glitch = ranked.glitch, .sample_delay = ranked.sample_delay},
                        .score = ranked.score,
                        .reason = ranked.reason,
                        .flags = flags_for(ranked, info)};
    candidate.command = formatted("vfdtool decode {} {}", shell_word(path), candidate.flags);
    for (const Role role : all_roles) {
      const auto& pin = ranked.pins[role];
      if (!pin) continue;
      candidate.pins.emplace_back(name_of(role), info.channels[pin->channel].name);
      candidate.options.pins.emplace(name_of(role), channel_reference(info, *pin));
    }
    result.candidates.push_back(std::move(candidate));
  }
  return result;
}

void write_identification(Output& out, const Identification& result, bool as_json) {
  if (as_json) {
    write_as_json(out, result);
    return;
  }
  if (result.candidates.empty()) {
    out << "No match: no channels here carry the traffic of a chip in the catalog.\nIf it is one, "
           "try a longer capture or a higher sample rate.\n'vfdtool decode --show bus' lists the "
           "raw transfers.\n";
    return;
  }
  constexpr std::size_t most_others = 5;
  for (std::size_t i = 0; i < std::min(result.candidates.size(), result.tied + most_others); ++i) {
    const Candidate& candidate = result.candidates[i];
    const std::string reason = i > 0 && candidate.reason == result.candidates[i - 1].reason
                                   ? ""
                                   : "\n      " + candidate.reason;
    out.print("{:.2f}  {}{}\n", candidate.score, printable(candidate.flags), reason);
  }
  out << '\n';
  if (!result.sure)
    out << "Not sure: the evidence is weak, other channels fit about as well, or nothing shows "
           "that this is a display.\n";
  if (result.tied > 1)
    out.print("A tie: this capture cannot tell {} apart. The marking on the part settles it.\n",
              names_of_tied(result));
  out.print("Next: {}\n", printable(result.candidates[0].command));
}

}  // namespace vfdproto
