#include "compiler/program/schedule.hpp"

#include <algorithm>

#include "compiler/limits.hpp"

namespace phic::program {
namespace {

std::size_t count_items(const CycleSchedule& schedule) {
  std::size_t count = schedule.size();
  for (const ScheduleItem& item : schedule) count += count_items(item.body);
  return count;
}

Cycles last_state_cycles(const CycleSchedule& schedule) {
  const ScheduleItem& last = schedule.back();
  return last.kind == ScheduleItem::Kind::loop ? last_state_cycles(last.body) : last.state.cycles;
}

// The cycles that a loop would have for its branch if its body began at `cut`.
Cycles slack_before(const CycleSchedule& body, std::size_t cut) {
  constexpr Cycles loop_entry = 4;  // roughly what it takes to start an inner loop
  const ScheduleItem& before = cut == 0 ? body.back() : body[cut - 1];
  if (!before.is_state() || body[cut].is_hold()) return -loop_entry;
  const Cycles joined = cut == 1 && before.is_hold() ? body.back().state.cycles : 0;
  return before.state.cycles + joined - (body[cut].is_state() ? 0 : loop_entry);
}

// (A B) n times is A, then (B A) n - 1 times, then B.
void append_rotated(CycleSchedule& schedule, ScheduleItem loop) {
  const CycleSchedule& body = loop.body;
  std::size_t best = 0;
  for (std::size_t cut = 1; cut < body.size(); ++cut) {
    if (slack_before(body, cut) > slack_before(body, best)) best = cut;
  }
  const CycleSchedule head(body.begin(), body.begin() + static_cast<std::ptrdiff_t>(best));
  const CycleSchedule tail(body.begin() + static_cast<std::ptrdiff_t>(best), body.end());
  loop.body = tail;
  append_schedule(loop.body, head);
  loop.drop_pass();
  append_schedule(schedule, head);
  append_loop(schedule, std::move(loop));
  append_schedule(schedule, tail);
}

}  // namespace

Cycles cycles_times(Cycles cycles, std::int64_t times) {
  if (times > 0 && cycles > limits::state_cycles / times) throw ScheduleTooLarge{};
  return cycles * times;
}

void append_item(CycleSchedule& schedule, ScheduleItem item) {
  if (item.is_hold() && !schedule.empty() && schedule.back().is_state()) {
    schedule.back().state.cycles = cycles_times(schedule.back().state.cycles + item.state.cycles, 1);
  } else {
    schedule.push_back(std::move(item));
  }
}

void append_schedule(CycleSchedule& schedule, const CycleSchedule& more) {
  for (const ScheduleItem& item : more) append_item(schedule, item);
}

void append_loop(CycleSchedule& schedule, ScheduleItem loop) {
  const std::int64_t times = loop.most;
  CycleSchedule& body = loop.body;
  if (loop.fewest != times) {
    schedule.push_back(std::move(loop));
  } else if (times == 1) {
    append_schedule(schedule, body);
  } else if (body.size() == 1 && body.front().is_hold()) {
    body.front().state.cycles = cycles_times(body.front().state.cycles, times);
    append_schedule(schedule, body);
  } else if (body.size() == 1 && body.front().is_fixed_loop()) {
    schedule.push_back(fixed_loop_of(std::move(body.front().body), cycles_times(body.front().most, times)));
  } else {
    schedule.push_back(fixed_loop_of(std::move(body), times));
  }
}

ScheduleItem fixed_loop_of(CycleSchedule body, std::int64_t times) {
  return {.kind = ScheduleItem::Kind::loop,
          .count = {.times = times},
          .fewest = times,
          .most = times,
          .body = std::move(body)};
}

void ScheduleItem::drop_pass() {
  if (count.kind == Count::Kind::input) --count.offset;
  --fewest;
  --most;
}

CycleSchedule with_loops_rotated(const CycleSchedule& schedule, Cycles enough) {
  CycleSchedule result;
  std::size_t items = 0;
  for (ScheduleItem item : schedule) {
    item.body = with_loops_rotated(item.body, enough);
    items += count_items(item.body);
    if (items > limits::rotated_items) throw ScheduleTooLarge{};
    if (item.fewest >= 2 && last_state_cycles(item.body) < enough) {
      append_rotated(result, std::move(item));
    } else {
      append_item(result, std::move(item));
    }
  }
  return result;
}

}  // namespace phic::program
