#include "board/board_model.hpp"

#include "base/embedded.hpp"
#include "base/strings.hpp"
#include "capture/channel_lookup.hpp"
#include "chip/catalog.hpp"
#include "io/json_reader.hpp"
#include "io/text_input.hpp"
#include "vfdproto/source.hpp"

namespace vfdproto {

bool share_pin(const Bus& bus, const Bus& other, Role role) {
  return !bus.pins[role].empty() &&
         same_name(without_inversion(bus.pins[role]), without_inversion(other.pins[role]));
}

bool BoardModel::shares_clock(const Bus& bus) const {
  return std::any_of(buses.begin(), buses.end(), [&](const Bus& other) {
    return &other != &bus && share_pin(bus, other, Role::clk) &&
           !share_pin(bus, other, Role::latch);
  });
}

bool BoardModel::is_beside_longer(const Bus& bus) const {
  return std::any_of(buses.begin(), buses.end(), [&](const Bus& other) {
    return other.words.clocks > bus.words.clocks && bus.words.clocks > 0 &&
           share_pin(bus, other, Role::clk) && share_pin(bus, other, Role::latch);
  });
}

bool BoardChip::gates(const Lamp& lamp) const {
  const auto is_gated = [this](const ActiveOutput& term) {
    const std::size_t output = term.cell - first_cell;
    return chip.blank && output < chip.blank->gated.size() && chip.blank->gated[output];
  };
  return std::any_of(lamp.lines.begin(), lamp.lines.end(), is_gated) ||
         std::any_of(lamp.select.begin(), lamp.select.end(), is_gated);
}

const BlankSpec* BoardModel::blanking_of(const Bus& bus) const {
  for (const std::size_t index : bus.chips) {
    const BoardChip& part = chips[index];
    if (!part.chip.blank) continue;
    const auto is_gated = [&](const Lamp& lamp) { return part.gates(lamp); };
    if (panel.lamps.empty() || std::any_of(panel.lamps.begin(), panel.lamps.end(), is_gated))
      return &*part.chip.blank;
  }
  return nullptr;
}

bool BoardModel::has_blanking() const {
  return std::any_of(buses.begin(), buses.end(),
                     [this](const Bus& bus) { return blanking_of(bus) != nullptr; });
}

void refuse_inverted_role(std::string_view role, std::string_view channel) {
  if (!contains(role, '!')) return;
  fail("the pin {} starts with !, which goes before the channel: write {}=!{}", quote(role),
       replaced(std::string(role), "!", ""), without_inversion(channel));
}

std::optional<Role> BoardModel::role_named(const Bus& bus, std::string_view name) const {
  const auto fits = [bare = squeezed(name)](const Names& names) {
    return std::any_of(names.begin(), names.end(),
                       [&](const std::string& each) { return squeezed(each) == bare; });
  };
  // The chip's own names come first: one chip's STROBE is its latch, and another's blanks.
  for (const Role role : all_roles) {
    if (fits(head(bus).chip.pin_names[role])) return role;
  }
  for (const Role role : all_roles) {
    if (contains(role_names(bus), name_of(role)) && fits(conventional_names(role))) return role;
  }
  return std::nullopt;
}

Names BoardModel::role_names(const Bus& bus) const {
  Names names;
  for (const Role role : all_roles) {
    const auto has = [&](std::size_t index) { return chips[index].chip.can_probe(role); };
    if (std::any_of(bus.chips.begin(), bus.chips.end(), has)) names.emplace_back(name_of(role));
  }
  return names;
}

BoardPtr board_of_chips(const Names& chips, const ChipOptions& options) {
  Json list = Json::array();
  for (const std::string& chip : chips) {
    Json entry = Json::object();
    entry.set("name", Json::of(formatted("u{}", list.items.size() + 1)))
        .set("chip", Json::of(chip));
    if (!list.items.empty()) entry.set("after", list.items.back()["name"]);
    list.items.push_back(std::move(entry));
  }
  return build_board(Json::object().set("version", Json::number(1)).set("chips", list), options);
}

BoardPtr load_board(const std::string& name_or_path, const ChipOptions& options,
                    Diagnostics& diagnostics) {
  std::error_code ignored;
  const std::string builtin = formatted("boards/{}.json", lower(name_or_path));
  if (const auto text = embedded_text(builtin))
    return build_board(parse_json(*text, builtin), options);
  if (name_or_path != "-" && name_or_path.find_first_of("./") == std::string::npos &&
      !std::filesystem::exists(path_from_utf8(name_or_path), ignored)) {
    fail("no board or file {}; {}", quote(name_or_path), suggest(name_or_path, board_names()));
  }
  return build_board(read_json(as_text(Input::open(name_or_path)), diagnostics), options,
                     path_from_utf8(name_or_path).parent_path());
}

BoardPtr with_latch_channel(const BoardPtr& board, std::size_t bus) {
  Json chips = board->source["chips"];
  for (const std::size_t index : board->buses[bus].chips) {
    Json chosen = chips.items[index].optional("options");
    choose_options_for(board->chips[index].chip.description, "with_latch", chosen);
    chips.items[index].set("options", chosen);
  }
  return build_board(Json(board->source).set("chips", chips));
}

Names board_names() { return embedded_names("boards"); }

}  // namespace vfdproto
