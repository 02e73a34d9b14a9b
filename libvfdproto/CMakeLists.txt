# A new chip or board needs no change here.
file(GLOB_RECURSE data_files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/data" data/*)
list(TRANSFORM data_files PREPEND "data/" OUTPUT_VARIABLE data_paths)
add_custom_command(
  OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} "-DROOT=${CMAKE_CURRENT_SOURCE_DIR}/data" "-DFILES=${data_files}"
          -DOUTPUT=embedded_files.cpp -P "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake"
  DEPENDS ${data_paths} "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake"
  COMMENT "Embedding chips, boards and fonts"
  VERBATIM)

vfdproto_sources_under(sources "${CMAKE_CURRENT_SOURCE_DIR}/src")
list(FILTER sources EXCLUDE REGEX /os/deflate_)
list(APPEND sources "${CMAKE_CURRENT_SOURCE_DIR}/src/os/deflate_${vfdproto_deflate}.cpp")
file(GLOB c_sources CONFIGURE_DEPENDS src/api/c/*.cpp)
list(REMOVE_ITEM sources ${c_sources})
add_library(vfdproto STATIC ${sources} embedded_files.cpp)
add_library(vfdproto::vfdproto ALIAS vfdproto)
if(NOT EMSCRIPTEN)
  set_target_properties(vfdproto PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
endif()
target_compile_features(vfdproto PUBLIC cxx_std_20)
target_include_directories(vfdproto
  PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
         "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>"
  PRIVATE src)
target_include_directories(vfdproto SYSTEM PRIVATE "${VFDPROTO_HWY_HEADERS}")
target_compile_definitions(vfdproto PRIVATE _FILE_OFFSET_BITS=64 "VFDPROTO_VERSION=\"${PROJECT_VERSION}\"")
target_link_libraries(vfdproto PRIVATE
  ${vfdproto_libraries}
  "$<BUILD_INTERFACE:fmt::fmt-header-only>"
  "$<BUILD_INTERFACE:nlohmann_json::nlohmann_json>")

vfdproto_compile_options(vfdproto)
vfdproto_group_by_folder(vfdproto ${sources})
# Highway includes this one again for each instruction set.
set_source_files_properties(src/io/repeats.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The tests and the C interface also use the library's private headers.
add_library(vfdproto_internal INTERFACE)
target_include_directories(vfdproto_internal INTERFACE src)
target_link_libraries(vfdproto_internal INTERFACE vfdproto fmt::fmt-header-only)

# The C interface is the one shared library: unlike C++'s, its ABI can stay the same for good.
if(EMSCRIPTEN)
  add_library(vfdproto_c OBJECT ${c_sources})
else()
  add_library(vfdproto_c SHARED ${c_sources})
endif()
add_library(vfdproto::c ALIAS vfdproto_c)
set_target_properties(vfdproto_c PROPERTIES OUTPUT_NAME vfdproto-c EXPORT_NAME c
  VERSION ${PROJECT_VERSION} SOVERSION 1 CXX_VISIBILITY_PRESET hidden)
target_include_directories(vfdproto_c
  PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
         "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_compile_definitions(vfdproto_c PRIVATE VFDPROTO_BUILDING_C)
target_link_libraries(vfdproto_c PRIVATE "$<BUILD_INTERFACE:vfdproto_internal>")
vfdproto_compile_options(vfdproto_c)
vfdproto_group_by_folder(vfdproto_c ${c_sources})
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Hidden visibility alone would still export the standard library's templates.
  target_link_options(vfdproto_c PRIVATE
    "LINKER:--gc-sections,--version-script=${PROJECT_SOURCE_DIR}/cmake/vfdproto-c.map")
endif()
