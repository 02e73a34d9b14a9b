#include "vfdproto/plan.hpp"
#include "api/command_run.hpp"
#include "plan/plan.hpp"
#include "vfdproto/text.hpp"

namespace vfdproto {
namespace {

const Chip& only_chip(const Board& board) {
  const std::vector<BoardChip>& chips = model_of(board)->chips;
  if (chips.size() != 1)
    fail("plan needs one --chip: the segment driver, or a chip with analog dimming");
  return chips[0].chip;
}

}  // namespace

Plan plan_scan(const Board& driver, const ScanDesign& design) {
  return finished(plan_scan(only_chip(driver), design));
}

Plan plan_dimming(const Board& driver, const DimmingQuestion& question) {
  return finished(plan_dimming(only_chip(driver), question));
}

void write_report(std::ostream& out, const Plan& plan, ReportFormat format) {
  write_to(out, [&](Output& text) {
    if (wants_json(format)) {
      text << plan.json;
      return;
    }
    for (const auto& [label, words] : plan.lines)
      text.print("{:<25} {}\n", label, printable(words));
    for (const std::string& problem : plan.problems)
      text.print("This cannot work: {}.\n", printable(problem));
    for (const std::string& caution : plan.cautions)
      text.print("Caution: {}.\n", printable(caution));
  });
}

}  // namespace vfdproto
