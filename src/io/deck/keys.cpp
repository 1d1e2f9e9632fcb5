#include "io/deck/keys.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <type_traits>
#include <utility>

#include "ekeland/io/deck.hpp"
#include "io/deck/names.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {
namespace {

using Type = Rule::Type;
using Count = Rule::Count;
using Variables = Rule::Variables;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr Range positive{0, infinity, false};
constexpr Range not_negative{0, infinity};
constexpr Range fraction{0, 1, true, false};
constexpr double billion = 1e9;
constexpr double million = 1e6;

Rule real(Range range = {}, Count count = Count::one) { return {Type::real, count, range, {}}; }
Rule integer(double low, double high, Count count = Count::one) {
  return {Type::integer, count, {low, high}, {}};
}
Rule choice(std::vector<std::string> names) {
  return {Type::choice, Count::one, {}, std::move(names)};
}
Rule formula(Variables variables, Count count = Count::one) {
  return {Type::formula, count, {}, {}, variables};
}

template <class T>
std::string list_text(std::vector<T> const& values) {
  return "[" + joined(number_texts(values), ", ") + "]";
}

// Collects the keys. Each of the methods adds one, or qualifies the last one.
class Table {
 public:
  explicit Table(int dimension) { defaults_.minimax = MinimaxOptions::for_dimension(dimension); }
  SolverOptions const& defaults() const { return defaults_; }
  std::vector<Key> take_keys() { return std::move(keys_); }

  Table& add(std::string path, Rule rule, std::string doc) {
    keys_.push_back({std::move(path), std::move(rule), std::move(doc), {}, false, {}, {}});
    if (section_) keys_.back().conditions.push_back(*section_);
    return *this;
  }
  Table& required() {
    keys_.back().is_required = true;
    return *this;
  }
  Table& by_default(std::string text) {
    keys_.back().default_text = std::move(text);
    return *this;
  }
  Table& only_if(std::string path, std::vector<std::string> values) {
    keys_.back().conditions.push_back({std::move(path), std::move(values)});
    return *this;
  }
  Table& unless_given(std::string path) {
    keys_.back().replaced_by = std::move(path);
    return *this;
  }
  // Holds for all keys from here on.
  void section(std::optional<Condition> condition) { section_ = std::move(condition); }

  // Ties the key to a field of the options, which gives its default and receives its value.
  // The choices of an enum are listed in the order of its values.
  template <class Select>
  Table& field(Select select) {
    using T = std::decay_t<decltype(select(defaults_))>;
    Key& key = keys_.back();
    if constexpr (std::is_enum_v<T>) {
      key.store = [select, names = key.rule.choices](auto const& entry, SolverOptions& options) {
        auto const found =
            std::find(names.begin(), names.end(), Teuchos::getValue<std::string>(entry));
        select(options) = static_cast<T>(found - names.begin());
      };
      return by_default(key.rule.choices.at(static_cast<std::size_t>(select(defaults_))));
    } else {
      key.store = [select](auto const& entry, SolverOptions& options) {
        select(options) = Teuchos::getValue<T>(entry);
      };
      return by_default(fmt::format("{}", select(defaults_)));
    }
  }

 private:
  SolverOptions defaults_;
  std::vector<Key> keys_;
  std::optional<Condition> section_;
};

// Selects the field options.*first.*rest...
template <class... Members>
auto at(Members... members) {
  return [=](SolverOptions & options) -> auto& { return (options.*....*members); };
}

template <class... Members>
auto minimax(Members... members) {
  return at(&SolverOptions::minimax, members...);
}

void add_shape(Table& table, std::string const& path, std::string const& of_what) {
  std::string const shape = path + "/Shape";
  Rule const point = real({}, Count::per_dimension);
  table.add(shape, choice({"Box", "Ball", "Cylinder"}), "The shape of " + of_what + ".")
      .by_default("Box");
  table.add(path + "/Axis", {Type::axis, Count::one, {}, {}}, "The axis of the cylinder.")
      .required()
      .only_if(shape, {"Cylinder"});
  table.add(path + "/Lower", point, "The lower corner of a box, or end of a cylinder.")
      .required()
      .only_if(shape, {"Box", "Cylinder"});
  table.add(path + "/Upper", point, "The upper corner of a box, or end of a cylinder.")
      .required()
      .only_if(shape, {"Box", "Cylinder"});
  table.add(path + "/Center", point, "The centre of a ball, or a point on the axis of a cylinder.")
      .by_default("0")
      .only_if(shape, {"Ball", "Cylinder"});
  if (is_placeholder(last_name(path))) table.unless_given(path + "/Centers");
  table.add(path + "/Radius", real(positive), "The radius.")
      .required()
      .only_if(shape, {"Ball", "Cylinder"});
}

void add_domain(Table& table) {
  std::string const hole = child_path("Problem/Domain/Holes", any_hole);
  add_shape(table, "Problem/Domain", "the domain");
  add_shape(table, hole, "a hole, which is taken away");
  table.add(hole + "/Centers", real({}, Count::points),
            "Repeats the hole, with its centre at each of these. A cylinder keeps its ends.");
}

void add_boundary(Table& table) {
  std::string const type = "Problem/Boundary/<face>/Type";
  Rule const datum = formula(Variables::t_and_x);
  table.add("Problem/Boundary/<face>/Face", {Type::text, Count::one, {}, {}},
            "For a part: the face or hole that it lies on.");
  table.add("Problem/Boundary/<face>/Where", formula(Variables::x),
            "For a part: it is where this is not 0. There it wins over its face.");
  table
      .add(type,
           choice({"Dirichlet", "Flux", "Robin", "Periodic", "Insulated", "Neumann", "Convection"}),
           "The kind of condition. Insulated and Neumann are a Flux of 0, and Convection is Robin.")
      .by_default("Dirichlet");
  table
      .add("Problem/Boundary/<face>/Value", formula(Variables::all),
           "u itself, or the flux into the domain, which may depend on u.")
      .by_default("0")
      .only_if(type, {"Dirichlet", "Flux", "Neumann"});
  table
      .add("Problem/Boundary/<face>/Coefficient", datum,
           "h, at least 0, in: inward flux = h (Ambient - u).")
      .required()
      .only_if(type, {"Robin", "Convection"});
  table.add("Problem/Boundary/<face>/Ambient", datum, "The value of u in the surroundings.")
      .by_default("0")
      .only_if(type, {"Robin", "Convection"});
}

void add_problem(Table& table) {
  table.add("Problem/Dimension", integer(1, max_dimension), "d, the number of space dimensions.")
      .required();
  table.add("Problem/Constants/<constant>", real({}, Count::one_or_list),
            "A value that every formula may name, other constants included.");
  table.add("Problem/Tables/<table>/File", {Type::text, Count::one, {}, {}},
            "A file beside the deck, with one to three columns of arguments and then the value. "
            "Formulas call the table by its name.");
  table.add("Problem/Tables/<table>/Rows", {Type::text, Count::list, {}, {}},
            "The rows themselves, in place of a File, as in [0 9.5, 2 8.1].");
  add_domain(table);
  std::string const steady = "Problem/Steady";
  table.add(steady, choice({"false", "true"}), "Whether to solve the equation without u_t.")
      .by_default("false");
  table.add("Problem/Final Time", real(positive), "The solution is computed from 0 to this time.")
      .required()
      .only_if(steady, {"false"});
  table.add("Problem/Initial Condition", formula(Variables::x),
            "u at time 0. A steady problem needs none, and takes it for a first guess.");
  table
      .add("Problem/Conductivity", formula(Variables::all, Count::per_dimension),
           "κ, positive. A list is the diagonal of a tensor and needs Exponent 2.")
      .by_default("1");
  table
      .add("Problem/Capacity", formula(Variables::x),
           "c, positive. It weighs every root mean square.")
      .by_default("1");
  table.add("Problem/Drift", formula(Variables::t_and_x, Count::per_dimension),
            "b, the velocity that carries u. One formula stands for all axes.");
  table.add("Problem/Source", formula(Variables::all), "f, the right-hand side.").by_default("0");
  table.add("Problem/Exponent", real({1, infinity, false}), "p; 2 gives the heat equation.")
      .by_default("2");
  table.add("Problem/Potential", formula(Variables::u), "F, whose derivative enters the equation.");
  table.add("Problem/Potential Curvature", real(),
            "A number that F'' stays above for every real u. Without it, the program finds one.");
  add_boundary(table);
  table.add("Problem/Exact Solution", formula(Variables::t_and_x),
            "Errors are measured against it. It has no effect on the solution.");
}

void add_majorant(Table& table) {
  auto const majorant = [](auto member) { return at(&SolverOptions::majorant, member); };
  table
      .add("Solver/Tolerance", real(positive),
           "The error bound to reach, relative to the largest root mean square of u.")
      .field(majorant(&MajorantOptions::tolerance))
      .unless_given("Solver/Absolute Tolerance");
  table.add("Solver/Absolute Tolerance", real(positive),
            "The error bound to reach, in the units of u. It takes the place of the default "
            "Tolerance; if both are given, both must be met.");
  table.add("Solver/Time Budget", real(positive), "Seconds of wall time for the whole run.")
      .field(majorant(&MajorantOptions::time_budget));
  table
      .add(
          "Solver/Iteration Limit", integer(0, 1e9),
          "Ends training as a spent Time Budget does, but after a repeatable number of iterations.")
      .field(majorant(&MajorantOptions::iteration_limit));
  table
      .add("Solver/Network/Type", choice({"Auto", "MLP", "Separable", "Tensor", "Spline"}),
           "The kind of network. Auto takes Tensor for most problems on a box, unless the ranks of "
           "their data are high, and Spline for most with cylinders, holes or parts.")
      .field(majorant(&MajorantOptions::network));
}

void add_network(Table& table, std::string const& path,
                 MinimaxNetworkOptions MinimaxOptions::*network) {
  using N = MinimaxNetworkOptions;
  auto const& schedule = (table.defaults().minimax.*network).learning_rate;
  table.add(path + "/Width", integer(1, 1e4), "Neurons in each layer.")
      .field(minimax(network, &N::width));
  table
      .add(path + "/Depth", integer(1, 1e3),
           "Activated layers, between the linear first layer and the output.")
      .field(minimax(network, &N::depth));
  table.add(path + "/Leak", real({0, 1}), "The slope of the leaky ReLU for negative arguments.")
      .field(minimax(network, &N::leak));
  table.add(path + "/Epochs", integer(1, billion), "Adam steps in each outer iteration.")
      .field(minimax(network, &N::epochs));
  table
      .add(path + "/Learning Rate", real(positive, Count::list),
           "The rates, in order of use within a time step.")
      .by_default(list_text(schedule.rates));
  table
      .add(path + "/Schedule", integer(1, billion, Count::list),
           "The last outer iteration of each rate but the last. A single rate needs none.")
      .by_default(list_text(schedule.last_iterations));
}

void add_outer_loop(Table& table) {
  using M = MinimaxOptions;
  std::string const termination = "Solver/Termination";
  table
      .add("Solver/Outer Iterations", integer(1, million),
           "Rounds of dual and then primal training in each time step, at most.")
      .field(minimax(&M::outer_iterations));
  table
      .add(termination, choice({"Count", "Stagnation"}),
           "Stagnation ends a time step once the functional has stopped changing.")
      .field(minimax(&M::termination));
  table
      .add("Solver/Stagnation/Tolerance", real(positive),
           "The relative change of the mean functional, window to window, that ends a step.")
      .field(minimax(&M::stagnation_tolerance))
      .only_if(termination, {"Stagnation"});
  table.add("Solver/Stagnation/Window", integer(1, million), "Outer iterations in a window.")
      .field(minimax(&M::stagnation_window))
      .only_if(termination, {"Stagnation"});
}

void add_minimax(Table& table) {
  using M = MinimaxOptions;
  table
      .add("Solver/Time Steps", {Type::count_or_times, Count::one_or_list, {1, million}, {}},
           "The number of equal steps, or the end of each step, rising to Final Time.")
      .by_default(std::to_string(table.defaults().minimax.time_steps));
  table
      .add("Solver/Interior Points", integer(1, billion),
           "Sample points in the domain. The default is 100000 from d = 3 on.")
      .field(minimax(&M::interior_points));
  table
      .add("Solver/Boundary Points", integer(1, billion),
           "Sample points on the boundary. The default is 200 d.")
      .field(minimax(&M::boundary_points));
  table.add("Solver/Penalty", real(positive), "λ, the weight of the boundary term.")
      .field(minimax(&M::penalty));
  table.add("Solver/Precision", choice({"Single", "Double"}), "The arithmetic of the networks.")
      .field(minimax(&M::precision));
  add_outer_loop(table);
  table
      .add("Solver/Initial Fit/Epochs", integer(1, billion),
           "Adam steps to fit the initial condition. The default is 50000 from d = 4 on.")
      .field(minimax(&M::initial_epochs));
  table.add("Solver/Initial Fit/Learning Rate", real(positive), "The rate for that fit.")
      .field(minimax(&M::initial_learning_rate));
  add_network(table, "Solver/Primal", &M::primal);
  add_network(table, "Solver/Dual", &M::dual);
  table.add("Solver/Adam/Beta1", real(fraction), "The decay of the mean gradient.")
      .field(minimax(&M::adam_beta1));
  table.add("Solver/Adam/Beta2", real(fraction), "The decay of the mean squared gradient.")
      .field(minimax(&M::adam_beta2));
  table.add("Solver/Adam/Epsilon", real(positive), "Added to the denominator of the update.")
      .field(minimax(&M::adam_epsilon));
}

void add_solver(Table& table) {
  std::string const method = "Solver/Method";
  table.add(method, choice({"Majorant", "Minimax"}), "Minimax is the paper's Algorithm 1.")
      .field(at(&SolverOptions::method));
  table
      .add("Solver/Seed", {Type::seed, Count::one, {}, {}},
           "Fixes the sample points and the initial weights.")
      .field(at(&SolverOptions::seed));
  table.section(Condition{method, {"Majorant"}});
  add_majorant(table);
  table.section(Condition{method, {"Minimax"}});
  add_minimax(table);
  table.section(std::nullopt);
}

void add_output(Table& table) {
  table
      .add("Output/Times", real(not_negative, Count::list),
           "When to report and write, besides Final Time. If empty, 0 and each Minimax step, or "
           "else ten equal intervals.")
      .by_default("[]");
  table.add("Output/Slices/<slice>/Axes", {Type::axis, Count::list, {}, {}},
            "One to three axes that span the slice. By default two along which the data vary.");
  table.add("Output/Slices/<slice>/Through", real({}, Count::per_dimension),
            "A point of the domain on the slice. By default one where the data stand out.");
  table.add(
      "Output/Slices/<slice>/Resolution", integer(2, million, Count::list),
      "Grid points along each axis. By default 201 for a line, 101 for a plane, 41 for a box.");
  Deck const defaults;
  table.add("Output/Probes/<probe>", real({}, Count::per_dimension),
            "A point of the domain at which probes.csv follows u through time.");
  table.add("Output/Probe Intervals", integer(1, 1e4), "Equal intervals of time in probes.csv.")
      .by_default(std::to_string(defaults.probe_intervals));
  table
      .add("Output/Checkpoint Interval", real(not_negative),
           "Seconds of wall time between checkpoints, besides those after output times.")
      .by_default(fmt::format("{}", defaults.checkpoint_interval));
}

}  // namespace

std::vector<Key> make_keys(int dimension) {
  Table table(dimension);
  add_problem(table);
  add_solver(table);
  add_output(table);
  return table.take_keys();
}

std::vector<std::string> const& key_paths() {
  static auto const paths = [] {
    std::vector<std::string> result;
    for (Key const& key : make_keys(1)) result.push_back(key.path);
    return result;
  }();
  return paths;
}

}  // namespace ekeland::deck
