#pragma once

namespace vfdproto {

/// A page that is opened from disk gets no shared memory, and so no threads.
#ifdef __EMSCRIPTEN__
inline constexpr bool has_threads = false;
#else
inline constexpr bool has_threads = true;
#endif

}  // namespace vfdproto
