// The one list of links.
#include "bus/link.hpp"

namespace vfdproto {

using LinkFactory = LinkPtr(const Json& framing);

LinkFactory latched_link, start_bit_link, strobed_link, two_wire_link, i2c_link, parallel_link,
    port_expander_link, unframed_link, unlatched_link, bit_fields_link, ccb_link;

LinkPtr read_link(const Json& framing) {
  static const std::vector<std::pair<std::string, LinkFactory*>> types{
      {"latched", latched_link},
      {"start-bit", start_bit_link},
      {"strobed", strobed_link},
      {"two-wire", two_wire_link},
      {"i2c", i2c_link},
      {"parallel", parallel_link},
      {"port-expander", port_expander_link},
      {"unframed", unframed_link},
      {"unlatched", unlatched_link},
      {"bit-fields", bit_fields_link},
      {"ccb", ccb_link},
  };
  Names names;
  for (const auto& [name, factory] : types) names.push_back(name);
  return types[framing["type"].choice(names)].second(framing);
}

}  // namespace vfdproto
