#include "star_fields.hpp"

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <utility>

namespace folia::lorene {
namespace {

// Solves xi + A(xi) F + B(xi) G = target.
double invert_mapping(bool nucleus, double F, double G, double target) {
  const auto miss_and_slope = [&](double xi) {
    const double xi2 = xi * xi;
    if (nucleus)
      return std::pair(
          xi + xi2 * xi2 * (3 - 2 * xi2) * F + xi * xi2 * (5 - 3 * xi2) / 2 * G - target,
          1 + xi2 * (1 - xi2) * (12 * xi * F + 7.5 * G));
    return std::pair(xi + (F + G) / 2 + xi * (xi2 - 3) / 4 * (F - G) - target,
                     1 + 0.75 * (xi2 - 1) * (F - G));
  };
  const double lowest = nucleus ? 0 : -1;
  // Neighbouring domains meet only to round-off.
  if (miss_and_slope(lowest).first >= 0) return lowest;
  if (miss_and_slope(1).first <= 0) return 1;
  constexpr int bits = 40;  // of the last step, which Newton's method then squares
  boost::uintmax_t most_steps = 100;
  return boost::math::tools::newton_raphson_iterate(miss_and_slope, std::clamp(target, lowest, 1.0),
                                                    lowest, 1.0, bits, most_steps);
}

// Several values of j at once, since a single sum waits on each of its additions.
template <int rows>
FOLIA_INLINE Pack sum_rows(const Series& series, int m, int j, const Pack* polar,
                           const Pack* radial) {
  const int n_i = series.n_i, step = series.nucleus ? 2 : 1;
  const double* coefficients = series.coefficients.data() + (m * series.n_j + j) * n_i;
  std::array<Pack, rows> along_r{};
  for (int i = 0; i < n_i; ++i) {
    FOLIA_UNROLL
    for (int row = 0; row < rows; ++row)
      along_r[row] += coefficients[row * n_i + i] * radial[step * i];
  }
  Pack sum{};
  FOLIA_UNROLL
  for (int row = 0; row < rows; ++row) sum += along_r[row] * polar[2 * (j + row)];
  return sum;
}

Pack outer_radius(const Domain& domain, Pack F, Pack G) {
  return domain.scale * (domain.G.nucleus ? 1.0 + F + G : 1.0 + G) + domain.offset;
}

}  // namespace

void StarFields::Harmonics::set(Pack cos_angle, Pack sin_angle) {
  cos[0] = broadcast(1);
  sin[0] = Pack{};
  for (std::size_t n = 1; n < cos.size(); ++n) {
    cos[n] = cos[n - 1] * cos_angle - sin[n - 1] * sin_angle;
    sin[n] = sin[n - 1] * cos_angle + cos[n - 1] * sin_angle;
  }
}

StarFields::StarFields(const Star& star) : star_(star) {
  int n_m = 1, n_j = 1, n_i = 1;
  const auto make_room = [&](const Series& series) {
    n_m = std::max(n_m, series.n_m);
    n_j = std::max(n_j, series.n_j);
    n_i = std::max(n_i, series.n_i);
  };
  for (const Domain& domain : star.domains) {
    make_room(domain.F);
    make_room(domain.G);
    for (const Series& part : domain.parts) make_room(part);
  }
  phi_.cos = phi_.sin = std::vector<Pack>(n_m);
  theta_.cos = theta_.sin = std::vector<Pack>(2 * n_j);
  chebyshev_.resize(2 * n_i);
}

Pack StarFields::point_at(const Vec<Pack>& offset) {
  const Pack x = star_.facing * offset[0], y = star_.facing * offset[1], z = offset[2];
  const Pack cylinder = sqrt(x * x + y * y), r = sqrt(cylinder * cylinder + z * z);
  const Pack zero{}, one = broadcast(1);
  phi_.set(select(cylinder > 0, x / cylinder, one), select(cylinder > 0, y / cylinder, zero));
  theta_.set(select(r > 0, z / r, one), select(r > 0, cylinder / r, zero));
  // A boundary has one radial term, which in the nucleus may count as odd.
  chebyshev_[0] = chebyshev_[1] = one;
  return r;
}

Pack StarFields::sum(const Series& series) const {
  Pack total{};
  for (int m = 0; m < series.n_m; ++m) {
    const int odd = (m + series.odd_z) % 2;
    const Pack* polar = (m % 2 == 0 ? theta_.cos : theta_.sin).data() + odd;
    const Pack* radial = chebyshev_.data() + (series.nucleus ? odd : 0);
    Pack mode{};
    int j = 0;
    for (; j + 4 <= series.n_j; j += 4) mode += sum_rows<4>(series, m, j, polar, radial);
    for (; j < series.n_j; ++j) mode += sum_rows<1>(series, m, j, polar, radial);
    total += mode * (series.odd_y ? phi_.sin : phi_.cos)[m];
  }
  return total;
}

StarFields::Place StarFields::locate(Pack r) {
  Place place{broadcast(-1), Pack{}};
  const int outermost = static_cast<int>(star_.domains.size()) - 1;
  for (int l = 0; l <= outermost && any(place.domain < 0); ++l) {
    const Domain& domain = star_.domains[l];
    const Pack F = sum(domain.F), G = l == outermost ? Pack{} : sum(domain.G);
    const Pack edge = outer_radius(domain, F, G);
    const Pack target = ((l == outermost ? 1.0 / r : r) - domain.offset) / domain.scale;
    for (int lane = 0; lane < lanes; ++lane) {
      if (place.domain[lane] >= 0 || (l < outermost && r[lane] > edge[lane])) continue;
      place.domain[lane] = l;
      place.xi[lane] = invert_mapping(l == 0, F[lane], G[lane], target[lane]);
    }
  }
  return place;
}

Parts StarFields::at(const Vec<Pack>& position) {
  const Pack r = point_at({position[0] - star_.centre, position[1], position[2]});
  const Place place = locate(r);
  chebyshev_[1] = place.xi;
  for (std::size_t n = 2; n < chebyshev_.size(); ++n)
    chebyshev_[n] = 2.0 * place.xi * chebyshev_[n - 1] - chebyshev_[n - 2];

  Parts parts{};
  double l = 0;
  for (const Domain& domain : star_.domains) {
    const Mask within = place.domain == l++;
    if (!any(within)) continue;
    for (std::size_t p = 0; p < domain.parts.size(); ++p)
      parts[p] = select(within, sum(domain.parts[p]), parts[p]);
  }
  const Mask outermost = place.domain == l - 1;
  for (int p = shear; p < metric_parts; ++p)
    parts[p] = select(outermost, parts[p] / (r * r), parts[p]);
  // The components that a half turn reverses: x, y, xz and yz.
  for (const int p :
       {shift + 0, shift + 1, shear + 2, shear + 4, internal_flow + 0, internal_flow + 1})
    parts[p] *= star_.facing;
  return parts;
}

Pack StarFields::surface(const Vec<Pack>& direction) {
  point_at(direction);
  Pack radius{};
  for (const Domain& domain : star_.domains)
    if (domain.parts.size() > metric_parts)
      radius = outer_radius(domain, sum(domain.F), sum(domain.G));
  return radius;
}

}  // namespace folia::lorene
