// Tracer particles: seeds them, moves them, and writes their positions and fields.
#include <limits>
#include <sstream>

#include "../../common/fluid_flow.hpp"
#include "folia/plugin.hpp"
#include "seeding.hpp"
#include "swarm.hpp"

namespace folia::tracers {
namespace {

constexpr const char* file = "tracers.h5";
constexpr const char* swarm_name = "tracers_swarm";
constexpr const char* clock_name = "tracers_time";

// A vector or a tensor stands for its components.
std::vector<std::string> chosen_components(const Host& host) {
  std::vector<std::string> components;
  for (int n = 0; n < host.count("fields"); ++n) {
    const std::string path = "fields." + std::to_string(n), field = host.text(path);
    std::vector<std::string> names;
    for (const char* suffix : {"_x", "_y", "_z", "_xx", "_xy", "_xz", "_yy", "_yz", "_zz"})
      if (host.is_provided(field + suffix)) names.push_back(field + suffix);
    if (names.empty() && !host.is_provided(field))
      throw OptionError(path, "this run has no field \"" + field +
                                  "\"; a plugin that derives it must come before the tracers");
    if (names.empty()) names = {field};
    for (const std::string& name : names)
      if (std::ranges::count(components, name) == 0) components.push_back(name);
  }
  return components;
}

class Tracers {
 public:
  static constexpr const char* name = "tracers";
  static constexpr const char* kind = "analysis";
  static constexpr const char* help =
      "Particles of equal mass that move with the fluid, and record fields along their paths.";

  static Options options() {
    return {
        integer("count", "The number of tracers.").at_least(1).at_most(100000).by_default(1000),
        text("fields", "The fields to record at each tracer.").list().by_default_json(R"(["rho"])"),
        boolean("bounded", "Keeps each recorded value within the range of the cells around it.")
            .by_default(false),
        number("start", "When the tracers are placed.").unit("time").at_least(0).by_default(0.0),
        number("max_density", "They are placed only in matter below this density.")
            .unit("density")
            .above(0),
        number("every", "Time between rows. If absent, whenever series are written.")
            .unit("time")
            .above(0)};
  }

  explicit Tracers(const Host& host) : host_(host), components_(chosen_components(host)) {
    if (host.is_provided(file)) throw std::runtime_error("a run can have only one set of tracers");
    for (const char* provided : {file, swarm_name, clock_name}) host.provide(provided);
    need_fluid(host);
    host.need("rho");
    if (host.has("every"))
      steps_between_ = std::max(1.0, std::round(host.number("every") / host.time_step()));
  }

  void observe(const Moment& moment) {
    Swarm swarm;
    const bool seeded = moment.lookup_parts(swarm_name, swarm.parts());
    if (!checked_) check(moment, swarm);
    if (seeded)
      swarm.advance(moment);
    else if (!place(moment, swarm))
      return;
    moment.publish_parts(swarm_name, swarm.parts());
    moment.publish(clock_name, std::array{moment.time()});
    if (!seeded || is_row_due(moment)) write_rows(moment, swarm.positions());
  }

 private:
  // At the start of a run and on resuming it.
  void check(const Moment& moment, const Swarm& swarm) {
    checked_ = true;
    // A field that cannot be interpolated fails here, and not hours later at `start`.
    sample(moment, {});
    const std::vector<double> clock = moment.lookup(clock_name);
    if (clock.empty()) return;
    if (moment.time() - clock[0] > 1.001 * host_.time_step())
      throw std::runtime_error("the run has gone on without its tracers since t = " +
                               std::to_string(clock[0]) + ", so they are lost; remove the plugin");
    if (const auto count = std::ssize(swarm.positions()); count != host_.integer("count"))
      host_.warn("the " + std::to_string(count) +
                 " tracers of the checkpoint go on, whatever the count");
  }

  // Returns whether it has. Without matter to place them in, it tries again at each row.
  bool place(const Moment& moment, Swarm& swarm) {
    const double since_start = (moment.time() - host_.number("start")) / host_.time_step();
    constexpr double round_off = 1e-9;
    if (moment.level() > 0 || since_start < -round_off) return false;
    const bool first_try = since_start < 1 - round_off;
    if (!first_try && !is_row_due(moment)) return false;
    const Seeds seeds = seed(host_, moment, host_.integer("count"),
                             host_.has("max_density") ? host_.number("max_density")
                                                      : std::numeric_limits<double>::infinity());
    if (seeds.positions.empty()) {
      if (first_try) host_.warn("there is no matter to place them in, so they wait until there is");
      return false;
    }
    swarm.start(moment, seeds.positions);
    write_row(moment, "mass", std::vector(seeds.positions.size(), seeds.mass_of_each));
    std::ostringstream text;
    text << seeds.positions.size() << " placed at t = " << moment.time() << ", each of mass "
         << seeds.mass_of_each;
    host_.info(text.str());
    return true;
  }

  // Only between steps of level 0 are all tracers at one time.
  bool is_row_due(const Moment& moment) const {
    if (steps_between_ == 0) return moment.series_due();
    return moment.level() == 0 && std::fmod(moment.iteration(), steps_between_) == 0;
  }

  Samples sample(const Moment& moment, const std::vector<Point>& positions) const {
    std::vector<const char*> names(components_.size());
    std::ranges::transform(components_, names.begin(), &std::string::c_str);
    return host_.boolean("bounded") ? moment.interpolate_bounded(positions, names)
                                    : moment.interpolate(positions, names);
  }

  void write_rows(const Moment& moment, const std::vector<Point>& positions) const {
    std::vector<double> values(positions.size());
    for (int i = 0; i < 3; ++i) {
      for (std::size_t n = 0; n < values.size(); ++n) values[n] = positions[n][i];
      write_row(moment, {"xyz"[i]}, values);
    }
    const Samples samples = sample(moment, positions);
    for (int c = 0; c < std::ssize(components_); ++c) {
      for (std::size_t n = 0; n < values.size(); ++n) values[n] = samples.value(n, c);
      write_row(moment, "fields/" + components_[c], values);
    }
  }

  static void write_row(const Moment& moment, const std::string& dataset,
                        std::vector<double> values) {
    values.insert(values.begin(), moment.time());
    moment.append_row({file, dataset.c_str(), nullptr}, values);
  }

  Host host_;
  std::vector<std::string> components_;
  double steps_between_ = 0;  // of level 0; zero to follow the series
  bool checked_ = false;
};

}  // namespace
}  // namespace folia::tracers

FOLIA_PLUGIN(folia::tracers::Tracers)
