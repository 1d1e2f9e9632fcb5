#pragma once

// The numbers by which training decides. They set how soon the bound is small, and none can make it
// false. A loss is a sum of squares. Counts of points avoid powers of two where points have many
// coordinates, which would all fall into one cache set.

namespace ekeland::majorant::thresholds {

// ---- Where the points go

// Below this dimension a few thousand points see every marginal.
constexpr int low_dimension = 4;
constexpr int adapting_points_in_low_dimension = 2048;
constexpr int adapting_points = 4128;
// Noise flattens every factor of a density, and in a product of many those faults multiply. So
// above this dimension a round that falls short is followed by a thorough one.
constexpr int thorough_dimension = 10;
constexpr int thorough_adapting_points = 16416;
constexpr int adapting_times = 2;
// Each round sees more of a concentrated state than the one before.
constexpr int least_adapting_rounds = 3;
constexpr int most_adapting_rounds = 8;
// Masses that rest on a smaller share of the points show no marginal, and are raised to the power
// until they do.
constexpr double least_effective_share = 0.06;
constexpr double tempering_power = 0.8;
constexpr int most_temperings = 8;
// Early in a slab a layer is thinner than at its end, and at a singular start it has no width.
constexpr double early_width = 0.3;
constexpr double singular_width = 0.03;
// A point lies in about this many layers at once, and each axis keeps some points for the rest.
constexpr double layers_for_a_point = 1.3;
constexpr double most_crowded_share = 0.7;
// A sum of fewer coordinates has no tails that uniform points miss.
constexpr int ridge_dimension = 5;
constexpr int ridge_points = 544;

// ---- The scales of a slab

// For scales, and for the choice of new units.
constexpr int target_points = 1056;
constexpr int least_face_probes = 64;
// A face moves the mean of the solution by about this share of what it does next to itself.
constexpr double reach_of_a_face = 0.5;
// Of the state. A uniform one that only a potential moves has no other scale than its own.
constexpr double least_amplitude_with_potential = 0.03;
constexpr double least_amplitude = 1e-9;
// Of the amplitude. A smaller starting state does not set the length of a slab.
constexpr double least_stiff_share = 1e-6;

// ---- The rows of the least squares problem

// Shares of the rows. The faces of an interval are two points, and need few.
constexpr double share_of_start = 0.25;
constexpr double share_of_interior = 0.65;
constexpr double share_of_faces = 0.3;
constexpr double share_of_ends = 0.04;
// Several rows of one point tell less than as many points would, and so count for less.
constexpr double worth_of_further_rows = 0.7;
// Above this dimension another point of a face tells more than another time does.
constexpr int most_dimension_for_two_times = 4;
// This share follows the recent loss, in steps, so that a sample is seldom allocated anew.
constexpr double share_following_loss = 0.4;
constexpr double loss_steps = 4;
constexpr int least_points_of_a_term = 64;
// Rows for each parameter, of which even a small network counts as having `least_parameters`.
constexpr double least_oversampling = 4;
constexpr double most_oversampling = 32;
constexpr double least_parameters = 192;
constexpr double most_rows = 65536;
constexpr int rows_for_an_output = 5;

// ---- Overfitting: the loss on new points over that on the points just trained on

// Single ratios are noisy, so they are limited and then averaged geometrically.
constexpr double least_overfit_ratio = 0.5;
constexpr double most_overfit_ratio = 100;
constexpr double overfit_memory = 0.7;
constexpr double overfit_update = 0.3;
// Above the one the rows grow, and below the other they shrink, more slowly.
constexpr double large_overfit = 2;
constexpr double small_overfit = 1.3;
constexpr double rows_growth = 1.15;
constexpr double rows_shrinkage = 1.05;
// With the size of the network fixed, what is left to gain is in the noise of the points.
constexpr double rows_growth_at_stall = 1.3;
// A step that suits its own points alone was too bold for their number.
constexpr double bold_overfit = 4;
constexpr double damping_after_bold_step = 3;

// ---- Damping, relative to the diagonal of the normal equations

constexpr double first_damping = 1e-3;
// Hidden layers from an earlier slab are nearly right.
constexpr double most_continued_damping = 1e-6;
// A changed network starts more cautiously than it ended.
constexpr double damping_after_change = 10;
constexpr double least_restart_damping = 1e-11;
// The output layer is linear, and needs only enough damping for rounding.
constexpr double output_damping_share = 0.01;
constexpr double least_output_damping = 1e-13;
constexpr double most_output_damping = 1e-7;

// ---- The fit of the starting state, in relative errors

// Of the amplitude. A smaller state is not worth a fit of its own.
constexpr double least_fitted_state = 0.05;
// A stalled fit hands over at the first, and any fit at that share of it.
constexpr double good_start = 0.02;
constexpr double very_good_share = 0.2;
// It also hands over if growth gains less than this factor, unless it is still poor.
constexpr double least_gain_of_start = 2;
constexpr double poor_start = 0.3;
// The equation is usually met about ten times less well than the starting state.
constexpr double start_loss_factor = 100;

// ---- Stalls, by the fall of the logarithm of the loss in an iteration

constexpr int stall_window = 8;
constexpr double stall_rate_of_start = 0.1;
// Otherwise the rate that would reach the target in so many iterations, within these limits.
constexpr double iterations_to_target = 60;
constexpr double least_stall_rate = 0.005;
constexpr double most_stall_rate = 0.07;
// A stalled network this near to its target is certified before it grows, since it may not need to.
constexpr double near_target = 30;

// ---- The slabs

constexpr double grading = 4;
// A slab that turns out too long is dear, so lengths recover slowly.
constexpr double slab_regrowth = 1.3;

// ---- The degree in time

// A mode gains about a digit, so the first degree is this plus the digits of the tolerance.
constexpr double degree_offset = 0.7;
constexpr int least_first_degree = 3;
constexpr int most_first_degree = 8;
// A later slab starts at the degree of the one before, up to this.
constexpr int most_inherited_degree = 8;
// Slabs that grow fourfold need this many.
constexpr int least_transient_degree = 6;
// An even and an odd mode, since symmetry can make either useless.
constexpr int degree_step = 2;
// The share of the loss that they must remove, in a network whose loss is this near to the best.
constexpr double least_gain_of_degree = 0.15;
constexpr double near_best = 4;
// Beyond these a shorter slab is cheaper, if there is time for one.
constexpr int highest_degree = 10;
constexpr int highest_singular_degree = 8;
constexpr int highest_degree_without_time = 14;
// At a singular start, growth that gains less than this factor gives way to a shorter slab.
constexpr double least_singular_gain = 3;
// The coarse solution that foretells the scale.
constexpr int pilot_degree = 4;
constexpr int pilot_iterations = 10;
constexpr double pilot_work = 1;

// ---- Work, in seconds of a nominal machine

// Operations a second: in the rank update, in the Cholesky factorisation and in the network.
constexpr double update_speed = 8e10;
constexpr double cholesky_speed = 1e11;
constexpr double network_speed = 3e9;
// Operations of a row: for each parameter and channel up to so many, for each channel, and fixed.
constexpr double most_costly_channels = 6;
constexpr double operations_of_a_channel = 100;
constexpr double operations_of_a_row = 1000;
constexpr double seconds_of_a_coordinate = 5e-8;
constexpr double seconds_of_an_iteration = 1e-3;
constexpr double seconds_of_first_units = 0.01;
// A network that has not started is charged for so many iterations.
constexpr double first_iterations = 10;

// ---- The choice among designs

// Each design gets this much work at first.
constexpr double trial_work = 0.08;
// The rivals of an inherited network wait for two trials, or for so many of its iterations.
constexpr double head_start_iterations = 10;
// A network whose loss fell by this factor over the second half of its work is doing well.
constexpr double good_gain = 8;
// The leader gets this many times the work of a rival; the more if it is doing well.
constexpr double lead = 2;
constexpr double lead_when_doing_well = 6;
// A rival's turns get rarer with each decade that it is behind; less so if it is doing well.
constexpr double most_decades_behind = 6;
constexpr double lag_when_doing_well = 0.3;

// ---- Targets for the loss, and growth

// The bound adds the roots of several terms, so the root of the loss aims at less than is allowed.
constexpr double first_target_share = 0.6;
// After a certificate has failed: of the loss that would just pass, or else of the present one.
constexpr double target_margin = 0.7;
constexpr double target_after_doubt = 0.3;
// A grown network has this many times the parameters, and its iterations take that much longer.
constexpr double growth_of_parameters = 1.6;
constexpr double growth_of_work = 3;
// It must have time for so many iterations, and memory for a row of the largest dense matrix.
constexpr double iterations_after_growth = 20;
constexpr double bytes_of_a_parameter = 64 * 6000;

}  // namespace ekeland::majorant::thresholds
