find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
folia_add_plugin(hot_table
  cold_slice.cpp hdf5_formats.cpp hdf5_reader.cpp hot_table.cpp interpolation.cpp nodes.cpp
  raw_table.cpp)
target_link_libraries(hot_table PRIVATE Boost::headers fmt::fmt HDF5::HDF5)
# Scalar and vector code must round alike, or a result could depend on the guess.
target_compile_options(hot_table PRIVATE -ffp-contract=off)
