# What the folders of tests and examples share. C++ is enabled if CMAKE_CXX_COMPILER is true.

enable_testing()
option(DSW_WERROR "Make warnings in the tests and examples errors" OFF)
find_program(DSW_VALGRIND valgrind)
find_package(Threads REQUIRED)

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
else()
  # Forgotten, so that one installed later is found.
  unset(CMAKE_CXX_COMPILER CACHE)
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
if(MSVC)
  add_compile_options(/W4 $<$<BOOL:${DSW_WERROR}>:/WX>)
else()
  add_compile_options(-g -Wall -Wextra -pedantic $<$<BOOL:${DSW_WERROR}>:-Werror>)
endif()

# Registers a test that says why it is skipped, and fails when CI=true.
function(dsw_skip_test name reason)
  add_test(NAME ${name} COMMAND "${CMAKE_COMMAND}" "-Dreason=${reason}"
                                -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/skip.cmake")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")
  message(STATUS "The test ${name} will be skipped: ${reason}")
endfunction()

# dsw_add_test(NAME SOURCES file... [LIBRARIES target...] [ARGS argument...]
#              [PROPERTIES name value...] [NO_VALGRIND])
#
# Compiles the sources once, as the object library NAME_objects, and registers the tests NAME.shared,
# NAME.static and NAME.valgrind. The last fails on any error or leak. Exit status 77 is a skip.
function(dsw_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test NO_VALGRIND "" "SOURCES;LIBRARIES;ARGS;PROPERTIES")
  add_library(${name}_objects OBJECT ${test_SOURCES})
  # Not through dsw::dsw, whose headers count as the system's and so would give no warnings.
  target_include_directories(${name}_objects PUBLIC "${dsw_include_dir}")
  target_link_libraries(${name}_objects PUBLIC Threads::Threads ${test_LIBRARIES})

  add_executable(${name}_shared)
  add_executable(${name}_static)
  # The other libraries call dsw, so they come before it.
  target_link_libraries(${name}_shared PRIVATE ${name}_objects ${test_LIBRARIES} dsw::dsw)
  target_link_libraries(${name}_static PRIVATE ${name}_objects ${test_LIBRARIES} dsw::dsw_static)
  add_test(NAME ${name}.shared COMMAND ${name}_shared ${test_ARGS})
  add_test(NAME ${name}.static COMMAND ${name}_static ${test_ARGS})
  set(tests ${name}.shared ${name}.static)
  if(WIN32)
    set_tests_properties(${name}.shared PROPERTIES
                         ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${dsw_runtime_dir}")
  endif()

  if(CMAKE_CROSSCOMPILING)
    # Valgrind runs only this machine's programs.
  elseif(DSW_VALGRIND AND NOT test_NO_VALGRIND)
    add_test(NAME ${name}.valgrind
             COMMAND "${DSW_VALGRIND}" --quiet --error-exitcode=99 --fair-sched=try --leak-check=full
                     --show-leak-kinds=all --errors-for-leak-kinds=all
                     $<TARGET_FILE:${name}_shared> ${test_ARGS})
    list(APPEND tests ${name}.valgrind)
  elseif(NOT test_NO_VALGRIND)
    dsw_skip_test(${name}.valgrind "it needs valgrind (apt-get install valgrind)")
  endif()
  set_tests_properties(${tests} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ${test_PROPERTIES})
endfunction()
