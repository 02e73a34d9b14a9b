#pragma once

namespace vfdproto {

/// The vector instructions that this processor has beyond its architecture's baseline.
struct VectorSupport {
  bool ssse3 = false;
  bool avx2 = false;
  bool avx512 = false;
};

VectorSupport vector_support();

}  // namespace vfdproto
