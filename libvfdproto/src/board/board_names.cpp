#include "board/board_names.hpp"

#include "base/strings.hpp"

namespace vfdproto {

FoundName find_named(const BoardModel& board, std::string_view text, const NamesOf& names_of,
                     std::string_view kind, const Names& also) {
  text = trim(text);
  const std::size_t dot = text.find('.');
  const std::string_view bare = text.substr(dot + 1);
  std::vector<FoundName> found;
  for (std::size_t i = 0; i < board.chips.size(); ++i) {
    const BoardChip& part = board.chips[i];
    if (dot != std::string_view::npos && !same_name(text.substr(0, dot), part.name)) continue;
    const Names names = names_of(part.chip);
    if (const auto index = find_name(names, bare)) found.push_back({i, names[*index], *index});
    if (found.empty() && find_name(part.chip.unbonded, bare) && kind == "output") {
      fail("{} has no pin on this {}; choices: {}", quote(text), part.chip.name, summarize(names));
    }
  }
  if (found.size() == 1) return found[0];
  if (found.size() > 1)
    fail("several chips have the {} {}; write {}{}", kind, quote(text),
         board.chips[found[0].chip].prefix, found[0].name);
  Names choices = also;
  for (const BoardChip& part : board.chips) {
    for (const std::string& name : names_of(part.chip)) choices.push_back(part.prefix + name);
  }
  fail("unknown {} {}; {}", kind, quote(text), suggest(text, choices));
}

Names outputs_of(const Chip& chip) { return chip.output_names(); }

Names keys_of(const Chip& chip) { return chip.ports[Port::keys]; }

}  // namespace vfdproto
