# find_package(Folia) gives folia_add_plugin, the headers as Folia::sdk and the command as
# Folia::folia.
include(${CMAKE_CURRENT_LIST_DIR}/FoliaPlugin.cmake)
if(TARGET Folia::sdk)
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/FoliaTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/FoliaSleef.cmake)

# A plugin is as fast as a bundled one unless its project chooses otherwise.
option(FOLIA_NATIVE "Optimise plugins for the processor of this machine" ON)
if(NOT "${CMAKE_C_FLAGS} ${CMAKE_CXX_FLAGS}" MATCHES " -O|^-O")
  target_compile_options(Folia::sdk INTERFACE $<$<CONFIG:>:-O2>)
endif()
if(FOLIA_NATIVE AND NOT "${CMAKE_C_FLAGS} ${CMAKE_CXX_FLAGS}" MATCHES "-march=")
  target_compile_options(Folia::sdk INTERFACE -march=native -mtune=generic)
endif()
