#include "chip/table/table_engine.hpp"

#include <map>

#include "base/strings.hpp"
#include "chip/shift/shift_chain.hpp"
#include "chip/table/planner.hpp"

namespace vfdproto {
namespace {

/// One chip on a link that carries bytes. An unfinished byte is dropped, while those before it
/// stand.
class ByteEngine final : public Engine {
 public:
  ByteEngine(ChipState& state, LinkReader& reader, bool from_reset, Diagnostics& diagnostics)
      : link_(*state.chip->link),
        words_(state.chip->word_rules()),
        reader_(reader),
        diagnostics_(diagnostics),
        interpreter_(state, from_reset, diagnostics) {}

  bool apply(const WireTransfer& transfer, Transfer* listing) override {
    contents_.clear();
    if (transfer.clocks.empty()) return false;
    if (!transfer.start_seen) {
      diagnostics_.report(Fault::cut_transfer, transfer.end,
                          "this transfer began before the data does, so its {} were skipped",
                          counted(transfer.clocks.size(), "clock"));
      return false;
    }
    reader_.unpack(transfer, contents_);
    if (contents_.for_other_device) return false;
    opened_ = true;
    if (transfer.ending == WireTransfer::Ending::gap) {
      diagnostics_.report(Fault::cut_transfer, transfer.end,
                          "the data stops mid-transfer, so this transfer is unknown");
      return interpreter_.forget_cut_command(contents_.payload);
    }

    const Meaning say(listing != nullptr ? &listing->meaning : nullptr);
    say.add(contents_.remark);
    bool changed = false;
    contents_.for_each_packet([&](const TransferContents::Packet& packet, ByteSpan bytes) {
      std::string own;
      changed |= interpreter_.run(packet, bytes, Meaning(say ? &own : nullptr));
      say.add(own);
    });
    report_flaws(transfer, say);
    if (listing != nullptr && contents_.lists_bits) listing->bits = format_bits(transfer.clocks);
    if (listing != nullptr && !contents_.lists_bits) listing->bytes = contents_.listed;
    return changed;
  }

  [[nodiscard]] CommandEvidence evidence() const override {
    // A transfer that only the link had a use for says nothing about the chip.
    CommandEvidence last{.counts = !contents_.for_other_device && contents_.remark.empty()};
    contents_.for_each_packet([&](const TransferContents::Packet& packet, ByteSpan bytes) {
      const CommandEvidence own = interpreter_.evidence(packet.access, bytes);
      // A transfer that carries data and then a control word is judged by its data.
      if (own.carries_data || !last.carries_data) last = own;
    });
    return last;
  }

  [[nodiscard]] Time busy_time() const override {
    return contents_.packets.empty() ? Time(0) : interpreter_.busy_time();
  }
  bool reset() override { return interpreter_.reset(); }
  void update_cells() override { interpreter_.update_cells(); }
  void finish() override { interpreter_.finish(); }

  [[nodiscard]] std::vector<Word> plan(const Chain& wanted, PlanOptions options) const override {
    std::vector<Request> requests;
    auto commands = plan_commands(interpreter_, *wanted.front(), options.minimal);
    if (link_.traits().sends_all_or_nothing && !commands.empty())
      commands = plan_commands(interpreter_, *wanted.front(), false);
    requests.reserve(commands.size());
    for (PlannedCommand& command : commands) requests.push_back(std::move(command.request));
    std::vector<Word> words = opened_ ? std::vector<Word>() : link_.opening(requests);
    for (Word& word : link_.words_for(requests, words_)) words.push_back(std::move(word));
    return words;
  }

 private:
  void report_flaws(const WireTransfer& transfer, const Meaning& say) {
    if (contains(contents_.listed, std::nullopt)) {
      diagnostics_.report(Fault::data_gap, transfer.end,
                          "the data line had no level at some clocks of this transfer");
      say.add("some bits unknown");
    }
    if (transfer.ending != WireTransfer::Ending::framed) {
      const bool too_long = transfer.ending == WireTransfer::Ending::overflow;
      diagnostics_.report(Fault::cut_transfer, transfer.end, "{} mid-transfer; its {} count",
                          too_long ? "the length limit is reached" : "the capture ends",
                          counted(contents_.listed.size(), "whole byte"));
      say.add("cut short");
      return;
    }
    if (contents_.spare_bits > 0) {
      const std::string bits = counted(contents_.spare_bits, "bit");
      diagnostics_.report(Fault::unfinished_byte, transfer.end,
                          "the transfer ends {} into a byte, which the chip drops", bits);
      say.add("unfinished byte of " + bits + " dropped");
    }
    if (contents_.unacknowledged) {
      diagnostics_.report(
          Fault::missing_acknowledge, transfer.end,
          "byte {} of this transfer was not acknowledged; it is assumed to have arrived",
          *contents_.unacknowledged + 1);
      say.add("not acknowledged");
    }
  }

  const Link& link_;
  WordRules words_;
  LinkReader& reader_;
  Diagnostics& diagnostics_;
  CommandInterpreter interpreter_;
  TransferContents contents_;  ///< Of the transfer in hand.
  bool opened_ = false;
};

/// Chips that are plain shift registers until the latch, and then take their word as a command. So
/// a short or long word still writes whatever the register spells, and in a cascade every chip acts
/// on every latch.
class WordEngine final : public Engine {
 public:
  WordEngine(const Chain& chain, EngineOptions options, Diagnostics& diagnostics)
      : register_(chain, options, diagnostics) {
    interpreters_.reserve(chain.size());
    for (ChipState* state : chain)
      interpreters_.emplace_back(*state, options.from_reset, diagnostics);
  }

  bool apply(const WireTransfer& transfer, Transfer* listing) override {
    if (!register_.shift(transfer)) return false;
    bool changed = false;
    Names meanings;
    evidence_ = {};
    for (std::size_t place = interpreters_.size(); place-- > 0;) {
      CommandInterpreter& chip = interpreters_[place];
      std::string meaning = "unknown";
      if (read_word(place))
        changed |= chip.run({Access::command, word_.size(), transfer.start, transfer.end}, word_,
                            Meaning(listing != nullptr ? &meaning : nullptr));
      if (listing != nullptr && meaning != "unknown" && !evidence_.carries_data) weigh(place);
      if (listing != nullptr)
        meanings.push_back(interpreters_.size() > 1 ? chip.state().called() + ": " + meaning
                                                    : meaning);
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

  [[nodiscard]] CommandEvidence evidence() const override { return evidence_; }

  void update_cells() override {
    for (CommandInterpreter& chip : interpreters_) chip.update_cells();
  }
  void finish() override {
    for (CommandInterpreter& chip : interpreters_) chip.finish();
  }

  [[nodiscard]] std::vector<Word> plan(const Chain& wanted, PlanOptions options) const override {
    std::map<std::pair<std::size_t, std::size_t>, std::vector<Bytes>> by_place;
    for (std::size_t place = 0; place < interpreters_.size(); ++place) {
      for (PlannedCommand& command :
           plan_commands(interpreters_[place], *wanted[place], options.minimal)) {
        by_place.try_emplace(command.place, interpreters_.size()).first->second[place] =
            command.request.joined();
      }
    }
    std::vector<Word> words;
    for (auto& [key, commands] : by_place) {
      Bytes bytes;
      for (std::size_t place = commands.size(); place-- > 0;) {
        const Bytes own = padded(place, std::move(commands[place]));
        bytes.insert(bytes.end(), own.begin(), own.end());
      }
      words.push_back(ByteLayout().pack(bytes));
    }
    return words;
  }

 private:
  [[nodiscard]] const Chip& chip_at(std::size_t place) const {
    return *interpreters_[place].state().chip;
  }

  /// A whole word for `command`, or one that does nothing in its absence.
  [[nodiscard]] Bytes padded(std::size_t place, Bytes command) const {
    const Chip& chip = chip_at(place);
    const CommandRow* idle = table_of(chip).row_doing(Action::nothing);
    if (command.empty() && idle != nullptr) command = idle->bits.bytes_of(idle->bits.fixed_bits());
    command.resize(chip.logic().shift.length / 8, std::uint8_t{0});
    return command;
  }

  /// Nearly any word names a register, but a host leaves the ignored bits of its value at zero.
  void weigh(std::size_t place) {
    const CommandRow* row = table_of(chip_at(place)).row_for(word_.front().value_or(0));
    if (row == nullptr || row->action == Action::undefined) return;
    std::uint32_t command = 0;
    for (std::size_t i = 0; i < std::min(row->bits.byte_count(), word_.size()); ++i)
      command = command << 8 | word_[i].value_or(0);
    if (row->action != Action::nothing)
      evidence_ = interpreters_[place].evidence(Access::command, word_);
    evidence_.plausibility = row->bits.get(command, 'x') == 0 ? 1 : 0.4;
  }

  /// Fills in `word_`. False if a bit that counts has not been seen.
  bool read_word(std::size_t place) {
    const Chip& chip = chip_at(place);
    const Cell* stage = register_.stages().data() + register_.offset(place);
    const unsigned ignored = table_of(chip).always_ignored();
    word_.clear();
    while (word_.size() < chip.logic().shift.length / 8) {
      unsigned byte = 0;
      for (unsigned bit = 0x80; bit != 0; bit >>= 1, ++stage) {
        if (*stage == Cell::unseen && (!word_.empty() || (ignored & bit) == 0)) return false;
        byte |= *stage == Cell::high ? bit : 0;
      }
      word_.emplace_back(static_cast<std::uint8_t>(byte));
    }
    return true;
  }

  ShiftChain register_;
  std::vector<CommandInterpreter> interpreters_;
  Bytes word_;
  CommandEvidence evidence_;  ///< Only of a transfer that was listed.
};

}  // namespace

std::unique_ptr<Engine> make_table_engine(const Chain& chain, LinkReader& reader,
                                          EngineOptions options, Diagnostics& diagnostics) {
  if (!chain.front()->chip->link->traits().bytes)
    return std::make_unique<WordEngine>(chain, options, diagnostics);
  return std::make_unique<ByteEngine>(*chain.front(), reader, options.from_reset, diagnostics);
}

}  // namespace vfdproto
