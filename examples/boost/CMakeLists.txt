find_path(DSW_BOOST_INCLUDE_DIR boost/graph/adjacency_list.hpp)
if(NOT CMAKE_CXX_COMPILER OR NOT DSW_BOOST_INCLUDE_DIR)
  dsw_skip_test(boost "it needs a C++ compiler and Boost.Graph (apt-get install g++ libboost-graph-dev)")
  return()
endif()
include_directories(SYSTEM "${DSW_BOOST_INCLUDE_DIR}")

dsw_add_test(boost_store SOURCES test.cpp)
dsw_add_test(boost_journeys SOURCES journeys.cpp)
set_tests_properties(boost_journeys.shared boost_journeys.static PROPERTIES
                     PASS_REGULAR_EXPRESSION "^fewest legs: 1 4\nfewest legs: 2 5\nquickest: 1 3 5\n$")
dsw_add_test(boost_csr SOURCES csr_test.cpp)
