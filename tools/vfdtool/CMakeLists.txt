find_package(CLI11 2 REQUIRED)
find_package(fmt 9 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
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
