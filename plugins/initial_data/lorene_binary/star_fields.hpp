// Sums one star's spectral series, a Pack of points at a time and on any thread.
#pragma once

#include <array>
#include <vector>

#include "folia/tensor.hpp"
#include "solution.hpp"

namespace folia::lorene {

// Indexed by Part, along the binary's axes. The fluid's parts are zero outside the star.
using Parts = std::array<Pack, all_parts>;

// Holds scratch space, so each thread needs its own.
class StarFields {
 public:
  explicit StarFields(const Star& star);

  Parts at(const Vec<Pack>& position);
  // The distance from the centre to the edge of the domains that hold matter.
  Pack surface(const Vec<Pack>& direction);

 private:
  // cos(n angle) and sin(n angle)
  struct Harmonics {
    std::vector<Pack> cos, sin;

    void set(Pack cos_angle, Pack sin_angle);
  };
  struct Place {
    Pack domain, xi;
  };

  // Sets the harmonics for an offset from the centre, and returns its length.
  Pack point_at(const Vec<Pack>& offset);
  Place locate(Pack r);
  Pack sum(const Series& series) const;

  const Star& star_;
  Harmonics theta_, phi_;
  std::vector<Pack> chebyshev_;
};

}  // namespace folia::lorene
