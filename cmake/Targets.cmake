# What the library, the tool and the tests have in common.

function(vfdproto_compile_options target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W3 /utf-8 /bigobj /wd5030)
  else()
    # Designated initializers leave the other members at their defaults on purpose.
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
      $<$<BOOL:${VFDPROTO_WERROR}>:-Werror>)
    # -O3 is no faster here, and its larger program takes longer to start.
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2 -ffunction-sections>)
  endif()
  if(WIN32)
    target_compile_definitions(${target} PRIVATE NOMINMAX WIN32_LEAN_AND_MEAN _CRT_SECURE_NO_WARNINGS)
  endif()
  # Emscripten's own copy of std::string is built for size, and appends a byte at a time.
  if(EMSCRIPTEN)
    target_compile_definitions(${target} PRIVATE _LIBCPP_DISABLE_EXTERN_TEMPLATE)
  endif()
  # Parsing these is most of the cost of most files.
  target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <filesystem> <functional> <map>
    <memory> <optional> <span> <string> <vector> <fmt/format.h>)
  # GCC 12 warns wrongly about std::string (its bug 105329).
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# With CMAKE_UNITY_BUILD, the files of one folder are compiled together, in under half the time.
function(vfdproto_group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    get_filename_component(folder "${source}" DIRECTORY)
    get_filename_component(folder "${folder}" NAME)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
  endforeach()
endfunction()

# Every .cpp file under `folder`, but for those of another system.
function(vfdproto_sources_under result folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  if(EMSCRIPTEN)
    list(FILTER sources EXCLUDE REGEX "_(posix|windows)\\.cpp$")
  elseif(WIN32)
    list(FILTER sources EXCLUDE REGEX "_(posix|browser)\\.cpp$")
  else()
    list(FILTER sources EXCLUDE REGEX "_(windows|browser)\\.cpp$")
  endif()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()
