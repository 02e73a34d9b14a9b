#include "chip/engine.hpp"

#include "chip/shift/shift_register.hpp"
#include "chip/table/table_engine.hpp"

namespace vfdproto {

std::unique_ptr<Engine> make_engine(const Chain& chain, LinkReader& reader, EngineOptions options,
                                    Diagnostics& diagnostics) {
  if (chain.front()->chip->logic().table)
    return make_table_engine(chain, reader, options, diagnostics);
  return std::make_unique<ShiftRegisterEngine>(chain, options, diagnostics);
}

}  // namespace vfdproto
