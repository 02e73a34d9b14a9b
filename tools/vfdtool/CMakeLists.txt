find_package(CLI11 2 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(vfdtool ${sources})
add_executable(vfdproto::vfdtool ALIAS vfdtool)
set_target_properties(vfdtool PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_compile_definitions(vfdtool PRIVATE "VFDTOOL_VERSION=\"${PROJECT_VERSION}\"")
target_link_libraries(vfdtool PRIVATE vfdproto_internal CLI11::CLI11)
vfdproto_warnings(vfdtool)
