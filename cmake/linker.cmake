# Makes rustc link the shared library as CMake would: with its C compiler, target, sysroot and linker flags.

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
separate_arguments(linker_flags NATIVE_COMMAND
                   "${CMAKE_SHARED_LINKER_FLAGS} ${CMAKE_SHARED_LINKER_FLAGS_${build_type}}")
# These come from LDFLAGS that were meant for programs. No shared library can be linked with them.
list(REMOVE_ITEM linker_flags -static -static-pie -pie -no-pie)

# With MSVC, rustc finds the linker itself.
if(NOT MSVC)
  # CC may hold more than the compiler, as in "ccache gcc" and "gcc -m32".
  set(linker "${CMAKE_C_COMPILER}")
  if(CMAKE_C_COMPILER_ARG1 MATCHES "^ *([^- ][^ ]*)")
    set(linker "${CMAKE_MATCH_1}")
  endif()
  list(APPEND rustc_flags "-Clinker=${linker}")

  # Of the compiler's flags, only those that choose the target and its libraries bear on the link.
  separate_arguments(compiler_flags NATIVE_COMMAND
                     "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}}")
  set(with_value "(--sysroot|-isysroot|-target|-arch|-B|-mllvm);[^;]+")
  set(alone "(-m|-B|--sysroot=|--target=|--gcc-toolchain=|-fuse-ld=)[^;]+")
  string(REGEX MATCHALL ";(${with_value}|${alone})" target_flags ";${compiler_flags}")

  set(sysroot "${CMAKE_SYSROOT}")
  if(CMAKE_SYSROOT_LINK)
    set(sysroot "${CMAKE_SYSROOT_LINK}")
  endif()
  if(sysroot AND CMAKE_C_COMPILE_OPTIONS_SYSROOT)
    list(APPEND target_flags "${CMAKE_C_COMPILE_OPTIONS_SYSROOT}${sysroot}")
  endif()
  if(APPLE AND IS_DIRECTORY "${CMAKE_OSX_SYSROOT}")
    list(APPEND target_flags -isysroot "${CMAKE_OSX_SYSROOT}")
  endif()
  foreach(setting IN ITEMS TARGET EXTERNAL_TOOLCHAIN)
    if(CMAKE_C_COMPILER_${setting} AND CMAKE_C_COMPILE_OPTIONS_${setting})
      # An option that ends in a space, such as "-target ", takes its value as a second argument.
      string(REPLACE " " ";" option "${CMAKE_C_COMPILE_OPTIONS_${setting}}")
      list(APPEND target_flags "${option}${CMAKE_C_COMPILER_${setting}}")
    endif()
  endforeach()
  list(PREPEND linker_flags ${target_flags})
endif()

list(TRANSFORM linker_flags PREPEND -Clink-arg=)
list(APPEND rustc_flags ${linker_flags})
