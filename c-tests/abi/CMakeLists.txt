dsw_add_test(abi SOURCES client.c)
# Its runs all save to one file.
dsw_add_test(abi_additions SOURCES additions/client.c PROPERTIES RESOURCE_LOCK additions.dsw)

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(check "${CMAKE_CURRENT_SOURCE_DIR}/check" "${CMAKE_C_COMPILER}" "${CMAKE_NM}" $<TARGET_FILE:dsw::dsw>)
  add_test(NAME abi.frozen COMMAND ${check} $<TARGET_FILE:abi_shared>)
  add_test(NAME abi_additions.frozen COMMAND ${check} $<TARGET_FILE:abi_additions_shared> additions)
else()
  dsw_skip_test(abi.frozen "it needs Linux, to list a library's symbols")
endif()
