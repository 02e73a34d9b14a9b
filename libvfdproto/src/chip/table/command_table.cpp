#include "chip/table/command_table.hpp"

#include "base/strings.hpp"

namespace vfdproto {
namespace {

template <class Item, class Test>
const Item* first_that(const std::vector<Item>& items, Test test) {
  const auto found = std::find_if(items.begin(), items.end(), test);
  return found == items.end() ? nullptr : &*found;
}

}  // namespace

const Names& action_names() {
  static const Names names{"set",          "set-address", "write",     "read",   "clear", "shift",
                           "step-address", "nothing",     "undefined", "select", "mark"};
  return names;
}

const Names& memory_names() {
  static const Names names{"ram",        "keys",   "leds",   "switches",
                           "characters", "glyphs", "status", "selected"};
  return names;
}

bool CommandRow::assigns(Setting setting) const {
  return first_that(sets, [setting](const Assignment& each) { return each.setting == setting; }) !=
         nullptr;
}

void CommandTable::index(std::size_t ram_size) {
  for (unsigned byte = 0; byte <= UINT8_MAX; ++byte) {
    const auto fits = [&, first_byte = static_cast<std::uint8_t>(byte)](const CommandRow& row) {
      if (!row.bits.matches(first_byte)) return false;
      // A write to one register shares its address bits with the chip's other registers.
      const bool one_register = row.action == Action::write && row.bits.has('a');
      return !one_register ||
             row.bits.get(row.bits.starting_with(first_byte), 'a') - row.first_address < ram_size;
    };
    row_numbers_.at(byte) =
        static_cast<std::uint16_t>(std::find_if(rows.begin(), rows.end(), fits) - rows.begin());
  }
  shifts_ = row_doing(Action::shift) != nullptr;
  for (const CommandRow& row : rows) always_ignored_ &= row.bits.ignored();
  for (const Setting setting : all_settings) assigned_[setting] = row_setting(setting) != nullptr;
}

const CommandRow* CommandTable::row_setting(Setting setting) const {
  return first_that(rows, [setting](const CommandRow& row) { return row.assigns(setting); });
}

const CommandRow* CommandTable::row_doing(Action action) const {
  return first_that(rows, [action](const CommandRow& row) { return row.action == action; });
}

std::size_t CommandTable::brightest_step() const {
  return static_cast<std::size_t>(duties.rend() -
                                  std::max_element(duties.rbegin(), duties.rend())) -
         1;
}

const DisplayMode* CommandTable::mode_with_grids(int grids) const {
  return first_that(modes, [grids](const DisplayMode& mode) { return mode.grids == grids; });
}

const DisplayMode* CommandTable::mode_with_code(std::optional<unsigned> code) const {
  return first_that(modes, [code](const DisplayMode& mode) { return contains(mode.codes, code); });
}

unsigned CommandTable::most(Setting setting) const {
  unsigned value = 0;
  for (const CommandRow& row : rows) {
    for (const CommandRow::Assignment& each : row.sets)
      value = std::max(value, each.setting == setting ? row.most_of(each) : 0);
  }
  return value;
}

}  // namespace vfdproto
