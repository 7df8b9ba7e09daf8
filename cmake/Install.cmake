# The executable finds everything relative to itself, so the layout is fixed, and the build tree
# has the same one.
include(CMakePackageConfigHelpers)

function(folia_install_plugins folder)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(type STREQUAL MODULE_LIBRARY)
      install(TARGETS ${target} LIBRARY DESTINATION lib/folia/plugins)
    endif()
  endforeach()
  get_directory_property(subfolders DIRECTORY ${folder} SUBDIRECTORIES)
  foreach(subfolder IN LISTS subfolders)
    folia_install_plugins(${subfolder})
  endforeach()
endfunction()

folia_install_plugins(${PROJECT_SOURCE_DIR}/plugins)
set_target_properties(folia_sdk PROPERTIES EXPORT_NAME sdk)
install(TARGETS folia folia_sdk EXPORT FoliaTargets RUNTIME DESTINATION bin)
if(FOLIA_PORTABLE)
  set_property(TARGET folia APPEND PROPERTY INSTALL_RPATH "$ORIGIN/../lib/folia")
  install(TARGETS folia_kernels LIBRARY DESTINATION lib/folia)
endif()

install(DIRECTORY core/include/folia DESTINATION include)
install(DIRECTORY docs/ DESTINATION share/doc/folia)
install(FILES LICENSE DESTINATION share/doc/folia RENAME copyright)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/folia)
foreach(path IN ITEMS examples templates apps/folia/verify/trial_run.json)
  cmake_path(GET path FILENAME name)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${path} ${PROJECT_BINARY_DIR}/share/folia/${name} SYMBOLIC)
endforeach()
install(DIRECTORY examples templates DESTINATION share/folia USE_SOURCE_PERMISSIONS
  PATTERN __pycache__ EXCLUDE PATTERN runs EXCLUDE)
install(FILES apps/folia/verify/trial_run.json DESTINATION share/folia)

# find_package(Folia). Any later version serves, since the SDK only grows.
set(package lib/cmake/Folia)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/${package}/FoliaConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
foreach(file IN ITEMS FoliaConfig.cmake FoliaPlugin.cmake FoliaSleef.cmake)
  configure_file(cmake/${file} ${package}/${file} COPYONLY)
endforeach()
export(EXPORT FoliaTargets NAMESPACE Folia:: FILE ${package}/FoliaTargets.cmake)
install(EXPORT FoliaTargets NAMESPACE Folia:: DESTINATION ${package})
install(FILES cmake/FoliaConfig.cmake cmake/FoliaPlugin.cmake cmake/FoliaSleef.cmake
  ${PROJECT_BINARY_DIR}/${package}/FoliaConfigVersion.cmake DESTINATION ${package})
