set(CMAKE_C_STANDARD 11)
if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2)
endif()

# The extension is one file with dsw inside. It calls whichever SQLite loads it, so it links none.
set(common edge_row.c frontier.c host.c labels.c names.c query.c)
list(TRANSFORM common PREPEND ../common/)
add_library(shortest_walks MODULE shortest_walks.c arguments.c columns.c edge_table.c end_points.c ids.c
                                  statements.c ${common})
target_include_directories(shortest_walks PRIVATE ${SQLite3_INCLUDE_DIRS})
target_link_libraries(shortest_walks PRIVATE dsw::dsw_static)
target_link_options(shortest_walks PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs=ALL,--gc-sections>)
set_target_properties(shortest_walks PROPERTIES PREFIX "" C_VISIBILITY_PRESET hidden)

if(DSW_INSTALL)
  include(GNUInstallDirs)
  install(TARGETS shortest_walks LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}/dsw")
endif()

if(NOT DSW_BUILD_TESTS)
  return()
endif()

add_library(sqlite_harness STATIC tests/harness.c)
target_compile_definitions(sqlite_harness PRIVATE "EXTENSION_PATH=\"$<TARGET_FILE:shortest_walks>\"")
target_link_libraries(sqlite_harness PUBLIC ${SQLite3_LIBRARIES})
target_include_directories(sqlite_harness PUBLIC ${SQLite3_INCLUDE_DIRS})
add_dependencies(sqlite_harness shortest_walks)

set(answers_under_valgrind 3)
foreach(name IN ITEMS answers sql planner text_ids streaming transactions out_of_memory)
  add_executable(sqlite_${name} tests/${name}.c)
  target_link_libraries(sqlite_${name} PRIVATE sqlite_harness)
  add_test(NAME sqlite.${name} COMMAND sqlite_${name})
  if(DSW_VALGRIND)
    add_test(NAME sqlite.${name}.valgrind
             COMMAND "${DSW_VALGRIND}" -q --error-exitcode=99 --leak-check=full $<TARGET_FILE:sqlite_${name}>
                     ${${name}_under_valgrind})
  else()
    dsw_skip_test(sqlite.${name}.valgrind "it needs valgrind (apt-get install valgrind)")
  endif()
  set_tests_properties(sqlite.${name} sqlite.${name}.valgrind PROPERTIES RESOURCE_LOCK sqlite.${name} TIMEOUT 600)
endforeach()

find_program(DSW_SQLITE_SHELL sqlite3)
if(DSW_SQLITE_SHELL)
  add_test(NAME sqlite.shell COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/tests/shell.sh" "${DSW_SQLITE_SHELL}"
                                     $<TARGET_FILE:shortest_walks>)
  set_tests_properties(sqlite.shell PROPERTIES TIMEOUT 120)
else()
  dsw_skip_test(sqlite.shell "it needs the sqlite3 shell (apt-get install sqlite3)")
endif()

add_executable(sqlite_bench bench.c)
target_link_libraries(sqlite_bench PRIVATE sqlite_harness)
# At this size it only checks that the benchmark runs and that its contenders agree.
add_test(NAME sqlite.bench COMMAND sqlite_bench 2000 5)
