// Highway compiles this file once for each instruction set. Only its headers are used: loading
// libhwy 1.0 calibrates a timer for several milliseconds, so the choice of kernel is made here.
#include "io/repeats.hpp"

#include "os/processor.hpp"

#include <atomic>

// clang-format off
#define HWY_IS_DEBUG_BUILD 0
#define HWY_DISABLED_TARGETS (HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "io/repeats.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace vfdproto::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Unused where the target is one that repeat_kernels() does not list.
HWY_MAYBE_UNUSED static std::size_t vector_repeat_length(const char* data, std::size_t size,
                                                         std::size_t period) {
  const hn::ScalableTag<std::uint8_t> tag;
  const std::size_t lanes = hn::Lanes(tag);
  const auto* now = reinterpret_cast<const std::uint8_t*>(data);
  const std::uint8_t* before = now - period;
  std::size_t done = 0;
  while (done + lanes <= size) {
    const auto differs = hn::Ne(hn::LoadU(tag, now + done), hn::LoadU(tag, before + done));
    if (const auto lane = hn::FindFirstTrue(tag, differs); lane >= 0)
      return done + static_cast<std::size_t>(lane);
    done += lanes;
    // Idle stretches are long: cross them four vectors to a branch.
    for (; done + 4 * lanes <= size; done += 4 * lanes) {
      auto changes = hn::Zero(tag);
      for (std::size_t at = done; at < done + 4 * lanes; at += lanes) {
        changes = hn::Or(changes, hn::Xor(hn::LoadU(tag, now + at), hn::LoadU(tag, before + at)));
      }
      if (!hn::AllTrue(tag, hn::Eq(changes, hn::Zero(tag)))) break;
    }
  }
  while (done < size && now[done] == before[done]) ++done;
  return done;
}

}  // namespace vfdproto::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vfdproto {
namespace {

std::size_t plain_repeat_length(const char* data, std::size_t size, std::size_t period) {
  const char* before = data - period;
  std::size_t done = 0;
  while (done < size && data[done] == before[done]) ++done;
  return done;
}

std::atomic<decltype(RepeatKernel::run)>& chosen_kernel() {
  static std::atomic chosen{repeat_kernels().front().run};
  return chosen;
}

}  // namespace

std::vector<RepeatKernel> repeat_kernels() {
  std::vector<RepeatKernel> kernels;
#if HWY_ARCH_X86
  const VectorSupport support = vector_support();
  if (support.avx512) kernels.push_back({"AVX-512", HWY_CHOOSE_AVX3(vector_repeat_length)});
  if (support.avx2) kernels.push_back({"AVX2", HWY_CHOOSE_AVX2(vector_repeat_length)});
  if (support.ssse3) kernels.push_back({"SSSE3", HWY_CHOOSE_SSSE3(vector_repeat_length)});
  std::erase_if(kernels, [](const RepeatKernel& kernel) { return kernel.run == nullptr; });
#endif
  kernels.push_back({"baseline", &HWY_STATIC_DISPATCH(vector_repeat_length)});
  kernels.push_back({"plain", plain_repeat_length});
  return kernels;
}

void use_repeat_kernel(RepeatKernel kernel) { chosen_kernel() = kernel.run; }

std::size_t repeat_length(const char* data, std::size_t size, std::size_t period) {
  return chosen_kernel().load(std::memory_order_relaxed)(data, size, period);
}

}  // namespace vfdproto
#endif
