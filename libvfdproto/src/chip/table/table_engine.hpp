// The engine of every chip with RAM: it takes commands off the link and runs them by the table.
#pragma once

#include "chip/engine.hpp"

namespace vfdproto {

std::unique_ptr<Engine> make_table_engine(const Chain& chain, LinkReader& reader,
                                          EngineOptions options, Diagnostics& diagnostics);

}  // namespace vfdproto
