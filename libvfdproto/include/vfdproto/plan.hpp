/// The arithmetic of multiplexing and of analog dimming.
#pragma once

#include "vfdproto/board.hpp"
#include "vfdproto/records.hpp"

namespace vfdproto {

struct ScanDesign {
  int digits = 0;
  std::optional<Frequency> clock;
  std::optional<Frequency> refresh;
  std::optional<Time> blanking;
  std::optional<double> least_duty = {};  ///< The tube's. If empty, 1/40 is assumed, as in AN-371.
  std::optional<Board> grid_driver = {};  ///< One chip, whose clock limit then counts too.
};

/// One of the three is given.
struct DimmingQuestion {
  std::optional<Voltage> voltage;
  std::optional<int> step;
  std::optional<double> duty;
};

struct Plan {
  std::vector<std::pair<std::string, std::string>> lines;  ///< For people: a label and its text.
  /// The numbers of the JSON report by key, with a dot between nested keys: "offset_band.volts".
  std::map<std::string, double> figures;
  Names problems;  ///< Why the design cannot work.
  std::string json;
  Names cautions = {};  ///< What would be a problem if an assumption holds.
};

/// `driver` is one chip: the segment driver, or the one that dims.
Plan plan_scan(const Board& driver, const ScanDesign& design);
Plan plan_dimming(const Board& driver, const DimmingQuestion& question);

void write_report(std::ostream& out, const Plan& plan, ReportFormat format);

}  // namespace vfdproto
