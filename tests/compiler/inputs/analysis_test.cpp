#include "compiler/inputs/analysis.hpp"

#include <random>

#include <doctest/doctest.h>

#include "tests/compiler/inputs/every_value.hpp"

namespace phic::test {
namespace {

using inputs::InputSet;
using inputs::InputSets;
using inputs::Point;
using inputs::Polynomial;

Design with_inputs(std::size_t count, std::int64_t most) {
  Design design;
  design.inputs.assign(count, {.most = most, .initial = 1});
  return design;
}

Polynomial random_polynomial(std::mt19937_64& random, std::size_t variables) {
  const auto small = [&] { return static_cast<std::int64_t>(random() % 13) - 6; };
  Polynomial sum = small();
  for (int term = 0; term < 3; ++term) {
    Polynomial product = small();
    for (auto factors = random() % 3 + 1; factors > 0; --factors)
      product = product * (Polynomial::of(random() % variables) + small());
    sum += product;
  }
  return sum;
}

TEST_CASE("extremes and signs are those that trying every point finds") {
  const Design design = with_inputs(3, 6);
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    Budget budget(100'000'000);
    inputs::Analysis analysis(design, budget);
    const Polynomial fence = random_polynomial(random, 3);
    const Polynomial value = random_polynomial(random, 3);
    const InputSet negative = analysis.where_negative(fence, analysis.sets.all());
    const InputSet rest = analysis.sets.without(analysis.sets.all(), negative);
    CHECK(analysis.sets.either(negative, rest) == analysis.sets.all());
    CHECK(analysis.sets.both(negative, rest) == nullptr);
    const InputSet set = negative != nullptr ? negative : rest;

    std::set<Rational> values;
    for (const Point& point : every_point(analysis.sets.box())) {
      REQUIRE(InputSets::contains(negative, point) == (fence.at(point) < 0));
      if (InputSets::contains(set, point)) values.insert(value.at(point));
    }
    for (const auto& [found, wanted] : {std::pair(analysis.least(value, set), *values.begin()),
                                        std::pair(analysis.most(value, set), *values.rbegin())}) {
      const Point point = analysis.sets.simplest(found.at);
      CHECK(found.value == wanted);
      CHECK(value.at(point) == wanted);
      CHECK(InputSets::contains(set, point));
    }
  }
}

TEST_CASE("the work follows the number of inputs, and not their ranges or their combinations") {
  const Design design = with_inputs(64, 0xFFFF'FFFF);
  Budget budget(100'000);
  inputs::Analysis analysis(design, budget);
  Polynomial sum;
  for (inputs::Variable each = 0; each < 64; ++each) sum += Polynomial::of(each) * (each % 2 == 0 ? 1 : -1);
  CHECK(analysis.most(sum, analysis.sets.all()).value == std::int64_t{32} * 0xFFFF'FFFF);

  const Polynomial n = Polynomial::of(0);
  const inputs::Extreme top = analysis.most(n * (2'000'000 - n), analysis.sets.all());
  CHECK(top.value == std::int64_t{1'000'000'000'000});
  CHECK(analysis.sets.simplest(top.at)[0] == 1'000'000);
  CHECK(analysis.sets.simplest(top.at)[1] == 1);
}

TEST_CASE("a ratio can be greatest where neither of its parts is") {
  const Design design = with_inputs(2, 100);
  Budget budget(100'000);
  inputs::Analysis analysis(design, budget);
  const Polynomial a = Polynomial::of(0);
  const Polynomial b = Polynomial::of(1);
  // a adds a share of 1/2, and b one of 1/100, to a share of 1/20.
  CHECK(analysis.sets.simplest(
            analysis.most_of_ratio(a + b + 5, a * 2 + b * 100 + 100, analysis.sets.all())) == Point{100, 0});
}

}  // namespace
}  // namespace phic::test
