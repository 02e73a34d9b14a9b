#include "chip/ram_state.hpp"

#include <algorithm>

namespace vfdproto {

bool has_written_ram(const ChipState& state) {
  return std::any_of(state.ram.begin(), state.ram.end(),
                     [](const auto& byte) { return byte.has_value(); });
}

void set_display_on(ChipState& state, bool on, bool from_reset, Time time,
                    Diagnostics& diagnostics) {
  if (on && !state.settings.on.value_or(false) && !has_written_ram(state)) {
    diagnostics.report(from_reset ? Fault::on_before_ram : Fault::maybe_on_before_ram, time,
                       "the display is turned on before any RAM is written{}",
                       from_reset
                           ? "; it shows garbage until then"
                           : ", which matters if the capture starts at power-on (--from-reset)");
  }
  state.settings.on = on;
}

void set_test_mode(ChipState& state, bool test, Time time, Diagnostics& diagnostics) {
  if (test && !state.settings.test.present())
    diagnostics.report(Fault::test_mode, time, "{} is put in test mode", state.called());
  state.settings.test = test ? Field<bool>(true) : Field<bool>();
}

}  // namespace vfdproto
