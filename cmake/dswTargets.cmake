# Defines the targets from the dsw_* variables. The build tree and the installed package both
# include this file, so the targets are the same by every route.

add_library(dsw::dsw SHARED IMPORTED ${dsw_target_scope})
set_target_properties(dsw::dsw PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${dsw_include_dir}")
if(dsw_import)
  set_target_properties(dsw::dsw PROPERTIES
    IMPORTED_LOCATION "${dsw_runtime_dir}/${dsw_shared}"
    IMPORTED_IMPLIB "${dsw_library_dir}/${dsw_import}")
elseif(NOT dsw_soname)
  set_target_properties(dsw::dsw PROPERTIES
    IMPORTED_LOCATION "${dsw_library_dir}/${dsw_shared}"
    IMPORTED_NO_SONAME TRUE)
else()
  set_target_properties(dsw::dsw PROPERTIES
    IMPORTED_LOCATION "${dsw_library_dir}/${dsw_shared}"
    IMPORTED_SONAME "${dsw_soname}")
  if(APPLE)
    set_target_properties(dsw::dsw PROPERTIES IMPORTED_SONAME "@rpath/${dsw_soname}")
  endif()
endif()

add_library(dsw::dsw_static STATIC IMPORTED ${dsw_target_scope})
set_target_properties(dsw::dsw_static PROPERTIES
  IMPORTED_LOCATION "${dsw_library_dir}/${dsw_static}"
  INTERFACE_INCLUDE_DIRECTORIES "${dsw_include_dir}"
  INTERFACE_LINK_LIBRARIES "${dsw_system_libraries}")
