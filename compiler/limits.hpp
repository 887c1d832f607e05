#pragma once

#include <cstddef>
#include <cstdint>

// What keeps the time, memory and stack of compiling and checking any design bounded.
namespace phic::limits {

// Elaboration. The steps count against expansion_steps in dsl/limits.hpp.
inline constexpr std::size_t path_bytes = 4096;                   // the usual PATH_MAX
inline constexpr std::int64_t window_coordinate = 1'000'000'000;  // a product of two fits 63 bits
inline constexpr std::size_t shown_cycle_names = 8;  // keeps the message about a circular definition short
inline constexpr std::size_t suggestion_candidates = 10'000;  // each is compared with every unknown name
inline constexpr std::size_t listed_candidates = 20;          // nobody reads a longer list
inline constexpr std::size_t steps_per_error = 20;  // an exception costs about as much as this many steps
inline constexpr std::size_t steps_per_requirement = 100;  // each one is a walk of every mode
inline constexpr std::size_t merge_steps = 250'000;        // lanes with unrelated periods may never line up

// The analysis of the inputs.
inline constexpr std::size_t polynomial_terms = 4096;  // each nested `k - INPUT` doubles them
inline constexpr std::int64_t elaboration_input_steps =
    4'000'000;  // for all lengths; as many for all assertions
inline constexpr std::int64_t electrical_input_steps = 10'000'000;  // for all rules together: a few seconds
inline constexpr std::int64_t steps_per_path = 10;                  // playing one node on one path
inline constexpr std::int64_t steps_per_worst_case = 200;           // playing a whole cycle with those values
inline constexpr std::int64_t steps_per_assertion = 10'000;         // its least share, however many there are
inline constexpr std::int64_t steps_per_assertion_box = 500;  // evaluating a condition for part of the ranges
inline constexpr std::size_t assertion_cases = 16;            // each `min`, `max` or `abs` may double them
inline constexpr std::size_t crossed_inputs =
    5;  // test points take every mix of the ends of this many inputs
// A trigger may never come. A wait of at least this long stands for that, if its ticks can be counted.
inline constexpr double long_wait_seconds = 1000;
inline constexpr double long_wait_passes = 1000;
inline constexpr double longest_wait_ticks = 1e17;

// Following the charge.
inline constexpr std::int64_t charge_steps = 20'000'000;  // for a mode: about half a second and 40 MB
inline constexpr std::int64_t charge_steps_with_moving_claim = 200'000'000;  // a frame for each value
inline constexpr std::int64_t charge_steps_after_error = 4'000'000;          // the design fails anyway
inline constexpr std::int64_t charge_cycles_to_settle = 8;  // a mode with a fault is followed for no more
inline constexpr std::int64_t charge_cycles_without_fault = 24;  // more; after those the state never recurs
inline constexpr int drift_cycles_between_skips = 32;
inline constexpr std::int64_t claim_combinations = 4000;  // of several inputs; each is a frame to follow
inline constexpr std::int64_t steps_per_charge_copy = 16;
inline constexpr std::int64_t steps_per_readout = 200;  // for the record of what became of it
inline constexpr int numbered_readouts = 4;       // the exposure is that of the first which is not a flush
inline constexpr std::size_t exposure_sites = 6;  // the longest rests that are each tried as the exposure
inline constexpr std::size_t mode_entries = 64;   // states of the pins that modes leave to each other
inline constexpr std::size_t remembered_line_readings = 8;
inline constexpr double subticks_in_a_delay = 1e15;  // a double still tells them apart
// A frame is met in few states. A line is met in hundreds, none of which recurs.
inline constexpr std::size_t remembered_charge_visits = 4;
inline constexpr std::int64_t listed_charge_events =
    256;  // room for any one line, so that lines compare as lists

// Checks.
inline constexpr std::size_t window_edges = 800;  // around one edge; the circuit is solved for all of them
inline constexpr std::size_t crowded_window_edges = 64;   // a window with more is crowded, and slow to check
inline constexpr std::size_t crowded_edges = 60'000;      // in all crowded windows together; bounds the time
inline constexpr std::size_t walker_bytes = 400'000'000;  // leaves room on a small machine
// On each side of a time that is compared with another: enough for its own period and the one beside it.
inline constexpr std::size_t periods_in_sight = 2;
inline constexpr std::size_t related_places = 8;         // keeps a grouped finding on one screen
inline constexpr std::ptrdiff_t shown_path_names = 8;    // keeps the path to a finding on one line
inline constexpr std::int64_t followed_ramp_ticks = 20;  // a longer ramp crowds the windows with edges
// A rule with a negative bound remembers edges for this many times that bound; more would crowd the windows.
inline constexpr double search_in_bounds = 4;
inline constexpr int cross_point_steps = 16;  // before bisection, so that later edges cannot mislead it

// The load model and driver sizing.
inline constexpr std::size_t enumerated_tolerances = 10;  // each one doubles the corners
// Combinations of the levels of the switched rails that one row names. Each may become a finding.
inline constexpr std::size_t rail_states = 256;
inline constexpr double driver_delay_ticks = 1e15;                     // a double still tells the ticks apart
inline constexpr std::int64_t settling_ticks = 1'000'000'000'000'000;  // a double still tells the ticks apart
inline constexpr int crossing_bisections = 24;                         // finds a crossing to 1e-7 of a step
inline constexpr int curve_subdivisions = 12;        // depth; each level may double the points
inline constexpr int response_samples = 20;          // of one response; each solves the circuit
inline constexpr double least_series_ohms = 0.01;    // the search ends here: less than a wire
inline constexpr double most_series_ohms = 100'000;  // the search ends here: no clock is driven through more

// Simulating a picture.
inline constexpr std::int64_t raster_pixels = 100'000'000;  // up to 2 GB as charge and samples
// About 8 a frame, for up to 3 frames, with room to spare.
inline constexpr std::int64_t simulation_steps_per_pixel = 80;
inline constexpr std::int64_t simulation_steps = 100'000'000;   // on top of those, for flushing and idling
inline constexpr std::int64_t pixels_per_simulation_step = 16;  // adding pixels is quick
inline constexpr std::int64_t simulation_steps_per_row = 100;   // charged for the memory of a register
inline constexpr int simulation_cycles = 5;                     // enough for the picture to settle

// Reading a capture's file.
inline constexpr std::size_t capture_line_bytes = std::size_t{4}
                                                  << 20U;  // a line or a word must fit the buffer
inline constexpr std::size_t capture_read_bytes = std::size_t{128}
                                                  << 10U;      // small enough to stay in the cache
inline constexpr std::size_t quoted_capture_bytes = 40;        // a longer piece would bury the message
inline constexpr std::size_t sniffed_bytes = 4096;             // every format shows itself by then
inline constexpr std::uint64_t gzip_free_bytes = 256'000'000;  // may come out of a file of any size
inline constexpr std::uint64_t gzip_ratio = 200;               // beyond those; VCD packs about 10 to 1
inline constexpr std::uint64_t zip_expanded_bytes =
    16'000'000'000;                                  // an idle line packs as well as anything can
inline constexpr std::size_t zip_members = 100'000;  // each is listed in memory
inline constexpr std::uint64_t scratch_file_bytes = 32'000'000'000;  // 2e9 samples of one channel
inline constexpr std::size_t channel_points_in_memory = 4096;  // for each channel and each of its readers
inline constexpr std::size_t table_preview_bytes = 400'000;    // its cells are all listed in memory
inline constexpr std::size_t table_preview_lines = 2000;       // the header may take half of them
inline constexpr std::size_t number_bytes = 64;                // no number is longer
inline constexpr std::size_t spice_vectors = 100'000;          // each is listed in memory
inline constexpr double capture_seconds = 1e10;                // room for a date
inline constexpr double capture_volts = 1e30;                  // fits a float, and so do differences
inline constexpr double finest_capture_time = 1e-14;           // finer digits are noise
inline constexpr double longest_capture_ticks = 1e17;          // sums of a few fit 63 bits
inline constexpr std::size_t vcd_section_tokens = 64;          // a comment may be of any length
inline constexpr std::size_t vcd_scope_bytes = 65'536;         // each variable copies its scope
inline constexpr std::uint64_t capture_time = 9'000'000'000'000'000'000;  // fits 63 bits
inline constexpr double sample_ticks = 1e18;                              // fits 63 bits
inline constexpr std::size_t cache_line_bytes =
    128;  // what the reader writes must not share one with the checks
inline constexpr std::size_t capture_batch_intervals = 32'768;  // read at a time; bounds the memory
inline constexpr std::size_t probes_per_line = 32;              // variables that match one line's name
inline constexpr std::size_t kept_variables = 2000;  // for suggestions; a simulation may dump millions
inline constexpr std::size_t listed_variables = 40;  // nobody reads a longer list

// Checking a capture.
inline constexpr std::size_t tallied_periods = 4096;      // of different lengths, for each clock
inline constexpr std::size_t jitter_steps = 4096;         // of each batch are enough to measure it on
inline constexpr std::size_t step_classes = 40'000;       // each takes about 400 bytes
inline constexpr std::size_t loop_body_parts = 256;       // each new part is compared this far back
inline constexpr std::size_t loop_depth = 8;              // loops within loops
inline constexpr std::size_t recorded_parts = 200'000;    // that are in no loop; following them takes 30 MB
inline constexpr std::size_t followed_stretches = 64;     // between the gaps of one capture
inline constexpr std::size_t recorded_readouts = 64;      // that are followed even if they are alike
inline constexpr std::size_t readout_pulses = 100'000;    // that are left out of the coupling
inline constexpr std::size_t chunk_parts = 64;            // ends a chunk in which the hash finds no boundary
inline constexpr std::size_t capture_bytes = 20'000'000;  // the graph and the checks start afresh beyond this
inline constexpr std::size_t states_per_memory_check = 1024;  // adding up the memory is slow
inline constexpr std::size_t chunk_cache_slots = 4096;        // small enough to stay in the cache
inline constexpr std::size_t decoder_cache_slots = 251;       // a prime, so that all bits choose the slot

// Recovering a design from a capture.
inline constexpr std::size_t cloned_steps = 60'000'000;  // each takes 28 bytes
inline constexpr std::size_t cloned_entries = 100'000;   // a design with more is over the size of a source
inline constexpr std::size_t clone_depth = 24;           // of repeats and lanes
inline constexpr std::size_t clone_passes = 40;          // over the steps, in all

// Lowering to a program.
// A node is lowered once for each word that enters it, and a short source can hold 2^64 words. Beyond this
// many variants, and this many more for each node, the states keep lines instead.
inline constexpr std::size_t lowered_variants = 1000;
inline constexpr std::size_t lowered_variants_per_node = 8;
inline constexpr std::size_t slow_line_search_nodes =
    5000;  // the search lowers the design again for each line
inline constexpr std::size_t slow_line_saving_percent = 5;  // of the ops; less does not pay for a kept line
inline constexpr std::size_t inlined_call_ops =
    4;  // a call this short saves little, and hides states to join
inline constexpr std::size_t absorbed_pass_ops = 64;     // each appended op is compared this far back
inline constexpr std::size_t verified_entry_words = 64;  // every mode is compared from each of them

// Lowering to a schedule of CPU cycles. Every call is inlined, so a short source can be huge.
inline constexpr std::size_t scheduled_nodes = 1'000'000;  // more than any microcontroller holds
inline constexpr std::size_t rotated_items = 100'000;      // each level of rotated loops may double them
inline constexpr std::size_t input_cases = 256;      // each input may double them, and each has its own code
inline constexpr std::size_t planned_cycles = 4096;  // the player searches them all for each request
inline constexpr std::int64_t state_cycles = std::int64_t{1} << 61;  // a sum of two fits 63 bits

}  // namespace phic::limits
