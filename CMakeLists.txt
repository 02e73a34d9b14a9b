cmake_minimum_required(VERSION 3.21)
project(vfdtool VERSION 1.0.0 LANGUAGES CXX
  DESCRIPTION "Encode and decode the serial buses of VFD and LED driver chips")

option(VFDPROTO_BUILD_TOOL "Build the vfdtool program" ON)
option(VFDPROTO_WERROR "Treat compiler warnings as errors" OFF)
option(VFDPROTO_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
option(VFDPROTO_INSTALL "Add install rules" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
include(GNUInstallDirs)

function(vfdproto_compile_options target)
  # Designated initializers leave the other members at their defaults on purpose.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
    $<$<BOOL:${VFDPROTO_WERROR}>:-Werror>)
  # -O3 is no faster here, and its larger program takes longer to start.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2 -ffunction-sections>)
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

add_subdirectory(libvfdproto)
if(VFDPROTO_BUILD_TOOL)
  add_subdirectory(tools/vfdtool)
  include(cmake/VfdGoldenTest.cmake)
endif()
if(VFDPROTO_INSTALL)
  include(cmake/Install.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
if(VFDPROTO_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
