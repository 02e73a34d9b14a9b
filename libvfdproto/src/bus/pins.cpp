#include "bus/pins.hpp"

#include "base/strings.hpp"

namespace vfdproto {
namespace {

struct RoleNames {
  std::string_view own;
  Names conventional;
};

const RoleNames& names_of(Role role) {
  // MISO is no dout: analyzers label an idle probe so, and trusting it would misread replies.
  static const ByRole<RoleNames> names{{{
      {"clk", words("CLK CLOCK SCK SCLK SCL")},
      {"data", words("DATA DIN DIO DI MOSI SDI SDA DAT SER SIN")},
      {"latch", words("LATCH STB LOAD ENABLE STROBE CS LE EN LD SS NCS CSN NSS RCK")},
      {"blank", words("BLANK GREN OE BL BLK")},
      {"dout", words("DOUT SDO")},
      {"e", words("E EN ENABLE ENA")},
      {"rs", words("RS")},
      {"rw", words("RW R/W R_W")},
      {"d0", words("DB0 D0")},
      {"d1", words("DB1 D1")},
      {"d2", words("DB2 D2")},
      {"d3", words("DB3 D3")},
      {"d4", words("DB4 D4")},
      {"d5", words("DB5 D5")},
      {"d6", words("DB6 D6")},
      {"d7", words("DB7 D7")},
      {"reset", words("RESET RST CLEAR CLR")},

  }}};
  return names[role];
}

}  // namespace

std::string_view name_of(Role role) { return names_of(role).own; }

std::optional<Role> role_called(std::string_view name) {
  for (const Role role : all_roles) {
    if (same_name(name, name_of(role))) return role;
  }
  return std::nullopt;
}

const Names& conventional_names(Role role) { return names_of(role).conventional; }

PinMasks::PinMasks(const BusPins& pins) {
  for (const Role role : all_roles) {
    const auto& pin = pins[role];
    if (pin) (*this)[role] = channel_bit(pin->channel);
    if (pin && pin->inverted) inverted |= channel_bit(pin->channel);
  }
}

}  // namespace vfdproto
