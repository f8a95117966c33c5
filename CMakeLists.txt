# Builds dsw with cargo, and gives the targets dsw::dsw (shared) and dsw::dsw_static.
cmake_minimum_required(VERSION 3.22...3.31)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
project(dsw VERSION ${version} LANGUAGES C
        DESCRIPTION "Streams every shortest walk that matches a regular path query, exactly once")

option(DSW_BUILD_TESTS "Build dsw's tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(DSW_INSTALL "Install dsw's headers, libraries and package files" ${PROJECT_IS_TOP_LEVEL})

include(cmake/cargo.cmake)

if(DSW_INSTALL)
  include(cmake/install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/package.cmake)
  endif()
endif()

# A folder here must configure without its optional packages: it calls dsw_skip_test instead.
if(DSW_BUILD_TESTS)
  include(cmake/testing.cmake)
  add_subdirectory(c-tests)
  add_subdirectory(examples/boost)
  add_subdirectory(c-tests/cpp)
  add_subdirectory(c-tests/abi)
endif()

include(cmake/sqlite.cmake)
if(dsw_builds_sqlite)
  add_subdirectory(extensions/sqlite)
endif()
