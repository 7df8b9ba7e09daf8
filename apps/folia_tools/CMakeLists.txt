# The executable finds the package at ../share/folia/python, in the build tree and once installed.
set(package share/folia/python/folia_tools)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py *.css py.typed)
foreach(source IN LISTS sources)
  set(copy ${PROJECT_BINARY_DIR}/${package}/${source})
  add_custom_command(OUTPUT ${copy} DEPENDS ${source} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${source} ${copy})
  list(APPEND copies ${copy})
endforeach()
add_custom_target(folia_tools DEPENDS ${copies})
add_dependencies(folia folia_tools)
install(DIRECTORY ./ DESTINATION ${package}
  FILES_MATCHING PATTERN *.py PATTERN *.css PATTERN py.typed PATTERN __pycache__ EXCLUDE)
