if(NOT UNIX AND NOT MINGW)
  dsw_skip_test(c-tests "they need POSIX threads")
  return()
endif()

add_library(test_support STATIC support/answer.c support/check.c support/fixtures.c support/towns.c)
target_include_directories(test_support PUBLIC support "${dsw_include_dir}")
if(MINGW)
  # Statically, so that the tests need none of MinGW's DLLs.
  target_link_libraries(test_support PUBLIC -l:libpthread.a)
endif()

# One program for each file. tests/c_suite.rs finds them the same way.
file(GLOB programs CONFIGURE_DEPENDS suite/*.c)
foreach(program IN LISTS programs)
  cmake_path(GET program STEM name)
  dsw_add_test(${name} SOURCES "${program}" LIBRARIES test_support)
endforeach()

dsw_add_test(bank SOURCES ../examples/bank.c)

dsw_add_test(csr SOURCES ../examples/csr.c NO_VALGRIND
             PROPERTIES PASS_REGULAR_EXPRESSION "^0 reaches 3 through 1\r?\n0 reaches 3 through 2\r?\n$")

dsw_add_test(exchange SOURCES exchange.c LIBRARIES test_support ARGS here NO_VALGRIND
             PROPERTIES RESOURCE_LOCK exchange)

dsw_add_test(operator SOURCES ../examples/operator.c)
set_tests_properties(operator.shared operator.static PROPERTIES PASS_REGULAR_EXPRESSION
                     "ALL SHORTEST: .0 4. .2 5.\n.*ANY SHORTEST: .0 4.\n.*no incoming edges.*cancelled")

dsw_add_test(misuse SOURCES misuse.c)

dsw_add_test(core_as_c SOURCES header/core.c NO_VALGRIND)
target_compile_options(core_as_c_objects PRIVATE -pedantic-errors -Wstrict-prototypes -Wundef)
if(CMAKE_CXX_COMPILER)
  dsw_add_test(core_as_cpp SOURCES header/core.cpp NO_VALGRIND)
  set_target_properties(core_as_cpp_objects PROPERTIES CXX_STANDARD 11)
else()
  dsw_skip_test(core_as_cpp "it needs a C++ compiler (apt-get install g++)")
endif()

set(real_graph SOURCES real/edge_list.c real/queries.c LIBRARIES test_support)
dsw_add_test(flights ${real_graph} ARGS flights 16)

find_path(DSW_WORDNET_DIR data.noun PATHS /usr/share/wordnet NO_DEFAULT_PATH)
find_program(DSW_PYTHON python3)
if(DSW_WORDNET_DIR AND DSW_PYTHON)
  add_test(NAME wordnet.answers COMMAND "${DSW_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/real/wordnet-answers"
                                        "${CMAKE_CURRENT_BINARY_DIR}" "${DSW_WORDNET_DIR}")
  set_tests_properties(wordnet.answers PROPERTIES FIXTURES_SETUP wordnet)
  dsw_add_test(wordnet ${real_graph} ARGS wordnet 10 "${CMAKE_CURRENT_BINARY_DIR}"
               PROPERTIES FIXTURES_REQUIRED wordnet)
else()
  dsw_skip_test(wordnet "it needs Python and WordNet (apt-get install wordnet-base)")
endif()
