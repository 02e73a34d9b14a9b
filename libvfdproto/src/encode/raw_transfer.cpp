#include "encode/raw_transfer.hpp"

#include "base/strings.hpp"

namespace vfdproto {
namespace {

std::size_t bus_named(const BoardModel& board, const std::string& name) {
  if (board.buses.empty()) fail("this board has no chip to send a transfer to; give frames");
  Names names;
  for (const Bus& bus : board.buses) names.push_back(board.head(bus).name);
  if (name.empty() && names.size() == 1) return 0;
  const auto index = find_name(names, name);
  if (!index)
    fail("a transfer needs the \"bus\" it is on, and {} is none; {}", quote(name),
         suggest(name, names));
  return *index;
}

}  // namespace

BusWord word_for(const BoardModel& board, const Transfer& transfer) {
  if (contains(transfer.bytes, std::nullopt) ||
      transfer.bits.find_first_not_of("01") != std::string::npos) {
    fail(
        "a transfer to send has only hex bytes, or only the bits 0 and 1; replace or remove the "
        "rest");
  }
  if (std::max(transfer.bits.size(), transfer.bytes.size() * 9) >= limits::transfer_clocks)
    fail("a transfer is longer than the limit of {} clocks", limits::transfer_clocks);
  const std::size_t bus = bus_named(board, transfer.bus);
  if (!transfer.bits.empty() && board.buses[bus].link->traits().clock != Role::clk)
    fail("this bus takes a transfer as bytes, not bits; give \"bytes\"");
  Word word = board.buses[bus].link->word_of(transfer.bytes, board.buses[bus].words);
  for (const char bit : transfer.bits)
    word.clocks.push_back((bit == '1' ? data_high : 0) | dout_unknown);
  return {bus, std::move(word)};
}

}  // namespace vfdproto
