#pragma once

// The numbers by which the Tensor network adapts. They set how soon the bound is small, and none
// can make it false. The accuracy is what the indicators of error must reach on one slab.

namespace ekeland::majorant::tensor_thresholds {

// ---- Where it is chosen

// The trial approximates the data to this share of the tolerance, within these ranks. The cost of
// a sweep rises with the square of the conductivity's rank.
constexpr double accuracy_of_probe = 0.1;
constexpr int most_probed_rank = 48;
constexpr int most_probed_conductivity_rank = 12;
// Its grid has this times the root of the dimension for the cells of an axis, and at least as for
// so many dimensions. Their edges move at random by this share of a cell.
constexpr int probed_cells = 8;
constexpr int probed_times = 6;
constexpr double probe_jitter = 0.2;

// ---- The order of the axes

// A term of a formula in more axes than this counts as no coupling.
constexpr unsigned most_coupled_axes = 8;
// Another order must shorten the couplings to this share of their natural span.
constexpr double worthwhile_span = 0.9;

// ---- Slabs

// A high degree in time costs little, and so does a slab that turns out too long.
constexpr double grading = 8;
constexpr double slab_regrowth = 2;

// ---- Degrees

// In space, below each of these tolerances the degree rises by two.
constexpr int least_spline_degree = 5;
constexpr double tolerances_for_higher_splines[] = {5e-3, 5e-7};
// In time. At a singular start a higher degree gains nothing, and amplifies what it cannot follow.
constexpr int singular_degree = 2;
constexpr int least_degree = 3;
constexpr int first_degree = 7;
constexpr int highest_degree = 16;
// About what a degree gains on a slab that follows a thin layer.
constexpr double gain_of_a_degree = 2.5;
// A mode is stiff if it decays by so many e-foldings for each squared number of polynomials.
constexpr double stiff_decay = 3;
// If stiff modes raise the error in time by this factor, a higher degree does not help.
constexpr double stiff_dominance = 5;
// Gauss nodes beyond the degree, so that the data show what the polynomials miss.
constexpr int spare_times = 4;
constexpr int spare_nodes = 2;
// A slab that spans switches of the data has its own nodes between so many of them.
constexpr int most_time_pieces = 32;

// ---- Knots

constexpr int least_cells = 6;
constexpr int least_cells_between_breaks = 2;
// For each axis. In one dimension they cost least.
constexpr int most_cells = 320;
constexpr int most_cells_of_a_line = 800;
// Where the data jump along a curve, the ranks rise with the cells, and the error hardly falls.
constexpr int most_staircase_cells_in_a_plane = 200;
constexpr int most_staircase_cells = 48;
// A cell is at most this much wider than a finer one, for each unit of their distance.
constexpr double cell_grading = 0.45;
// In widths of a thin layer, spot or ramp: its cells, and how far they reach.
constexpr double cell_in_a_layer = 0.4;
constexpr double reach_of_a_layer = 2;
// Of the distance that heat diffuses in a slab, and of the coordinate. In finer cells the second
// derivative is lost in rounding.
constexpr double finest_cell = 1e-6;
constexpr double finest_cell_for_doubles = 1e-12;
// One round changes a cell by these factors at most. The error next to a singularity falls slowly.
constexpr double most_coarsening = 2;
constexpr double most_refinement = 4;
constexpr double most_singular_refinement = 30;
constexpr double singular_order = 1.5;
// A cell at a face or a break is next to a singularity if its error is this many times that two
// cells on.
constexpr double singular_contrast = 3;
// New knots aim this far below the accuracy, to save a round.
constexpr double mesh_margin = 0.4;
// The error of a datum with a kink is at most about this many times a middle Legendre coefficient.
constexpr double error_of_rough_data = 10;

// ---- Ramps, which replace the jumps of Dirichlet data

// Of the shortest side: the first width is this times the tolerance, within these limits.
constexpr double ramp_for_a_tolerance = 0.2;
constexpr double widest_ramp = 3e-3;
constexpr double narrowest_ramp = 1e-7;
// Two faces conflict if their data differ on their edge by this share of the accuracy.
constexpr double harmless_conflict = 0.1;
constexpr int edge_probes = 8;
// Of the tolerance, or of a slab's share: a mismatch above the first narrows the ramps, to reach
// the second.
constexpr double large_mismatch = 0.45;
constexpr double wanted_mismatch = 0.3;
// The mismatch falls about like the width to the inverse of this power.
constexpr double ramp_power = 1.1;
constexpr double most_ramp_narrowing = 30;

// ---- Shares of the accuracy

constexpr double accuracy_of_sweeps = 0.3;
constexpr double accuracy_of_data = 0.03;
constexpr double accuracy_of_reaction = 0.1;
constexpr double accuracy_of_rounding = 0.3;
// The rest need not be more accurate than this share of an error in space that stays.
constexpr double rest_beside_space = 0.02;
// Space need not be more accurate than this share of an error in time that stays.
constexpr double space_beside_time = 0.3;

// ---- Ranks and memory

// A mode with a smaller Hardy weight lies at a face.
constexpr double discount_at_a_face = 0.1;

constexpr int cross_probes = 12;
constexpr int most_data_rank = 80;
constexpr int most_landmarks = 128;
// Formulas are tabulated at points with so many coordinates at once, which fit into the cache of a
// CPU.
constexpr int most_coordinates_at_once = 1 << 17;
// Of one core. The sweeps need some thirty arrays of that size.
constexpr double most_core_entries = 2e6;
// Of the factors for a conductivity that couples two axes.
constexpr double most_factor_entries = 2e7;

// ---- A reaction, by fixed-point iteration

constexpr int most_reaction_steps = 40;
// Of the last change.
constexpr double accuracy_of_a_step = 0.02;
// The operator gets new rates once they have changed by this share of what they add to it.
constexpr double stale_rates = 0.15;
// Steps that shrink the change by less than this show that the slab is too long.
constexpr double slowest_contraction = 0.9;
constexpr int most_slow_steps = 4;
// Slow steps of a steady problem divide the rates by this, until they no more than double the
// operator.
constexpr double lowering_of_rates = 4;
constexpr double least_lowered_gain = 2;

// ---- Coefficients that depend on the solution

// Steps for those, and for a steady problem, where no shorter slab can speed them up.
constexpr int most_lagged_steps = 200;
// The operator needs no better rate for a flux than this share of it, since the rest is lagged.
constexpr double accuracy_of_slopes = 0.1;
constexpr int conductivity_samples = 16;
// Diffusion alone is a poor preconditioner for a drift.
constexpr int most_iterations_with_drift = 120;
// Sweeps that end this many times above the accuracy show that the slab is too long for them.
constexpr double hopeless_sweep_error = 10;

// ---- A steep capacity

// Its peak is sought on so many nodes of each axis, and its lines are integrated on so many.
constexpr int capacity_climbs = 6;
constexpr int capacity_climb_nodes = 64;
constexpr int capacity_nodes = 2048;
// The cells of its density follow this power of its lines.
constexpr int capacity_cells = 32;
constexpr double power_for_capacity_cells = 0.25;
constexpr double accuracy_of_capacity = 0.03;
constexpr double power_of_coupled_weight = 0.5;
// Of the peak. With less, the solution would be noise where the capacity is small.
constexpr double least_weight = 1e-6;

// ---- The accuracy

// Of the error that the slab may add, for the first slab.
constexpr double first_accuracy = 0.5;
// It aims at this share of what the last certificate suggests would just pass.
constexpr double accuracy_margin = 0.4;
// It changes by these factors at most, after a certificate that fails and one that passes.
constexpr double most_tightening = 50;
constexpr double least_tightening = 1.5;
constexpr double most_loosening = 8;
// Of the amplitude. Rounding allows no more.
constexpr double finest_accuracy = 1e-13;
// An error in time that is this many times too large needs no certificate to show it.
constexpr double hopeless_time_error = 10;
// The bound of a singular first slab falls at least like its length to the inverse of this power.
constexpr double singular_length_power = 2;
constexpr double most_shortening = 1e4;
// Training ends after so many certificates that gain less than this factor, or rounds without one.
constexpr double least_gain = 1.25;
constexpr int most_idle_certificates = 3;
constexpr int most_rounds_uncertified = 8;

// ---- The time budget

// A round takes as many times as long as the one before as that did, within these limits.
constexpr double least_cost_of_a_round = 2;
constexpr double most_cost_of_a_round = 6;
// The cost of a slab is taken to rise like the cube of its cells, and the inverse root of its
// accuracy. One slab makes up for an overrun by this factor at most, and all together loosen the
// accuracy by that.
constexpr double most_overrun = 100;
constexpr double most_haste = 1e4;
constexpr int least_affordable_cells = 24;
// Later slabs are taken to cost this many times as much as the last.
constexpr double cost_of_later_slabs = 1.15;

// ---- The pilot

constexpr double pilot_accuracy = 0.03;
constexpr int pilot_rounds = 3;

}  // namespace ekeland::majorant::tensor_thresholds
