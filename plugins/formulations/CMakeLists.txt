# All that CCZ4, Z4c and BSSNOK share but their equations is compiled once.
add_library(folia_conformal STATIC
  conformal/conversion.cpp conformal/derivatives.cpp conformal/formulation.cpp conformal/gauge.cpp)
target_link_libraries(folia_conformal PUBLIC Folia::sdk)
set_target_properties(folia_conformal PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

foreach(name IN ITEMS ccz4 z4c bssnok)
  folia_add_plugin(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE folia_conformal)
endforeach()
folia_add_plugin(fixed fixed.cpp)

foreach(name IN ITEMS collapsed_lapse constant inverse_lapse mean_lapse)
  folia_add_plugin(${name} damping/${name}.cpp)
endforeach()
