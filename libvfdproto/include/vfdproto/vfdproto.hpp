/// The whole public API of libvfdproto. The library never prints and never exits.
#pragma once

#include "vfdproto/board.hpp"
#include "vfdproto/decode.hpp"
#include "vfdproto/encode.hpp"
#include "vfdproto/error.hpp"
#include "vfdproto/frame.hpp"
#include "vfdproto/units.hpp"
