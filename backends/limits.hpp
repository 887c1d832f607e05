#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

// What keeps the time and memory of writing any output bounded, and its size useful.
namespace phic::limits {

// Messages.
inline constexpr std::size_t message_characters = 600;             // a message may quote any amount of input
inline constexpr std::size_t excerpt_characters = 140;             // a longer source line is shown in part
inline constexpr std::size_t sarif_description_characters = 1000;  // GitHub takes 1024

// FPGA tables and test benches.
inline constexpr std::size_t flat_rows = std::size_t{1} << 25;  // the table is built in memory
// More than any table; sums of it cannot overflow.
inline constexpr std::size_t inlined_rows = std::size_t{1} << 30;
inline constexpr unsigned layout_registers = 1024;       // of each kind; each widens every row
inline constexpr std::size_t call_tail_rows = 3;         // each length that is tried builds the table again
inline constexpr std::size_t peeled_pass_states = 8;     // peeling a pass copies its rows
inline constexpr std::size_t row_label_characters = 60;  // labels grow with the depth of calls
inline constexpr std::int64_t test_bench_number = 2'000'000'000;     // fits a 32-bit integer of VHDL
inline constexpr std::int64_t default_test_bench_ticks = 2'000'000;  // quick to simulate

// VCD and SPICE.
inline constexpr std::uint64_t vcd_timestamp = 9'000'000'000'000'000'000;  // readers hold times in 63 bits
inline constexpr std::size_t vcd_buffer_bytes = std::size_t{256} * 1024;  // small enough to stay in the cache
inline constexpr std::int64_t vcd_pattern_changes = 4096;    // a larger node is written from its parts
inline constexpr std::size_t vcd_pattern_bytes = 8'000'000;  // the cache of patterns is emptied beyond this
inline constexpr std::size_t analog_batch_changes = 512;     // solved at a time; bounds the memory
// A double still tells its units apart.
inline constexpr std::uint64_t analog_batch_time = 100'000'000'000'000;
inline constexpr std::int64_t spice_changes = 200'000;        // more is too slow to simulate
inline constexpr std::int64_t default_spice_changes = 4'000;  // quick to simulate
inline constexpr double spice_time_steps = 1e6;               // bounds the time of the simulation

// Drawings and the report.
// Nodes, in the search for what to leave out; bounds the time.
inline constexpr std::size_t axis_visits = 50'000;
inline constexpr double axis_ticks = 4e18;               // a sum of two fits 63 bits
inline constexpr std::size_t bracket_visits = 100'000;   // nodes, in the search for names; bounds the time
inline constexpr std::size_t drawn_solved_edges = 1500;  // with more, a pin is drawn without its load
inline constexpr std::size_t drawn_markers = 8;          // more would hide the waveform
inline constexpr int drawn_block_bindings = 100;         // each binds the whole mode again
inline constexpr std::int64_t close_up_tick = std::int64_t{1} << 60;  // a few cycles more still fit 63 bits
inline constexpr double marker_tick = 9e18;                           // fits 63 bits
inline constexpr std::int64_t ruler_count = 1'000'000;            // a larger count of a unit is hard to read
inline constexpr std::int64_t report_sensor_pixels = 16'000'000;  // more take many seconds for each mode
inline constexpr int report_frame_pixels = 800;                   // across; keeps the page small
inline constexpr int report_close_ups = 20;                       // each is a drawing; keeps the page small
inline constexpr std::size_t report_modes = 16;                   // each is simulated and drawn
inline constexpr std::size_t report_charts_per_mode = 16;         // each is a drawing; keeps the page small

// Microcontrollers.
inline constexpr int slower_clock_tries = 16;  // each builds the design again, with a tick a quarter longer
inline constexpr std::int64_t default_avr_flash_bytes =
    28'672;                                                // leaves 4 KiB for a boot loader and a sketch
inline constexpr std::size_t avr_listing_lines = 100'000;  // several times what the flash holds
inline constexpr std::int64_t avr_delay_cycles = std::int64_t{1} << 46;  // more would not fit in the flash
inline constexpr int avr_loop_attempts = 8;  // a loop that is still late then falls behind with every pass
// From a routine's start to the waveform's. Saving and loading every register takes about 210.
inline constexpr std::int64_t avr_prologue_cycles = 256;
// Those, and the cycles by which a routine returns late, which are at most about 2 for each word of flash.
inline constexpr std::int64_t avr_call_overhead_cycles = 40'000;
inline constexpr std::int64_t default_rp2040_ram_bytes = 65'536;  // leaves three quarters for the pixels
// The most words of an unrolled loop. Each size is tried, and the one that needs the least RAM wins.
inline constexpr std::array<std::int64_t, 3> unrolled_pio_words{8, 128, 4096};
inline constexpr std::size_t shaped_items = 200'000;               // three times the words that the RAM holds
inline constexpr std::int64_t dma_blocks = std::int64_t{1} << 48;  // their size in bytes still fits 63 bits
inline constexpr std::size_t underrun_check_words = 20'000'000;    // bounds the time for deeply nested loops
// A fuller FIFO counts as this full, so that a loop's level soon repeats.
inline constexpr std::int64_t tracked_fifo_cycles = 512;

}  // namespace phic::limits
