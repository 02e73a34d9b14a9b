// libzip, loaded on first use. Linking it would load OpenSSL at every start, which alone takes
// longer than a whole one-frame encode.
#pragma once

#include <zip.h>

namespace vfdproto {

// clang-format off
#define VFDPROTO_LIBZIP_FUNCTIONS(X) \
  X(zip_close) \
  X(zip_discard) \
  X(zip_error_fini) \
  X(zip_error_init_with_code) \
  X(zip_error_strerror) \
  X(zip_fclose) \
  X(zip_fdopen) \
  X(zip_file_add) \
  X(zip_file_strerror) \
  X(zip_fopen_index) \
  X(zip_fread) \
  X(zip_get_num_entries) \
  X(zip_open_from_source) \
  X(zip_source_free) \
  X(zip_source_function_create) \
  X(zip_source_seek_compute_offset) \
  X(zip_stat_index) \
  X(zip_stat_init) \
  X(zip_strerror)
// clang-format on

struct Libzip {
#define VFDPROTO_DECLARE(name) decltype(&::name) name;  // NOLINT(bugprone-macro-parentheses)
  VFDPROTO_LIBZIP_FUNCTIONS(VFDPROTO_DECLARE)
#undef VFDPROTO_DECLARE
};

/// Throws Error if the library is not installed.
const Libzip& libzip();

}  // namespace vfdproto
