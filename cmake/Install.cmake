include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/vfdproto")

install(TARGETS vfdproto vfdproto_c EXPORT vfdprotoTargets)
install(DIRECTORY libvfdproto/include/vfdproto TYPE INCLUDE)
install(EXPORT vfdprotoTargets NAMESPACE vfdproto:: DESTINATION "${package_dir}")
configure_package_config_file(cmake/vfdprotoConfig.cmake.in vfdprotoConfig.cmake
  INSTALL_DESTINATION "${package_dir}")
write_basic_package_version_file(vfdprotoConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/vfdprotoConfig.cmake"
              "${PROJECT_BINARY_DIR}/vfdprotoConfigVersion.cmake" cmake/VfdGoldenTest.cmake
  DESTINATION "${package_dir}")

# Relative to the file itself, so that the tree works wherever it is installed or unpacked.
file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
foreach(name vfdproto vfdproto-c)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()

install(DIRECTORY sigrok/vfdproto DESTINATION "${CMAKE_INSTALL_DATADIR}/libsigrokdecode/decoders"
  FILES_MATCHING PATTERN "*.py" PATTERN __pycache__ EXCLUDE)
install(DIRECTORY schemas DESTINATION "${CMAKE_INSTALL_DATADIR}/vfdtool")
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(VFDPROTO_BUILD_TOOL)
  install(TARGETS vfdtool EXPORT vfdprotoTargets)
  foreach(section 1 5)
    install(DIRECTORY man/ DESTINATION "${CMAKE_INSTALL_MANDIR}/man${section}"
      FILES_MATCHING PATTERN "*.${section}")
  endforeach()
  install(FILES tools/completions/vfdtool.bash RENAME vfdtool
    DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  # Debian's zsh looks in the first under /usr, and in the second under /usr/local.
  foreach(folder vendor-completions site-functions)
    install(FILES tools/completions/_vfdtool DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/${folder}")
  endforeach()
  install(FILES tools/completions/vfdtool.fish
    DESTINATION "${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d")
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The vfdtool authors")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  string(CONCAT CPACK_PACKAGE_DESCRIPTION
    "Turns display frames into a driver chip's bitstream, and logic-analyzer\n"
    "captures back into what the display showed. Includes libvfdproto.")

  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libisal-dev, pkg-config")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS sigrok-cli)
  include(CPack)
endif()
