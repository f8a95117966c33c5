# Installs the headers, both libraries, and package files for CMake and pkg-config.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(DIRECTORY "${dsw_include_dir}/" TYPE INCLUDE FILES_MATCHING PATTERN "*.h" PATTERN "*.hpp")
# CMake 4.5 asks which target makes each file that is installed.
set(made_by "")
if(CMAKE_VERSION VERSION_GREATER_EQUAL 4.5)
  set(made_by BUILD_DEPENDS dsw_cargo)
endif()
install(FILES "${dsw_library_dir}/${dsw_static}" TYPE LIB ${made_by})
if(dsw_import)
  install(PROGRAMS "${dsw_library_dir}/${dsw_shared}" TYPE BIN ${made_by})
  install(FILES "${dsw_library_dir}/${dsw_import}" TYPE LIB ${made_by})
else()
  install(IMPORTED_RUNTIME_ARTIFACTS dsw::dsw LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
  install(FILES "${dsw_library_dir}/${dsw_link_name}" TYPE LIB ${made_by})
endif()
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/dsw")

# Not the top of the build tree, where find_package could take them for a working package.
set(staged "${PROJECT_BINARY_DIR}/CMakeFiles/dsw_package")
set(cmake_dir "${CMAKE_INSTALL_LIBDIR}/cmake/dsw")
configure_package_config_file(cmake/dswConfig.cmake.in "${staged}/dswConfig.cmake"
  INSTALL_DESTINATION "${cmake_dir}"
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_BINDIR)
write_basic_package_version_file("${staged}/dswConfigVersion.cmake" COMPATIBILITY SameMajorVersion)
install(FILES "${staged}/dswConfig.cmake" "${staged}/dswConfigVersion.cmake" cmake/dswTargets.cmake
        DESTINATION "${cmake_dir}")

# dsw.pc finds the prefix from its own place, unless a packager has fixed the folders.
if(IS_ABSOLUTE "${CMAKE_INSTALL_LIBDIR}")
  set(pc_prefix "${CMAKE_INSTALL_PREFIX}")
else()
  set(up /prefix)
  cmake_path(RELATIVE_PATH up BASE_DIRECTORY "/prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig")
  set(pc_prefix "\${pcfiledir}/${up}")
endif()
set(pc_libdir "\${prefix}")
set(pc_includedir "\${prefix}")
cmake_path(APPEND pc_libdir "${CMAKE_INSTALL_LIBDIR}")
cmake_path(APPEND pc_includedir "${CMAKE_INSTALL_INCLUDEDIR}")
list(TRANSFORM dsw_system_libraries REPLACE "^(.*)\\.lib$" "-l\\1" OUTPUT_VARIABLE pc_private_libraries)
list(JOIN pc_private_libraries " " pc_private_libraries)
configure_file(cmake/dsw.pc.in "${staged}/dsw.pc" @ONLY)
install(FILES "${staged}/dsw.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
