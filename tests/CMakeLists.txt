vfdproto_find_headers(doctest 2 doctest::doctest)
file(GLOB sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${sources} fuzz/parsers.cpp)
target_link_libraries(unit_tests PRIVATE vfdproto_internal vfdproto::c doctest::doctest)
target_compile_definitions(unit_tests PRIVATE "TESTDATA=\"${PROJECT_SOURCE_DIR}/testdata\"")
vfdproto_compile_options(unit_tests)
list(FILTER sources EXCLUDE REGEX main.cpp)
vfdproto_group_by_folder(unit_tests ${sources})

foreach(source IN LISTS sources)
  if(source MATCHES "([a-z0-9_]+)_test\\.cpp$")
    add_test(NAME unit.${CMAKE_MATCH_1} COMMAND unit_tests "--source-file=*/${CMAKE_MATCH_1}_test.cpp")
    set_tests_properties(unit.${CMAKE_MATCH_1} PROPERTIES FAIL_REGULAR_EXPRESSION "assertions: +0 ")
  endif()
endforeach()

if(CMAKE_CROSSCOMPILING)
  return()
endif()

add_subdirectory("${PROJECT_SOURCE_DIR}/examples" examples)

set(release "${PROJECT_SOURCE_DIR}/testdata/release-1.0.0")
add_executable(release_program "${release}/program.cpp")
target_link_libraries(release_program PRIVATE vfdproto::vfdproto)
add_test(NAME release.program COMMAND release_program "${release}")

if(VFDPROTO_BUILD_TOOL)
  # The system's own Python is the one that sees the system's jsonschema.
  find_program(VFDPROTO_PYTHON python3 HINTS /usr/bin REQUIRED)
  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/cli" cli/test_*.py)
  # sigrok-cli cannot load a library that needs a sanitizer's runtime.
  if(CMAKE_CXX_FLAGS MATCHES sanitize)
    list(REMOVE_ITEM scripts test_sigrok_decoder.py)
  endif()
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE "^test_|\\.py$" "" name "${script}")
    add_test(NAME cli.${name} COMMAND "${VFDPROTO_PYTHON}" -B -m unittest "${script}"
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/cli")
    set_tests_properties(cli.${name} PROPERTIES ENVIRONMENT "VFDTOOL=$<TARGET_FILE:vfdtool>")
  endforeach()
endif()
