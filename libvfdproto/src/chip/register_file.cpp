#include "chip/register_file.hpp"

#include "base/strings.hpp"
#include "chip/ram_state.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t digits = 8;
/// Test, decode mode, scan limit, intensity, the digits, shutdown: the order they are sent in.
constexpr std::size_t register_count = digits + 5;

struct Write {
  unsigned address;
  std::optional<int> value;
  bool operator==(const Write&) const = default;
};

std::array<Write, register_count> registers_of(const ChipState& state) {
  const RegisterFileSpec& spec = state.chip->registers;
  const Settings& settings = state.settings;
  const auto value = [](const auto& field, int offset = 0) {
    return field.known() ? std::optional<int>(*field + offset) : std::nullopt;
  };
  std::array<Write, register_count> writes{{{spec.test, settings.test.value_or(false) ? 1 : 0},
                                            {spec.decode_mode, value(settings.decode_mask)},
                                            {spec.scan_limit, value(settings.grids, -1)},
                                            {spec.intensity, value(settings.brightness)}}};
  for (unsigned digit = 0; digit < digits; ++digit)
    writes.at(4 + digit) = {spec.first_digit + digit, state.ram[digit]};
  writes.back() = {spec.shutdown, value(settings.on)};
  return writes;
}

}  // namespace

RegisterFileEngine::RegisterFileEngine(Chain chain, EngineOptions options, Diagnostics& diagnostics)
    : chain_(std::move(chain)),
      from_reset_(options.from_reset),
      diagnostics_(diagnostics),
      register_(chain_, options, diagnostics) {
  for (ChipState* state : chain_) {
    state->ram.resize(digits);
    state->settings =
        from_reset_ ? Settings{false, 0, 1, 0} : Settings{unknown, unknown, unknown, unknown};
  }
}

bool RegisterFileEngine::apply(const WireTransfer& transfer, Transfer* listing) {
  if (!register_.shift(transfer)) return false;
  bool changed = false;
  Names meanings;
  for (std::size_t place = chain_.size(); place-- > 0;) {
    const Cell* stages = register_.stages().data() + register_.offset(place) + 4;
    std::string meaning = "unknown";
    if (!contains(std::span(stages, 12), Cell::unseen)) {
      unsigned word = 0;
      for (std::size_t i = 0; i < 12; ++i) word = word * 2 + static_cast<unsigned>(stages[i]);
      changed |= write(*chain_[place], word >> 8, static_cast<std::uint8_t>(word), transfer.end,
                       listing != nullptr ? &meaning : nullptr);
    }

    if (listing != nullptr)
      meanings.push_back(chain_.size() > 1 ? chain_[place]->called() + ": " + meaning : meaning);
  }
  if (listing == nullptr) return changed;
  if (transfer.clocks.size() % 8 == 0) {
    listing->bytes = spi_bytes(transfer.clocks);
  } else {
    listing->bits = format_bits(transfer.clocks);
  }
  listing->meaning = std::string(register_.remark()) + join(meanings, "; ");
  return changed;
}

bool RegisterFileEngine::write(ChipState& state, unsigned address, std::uint8_t value, Time time,
                               std::string* meaning) {
  const RegisterFileSpec& spec = state.chip->registers;
  const Meaning say(meaning);
  Settings& settings = state.settings;
  const Settings before = settings;
  if (const unsigned digit = address - spec.first_digit; digit < digits) {
    say("write {:02X} to {}", value, state.chip->matrix.grids[digit]);
    return std::exchange(state.ram[digit], value) != value;
  }
  if (address == spec.no_op) {
    say("no operation");
  } else if (address == spec.decode_mode) {
    settings.decode_mask = value;
    say("decode mode {:02X}", value);
  } else if (address == spec.intensity) {
    settings.brightness = value & 15;
    say("brightness {}", value & 15);
  } else if (address == spec.scan_limit) {
    settings.grids = (value & 7) + 1;
    say("scan {}", counted((value & 7U) + 1, "digit"));
  } else if (address == spec.shutdown) {
    set_display_on(state, (value & 1) != 0, from_reset_, time, diagnostics_);
    say("{}", (value & 1) != 0 ? "display on" : "shut down");
  } else if (address == spec.test) {
    set_test_mode(state, (value & 1) != 0, time, diagnostics_);
    say("display test {}", (value & 1) != 0 ? "on" : "off");
  } else {
    diagnostics_.report(Fault::undefined_command, time,
                        "{:02X} was written to register {:X}, which {} does not have", value,
                        address, state.called());
    say("undefined register {:X}", address);
  }
  return settings != before;
}

int RegisterFileEngine::decode_mask(const ChipState& state) const {
  if (state.settings.decode_mask.known()) return *state.settings.decode_mask;
  const auto presumed = state.chip->registers.presumed_decode_mask;
  if (!presumed && has_written_ram(state)) {
    diagnostics_.report_once(
        Fault::assumption,
        "digits were written before any decode mode, so they are read as plain segments; if the "
        "chip's own font is in use, add --option decode_mask=0xFF");
  }
  return presumed.value_or(0);
}

void RegisterFileEngine::update_cells() {
  for (ChipState* state : chain_) {
    const bool test = state->settings.test.value_or(false);
    const int mask = test ? 0 : decode_mask(*state);
    for (std::size_t digit = 0; digit < digits; ++digit) {
      auto byte = state->ram[digit];
      if (byte && (mask >> digit & 1) != 0)
        byte = (*byte & 0x80) | state->chip->registers.font[*byte & 15U].value_or(0);
      if (test) byte = 0xFF;
      const bool scanned = test || static_cast<int>(digit) < state->settings.grids.value_or(digits);
      for (std::size_t bit = 0; bit < 8; ++bit)
        state->cells[digit * 8 + bit] = scanned ? cell_of(byte, bit) : Cell::undriven;
    }
  }
}

std::vector<Word> RegisterFileEngine::plan(const Chain& wanted, PlanOptions options) const {
  std::vector<Bytes> words(register_count);
  std::array<bool, register_count> needed{};
  for (std::size_t place = chain_.size(); place-- > 0;) {
    const auto held = registers_of(*chain_[place]);
    const auto writes = registers_of(*wanted[place]);
    const bool untouched = !has_written_ram(*chain_[place]);  // Then test mode may be on unseen.
    for (std::size_t i = 0; i < register_count; ++i) {
      const Write& write = writes.at(i);
      const bool sent =
          write.value && (!options.minimal || write != held.at(i) || (i == 0 && untouched));
      needed.at(i) |= sent;
      words[i].emplace_back(sent ? write.address : chain_[place]->chip->registers.no_op);
      words[i].emplace_back(sent ? *write.value : 0);
    }
  }
  std::vector<Word> result;
  for (std::size_t i = 0; i < register_count; ++i) {
    if (needed.at(i)) result.push_back(chain_[0]->chip->link->word_of(words[i], {}));
  }
  return result;
}

}  // namespace vfdproto
