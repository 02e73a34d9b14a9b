#pragma once

#include "encode/encoder.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {

struct EncodedStyle {
  EncodeFormat format = EncodeFormat::hex;
  std::string c_name = "vfd";            ///< The stem of a C header's identifiers.
  std::optional<Frequency> sample_rate;  ///< Of a .sr file.
};

/// An Encoder that writes one of the formats of `vfdtool encode`.
class EncodedOutput {
 public:
  EncodedOutput(const BoardPtr& board, const EncodeOptions& options, EncodedStyle style,
                Output& out, Diagnostics& diagnostics);

  Encoder& encoder() { return encoder_; }
  void finish();

 private:
  EncodeSinks make_sinks(Diagnostics& diagnostics);
  void write(const Transfer& transfer, const Word& word);
  void write_c_row(const Transfer& transfer, const Bytes& bytes);
  void write_c_table(std::string_view name, const std::vector<std::uint16_t>& values);

  const BoardModel& board_;
  EncodedStyle style_;
  Output& out_;
  std::unique_ptr<RecordWriter> json_;
  std::vector<std::uint16_t> lengths_, buses_;
  Encoder encoder_;
};

}  // namespace vfdproto
