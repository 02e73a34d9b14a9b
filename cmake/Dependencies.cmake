# Finds the libraries, and chooses one for deflate.

set(VFDPROTO_HEADERS "" CACHE PATH
  "A folder with fmt/, nlohmann/, hwy/, CLI/ and doctest/, to use in place of their packages")

# These need no compiled part, so a cross build can borrow this machine's headers.
macro(vfdproto_find_headers package version target)
  if(NOT VFDPROTO_HEADERS)
    find_package(${package} ${version} REQUIRED)
  elseif(NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE "${VFDPROTO_HEADERS}")
    target_compile_definitions(${target} INTERFACE FMT_HEADER_ONLY=1)
  endif()
endmacro()

vfdproto_find_headers(fmt 9 fmt::fmt-header-only)
vfdproto_find_headers(nlohmann_json 3.11 nlohmann_json::nlohmann_json)
# Only its headers are used: see io/repeats.cpp.
find_path(VFDPROTO_HWY_HEADERS hwy/highway.h HINTS "${VFDPROTO_HEADERS}" NO_CMAKE_FIND_ROOT_PATH REQUIRED)

if(EMSCRIPTEN)
  set(vfdproto_deflate browser)
  return()
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND AND NOT CMAKE_CROSSCOMPILING)
  pkg_check_modules(VFDPROTO_ISAL IMPORTED_TARGET libisal)
endif()
if(VFDPROTO_ISAL_FOUND)
  set(vfdproto_deflate isal)
  set(vfdproto_deflate_package libisal)
  set(vfdproto_libraries PkgConfig::VFDPROTO_ISAL Threads::Threads)
else()
  find_package(ZLIB REQUIRED)
  set(vfdproto_deflate zlib)
  set(vfdproto_deflate_package zlib)
  set(vfdproto_libraries ZLIB::ZLIB Threads::Threads)
endif()
