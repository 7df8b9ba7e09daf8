#include "interpolation.hpp"

#include <array>
#include <limits>

#include "../eos/power.hpp"

namespace folia::eos {
namespace {

// Cells go through each step together, so that the processor can overlap their work.
constexpr int chunk = 32;
using Numbers = std::array<double, chunk>;

// Within 0.008, from the bits of a positive number.
FOLIA_INLINE Pack rough_log2(Pack x) {
  using Bits = std::uint64_t __attribute__((vector_size(sizeof(Pack))));
  const Pack exponent = Pack(Bits(x) >> 52 | Bits(broadcast(0x1p52))) - (0x1p52 + 1023);
  const Pack fraction = Pack((Bits(x) << 12 >> 12) | Bits(broadcast(1.0))) - 1.0;
  return exponent + fraction * (1.3466 - 0.3466 * fraction);
}

// The four columns about a density and Y_e, weighted. Their sum rises wherever all four do, even
// as it is rounded, so that only one interval can hold a given value.
struct Blend {
  const Node* first;
  std::array<double, 4> weights;
};

class Chunk {
 public:
  Chunk(const Nodes& nodes, const FoliaHotEosRow& row, int first)
      : nodes_(nodes),
        row_(row),
        first_(first),
        cells_(std::min(chunk, (row.cells - first + lanes - 1) / lanes * lanes)),
        rho_stride_(nodes.log_temperature.size()),
        Y_e_stride_(rho_stride_ * nodes.log_rho.size()),
        last_interval_(nodes.log_temperature.size() - 2) {}

  void from_temperature() {
    find_blends();
    const double* range = nodes_.ranges.temperature;
    for (int i = 0; i < cells_; i += lanes) {
      const Pack temperature = min(max(load(row_.temperature + first_ + i), range[0]), range[1]);
      store(row_.temperature + first_ + i, temperature);
      store(&place_[i], nodes_.log_temperature.position(binary_log(temperature)));
    }
    for (int i = 0; i < cells_; ++i) {
      const int t = nodes_.log_temperature.interval(place_[i]);
      keep(i, blended(i, t), blended(i, t + 1), place_[i] - t);
    }
    write_results<sound_squared>(row_.temperature);
  }

  template <int part>
  void from_given(double* given) {
    find_blends();
    for (int i = 0; i < cells_; i += lanes) {
      const Pack shifted = load(given + first_ + i) + shift(part);
      store(&target_[i], binary_log(min(max(broadcast(1e-300), shifted), 1e300)));
      const Pack guess = max(broadcast(1e-300), load(row_.temperature + first_ + i));
      store(&place_[i], nodes_.log_temperature.position(rough_log2(guess)));
    }
    find_intervals<part>();
    for (int i = 0; i < cells_; ++i) {
      const Node low = blended(i, interval_[i]), high = blended(i, interval_[i] + 1);
      const double share = (target_[i] - low[part]) / (high[part] - low[part]);
      const double fraction = min(max(0.0, share), 1.0);
      excess_[i] = share - fraction;
      place_[i] = interval_[i] + fraction;
      keep(i, low, high, fraction);
    }
    write_results<part>(given);
  }

 private:
  double shift(int part) const {
    return part == log_eps ? nodes_.eps_shift : part == log_entropy ? nodes_.entropy_shift : 0;
  }

  FOLIA_INLINE void find_blends() {
    Numbers rho_place, Y_e_place;
    for (int i = 0; i < cells_; i += lanes) {
      store(&rho_place[i], nodes_.log_rho.position(binary_log(load(row_.rho + first_ + i))));
      store(&Y_e_place[i], nodes_.Y_e.position(load(row_.Y_e + first_ + i)));
    }
    for (int i = 0; i < cells_; ++i) {
      const int r = nodes_.log_rho.interval(rho_place[i]), y = nodes_.Y_e.interval(Y_e_place[i]);
      const double u = rho_place[i] - r, v = Y_e_place[i] - y;
      column_[i] = nodes_.column(r, y);
      blends_[i] = {nodes_.begin_of(column_[i]),
                    {(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v}};
    }
  }

  template <class Read>
  FOLIA_INLINE auto blended(int i, int t, Read read) const {
    const Node* node = blends_[i].first + t;
    const std::array<double, 4>& w = blends_[i].weights;
    return (w[0] * read(node[0]) + w[1] * read(node[rho_stride_])) +
           (w[2] * read(node[Y_e_stride_]) + w[3] * read(node[Y_e_stride_ + rho_stride_]));
  }
  FOLIA_INLINE Node blended(int i, int t) const {
    return blended(i, t, [](const Node& node) { return node; });
  }
  template <int part>
  FOLIA_INLINE bool is_too_cold(int i, int t) const {
    return blended(i, t, [](const Node& node) { return node[part]; }) < target_[i];
  }

  // If not, several temperatures may fit, and the guess must not choose among them.
  bool press_rises(int i) const {
    const char* rises = &nodes_.press_rises[column_[i]];
    const int next = nodes_.log_rho.size();
    return (rises[0] & rises[1] & rises[next] & rises[next + 1]) != 0;
  }

  // The guess's interval if that holds the target, or else by bisection.
  template <int part>
  FOLIA_INLINE void find_intervals() {
    std::array<int, chunk> missed;
    int misses = 0;
    for (int i = 0; i < cells_; ++i) {
      const int t =
          part != log_press || press_rises(i) ? nodes_.log_temperature.interval(place_[i]) : 0;
      const bool below = int(t > 0) > int(is_too_cold<part>(i, t));
      const bool above = int(is_too_cold<part>(i, t + 1)) > int(t == last_interval_);
      const int miss = int(below) | int(above);
      interval_[i] = t * (1 - miss);
      missed[misses] = i;
      misses += miss;
    }
    for (int width = last_interval_ + 1; misses > 0 && width > 1; width -= width / 2)
      for (int n = 0; n < misses; ++n) {
        const int i = missed[n];
        interval_[i] += width / 2 * int(is_too_cold<part>(i, interval_[i] + width / 2));
      }
  }

  FOLIA_INLINE void keep(int i, Node low, Node high, double fraction) {
    const Node node = low + fraction * (high - low);
    FOLIA_UNROLL
    for (int part = 0; part < 4; ++part) found_[part][i] = node[part];
  }

  // The temperature is what was given if `known` is no logarithm.
  template <int known>
  FOLIA_INLINE void write_results(const double* given) const {
    for (int i = 0; i < cells_; i += lanes) {
      const int cell = first_ + i;
      const Pack rho = load(row_.rho + cell), Y_e = load(row_.Y_e + cell);
      const Pack value = load(given + cell);
      const Mask valid = (rho == rho) & (Y_e == Y_e) & (value == value);  // NOLINT(misc-*)
      const auto write = [&](double* to, Pack result) {
        store(to + cell,
              select(valid, result, broadcast(std::numeric_limits<double>::quiet_NaN())));
      };
      const auto write_part = [&](double* to, int part) {
        const Mask moved = part == known ? load(&excess_[i]) != 0.0 : ~Mask{};
        write(to, any(moved)
                      ? select(moved, binary_exp(load(&found_[part][i])) - shift(part), value)
                      : value);
      };
      write_part(row_.press, log_press);
      write_part(row_.eps, log_eps);
      if (row_.entropy != nullptr) write_part(row_.entropy, log_entropy);
      if (row_.sound_speed_squared != nullptr)
        write(row_.sound_speed_squared, load(&found_[sound_squared][i]));
      write(row_.temperature, known == sound_squared ? value : temperature_at(load(&place_[i])));
    }
  }

  // The ends of the range are met exactly.
  FOLIA_INLINE Pack temperature_at(Pack place) const {
    const Pack lowest = broadcast(nodes_.ranges.temperature[0]);
    const Pack highest = broadcast(nodes_.ranges.temperature[1]);
    const Pack within = min(max(binary_exp(nodes_.log_temperature.value(place)), lowest), highest);
    return select(place == 0.0, lowest, select(place == last_interval_ + 1.0, highest, within));
  }

  const Nodes& nodes_;
  const FoliaHotEosRow& row_;
  const int first_, cells_;
  const std::ptrdiff_t rho_stride_, Y_e_stride_;
  const int last_interval_;

  std::array<Blend, chunk> blends_;
  std::array<std::size_t, chunk> column_;
  std::array<int, chunk> interval_;
  Numbers place_;   // on the axis of temperature
  Numbers target_;  // the logarithm of what is given
  Numbers excess_;  // zero if that lies in its range
  std::array<Numbers, 4> found_;
};

}  // namespace

void interpolate(const Nodes& nodes, const FoliaHotEosRow& row) {
  for (int first = 0; first < row.cells; first += chunk) {
    Chunk cells(nodes, row, first);
    if (row.given == FOLIA_GIVEN_EPS)
      cells.from_given<log_eps>(row.eps);
    else if (row.given == FOLIA_GIVEN_TEMPERATURE)
      cells.from_temperature();
    else if (row.given == FOLIA_GIVEN_PRESSURE)
      cells.from_given<log_press>(row.press);
    else if (row.given == FOLIA_GIVEN_ENTROPY && row.entropy != nullptr)
      cells.from_given<log_entropy>(row.entropy);
    else
      throw std::runtime_error("a row must give its eps, temperature, pressure or entropy");
  }
}

HotState state_at(const Nodes& nodes, Pack rho, Pack Y_e, Pack eps) {
  HotState state{eps, {}, {}};
  Pack temperature{};
  const auto row = [](Pack& pack) { return reinterpret_cast<double*>(&pack); };
  interpolate(nodes,
              {sizeof(FoliaHotEosRow), lanes, FOLIA_GIVEN_EPS, row(rho), row(Y_e), row(temperature),
               row(state.eps), row(state.press), row(state.sound_speed_squared), nullptr});
  return state;
}

}  // namespace folia::eos
