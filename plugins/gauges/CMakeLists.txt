foreach(name IN ITEMS adaptive_eta harmonic one_plus_log shock_avoiding slow_start)
  folia_add_plugin(${name} ${name}.cpp)
endforeach()
