# Runs cargo on every build, as only it knows what is stale, and copies its libraries to lib/.

include(${CMAKE_CURRENT_LIST_DIR}/toolchain.cmake)

set(DSW_CARGO_PROFILE release CACHE STRING "Cargo's profile, whatever CMAKE_BUILD_TYPE is: release or dev")
set(DSW_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(DSW_PREBUILT_DIR "" CACHE PATH "A folder of libraries that cargo has built, to use instead of running it")

set(dsw_include_dir "${PROJECT_SOURCE_DIR}/include")
set(dsw_library_dir "${PROJECT_BINARY_DIR}/lib")
set(dsw_runtime_dir "${dsw_library_dir}")
file(MAKE_DIRECTORY "${dsw_library_dir}")

if(DSW_PREBUILT_DIR)
  set(cargo_output "${DSW_PREBUILT_DIR}")
  set(cargo_command "")
  set(comment "Copying dsw from ${DSW_PREBUILT_DIR}")
  foreach(library IN ITEMS ${cargo_shared} ${dsw_static} ${dsw_import})
    if(NOT EXISTS "${cargo_output}/${library}")
      message(FATAL_ERROR "DSW_PREBUILT_DIR is ${cargo_output}, which has no ${library}.")
    endif()
  endforeach()
  # A plain `cargo build` gives the library no SONAME, and programs then ask for it by its plain name.
  if(dsw_soname)
    file(STRINGS "${cargo_output}/${cargo_shared}" soname_found REGEX "(^|/)${dsw_soname}$" LIMIT_COUNT 1)
    if(NOT soname_found)
      message(STATUS "The prebuilt ${cargo_shared} has no SONAME, so it gets no versioned name")
      set(dsw_shared ${cargo_shared})
      set(dsw_soname "")
    endif()
  endif()
else()
  include(${CMAKE_CURRENT_LIST_DIR}/linker.cmake)
  string(REGEX REPLACE "^dev$" debug profile_folder "${DSW_CARGO_PROFILE}")
  set(cargo_output "${DSW_CARGO_TARGET_DIR}/${rust_target}/${profile_folder}")
  # Make names a job server in MAKEFLAGS that it does not hand on, and cargo would warn of it.
  set(cargo_environment --unset=MAKEFLAGS --unset=MFLAGS "RUSTC=${DSW_RUSTC}")
  if(APPLE AND CMAKE_OSX_DEPLOYMENT_TARGET)
    list(APPEND cargo_environment MACOSX_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET})
  endif()
  set(cargo_command COMMAND "${CMAKE_COMMAND}" -E env ${cargo_environment}
      "${DSW_CARGO}" rustc --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml" --locked
      --lib --crate-type cdylib --crate-type staticlib --no-default-features
      --profile ${DSW_CARGO_PROFILE} --target ${rust_target} --target-dir "${DSW_CARGO_TARGET_DIR}"
      -- ${rustc_flags})
  set(comment "Building dsw with cargo")
endif()

set(copy_commands COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_output}/${cargo_shared}" ${dsw_shared})
foreach(archive IN ITEMS ${dsw_static} ${dsw_import})
  list(APPEND copy_commands COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_output}/${archive}" ${archive})
endforeach()
if(dsw_soname)
  list(APPEND copy_commands
       COMMAND "${CMAKE_COMMAND}" -E create_symlink ${dsw_shared} ${dsw_soname}
       COMMAND "${CMAKE_COMMAND}" -E create_symlink ${dsw_soname} ${dsw_link_name})
endif()

set(libraries ${dsw_shared} ${dsw_static} ${dsw_import})
list(TRANSFORM libraries PREPEND "${dsw_library_dir}/")
add_custom_target(dsw_cargo ALL
  ${cargo_command}
  ${copy_commands}
  BYPRODUCTS ${libraries}
  WORKING_DIRECTORY "${dsw_library_dir}"
  COMMENT "${comment}"
  USES_TERMINAL VERBATIM)

set(dsw_target_scope GLOBAL)
include(${CMAKE_CURRENT_LIST_DIR}/dswTargets.cmake)
add_dependencies(dsw::dsw dsw_cargo)
add_dependencies(dsw::dsw_static dsw_cargo)
