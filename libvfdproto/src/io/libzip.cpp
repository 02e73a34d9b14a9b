#include "io/libzip.hpp"

#include <dlfcn.h>

#include "base/fail.hpp"

namespace vfdproto {
namespace {

Libzip load() {
  void* library = dlopen(VFDPROTO_LIBZIP_SONAME, RTLD_LAZY);
  if (library == nullptr) fail("archives need libzip: {}; install it", dlerror());
  const auto find = [library](const char* name) {
    void* function = dlsym(library, name);
    if (function == nullptr) fail("libzip lacks {}; install version 1.2 or later", name);
    return function;
  };
#define VFDPROTO_LOAD(name) reinterpret_cast<decltype(Libzip::name)>(find(#name)),
  return {VFDPROTO_LIBZIP_FUNCTIONS(VFDPROTO_LOAD)};
#undef VFDPROTO_LOAD
}

}  // namespace

const Libzip& libzip() {
  static const Libzip functions = load();
  return functions;
}

}  // namespace vfdproto
