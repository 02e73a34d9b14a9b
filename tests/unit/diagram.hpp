// Small literal inputs for the tests: timing diagrams, and a link read through one.
#pragma once

#include <doctest/doctest.h>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "bus/link.hpp"
#include "io/json_reader.hpp"

namespace vfdproto {

/// A row for each line, and a character for each microsecond: '_' or '0' low, '-' or '1' high, and
/// 'x' no level. A short row keeps its last level.
struct Diagram {
  Diagram(std::initializer_list<std::pair<Role, std::string>> rows) {
    std::size_t length = 0;
    for (const auto& [role, row] : rows) length = std::max(length, row.size());
    for (std::size_t i = 0; i < length; ++i)
      edges.push_back({static_cast<std::int64_t>(i) * 1us, {}});
    std::size_t channel = 0;
    for (const auto& [role, row] : rows) {
      for (std::size_t i = 0; i < length; ++i) {
        const char level = row[std::min(i, row.size() - 1)];
        edges[i].levels.high |= level == '-' || level == '1' ? channel_bit(channel) : 0;
        edges[i].levels.unknown |= level == 'x' ? channel_bit(channel) : 0;
      }
      pins[role] = Pin{channel++};
    }
  }

  Edges edges;
  BusPins pins;
};

inline std::string repeated(std::string_view text, std::size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

/// Each character `count` times, without the spaces.
inline std::string stretched(std::string_view bits, std::size_t count) {
  std::string result;
  for (const char bit : bits) result.append(bit == ' ' ? 0 : count, bit);
  return result;
}

inline LinkPtr link_from(std::string_view framing) {
  return read_link(parse_json(framing, "framing"));
}

struct LinkResult {
  Names transfers;  ///< The bits, or on a link that carries bytes each packet: "command 28".
  Names warnings;   ///< Their codes.
  std::vector<Time> ends;
};

inline LinkResult read_through(std::string_view framing, const Diagram& diagram,
                               ReaderSetup setup = {}) {
  LinkResult result;
  Diagnostics diagnostics([&](const Warning& warning) { result.warnings.push_back(warning.code); });
  const LinkPtr link = link_from(framing);
  setup.pins = diagram.pins;
  const auto reader = link->make_reader(setup, diagnostics);
  reader->study(diagram.edges);
  reader->end_study();
  const EventLog& log = reader->feed(diagram.edges);
  for (const BusEvent& event : log.events()) {
    const WireTransfer transfer = log.transfer(event);
    result.ends.push_back(transfer.end);
    if (!link->traits().bytes) {
      result.transfers.push_back(format_bits(transfer.clocks));
      continue;
    }
    TransferContents contents;
    reader->unpack(transfer, contents);
    contents.for_each_packet([&](const TransferContents::Packet& packet, ByteSpan bytes) {
      const Names kinds{"command ", "data ", "status ", "reply ", "lamp "};
      result.transfers.push_back(kinds.at(static_cast<std::size_t>(packet.access)) +
                                 format_bytes({bytes.begin(), bytes.end()}));
    });
    if (contents.unacknowledged) result.warnings.emplace_back("unacknowledged");
  }
  return result;
}

/// The shortest of each interval that the link's meter finds, in microseconds.
inline std::map<Limit, std::int64_t> shortest_intervals(std::string_view framing,
                                                        const Diagram& diagram) {
  struct Sink final : IntervalSink {
    void add(Limit limit, Time start, Time end) override {
      const std::int64_t length = (end - start) / 1us;
      shortest[limit] = shortest.contains(limit) ? std::min(shortest[limit], length) : length;
    }
    std::map<Limit, std::int64_t> shortest;
  } sink;
  link_from(framing)->make_meter(diagram.pins, {})->feed(diagram.edges, sink);
  return sink.shortest;
}

}  // namespace vfdproto

template <>
struct doctest::StringMaker<vfdproto::Names> {
  static String convert(const vfdproto::Names& names) {
    return ("{" + vfdproto::join(names, " | ") + "}").c_str();
  }
};
