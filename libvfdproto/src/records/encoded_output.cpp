#include "records/encoded_output.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"

namespace vfdproto {
namespace {

/// Leaves nothing that could end a C comment or splice its line.
std::string comment_text(std::string text) {
  for (char& c : text) c = c < ' ' || c > '~' || c == '*' || c == '\\' || c == '?' ? '_' : c;
  return text;
}

}  // namespace

EncodedOutput::EncodedOutput(const BoardPtr& board, const EncodeOptions& options,
                             EncodeFormat format, Output& out, Diagnostics& diagnostics)
    : board_(*board),
      format_(format),
      c_name_(options.c_name),
      sample_rate_(options.sample_rate),
      pace_(options.pace),
      out_(out),
      encoder_(board, options, make_sinks(diagnostics), diagnostics) {
  const std::string& name = c_name_;
  if (name.empty() || !is_letter(name[0]) || !std::all_of(name.begin(), name.end(), [](char c) {
        return is_letter(c) || is_digit(c) || c == '_';
      })) {
    fail("--name {} is no C identifier; use letters, digits and _, starting with a letter",
         quote(name));
  }
  if (format_ == EncodeFormat::bin && board_.buses.size() > 1)
    fail("raw bytes would mix this board's {} buses; use -f hex or -f c", board_.buses.size());
  if (format_ == EncodeFormat::json)
    json_ = make_record_writer({RecordFormat::json, RecordKind::transfers}, &board_, out);
}

EncodeSinks EncodedOutput::make_sinks(Diagnostics& diagnostics) {
  EncodeSinks sinks;
  const EncodeFormat format = format_;
  sinks.whole_words =
      format == EncodeFormat::hex || format == EncodeFormat::c || format == EncodeFormat::bin;
  if (format != EncodeFormat::csv && format != EncodeFormat::vcd && format != EncodeFormat::sr) {
    sinks.on_transfer = [this](const Transfer& transfer, const Word& word) {
      if (pace_) pace_(transfer.time.value_or(0ns));
      write(transfer, word);
      if (pace_) out_.flush();
    };
    return sinks;
  }
  if (pace_) fail("--realtime paces transfers, and a waveform has none; use -f bin, hex or bits");
  sinks.make_writer = [this, format, &diagnostics](CaptureInfo info) {
    info.sample_rate = sample_rate_;
    const auto capture =
        format == EncodeFormat::csv
            ? CaptureFormat::csv
            : (format == EncodeFormat::vcd ? CaptureFormat::vcd : CaptureFormat::sr);
    return make_edge_writer(capture, info, out_, diagnostics);
  };
  return sinks;
}

void EncodedOutput::write(const Transfer& transfer, const Word& word) {
  if (json_) {
    json_->write(transfer);
    return;
  }
  const Bytes bytes = transfer.bits.empty() ? transfer.bytes : spi_bytes(word.clocks);
  if (format_ == EncodeFormat::c) {
    write_c_row(transfer, bytes);
    return;
  }
  if (format_ == EncodeFormat::bin) {
    // Where the chip is to answer, the host leaves the line high.
    for (const auto& byte : bytes) out_ << static_cast<char>(byte.value_or(0xFF));
    return;
  }
  if (!transfer.bus.empty()) out_ << printable(transfer.bus) << ": ";
  out_ << (format_ == EncodeFormat::bits ? format_bits(word.clocks) : format_bytes(bytes)) << '\n';
}

void EncodedOutput::write_c_row(const Transfer& transfer, const Bytes& bytes) {
  const auto bus = std::find_if(board_.buses.begin(), board_.buses.end(), [&](const Bus& each) {
    return transfer.bus.empty() || board_.head(each).name == transfer.bus;
  });
  if (lengths_.empty()) {
    out_.print(
        "/* Written by vfdtool. Send {0}_lengths[i] bytes as transfer i. */\n#ifndef "
        "{1}_H\n#define {1}_H\n\n#include <stdint.h>\n\n",
        c_name_, upper(c_name_));
    for (std::size_t i = 0; i < board_.buses.size(); ++i) {
      const Chip& chip = board_.head(board_.buses[i]).chip;
      out_.print("/* Bus {}: {}, {} bit first. */\n", i, comment_text(chip.name),
                 chip.link->traits().bytes.value_or(ByteLayout()).low_bit_first ? "low" : "high");
    }
    out_.print("static const uint8_t {}_bytes[] = {{\n", c_name_);
  }
  out_.print("  /* {} */\n ", comment_text(transfer.meaning));
  for (const auto& byte : bytes) out_.print(" 0x{:02X},", byte.value_or(0));
  out_ << '\n';
  lengths_.push_back(static_cast<std::uint16_t>(bytes.size()));
  buses_.push_back(static_cast<std::uint16_t>(bus - board_.buses.begin()));
}

void EncodedOutput::write_c_table(std::string_view name, const std::vector<std::uint16_t>& values) {
  out_.print("static const uint16_t {}_{}[] = {{", c_name_, name);
  for (std::size_t i = 0; i < values.size(); ++i)
    out_.print("{} {},", i % 16 == 0 ? "\n " : "", values[i]);
  out_ << "\n};\n";
}

void EncodedOutput::finish() {
  encoder_.finish();
  if (json_) json_->finish({});
  if (format_ != EncodeFormat::c) return;
  if (lengths_.empty()) fail("the frames ask for no transfer, so there is no header to write");
  out_.print("}};\n\n#define {}_TRANSFER_COUNT {}\n", upper(c_name_), lengths_.size());
  write_c_table("lengths", lengths_);
  if (board_.buses.size() > 1) write_c_table("buses", buses_);
  out_ << "\n#endif\n";
}

}  // namespace vfdproto
