#include "interpolation.hpp"

#include <array>
#include <limits>

#include "folia/math.hpp"

namespace folia::eos {
namespace {

// Cells go through each step together, so that the processor can overlap their work.
constexpr int chunk = 32;
using Numbers = std::array<double, chunk>;
using Indices = int __attribute__((vector_size(4 * lanes)));

// Within 0.008, from the bits of a positive number.
FOLIA_INLINE Pack rough_log2(Pack x) {
  using Bits = std::uint64_t __attribute__((vector_size(sizeof(Pack))));
  const Pack exponent = Pack(Bits(x) >> 52 | Bits(broadcast(0x1p52))) - (0x1p52 + 1023);
  const Pack fraction = Pack((Bits(x) << 12 >> 12) | Bits(broadcast(1.0))) - 1.0;
  return exponent + fraction * (1.3466 - 0.3466 * fraction);
}

// The point that begins the interval of a position, as Axis::interval.
FOLIA_INLINE Pack interval_at(Pack position, const Axis& axis) {
  return min(__builtin_convertvector(__builtin_convertvector(position, Indices), Pack),
             axis.size() - 2.0);
}

FOLIA_INLINE void store_indices(int* to, Pack whole_numbers) {
  const Indices indices = __builtin_convertvector(whole_numbers, Indices);
  std::memcpy(to, &indices, sizeof indices);
}

// A cell's values are a weighted sum of the four columns about its density and Y_e. That sum rises
// wherever all four do, even as it is rounded, so only one interval can hold a given value.
class Chunk {
 public:
  Chunk(const Nodes& nodes, const FoliaHotEosRow& row, int first)
      : nodes_(nodes),
        values_(nodes.values.data()),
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
      const Pack place = nodes_.log_temperature.position(fast_log2(temperature));
      const Pack interval = interval_at(place, nodes_.log_temperature);
      store_indices(&interval_[i], interval);
      store(&fraction_[i], place - interval);
    }
    for (int i = 0; i < cells_; ++i)
      keep(i, blended(i, interval_[i]), blended(i, interval_[i] + 1));
    write_results<sound_squared>(row_.temperature);
  }

  template <int part>
  void from_given(double* given) {
    find_blends();
    for (int i = 0; i < cells_; i += lanes) {
      const Pack shifted = load(given + first_ + i) + shift(part);
      store(&target_[i], fast_log2(min(max(broadcast(1e-300), shifted), 1e300)));
    }
    try_guesses<part>();
    bisect_misses<part>();
    for (int i = 0; i < cells_; i += lanes) {
      const Pack low = load(&lowest_[i]);
      const Pack share = (load(&target_[i]) - low) / (load(&highest_[i]) - low);
      const Pack fraction = min(max(Pack{}, share), 1.0);
      store(&fraction_[i], fraction);
      store(&excess_[i], share - fraction);
    }
    for (int i = 0; i < cells_; ++i) keep(i, low_[i], high_[i]);
    write_results<part>(given);
  }

 private:
  double shift(int part) const {
    return part == log_eps ? nodes_.eps_shift : part == log_entropy ? nodes_.entropy_shift : 0;
  }

  FOLIA_INLINE Pack interval_of(int i) const {
    Indices indices;
    std::memcpy(&indices, &interval_[i], sizeof indices);
    return __builtin_convertvector(indices, Pack);
  }

  FOLIA_INLINE void find_blends() {
    Numbers log_rho;
    for (int i = 0; i < cells_; i += lanes)
      store(&log_rho[i], fast_log2(load(row_.rho + first_ + i)));
    for (int i = 0; i < cells_; i += lanes) {
      const Pack rho_place = nodes_.log_rho.position(load(&log_rho[i]));
      const Pack Y_e_place = nodes_.Y_e.position(load(row_.Y_e + first_ + i));
      const Pack r = interval_at(rho_place, nodes_.log_rho), y = interval_at(Y_e_place, nodes_.Y_e);
      const Pack u = rho_place - r, v = Y_e_place - y;
      store_indices(&column_[i], r * double(rho_stride_) + y * double(Y_e_stride_));
      store(&weights_[0][i], (1.0 - u) * (1.0 - v));
      store(&weights_[1][i], u * (1.0 - v));
      store(&weights_[2][i], (1.0 - u) * v);
      store(&weights_[3][i], u * v);
    }
  }

  template <class Read>
  FOLIA_INLINE auto blended(int i, int t, Read read) const {
    const Node* node = values_ + column_[i] + t;
    return (weights_[0][i] * read(node[0]) + weights_[1][i] * read(node[rho_stride_])) +
           (weights_[2][i] * read(node[Y_e_stride_]) +
            weights_[3][i] * read(node[Y_e_stride_ + rho_stride_]));
  }
  FOLIA_INLINE Node blended(int i, int t) const {
    return blended(i, t, [](const Node& node) { return node; });
  }
  template <int part>
  FOLIA_INLINE void blend_ends(int i) {
    const Node low = blended(i, interval_[i]), high = blended(i, interval_[i] + 1);
    low_[i] = low;
    high_[i] = high;
    lowest_[i] = low[part];
    highest_[i] = high[part];
  }

  // If not, several temperatures may fit, and the guess must not choose among them.
  bool press_rises(int i) const {
    const char* rises = &nodes_.press_rises[column_[i] / rho_stride_];
    const int next = nodes_.log_rho.size();
    return (rises[0] & rises[1] & rises[next] & rises[next + 1]) != 0;
  }

  template <int part>
  FOLIA_INLINE void try_guesses() {
    const Axis& axis = nodes_.log_temperature;
    for (int i = 0; i < cells_; i += lanes) {
      const Pack guess = max(broadcast(1e-300), load(row_.temperature + first_ + i));
      store_indices(&interval_[i], interval_at(axis.position(rough_log2(guess)), axis));
    }
    for (int i = 0; i < cells_; ++i) {
      if (part == log_press && !press_rises(i)) interval_[i] = 0;
      blend_ends<part>(i);
    }
  }

  template <int part>
  FOLIA_INLINE void bisect_misses() {
    std::array<int, chunk> missed;
    int misses = 0;
    for (int i = 0; i < cells_; i += lanes) {
      const Pack target = load(&target_[i]), t = interval_of(i);
      const Mask miss = ((target <= load(&lowest_[i])) & (t > 0.0)) |
                        ((target > load(&highest_[i])) & (t < double(last_interval_)));
      if (!any(miss)) continue;
      for (int lane = 0; lane < lanes; ++lane) {
        missed[misses] = i + lane;
        misses += int(miss[lane] != 0);
      }
    }
    if (misses == 0) return;
    const std::span cells(missed.data(), misses);
    for (const int i : cells) interval_[i] = 0;
    for (int width = last_interval_ + 1; width > 1; width -= width / 2)
      for (const int i : cells) {
        const double middle =
            blended(i, interval_[i] + width / 2, [](const Node& node) { return node[part]; });
        interval_[i] += width / 2 * int(middle < target_[i]);
      }
    for (const int i : cells) blend_ends<part>(i);
  }

  FOLIA_INLINE void keep(int i, Node low, Node high) {
    const Node node = low + fraction_[i] * (high - low);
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
        write(to, any(moved) ? select(moved, fast_exp2(load(&found_[part][i])) - shift(part), value)
                             : value);
      };
      write_part(row_.press, log_press);
      write_part(row_.eps, log_eps);
      if (row_.entropy != nullptr) write_part(row_.entropy, log_entropy);
      if (row_.sound_speed_squared != nullptr)
        write(row_.sound_speed_squared, load(&found_[sound_squared][i]));
      write(row_.temperature,
            known == sound_squared ? value : temperature_at(interval_of(i) + load(&fraction_[i])));
    }
  }

  // The ends of the range are met exactly.
  FOLIA_INLINE Pack temperature_at(Pack place) const {
    const Pack lowest = broadcast(nodes_.ranges.temperature[0]);
    const Pack highest = broadcast(nodes_.ranges.temperature[1]);
    const Pack within = min(max(fast_exp2(nodes_.log_temperature.value(place)), lowest), highest);
    return select(place == 0.0, lowest, select(place == last_interval_ + 1.0, highest, within));
  }

  const Nodes& nodes_;
  const Node* const values_;
  const FoliaHotEosRow& row_;
  const int first_, cells_;
  const std::ptrdiff_t rho_stride_, Y_e_stride_;
  const int last_interval_;

  std::array<int, chunk> column_;  // the first node of the first of the four
  std::array<Numbers, 4> weights_;
  std::array<int, chunk> interval_;     // of the temperature
  Numbers fraction_;                    // of that interval
  std::array<Node, chunk> low_, high_;  // at its ends
  Numbers target_, lowest_, highest_;  // the logarithm of what is given, and its values at the ends
  Numbers excess_;                     // zero if the target lies in its range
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
