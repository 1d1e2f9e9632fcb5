#pragma once

// The numbers by which time is cut into slabs, and the tolerance and the budget are shared out.
// They set how soon the bound is small, and none can make it false.

#include <cstddef>

namespace ekeland::majorant::thresholds {

// ---- The lengths of slabs

// A first slab that is too long shrinks by this factor at least.
constexpr double first_slab_shrinkage = 4;
// A polynomial follows a decay by this many e-foldings, and half as many again are let pass.
constexpr double longest_decay = 8;
constexpr double tolerated_decay = 1.5 * longest_decay;
// Errors grow with the potential, so a growth must be followed more closely.
constexpr double longest_growth = 3;
// For any other slab that was too long.
constexpr double slab_shrinkage = 0.5;

// A last slab may be this much longer than allowed, which saves a sliver.
constexpr double sliver = 0.15;
// Of the time at which they end. Doubles tell little less apart.
constexpr double shortest_first_slab = 1e-13;
constexpr double shortest_slab_at_zero = 1e-17;
constexpr double shortest_stiff_slab = 1e-12;
constexpr double shortest_slab_to_shorten = 1e-11;
// Of a period, for all but the slabs that follow an onset.
constexpr double shortest_uniform_slab = 1e-4;

// ---- Data that vary in time

// The data are resolved if the Chebyshev modes from this one on hold so much of the tolerance.
constexpr int data_nodes = 24;
constexpr int first_unresolved_mode = 10;
constexpr double source_tail = 0.1;
constexpr double boundary_tail = 0.03;
// A period is halved up to so many pieces, of which some are tried at so many places each.
constexpr int most_pieces = 512;
constexpr int most_tried_pieces = 8;
constexpr int probes_of_a_piece = 16;
// Prime to most numbers of faces, so that the probes reach all axes.
constexpr int face_stride = 7;
// Data that stay unresolved are not smooth, and more pieces than these do not help.
constexpr double pieces_of_rough_data = 4;

// ---- Thin layers

// From this share of the domain on, a layer is an ordinary feature of the solution.
constexpr double thick_layer = 0.25;
// A front a little wider than the layer keeps the layer's tail a smooth function of it.
constexpr double front_widening = 1.5;
// The error that a first slab leaves in a layer, for a unit contradiction in the value, the slope
// and the rate. They are rough; a slab that turns out too long is shortened.
constexpr double error_of_value = 0.06;
constexpr double error_of_slope = 0.015;
constexpr double error_of_rate = 0.002;
// An error that stays in its layer counts by this times the root of the ratio of its width to the
// one that it spreads to.
constexpr double weight_of_local_error = 5;
// Of the allowed error.
constexpr double share_of_a_layer = 0.2;
constexpr double weight_of_switched_outflow = 4;
// Beside a jump in the conductivity, a kink in the initial condition may be just what is needed.
constexpr double kink_at_interface = 0.1;
// Of the half width: the layer that stands for a jump along a face.
constexpr double width_of_a_face_jump = 0.02;
// Contradictions are sought at so many coordinates of a face, within these numbers of points.
constexpr int probed_coordinates = 128;
constexpr int least_layer_probes = 2;
constexpr int most_layer_probes = 24;
constexpr int most_dimension_of_rates = 200;
// A section of a peak through its centre has up to this many times its root mean square.
constexpr double section_of_a_peak = 3;
constexpr int seam_probes = 8;
// Curved interfaces are sought up to this dimension, between so many points.
constexpr int most_curved_dimension = 3;
constexpr int interface_probes = 1024;
constexpr int interface_halvings = 30;
// Of the extent. No network follows a thinner layer along a curve.
constexpr double thinnest_curved_layer = 1.0 / 400;
// Of the final time: how far before and after a switch the data are read.
constexpr double switch_clearance = 1e-9;

// ---- Holes

// Of the half width of a hole: that of an input at its face.
constexpr double width_at_a_hole = 0.5;
// Of the squared distance from the centre of a hole. So low a power stands in for the logarithm.
constexpr double slow_power = 0.15;
// Of the budget, for the torsion function.
constexpr double torsion_share = 0.3;
// It has an Iteration Limit of its own, and at least this one.
constexpr int least_torsion_iterations = 6;
constexpr int torsion_probes = 8192;

// ---- The tolerance

// The scale is itself an estimate, so the slabs aim a little below the tolerance.
constexpr double aim = 0.92;
// A forecast of the scale should err low.
constexpr double trust_in_pilot = 0.8;
constexpr int forecast_points = 2080;
// The size of the solution is taken at so many output times.
constexpr std::size_t most_scale_times = 4;
// Enough to follow the bound through a run with thousands of output times.
constexpr std::ptrdiff_t most_watches = 64;
// The bound is also watched this far into a slab, where a jump has not yet decayed.
constexpr double early_watch = 0.01;
// Of the tolerance, however little earlier slabs have left of it.
constexpr double least_tolerance_left = 0.02;
// Once the tolerance is lost, the slabs together may add this share of the bound so far.
constexpr double share_of_lost_bound = 0.3;

// ---- Certificates

// A limit this far above its estimate fails for want of points, not of training.
constexpr double loose_limit = 1.4;
// The next certificate takes that many times as long.
constexpr double cost_of_refinement = 4;
// After so many slabs that met the tolerance in doubt, the next passes, and its bound is withdrawn.
constexpr int most_doubtful_certificates = 2;

// ---- The budget

// The rest is kept for the last certificate and the output files.
constexpr double training_share = 0.9;
constexpr double seconds_for_output = 0.3;
// A run that misses its tolerance with less of the budget was not stopped by that.
constexpr double limiting_share = 0.2;
// A certificate may run over by so much.
constexpr double grace_share = 0.05;
constexpr double least_grace_seconds = 0.5;
// Without time for training, slabs are still worth a solve for their output layer, if they are few
// and the budget is not far exceeded.
constexpr std::size_t most_untrained_slabs = 16;
constexpr double overrun_share = 1.1;
constexpr double overrun_seconds = 1;

// A slab takes about this many times its set-up, even without training.
constexpr double overhead_of_setup = 2;
// Seconds. Shorter work is finished before a stop, so that a run that is often stopped gets on.
constexpr double longest_deafness = 1;

// ---- Measuring the solution

// More where the solution is concentrated, and fewer again where points are dear.
constexpr int meter_points_in_low_dimension = 8192;
constexpr int meter_points = 16416;
constexpr int meter_points_in_high_dimension = 4128;
constexpr int high_dimension = 40;
// Of the span of a table: how far a computed solution may overshoot it.
constexpr double table_overshoot = 0.01;
// An Absolute Tolerance is suggested if the allowed error is more than this share of the spread.
constexpr double coarse_share_of_spread = 0.02;
constexpr int progress_points = 288;
// One pass of the network serves as many output times as have so many slopes together.
constexpr unsigned most_metered_slopes = 1 << 22;

}  // namespace ekeland::majorant::thresholds
