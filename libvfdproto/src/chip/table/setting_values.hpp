// Between the values that a table's rows set, and a frame's settings.
#pragma once

#include "chip/chip_logic.hpp"

namespace vfdproto {

Settings settings_from(const Chip& chip, const SettingValues& values);

/// An unknown setting has no value. One that frames lack has its usual value.
SettingValues values_from(const Chip& chip, const Settings& settings);

}  // namespace vfdproto
