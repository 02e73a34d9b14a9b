// The arithmetic of multiplexing (AN-371, section 4 and appendix) and of analog dimming.
#pragma once

#include "chip/chip.hpp"
#include "io/output.hpp"
#include "vfdproto/plan.hpp"

namespace vfdproto {

/// A plan as it is worked out.
struct PlanSheet {
  std::vector<std::pair<std::string, std::string>> lines;
  Json values = Json::object();
  Names problems;
  Names cautions;
};

PlanSheet plan_scan(const Chip& chip, const ScanDesign& design);
PlanSheet plan_dimming(const Chip& chip, const DimmingQuestion& question);
Plan finished(const PlanSheet& sheet);

}  // namespace vfdproto
