#include "chip/table/bit_order_watch.hpp"

#include "base/strings.hpp"
#include "chip/chip_logic.hpp"

namespace vfdproto {
namespace {

/// Just as a datasheet would have it.
bool is_sound(const Chip& chip, const Bytes& command) {
  const std::uint8_t first = command.front().value_or(0);
  const CommandRow* row = table_of(chip).row_for(first);
  if (row == nullptr || row->action == Action::undefined || (first & row->bits.ignored()) != 0)
    return false;
  const bool has_data = command.size() > row->bits.byte_count();
  if (row->action == Action::nothing) return command.back() == 0 || command.size() == 1;
  if (!row->uses_memory()) return !has_data;
  if (row->action != Action::set_address || row->memory != Memory::ram) return true;
  return row->bits.get(row->bits.starting_with(first), 'a') < chip.ram_size();
}

}  // namespace

void BitOrderWatch::weigh(ByteSpan command, Time time) {
  if (contains(command, std::nullopt) || time < diagnostics_.ignored_before()) return;
  Bytes bytes(command.begin(), command.end());
  if (count_++ == 0) first_ = time;
  sound_ += is_sound(chip_, bytes) ? 1 : 0;
  has_data_ |= bytes.size() > 1;
  for (auto& byte : bytes) byte = reversed_bits(byte.value_or(0));
  sound_reversed_[0] += is_sound(chip_, bytes) ? 1 : 0;
  std::reverse(bytes.begin(), bytes.end());
  sound_reversed_[1] += !chip_.link->traits().bytes && is_sound(chip_, bytes) ? 1 : 0;
  if (count_ == enough) report();
}

void BitOrderWatch::report() {
  const std::size_t reversed = std::max(sound_reversed_[0], sound_reversed_[1]);
  // Nearly any lone byte is some command, one way round or the other.
  if (!has_data_ || reversed < sound_ + 2 || 10 * reversed < 9 * count_ || 3 * sound_ > 2 * count_)
    return;
  const bool low_first = chip_.link->traits().bytes.value_or(ByteLayout()).low_bit_first;
  diagnostics_.report(Fault::bit_order, first_,
                      "the bit order seems wrong: of {}, {} are sound as sent and {} with their "
                      "bits reversed. The {} takes the {} bit first",
                      counted(count_, "command"), sound_, reversed, chip_.name,
                      low_first ? "low" : "high");
}

}  // namespace vfdproto
