# Finds Rust, and works out what its libraries are called and what they need on the target.

find_program(DSW_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" "$ENV{USERPROFILE}/.cargo"
             PATH_SUFFIXES bin NO_CMAKE_FIND_ROOT_PATH DOC "Rust's cargo")
if(NOT DSW_CARGO)
  message(FATAL_ERROR "dsw is built with cargo, which was not found. Install Rust, or set DSW_CARGO.")
endif()
cmake_path(GET DSW_CARGO PARENT_PATH cargo_folder)
find_program(DSW_RUSTC rustc HINTS "${cargo_folder}" NO_CMAKE_FIND_ROOT_PATH REQUIRED DOC "Rust's compiler")

set(DSW_RUST_TARGET "" CACHE STRING "Rust's name for the target; empty for this machine")
set(rust_target "${DSW_RUST_TARGET}")
if(NOT rust_target)
  if(CMAKE_CROSSCOMPILING)
    message(FATAL_ERROR "To cross-compile dsw, set DSW_RUST_TARGET, such as aarch64-unknown-linux-gnu.")
  endif()
  execute_process(COMMAND "${DSW_RUSTC}" --print host-tuple OUTPUT_VARIABLE rust_target
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  # -m32 changes the target, though CMake does not call it cross-compiling.
  if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    string(REGEX REPLACE "^x86_64-" "i686-" rust_target "${rust_target}")
  endif()
endif()

execute_process(COMMAND "${DSW_RUSTC}" --target ${rust_target} --print cfg
                RESULT_VARIABLE failed OUTPUT_VARIABLE rust_cfg ERROR_VARIABLE complaint)
if(failed)
  message(FATAL_ERROR "rustc does not know the target ${rust_target}:\n${complaint}")
endif()
math(EXPR pointer_bits "${CMAKE_SIZEOF_VOID_P} * 8")
if(NOT rust_cfg MATCHES "target_pointer_width=\"${pointer_bits}\"")
  message(FATAL_ERROR "The C compiler's pointers have ${pointer_bits} bits, and those of ${rust_target} do not. "
                      "Set DSW_RUST_TARGET to the C compiler's target.")
endif()

# dsw links nothing besides Rust's standard library, so a crate of one empty function needs the same
# system libraries.
set(probe "${PROJECT_BINARY_DIR}/CMakeFiles/dsw_probe")
file(WRITE "${probe}.rs" "#[no_mangle] pub extern \"C\" fn dsw_probe() {}\n")
set(probe_library "${probe}${CMAKE_STATIC_LIBRARY_SUFFIX}")
execute_process(COMMAND "${DSW_RUSTC}" --target ${rust_target} --crate-type staticlib
                        "--print=native-static-libs=${probe}.txt" -o "${probe_library}" "${probe}.rs"
                RESULT_VARIABLE failed ERROR_VARIABLE complaint)
if(failed)
  message(FATAL_ERROR "rustc cannot build for ${rust_target}. Try `rustup target add ${rust_target}`.\n"
                      "${complaint}")
endif()
file(READ "${probe}.txt" native_libraries)
string(REGEX MATCHALL "(-framework )?[^ \r\n]+" dsw_system_libraries "${native_libraries}")
# The C compiler adds its own runtime, in the form that suits the link: -static has no libgcc_s.
list(FILTER dsw_system_libraries EXCLUDE REGEX "^(-l(gcc_s|c|System)|/defaultlib:.*|msvcrt.*)$")

# Linking that crate shows that the two compilers agree on the processor and the system.
file(WRITE "${probe}.c" "void dsw_probe(void);\nint main(void) { dsw_probe(); return 0; }\n")
try_compile(DSW_COMPILERS_AGREE "${probe}" "${probe}.c" OUTPUT_VARIABLE complaint
            LINK_LIBRARIES "${probe_library}" ${dsw_system_libraries})
file(REMOVE "${probe_library}")
if(NOT DSW_COMPILERS_AGREE)
  message(FATAL_ERROR "The C compiler cannot link what rustc builds for ${rust_target}. "
                      "Set DSW_RUST_TARGET to the C compiler's target.\n${complaint}")
endif()

# cargo_shared is cargo's name for the shared library, and dsw_shared the name that is installed.
# dsw_soname, and dsw_link_name for -ldsw, are symbolic links to it. Windows has an import library.
set(dsw_static libdsw.a)
set(dsw_soname "")
set(dsw_import "")
set(rustc_flags "")
if(WIN32)
  set(cargo_shared dsw.dll)
  set(dsw_shared dsw.dll)
  if(rust_target MATCHES "-msvc$")
    set(dsw_static dsw.lib)
    set(dsw_import dsw.dll.lib)
  else()
    set(dsw_import libdsw.dll.a)
  endif()
  if((MSVC AND NOT rust_target MATCHES "-msvc$") OR (MINGW AND rust_target MATCHES "-msvc$"))
    message(FATAL_ERROR "The C compiler and ${rust_target} use different ABIs. Set DSW_RUST_TARGET.")
  endif()
elseif(APPLE)
  set(cargo_shared libdsw.dylib)
  set(dsw_shared libdsw.${PROJECT_VERSION}.dylib)
  set(dsw_soname libdsw.${PROJECT_VERSION_MAJOR}.dylib)
  list(APPEND rustc_flags -Clink-arg=-Wl,-install_name,@rpath/${dsw_soname}
       -Clink-arg=-Wl,-compatibility_version,${PROJECT_VERSION_MAJOR}
       -Clink-arg=-Wl,-current_version,${PROJECT_VERSION})
else()
  set(cargo_shared libdsw.so)
  set(dsw_shared libdsw.so.${PROJECT_VERSION})
  set(dsw_soname libdsw.so.${PROJECT_VERSION_MAJOR})
  list(APPEND rustc_flags -Clink-arg=-Wl,-soname,${dsw_soname})
endif()
set(dsw_link_name ${cargo_shared})
