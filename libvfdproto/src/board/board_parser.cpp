// The "chips" of a board file: their options, their cascades, and the buses these make.
#include <set>

#include "base/strings.hpp"
#include "board/panel_parser.hpp"
#include "capture/channel_lookup.hpp"
#include "chip/catalog.hpp"

namespace vfdproto {
namespace {

class BoardBuilder {
 public:
  BoardBuilder(Json source, const ChipOptions& options, std::filesystem::path folder)
      : source_(std::move(source)), options_(options), folder_(std::move(folder)) {}

  BoardModel build() {
    source_.check_version();
    source_.allow_keys({"$schema", "version", "name", "description", "notes", "chips", "panel"});
    entries_ = source_["chips"];
    if (entries_.list().size() > limits::chips)
      entries_.fail_here("a board has at most {} chips, not {}", limits::chips,
                         entries_.items.size());
    read_names();
    read_cascades();
    for (std::size_t i = 0; i < names_.size(); ++i) read_chip(i);
    check_options_were_used();
    for (Bus& bus : board_.buses) read_bus(bus);
    board_.source = source_.set("chips", entries_);

    if (const Json* panel = source_.find("panel")) {
      board_.panel = read_panel(*panel, board_);
    } else if (const auto usual = usual_panel(board_)) {
      board_.panel = read_panel(*usual, board_);
      board_.panel_assumed = true;
    }
    if (board_.chips.empty() && board_.panel.channels.empty())
      entries_.fail_here(
          "name a chip, or give a panel whose lamps are on channels, as in \"a\": \"@D0\"");
    board_.cell_count += board_.panel.channels.size();
    for (const BoardChip& part : board_.chips)
      board_.lights = part.chip.lights.value_or(board_.lights);
    board_.lights = read_lights(source_.optional("panel")).value_or(board_.lights);
    check_lamp_channels();
    mark_ungated_lamps();
    return std::move(board_);
  }

 private:
  void check_lamp_channels() const {
    for (const Bus& bus : board_.buses) {
      for (const Role role : all_roles) {
        if (const auto index = find_name(board_.panel.channels, without_inversion(bus.pins[role])))
          source_["panel"].fail_here(
              "the channel {} is both a lamp's and the {} pin of {}; correct one of them",
              quote(board_.panel.channels[*index]), name_of(role), board_.head(bus).name);
      }
    }
  }

  void mark_ungated_lamps() {
    if (!board_.has_blanking()) return;
    for (Lamp& lamp : board_.panel.lamps) {
      lamp.ignores_blanking = std::none_of(board_.chips.begin(), board_.chips.end(),
                                           [&](const BoardChip& part) { return part.gates(lamp); });
    }
  }

  void read_names() {
    for (const Json& entry : entries_.items) {
      entry.allow_keys({"name", "chip", "pins", "options", "after"});
      const std::string name(trim(entry.string_or("name", formatted("u{}", names_.size() + 1))));
      if (name.empty() || name.find_first_of(".!,|= ") != std::string::npos)
        entry["name"].fail_here("a chip's name has no spaces and none of . ! , | =");
      if (find_name(names_, name))
        entry.fail_here("two chips are called {}; rename one", quote(name));
      names_.push_back(name);
    }
  }

  void read_cascades() {
    std::vector<std::optional<std::size_t>> follower(names_.size());
    for (std::size_t i = 0; i < names_.size(); ++i) {
      const Json* after = entries_.items[i].find("after");
      if (after == nullptr) continue;
      auto& next = follower[after->choice(names_)];
      if (next)
        after->fail_here("{} already comes after {}; a cascade is one line", names_[*next],
                         after->text);
      next = i;
    }
    cascaded_.resize(names_.size());
    std::size_t placed = 0;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (entries_.items[i].find("after") != nullptr) continue;
      Bus& bus = board_.buses.emplace_back();
      for (std::optional chip = i; chip; chip = follower[*chip]) bus.chips.push_back(*chip);
      for (const std::size_t chip : bus.chips) cascaded_[chip] = bus.chips.size() > 1;
      placed += bus.chips.size();
    }
    if (placed < names_.size())
      entries_.fail_here("\"after\" runs in a circle; the chip nearest the controller has none");
  }

  void read_chip(std::size_t index) {
    Json& entry = entries_.items[index];
    const Json description = find_chip_description(entry["chip"], folder_, &board_.files);
    if (!is_builtin_chip(entry["chip"])) {
      Json whole = description;
      whole.erase("extends");
      entry.set("chip", whole);
    }
    Json chosen = entry.optional("options");
    for (const auto& [key, value] : options_) {
      const std::size_t dot = key.find('.');
      const std::string option = key.substr(dot + 1);
      if ((dot != std::string::npos && !same_name(key.substr(0, dot), names_[index])) ||
          !find_name(option_names(description), option))
        continue;
      Json text = Json::of(value);
      text.path = "option " + key;
      chosen.set(option, text);
      used_options_.insert(key);
    }
    for (const std::string& option : option_names(description)) {
      if (!contains(offered_options_, option)) offered_options_.push_back(option);
    }
    choose_options_for_alias(description, entry["chip"].text, chosen);
    if (cascaded_[index]) choose_options_for(description, "in_cascade", chosen);
    Chip chip = make_chip(description, chosen);
    if (names_latch(entry, chip)) {
      choose_options_for(description, "with_latch", chosen);
      chip = make_chip(description, chosen);
    }
    if (!chosen.items.empty()) entry.set("options", chosen);
    board_.chips.push_back({names_[index], names_.size() > 1 ? names_[index] + '.' : "",
                            std::move(chip), board_.cell_count});
    board_.cell_count += board_.chips.back().chip.cell_count();
  }

  static bool names_latch(const Json& entry, const Chip& chip) {
    const auto& pins = entry.optional("pins").members();
    return !chip.link->traits().needs(Role::latch) &&
           std::any_of(pins.begin(), pins.end(), [&](const Json& pin) {
             return same_name(pin.key, "latch") || find_name(chip.pin_names[Role::latch], pin.key);
           });
  }

  void check_options_were_used() const {
    for (const auto& [key, value] : options_) {
      if (!used_options_.contains(key))
        fail("no chip here has the option {}; {}", quote(key), suggest(key, offered_options_));
    }
  }

  void read_bus(Bus& bus) {
    const Chip& head = board_.head(bus).chip;
    bus.link = head.link;
    bus.words = head.word_rules();
    bus.dout_chip = bus.chips.size() - 1;
    for (std::size_t place = 0; place < bus.chips.size(); ++place) {
      const Chip& chip = board_.chips[bus.chips[place]].chip;
      const Json& entry = entries_.items[bus.chips[place]];
      if (bus.chips.size() > 1) check_cascade(entry, chip, head, place + 1 == bus.chips.size());
      if (place > 0) bus.words.clocks += chip.word_rules().clocks;
      for (const Limit limit : all_limits) {
        if (chip.timing[limit].time > bus.timing[limit].time)
          bus.timing[limit] = chip.timing[limit];
      }
      read_pins(entry.optional("pins"), place, bus);
    }
  }

  static void check_cascade(const Json& entry, const Chip& chip, const Chip& head, bool last) {
    if (!chip.cascades)
      entry.fail_here("the {} cannot be cascaded; give each its own bus in a board file",
                      chip.name);
    if (!last && !chip.has_pin(Role::dout))
      entry.fail_here("the {} has no serial output, so it can only be the last of a cascade",
                      chip.name);
    if (chip.has_settings() != head.has_settings() || !frame_alike(*chip.link, *head.link)) {
      entry.fail_here(
          "the {} and the {} latch differently, so they cannot be one cascade; give each its own "
          "bus in a board file",
          head.name, chip.name);
    }
    if (chip.blank && head.blank && chip.blank->dark_when_high != head.blank->dark_when_high) {
      entry.fail_here("the {} and the {} blank at opposite levels, so they cannot be one cascade",
                      head.name, chip.name);
    }
  }

  void read_pins(const Json& pins, std::size_t place, Bus& bus) const {
    for (const Json& pin : pins.members()) {
      if (pin.key.starts_with('!'))
        pin.fail_here("! goes before the channel, as in \"clk\": \"!CLK\"");
      const auto role = board_.role_named(bus, pin.key);
      if (!role)
        pin.fail_here("the {} has no pin {}; {}", board_.head(bus).chip.name, quote(pin.key),
                      suggest(pin.key, board_.role_names(bus)));
      const std::string channel(trim(pin.kind == Json::Kind::number ? pin.text : pin.string()));
      if (channel.empty()) pin.fail_here("name a channel");
      if (*role == Role::dout) {
        bus.dout_chip = place;
      } else if (place > 0 && (*role == Role::data ||
                               (!bus.pins[*role].empty() && bus.pins[*role] != channel))) {
        pin.fail_here("a cascaded chip shares its bus; name this pin on {} only",
                      board_.head(bus).name);
      }
      bus.pins[*role] = channel;
    }
  }

  Json source_;
  const ChipOptions& options_;
  std::filesystem::path folder_;
  Json entries_;
  Names names_;
  std::vector<bool> cascaded_;
  std::set<std::string> used_options_;
  Names offered_options_;
  BoardModel board_;
};

}  // namespace

BoardPtr build_board(Json source, const ChipOptions& options, const std::filesystem::path& folder) {
  return std::make_shared<const BoardModel>(
      BoardBuilder(std::move(source), options, folder).build());
}

}  // namespace vfdproto
