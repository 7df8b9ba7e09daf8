# The target folia_sleef, through which Folia::sdk gives SLEEF to folia/math.hpp. It is empty where
# SLEEF is missing, since only that header needs it.
get_target_property(folia_sleef_hints Folia::sdk FOLIA_SLEEF_HINTS)
find_path(SLEEF_INCLUDE_DIR sleef.h HINTS ${folia_sleef_hints})
find_library(SLEEF_LIBRARY sleef HINTS ${folia_sleef_hints})
if(TARGET folia_sleef)
  return()
endif()
add_library(folia_sleef INTERFACE IMPORTED GLOBAL)
if(SLEEF_INCLUDE_DIR AND SLEEF_LIBRARY)
  target_include_directories(folia_sleef INTERFACE ${SLEEF_INCLUDE_DIR})
  # A plugin that calls none of it loads without it.
  target_link_libraries(folia_sleef INTERFACE
    -Wl,--push-state,--as-needed ${SLEEF_LIBRARY} -Wl,--pop-state)
endif()
