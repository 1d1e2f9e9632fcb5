#pragma once

// The numbers by which the Spline network is trained. They set how soon the bound is small, and
// none can make it false. A loss is a sum of squares.

namespace ekeland::majorant::spline_thresholds {

// ---- Symmetry

constexpr int symmetry_probes = 24;
// Of the value of a datum.
constexpr double symmetry_rounding = 1e-10;
// The data may single out all but one of so many axes, and still be symmetric along the others.
constexpr int tried_axes = 3;
// A jump of the data along the radius is sought between so many radii.
constexpr int radial_steps = 512;
constexpr int radial_halvings = 60;
// A jump along a circle is sought likewise, at these shares of the final time.
constexpr int steps_of_a_circle = 512;
constexpr double times_of_a_rim[] = {0.03, 0.37, 1};
constexpr double kept_of_a_jump = 0.5;

// ---- The degrees

// The residual loses two orders, and with a flux of its own only one.
constexpr int degree_without_flux = 4;
constexpr int degree_with_flux = 3;
// Below this tolerance they rise by one, unless there are three coordinates.
constexpr double fine_tolerance = 3e-4;
// Its modes fill the SIMD lanes of the solver, so fewer would save little.
constexpr int degree_in_time = 7;
// With three coordinates, the factorisation for each mode is what takes the time.
constexpr int degree_in_time_in_3d = 5;
constexpr int pilot_degree_in_time = 3;
// Beyond one for each mode.
constexpr int further_times = 2;

// A leaf has about one unit for each field, so few points suffice: one fewer than the degree of the
// scalar along each coordinate, and never fewer than this.
constexpr int least_order = 3;

// ---- The first mesh

// Along the shortest side of the domain, and at most along the longest.
constexpr double cells_across = 3;
constexpr double most_cells_along = 48;
// The first cell at a thin layer has this share of its thickness, or less at a singular start. The
// next ones are as wide as they are far from it.
constexpr double cell_in_a_layer = 0.5;
constexpr double cell_at_a_singular_start = 0.15;
constexpr double cell_growth = 0.8;
constexpr int steps_in_a_cell = 16;
// Of the side of the domain.
constexpr double narrowest_cell = 1e-7;
// Of the widest cell.
constexpr double narrow_gap = 0.02;
// Of the domain. Around a smaller hole, the residual of a gradient would be too large to train.
constexpr double small_hole = 0.01;
// With more faces of holes across one coordinate, the coarsest cells do not follow them.
constexpr int most_planes_in_2d = 24;
constexpr int most_planes_in_3d = 8;
constexpr int most_edges_in_2d = 160;
constexpr int most_edges_in_3d = 32;
constexpr unsigned most_planes = 100;
// Of a fixed axis.
constexpr double cell_at_a_fixed_end = 0.15;
// In half widths of a solid, for a cell that its face cuts.
constexpr double widest_cut_cell = 0.9;
// A slab starts with cells at most this much wider than those of the one before. The finest ones
// lie in a layer that spreads, and so may be twice that.
constexpr double kept_width = 1.5;
// It is widened, up to this factor, until a solve takes this share of the slab's time: on a nominal
// machine, with so many seconds for each leaf and field.
constexpr double most_widening = 16;
constexpr double share_of_first_solve = 0.12;
constexpr double seconds_in_2d = 2e-4;
constexpr double seconds_in_3d = 1e-3;

// ---- Refinement

// The root of the loss aims at this share of the error that is allowed.
constexpr double first_target_share = 0.6;
// After a certificate has failed: of the loss that would just pass, or else of the present one.
constexpr double target_margin = 0.6;
constexpr double target_after_doubt = 0.3;
// A loss this near to its target earns a certificate.
constexpr double near_target = 10;
// Of the target: a loss at which the iteration may end.
constexpr double solved_share = 0.02;
// One refinement leaves cells with at least this share of the loss as they are, and with this share
// of the target.
constexpr double unrefined_share = 0.1;
constexpr double unrefined_of_target = 0.4;
// Of the target, for the square of the largest mismatch; and of that, where cells are refined.
constexpr double share_of_mismatch = 0.15;
constexpr double large_mismatch = 0.1;
// A cell at an edge of the domain is halved so often at once, since the solution is singular there.
constexpr int halvings_at_an_edge = 3;
// Least squares spread an error in time over all modes, so that it is about this many times its
// part in the highest ones.
constexpr double spread_of_time_error = 7;
// A slab is shortened if that error has this share of the loss and
// of the target; or if finer cells have left this share of the loss.
constexpr double share_of_time = 0.6;
constexpr double stalled_share = 0.75;

// ---- Terms that are not linear, or that change with the time

constexpr int most_newton_steps = 12;
constexpr int most_step_halvings = 5;
// They end once the loss is within this factor of what the linearisation foretold.
constexpr double converged_ratio = 1.3;

// ---- The slabs and the budget

constexpr double grading = 4;
// Of the tolerance that is left. A singular start is dear, and the slabs after it are not.
constexpr double singular_share = 0.5;
constexpr double slab_regrowth = 1.5;
// A later slab inherits only the mesh, and its errors weigh more.
constexpr double weight_of_present_slab = 1.25;
// The loss that a slab owes to time falls at least like this power of its length.
constexpr double order_in_length = 1.5;
constexpr double most_shrinkage = 64;
// The time of a solve grows like this power of its cells, in two and in three coordinates.
constexpr double cost_exponent_in_2d = 1.3;
constexpr double cost_exponent_in_3d = 1.8;
// A smaller gain in cells is not worth a solve.
constexpr double least_growth = 1.1;
// Of the memory that is free.
constexpr double memory_share = 0.4;

// Numbers that a term's seeds may hold at once.
constexpr int most_seeds = 1 << 22;

}  // namespace ekeland::majorant::spline_thresholds
