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

function(vfdproto_warnings target)
  # Designated initializers leave the other members at their defaults on purpose.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
    $<$<BOOL:${VFDPROTO_WERROR}>:-Werror>)
  # GCC 12 warns wrongly about std::string at -O3 (its bug 105329).
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

add_subdirectory(libvfdproto)
if(VFDPROTO_BUILD_TOOL)
  add_subdirectory(tools/vfdtool)
endif()
