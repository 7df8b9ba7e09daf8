#include "description/core_options.hpp"

#include "options/quantity.hpp"

namespace folia::core {
namespace {

Option condition_option(const char* name, const char* help) {
  return object(
      name, help,
      {number("time", "Holds from this time on.").unit("time").at_least(0),
       text("quantity", "A series or published number. With no bound, holds once it exists."),
       number("below", "Holds once the quantity, in code units, is below this."),
       number("above", "Holds once the quantity, in code units, is above this.")});
}

Options region_options() {
  return {vector3("radii", "Half-widths on levels 1, 2, ..., rounded up as the grid needs.")
              .unit("length")
              .above(0)
              .one_for_all()
              .list()
              .required(),
          vector3("centre", "Where the region sits.").unit("length").by_default_json("[0, 0, 0]"),
          text("follow", "A published point that the region moves with, once it exists."),
          condition_option("from", "The region exists once any stated part has held."),
          condition_option("until", "The region is removed once any stated part has held.")};
}

Options grid_options() {
  return {
      vector3("extent", "Half-width of the whole space. Required without auto.")
          .unit("length")
          .above(0)
          .one_for_all(),
      number("spacing", "The coarsest spacing. Required without auto.").unit("length").above(0),
      choice("symmetry",
             "Reflection in z (bitant), in x, y and z (octant), or in z with a half turn about "
             "the z axis (bitant_pi).",
             {"none", "bitant", "octant", "bitant_pi"})
          .by_default("none"),
      choice("boundary", "Periodic, or open with this plugin unless `boundary` chooses another.",
             {"radiative", "periodic"})
          .by_default("radiative"),
      object("refinement", "Refined regions. A level is the union over them.", region_options())
          .list()
          .by_default_json("[]"),
      object("auto",
             "Lays out the grid for stars or black holes. It sets spacing and refinement, and also "
             "extent and symmetry unless they are given.",
             {number("finest", "The finest spacing at the start.")
                  .unit("length")
                  .above(0)
                  .required()})};
}

Options time_options() {
  return {number("end", "The run ends at the first coarsest step at or after this time.")
              .unit("time")
              .at_least(0)
              .required(),
          number("courant", "Time step over spacing. RK4 is unstable beyond about 0.7.")
              .above(0)
              .at_most(0.7)
              .by_default(0.25),
          choice("events", "Whose steps the run can regrid, track, record and stop between.",
                 {"every_level", "coarsest_level"})
              .by_default("every_level")
              .formerly("coarsest_level"),
          number("wall_limit", "The run stops with a checkpoint before it has taken this long.")
              .unit(wall_clock_kind)
              .above(0)};
}

Options output_options() {
  const Options field{
      text("names", "Fields, or single components.").list().required(),
      number("every", "Time between snapshots, rounded to coarsest steps; 0 is every such step.")
          .unit("time")
          .at_least(0)
          .required(),
      choice("shape", "A plane through the origin, or the whole volume.",
             {"xy", "xz", "yz", "volume"})
          .by_default("xy")};
  return {number("series_every",
                 "Time between rows of the series, rounded to coarsest steps or to one step of a "
                 "finer level; 0 is every coarsest step.")
              .unit("time")
              .at_least(0)
              .by_default(0),
          object("fields", "Snapshots of fields.", field).list().by_default_json("[]")};
}

Options checkpoint_options() {
  return {boolean("enabled", "If false, only a run that stops early writes a checkpoint.")
              .by_default(true),
          number("every", "Simulation time between checkpoints.").unit("time").above(0),
          number("wall_every", "Wall-clock time between checkpoints.")
              .unit(wall_clock_kind)
              .above(0)
              .by_default("30 min")};
}

}  // namespace

const Options& core_options() {
  static const Options options{
      text("$schema", "Where an editor finds the output of `folia schema`. Folia ignores it."),
      text("name", "Names the default output folder, runs/NAME. By default the file's stem."),
      path("plugin_path", "Folders to search for plugins first.").list().by_default_json("[]"),
      object("grid", "The grid.", grid_options()).required(),
      object("time", "The time step and the end.", time_options()).required(),
      object("output", "What to write.", output_options()).by_default_json("{}"),
      object("checkpoint", "When to save the state.", checkpoint_options()).by_default_json("{}")};
  return options;
}

}  // namespace folia::core
