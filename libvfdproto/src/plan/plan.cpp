#include "plan/plan.hpp"

#include <cmath>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/board_model.hpp"

namespace vfdproto {
namespace {

/// One clock steps the grids and one latches the segments, both while the display is blanked.
constexpr std::int64_t dark_clocks = 2;

Frequency fastest_clock(const Chip& chip) { return chip.link->fastest_clock(chip.timing); }

constexpr double usual_least_duty = 1.0 / 40;

/// The one that the user named, or else the one that usually goes with `chip`, or else its like.
Chip grid_chip_of(const Chip& chip, const ScanDesign& design) {
  if (design.grid_driver) return model_of(*design.grid_driver)->chips.at(0).chip;
  const Json* usual = chip.description.find("usual_grid_driver");
  return usual != nullptr ? board_of_chips({usual->string()})->chips[0].chip : chip;
}

std::string percent(double share) { return format_real(share * 100, share < 0.01 ? 2 : 1) + " %"; }

void add_clock_figures(const Chip& chip, const ScanDesign& design, Frequency refresh,
                       std::int64_t least_clocks, PlanSheet& plan) {
  const double steps = refresh.hertz * design.digits;
  const Frequency needed{static_cast<double>(least_clocks) * steps};
  const Frequency clock = design.clock.value_or(needed);
  const auto clocks = static_cast<std::int64_t>(clock.hertz / steps + 1e-9);
  plan.values.set("clock_hz", Json::number(clock.hertz, 0))
      .set("least_clock_hz", Json::number(needed.hertz, 0))
      .set("clocks_per_digit", Json::number(clocks));
  plan.lines.emplace_back(
      "clock", design.clock ? format_frequency(clock)
                            : formatted("at least {} ({:.0f} Hz)",
                                        format_frequency({std::ceil(needed.hertz / 1000) * 1000}),
                                        needed.hertz));
  const auto is_too_fast = [&](const Chip& each) {
    return clock.hertz > fastest_clock(each).hertz * 1.000001;
  };
  const auto words_for = [&](const Chip& each) {
    return formatted("the clock of {} is over the {}'s limit of {}", format_frequency(clock),
                     each.name, format_frequency(fastest_clock(each)));
  };
  if (is_too_fast(chip)) plan.problems.push_back(words_for(chip));
  // The grid driver needs one clock a digit, so it can have a slower one of its own.
  if (const Chip grids = grid_chip_of(chip, design);
      is_too_fast(grids) && (design.grid_driver || !is_too_fast(chip))) {
    const bool is_sure = design.grid_driver && design.clock;
    (is_sure ? plan.problems : plan.cautions)
        .push_back(
            words_for(grids) +
            (is_sure ? "" : "; if that drives the grids, clock it more slowly than the segments"));
  }
  if (clocks < least_clocks) {
    plan.problems.push_back(
        formatted("a digit gets {} clocks and needs {}; the clock must be at least {}", clocks,
                  least_clocks, format_frequency(needed)));
    return;
  }
  const auto dimmest = std::max<std::int64_t>(
      std::llround(std::ceil(
          static_cast<double>(clocks) * design.least_duty.value_or(usual_least_duty) - 1e-9)),
      1);
  const std::int64_t brightest = clocks - dark_clocks;
  const double range = static_cast<double>(brightest) / static_cast<double>(dimmest);
  plan.lines.emplace_back("clocks a digit",
                          formatted("{} ({} lit, {} dark)", clocks, brightest, dark_clocks));
  plan.lines.emplace_back("brightness", formatted("{1}/{0} to {2}/{0}, a range of {3}", clocks,
                                                  dimmest, brightest, format_real(range, 1)));
  plan.values.set("least_lit_clocks", Json::number(dimmest))
      .set("most_lit_clocks", Json::number(brightest))
      .set("brightness_range", Json::number(range, 3));
}

/// What the drivers allow at their own top speed.
void add_limit_figures(const Chip& chip, const ScanDesign& design, Frequency refresh,
                       std::int64_t lit_clocks, PlanSheet& plan) {
  const Time digit = scaled(period_of(refresh), 1.0 / design.digits);
  const Time fastest = period_of(fastest_clock(chip));
  const Time latching =
      fastest + period_of(fastest_clock(design.grid_driver ? grid_chip_of(chip, design) : chip));
  const Time dark =
      std::max(latching, design.blanking.value_or(chip.timing[Limit::digit_blanking].time));
  const Time lit = lit_clocks * fastest;
  const double brightest = std::max(share_of(digit - dark, digit), 0.0);
  const double duty = brightest / design.digits;
  plan.lines.emplace_back(
      "shortest digit",
      formatted("{} ({} loading, {} dark; latching takes {}), so at most {} digits",
                format_duration(lit + dark), format_duration(lit), format_duration(dark),
                format_duration(latching), period_of(refresh) / (lit + dark)));
  plan.lines.emplace_back(
      "lit share of a digit",
      formatted("{} to {}, at the chip's top speed",
                percent(std::min(share_of(lit, digit), brightest)), percent(brightest)));
  plan.lines.emplace_back("against direct drive", percent(duty));
  plan.values.set("shortest_digit_ns", Json::number((lit + dark).count()))
      .set("latching_ns", Json::number(latching.count()))
      .set("most_digits", Json::number(period_of(refresh) / (lit + dark)))
      .set("least_relative_brightness", Json::number(share_of(lit, digit), 5))
      .set("most_relative_brightness", Json::number(brightest, 5))
      .set("duty", Json::number(duty, 6));
  if (digit < lit + dark)
    plan.problems.push_back(formatted("a digit gets {} and needs {}", format_duration(digit),
                                      format_duration(lit + dark)));
  if (design.least_duty && duty < *design.least_duty) {
    plan.problems.push_back(
        formatted("a digit's duty of {} is under the tube's minimum of {} (--min-duty)",
                  percent(duty), percent(*design.least_duty)));
  } else if (!design.least_duty && duty < usual_least_duty) {
    plan.cautions.push_back(
        formatted("a digit's duty of {} is under {}, the minimum of some tubes; give your tube's "
                  "with --min-duty",
                  percent(duty), percent(usual_least_duty)));
  }
}

void add_figures(const Json& values, const std::string& prefix,
                 std::map<std::string, double>& figures) {
  for (const Json& value : values.items) {
    if (value.kind == Json::Kind::number)
      figures[prefix + value.key] = parse_real(value.text).value_or(0);
    add_figures(value, prefix + value.key + '.', figures);
  }
}

int step_at(const AnalogDimming& dimming, double volts) {
  return 1 +
         static_cast<int>(std::count_if(dimming.thresholds.begin(), dimming.thresholds.end(),
                                        [volts](Voltage top) { return top.volts < volts - 1e-9; }));
}

void add_band(const AnalogDimming& dimming, double volts, double offset, const char* key,
              const char* label, PlanSheet& plan) {
  const int low = step_at(dimming, volts - offset);
  const int high = step_at(dimming, volts + offset);
  plan.lines.emplace_back(
      label, formatted("+/-{} mV: steps {} to {}, {} to {}", format_real(offset * 1000, 0), low,
                       high, percent(dimming.duty_of(low)), percent(dimming.duty_of(high))));
  plan.values.set(key, Json::object()
                           .set("volts", Json::number(offset, 4))
                           .set("least_step", Json::number(low))
                           .set("most_step", Json::number(high)));
}

}  // namespace

PlanSheet plan_scan(const Chip& chip, const ScanDesign& design) {
  if (chip.has_settings())
    fail("the {} scans its display by itself, so there is nothing to plan; give a shift register",
         chip.name);
  if (design.digits < 1) fail("give --digits; or for analog dimming --vd, --step or --duty");
  // A start bit takes the place of the last data bit, which is one of the dark clocks.
  const auto lit_clocks = static_cast<std::int64_t>(chip.word_rules().clocks) -
                          static_cast<std::int64_t>(chip.link->traits().start_bits);
  const std::int64_t least_clocks = lit_clocks + dark_clocks;
  const Frequency refresh = design.refresh.value_or(Frequency{
      design.clock ? design.clock->hertz / static_cast<double>(least_clocks * design.digits)
                   : 100});
  const Time digit = scaled(period_of(refresh), 1.0 / design.digits);

  PlanSheet plan;
  plan.lines = {
      {"design", formatted("{} on the {}",
                           counted(static_cast<std::uint64_t>(design.digits), "digit"), chip.name)},
      {"refresh", format_frequency(refresh)},
      {"digit time", format_duration(digit)}};
  plan.values.set("digits", Json::number(design.digits))
      .set("refresh_hz", Json::number(refresh.hertz, 3))
      .set("digit_time_ns", Json::number(digit.count()));
  if (refresh.hertz < 50)
    plan.problems.push_back(formatted("a refresh of {} will flicker; it must be 50 Hz or more",
                                      format_frequency(refresh)));
  add_clock_figures(chip, design, refresh, least_clocks, plan);
  add_limit_figures(chip, design, refresh, lit_clocks, plan);
  return plan;
}

PlanSheet plan_dimming(const Chip& chip, const DimmingQuestion& question) {
  if (!chip.blank || !chip.blank->analog)
    fail("the {} has no analog dimming; give --digits to plan a scan", chip.name);
  if ((question.voltage ? 1 : 0) + (question.step ? 1 : 0) + (question.duty ? 1 : 0) != 1)
    fail("give one of --vd, --step and --duty");
  const AnalogDimming& dimming = *chip.blank->analog;
  const auto steps = static_cast<int>(dimming.counts.size());
  if (question.voltage && question.voltage->volts < 0) fail("--vd cannot be negative");
  const int step = question.voltage
                       ? step_at(dimming, question.voltage->volts)
                       : question.step.value_or(dimming.nearest_step(question.duty.value_or(0)));
  if (step < 1 || step > steps)
    fail("step {} is out of range; the {} has 1 to {}", step, chip.name, steps);
  const auto index = static_cast<std::size_t>(step - 1);
  const double bottom = step == 1 ? 0 : dimming.thresholds[index - 1].volts;
  const bool open_ended = step == steps;
  const double top = open_ended ? bottom + 0.2 : dimming.thresholds[index].volts;

  PlanSheet plan;
  plan.lines = {{"step", formatted("{} of {}", step, steps)},
                {"duty", formatted("{}/{} ({} %)", dimming.counts[index], dimming.period_counts,
                                   format_real(dimming.duty_of(step) * 100, 2))},
                {"VD", formatted("above {:.3f} V, up to {}", bottom,
                                 open_ended ? "VREF" : formatted("{:.3f} V", top))}};
  plan.values.set("step", Json::number(step))
      .set("lit_counts", Json::number(dimming.counts[index]))
      .set("period_counts", Json::number(dimming.period_counts))
      .set("duty", Json::number(dimming.duty_of(step), 6))
      .set("above_volts", Json::number(bottom, 3))
      .set("up_to_volts", open_ended ? Json() : Json::number(top, 3));
  const double volts = question.voltage ? question.voltage->volts : (bottom + top) / 2;
  if (!question.voltage) plan.lines.emplace_back("aim for", formatted("{:.3f} V", volts));
  add_band(dimming, volts, dimming.offset.volts, "offset_band", "offset band", plan);
  add_band(dimming, volts, dimming.offset.volts + volts * dimming.tolerance, "tolerance_band",
           "with tolerance (assumed)", plan);
  if (question.duty && (*question.duty > dimming.duty_of(steps) * 1.05 ||
                        *question.duty < dimming.duty_of(1) * 0.95)) {
    plan.problems.push_back(
        formatted("analog dimming reaches only {} to {}; drive the blanking pin instead",
                  percent(dimming.duty_of(1)), percent(dimming.duty_of(steps))));
  }
  return plan;
}

Plan finished(const PlanSheet& sheet) {
  Plan plan{.lines = sheet.lines, .problems = sheet.problems, .cautions = sheet.cautions};
  add_figures(sheet.values, "", plan.figures);
  const Json report = Json(sheet.values)
                          .set("works", Json::boolean(sheet.problems.empty()))
                          .set("problems", Json::of(sheet.problems))
                          .set("cautions", Json::of(sheet.cautions));
  plan.json = written_by([&](Output& out) { write_pretty_json(out, report); });
  return plan;
}

}  // namespace vfdproto
