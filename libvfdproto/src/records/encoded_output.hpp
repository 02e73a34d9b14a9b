#pragma once

#include "encode/encoder.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {

/// An Encoder that writes one of the formats of `vfdtool encode`.
class EncodedOutput {
 public:
  EncodedOutput(const BoardPtr& board, const EncodeOptions& options, EncodeFormat format,
                Output& out, Diagnostics& diagnostics);

  Encoder& encoder() { return encoder_; }
  void finish();

 private:
  EncodeSinks make_sinks(Diagnostics& diagnostics);
  void write(const Transfer& transfer, const Word& word);
  void write_c_row(const Transfer& transfer, const Bytes& bytes);
  void write_c_table(std::string_view name, const std::vector<std::uint16_t>& values);

  const BoardModel& board_;
  EncodeFormat format_;
  std::string c_name_;
  std::optional<Frequency> sample_rate_;
  std::function<void(Time)> pace_;
  Output& out_;
  std::unique_ptr<RecordWriter> json_;
  std::vector<std::uint16_t> lengths_, buses_;
  Encoder encoder_;
};

}  // namespace vfdproto
