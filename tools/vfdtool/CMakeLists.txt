vfdproto_find_headers(CLI11 2 CLI11::CLI11)

vfdproto_sources_under(sources "${CMAKE_CURRENT_SOURCE_DIR}")
add_executable(vfdtool ${sources})
add_executable(vfdproto::vfdtool ALIAS vfdtool)
set_target_properties(vfdtool PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_compile_definitions(vfdtool PRIVATE _FILE_OFFSET_BITS=64)
target_include_directories(vfdtool PRIVATE .)
target_link_libraries(vfdtool PRIVATE vfdproto CLI11::CLI11 fmt::fmt-header-only)
vfdproto_compile_options(vfdtool)
vfdproto_group_by_folder(vfdtool ${sources})

# Scripts call the tool in loops, and loading shared libraries is most of its start-up.
include(CMakeDependentOption)
cmake_dependent_option(VFDPROTO_STATIC_RUNTIME "Link the C++ runtime into vfdtool" ON
  "CMAKE_SYSTEM_NAME STREQUAL Linux" OFF)
if(VFDPROTO_STATIC_RUNTIME)
  target_link_options(vfdtool PRIVATE -static-libstdc++ -static-libgcc -Wl,--as-needed,--gc-sections)
endif()
# One file, with nothing to install beside it.
if(CMAKE_CROSSCOMPILING OR MINGW)
  target_link_options(vfdtool PRIVATE -static -s -Wl,--gc-sections)
endif()
