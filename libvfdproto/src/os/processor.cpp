#include "os/processor.hpp"

namespace vfdproto {

VectorSupport vector_support() {
  VectorSupport support;
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
  support.ssse3 = __builtin_cpu_supports("ssse3");
  support.avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                 __builtin_cpu_supports("fma");
  support.avx512 = support.avx2 && __builtin_cpu_supports("avx512bw") &&
                   __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq");
#endif
  return support;
}

}  // namespace vfdproto
