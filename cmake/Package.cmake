# `cpack` makes a .deb. Only that of a portable build is fit to hand on, as its name says.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME folia)
if(NOT FOLIA_PORTABLE)
  set(CPACK_PACKAGE_NAME folia-native)
  set(CPACK_DEBIAN_PACKAGE_CONFLICTS folia)
endif()
set(CPACK_PACKAGE_CONTACT "The Folia maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Numerical relativity with physics as plugins")
set(CPACK_PACKAGE_DESCRIPTION
  "Evolves Einstein's equations with relativistic fluids. Includes the bundled\nplugins, examples, the report generator and the SDK for new plugins.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "python3 (>= 3.10), python3-h5py, python3-matplotlib, python3-numpy, python3-scipy")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake (>= 3.20), g++, libsleef-dev, make, openmpi-bin")
set(CPACK_SOURCE_GENERATOR "")
include(CPack)
