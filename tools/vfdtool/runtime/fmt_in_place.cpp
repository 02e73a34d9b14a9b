// Compiles fmt's two out-of-line functions into the program. The shared libfmt would bring the
// shared C++ runtime with it, and loading those takes longer than a one-frame encode.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

namespace {

[[gnu::used]] std::string (*const keep_vformat)(fmt::string_view, fmt::format_args) = &fmt::vformat;
[[gnu::used]] void (*const keep_error)(const char*) = &fmt::detail::throw_format_error;

}  // namespace
