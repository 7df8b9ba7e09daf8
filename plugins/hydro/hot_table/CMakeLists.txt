find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
folia_add_plugin(hot_table
  cold_slice.cpp compose_text.cpp hdf5_formats.cpp hdf5_reader.cpp hot_table.cpp interpolation.cpp
  nodes.cpp raw_table.cpp zip_archive.cpp)
target_link_libraries(hot_table PRIVATE Boost::headers fmt::fmt HDF5::HDF5 folia_compose)
# Scalar and vector code must round alike, or a result could depend on the guess.
target_compile_options(hot_table PRIVATE -ffp-contract=off)

find_path(ZIP_INCLUDE_DIR zip.h)
find_library(ZIP_LIBRARY zip)
if(ZIP_INCLUDE_DIR AND ZIP_LIBRARY)
  target_compile_definitions(hot_table PRIVATE FOLIA_HAS_LIBZIP)
  target_include_directories(hot_table SYSTEM PRIVATE ${ZIP_INCLUDE_DIR})
  target_link_libraries(hot_table PRIVATE ${ZIP_LIBRARY})
else()
  message(STATUS "libzip (libzip-dev) was not found, so hot_table needs its tables unpacked")
endif()
