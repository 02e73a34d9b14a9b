#pragma once

#include <string_view>

/// Runs one parser, and the stages behind it, on `data`. False if the input was refused with an
/// Error; any other exception, like any crash, is a bug.
///
/// An archive is given unpacked, as "NAME\nCONTENT" for each member with "\n--\n" between them,
/// so that mutations reach our own parsers instead of stopping at a checksum.
bool run_parser(std::string_view parser, std::string_view data);
