// The arithmetic of multiplexing (AN-371, section 4 and appendix) and of analog dimming.
#pragma once

#include "chip/chip.hpp"
#include "io/output.hpp"

namespace vfdproto {

struct ScanDesign {
  int digits = 0;
  std::optional<Frequency> clock;
  std::optional<Frequency> refresh;
  std::optional<Time> blanking;
  double least_duty = 1.0 / 40;  ///< The tube's; this is that of AN-371's.
  const Chip* grid_chip = nullptr;
};

/// One of the three is given.
struct DimmingQuestion {
  std::optional<Voltage> voltage;
  std::optional<int> step;
  std::optional<double> duty;
};

/// The same results for people and for scripts.
struct Plan {
  std::vector<std::pair<std::string, std::string>> lines;
  Json values = Json::object();
  Names problems;
};

Plan plan_scan(const Chip& chip, const ScanDesign& design);
Plan plan_dimming(const Chip& chip, const DimmingQuestion& question);
void write_plan(Output& out, const Plan& plan, bool as_json);

}  // namespace vfdproto
