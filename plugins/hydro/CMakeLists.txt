# For eos/power.hpp, which any plugin in this folder may include.
find_path(SLEEF_INCLUDE_DIR sleef.h REQUIRED)
find_library(SLEEF_LIBRARY sleef REQUIRED)
add_library(folia_sleef INTERFACE)
target_include_directories(folia_sleef SYSTEM INTERFACE ${SLEEF_INCLUDE_DIR})
target_link_libraries(folia_sleef INTERFACE ${SLEEF_LIBRARY})
link_libraries(folia_sleef)

folia_add_subdirectories()
