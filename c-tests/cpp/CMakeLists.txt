if(NOT CMAKE_CXX_COMPILER)
  dsw_skip_test(cpp "it needs a C++ compiler (apt-get install g++)")
  return()
endif()

# The headers land in users' builds, so they must also pass the warnings that users commonly add.
if(NOT MSVC)
  add_compile_options(-Wshadow -Wold-style-cast)
endif()

dsw_add_test(cpp SOURCES support.cpp modes.cpp position.cpp callbacks.cpp columns.cpp paths.cpp stores.cpp)
dsw_add_test(bank_cpp SOURCES ../../examples/bank.cpp NO_VALGRIND
             PROPERTIES PASS_REGULAR_EXPRESSION "^e2 e3 e7\ne2 e4 e8\ne1 e5 e8\ne1 e6 e8\n$")
