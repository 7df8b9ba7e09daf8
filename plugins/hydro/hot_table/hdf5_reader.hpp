// Reads arrays from an HDF5 file. Every error names the file and the object.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace folia::eos {

class Hdf5Reader {
 public:
  using Shape = std::vector<std::size_t>;

  explicit Hdf5Reader(std::string path);
  ~Hdf5Reader();
  Hdf5Reader(const Hdf5Reader&) = delete;
  Hdf5Reader& operator=(const Hdf5Reader&) = delete;

  const std::string& path() const { return path_; }
  // Of the objects in the root group.
  std::vector<std::string> names() const;

  // A whole dataset of any shape.
  std::vector<double> numbers(const std::string& name) const;
  // The dataset must have this shape, apart from axes of length one. With a `part`, only that index
  // of the slowest axis is read.
  std::vector<double> numbers(const std::string& name, const Shape& shape, int part = -1) const;

  std::vector<double> attribute_numbers(const std::string& object, const std::string& name) const;
  std::vector<std::string> attribute_texts(const std::string& object,
                                           const std::string& name) const;

 private:
  class Handle;

  std::int64_t checked(std::int64_t result, const std::string& object) const;
  std::size_t count_of(std::int64_t space, const std::string& object) const;

  std::string path_;
  std::int64_t file_ = -1;
};

}  // namespace folia::eos
