#include "src/logic/prover.hpp"

#include <map>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "src/logic/assertion.hpp"
#include "src/logic/smt.hpp"
#include "src/support/child.hpp"
#include "src/syntax/read/parser.hpp"
#include "tests/logic/cases.hpp"

namespace imp {
namespace {

Validity validity_of(const std::string& assertion, Model model = {}) {
  const Program program = parse("{ " + assertion + " } skip");
  return Prover(model, program.names, Effort::thorough).prove(program.pre()).validity;
}

std::vector<Int> edge_values(Model model) {
  std::vector<Int> values = {model.least_word(), -7, -2, -1, 0, 1, 2, 7, model.greatest_word()};
  std::erase_if(values, [&](const Int& n) { return !model.contains(n); });
  return values;
}

/// Whether Z3's own evaluation of an encoded term, at these values, gives true.
bool z3_evaluates(const z3::expr& term, const std::map<Var, z3::expr>& variables,
                  const Store& store) {
  z3::context& z3 = term.ctx();
  z3::model values(z3);
  for (const auto& [x, constant] : variables) {
    z3::func_decl declaration = constant.decl();
    z3::expr value(z3, Z3_mk_numeral(z3, store[x].str().c_str(), constant.get_sort()));
    values.add_const_interp(declaration, value);
  }
  return values.eval(term, true).is_true();
}

void expect_same_meaning(z3::context& z3, const std::string& assertion, Model model,
                         Encoding encoding) {
  const Program program = parse("{ x = x and y = y and z = z and " + assertion + " } skip");
  SmtEncoder encoder(z3, model, program.names, encoding);
  const z3::expr encoded = encoder.encode(program.pre());
  Valuation valuation(model);
  Store store(3, Unset::zero);
  for (const Int& x : edge_values(model)) {
    for (const Int& y : edge_values(model)) {
      store.set(Var(0), x);
      store.set(Var(1), y);
      // Where `z` is the left side, an error of 1 in either direction shows.
      const Int left = valuation.value(program.pre().right().lhs(), store);
      store.set(Var(2), model.fit(left).value_or(0));
      ASSERT_EQ(z3_evaluates(encoded, encoder.variables(), store),
                valuation.holds(program.pre(), store))
          << assertion << " at " << show(store, program.names) << " " << to_flags(model);
    }
  }
}

TEST(SmtEncoder, MeansWhatEvaluationDoesInEveryModel) {
  z3::context z3;
  for (const Model model : arithmetic_models()) {
    for (const char* assertion : {"x + y = z", "x - y < z", "x * y > z", "x / y = z", "x % y = z",
                                  "(x + y) / (x - y) != z", "x * y % -3 >= z"}) {
      expect_same_meaning(z3, assertion, model, Encoding::native);
      if (model.wraps()) expect_same_meaning(z3, assertion, model, Encoding::integers);
    }
  }
}

TEST(Lemmas, AreTrue) {
  const Program program = parse("{ x % d + y / d + (x - y) / d + d * k + x * y / 2 = 0 } skip");
  z3::context z3;
  SmtEncoder encoder(z3, {}, program.names, Encoding::native);
  encoder.encode(program.pre());
  z3::expr_vector lemmas(z3);
  encoder.lemmas().add_to(lemmas);
  ASSERT_GT(lemmas.size(), 10U);
  Rng rng(1);
  Store store(program.names.size(), Unset::zero);
  for (int i = 0; i < 1000; ++i) {
    for (const Var x : store.all()) store.set(x, rng.between(-6, 6));
    ASSERT_TRUE(z3_evaluates(z3::mk_and(lemmas), encoder.variables(), store))
        << show(store, program.names);
  }
}

TEST(Prover, HonoursTheModel) {
  EXPECT_EQ(validity_of("x + 1 > x"), Validity::valid);
  EXPECT_EQ(validity_of("x + 1 > x", {.ints = Ints::wrap32}), Validity::invalid);
  EXPECT_EQ(validity_of("x - y + y = x"), Validity::valid);
  EXPECT_EQ(validity_of("x - y + y = x", {.ints = Ints::nat}), Validity::invalid);
  EXPECT_EQ(validity_of("x <= 127", {.ints = Ints::checked8}), Validity::valid);
  EXPECT_EQ(validity_of("x % 3 >= 0"), Validity::valid);
  EXPECT_EQ(validity_of("x % 3 >= 0", {.division = Division::trunc}), Validity::invalid);
  EXPECT_EQ(validity_of("x % -3 >= 0", {.division = Division::euclid}), Validity::valid);
}

TEST(Prover, ReasonsAboutProductsAndQuotients) {
  for (const char* assertion : {"a = b * q + r and 0 <= r and r < b => q = a / b and r = a % b",
                                "d > 0 and a % d = 0 and b % d = 0 => (a - b) % d = 0",
                                "x * (x + 1) % 2 = 0", "x * x + y * y >= 2 * x * y"}) {
    EXPECT_EQ(validity_of(assertion), Validity::valid) << assertion;
  }
  EXPECT_EQ(
      validity_of("x <= n and x >= n and y = x * (x + 1) => y = n * n + n", {.ints = Ints::wrap16}),
      Validity::valid);
}

TEST(Prover, GivesAStoreThatFalsifies) {
  const Program program = parse("{ 3 * x + 1 != 220543 } skip");
  const Prover::Answer answer = Prover({}, program.names, Effort::quick).prove(program.pre());
  ASSERT_EQ(answer.validity, Validity::invalid);
  EXPECT_EQ(show(answer.counterexample, program.names), "{x = 73514}");
}

TEST(Prover, ProvesNothingWhenZ3RunsOutOfMemory) {
  const std::string said = lines_from_child([](const Child& child) {
    z3::context z3;
    Z3_global_param_set("memory_max_size", "1");
    const Program program = parse("{ x * y != 1001 } skip");
    child.send(std::string(name(Prover({.ints = Ints::wrap64}, program.names, Effort::quick, z3)
                                    .prove(program.pre())
                                    .validity)));
  });
  EXPECT_EQ(said, "unknown\n");
}

TEST(Prover, LeavesWhatItCannotDecideUnknown) {
  // False, but only at numbers of sixteen digits.
  const Program program = parse("{ x * x * x + y * y * y + z * z * z != 33 } skip");
  EXPECT_EQ(Prover({}, program.names, Effort::quick).prove(program.pre()).validity,
            Validity::unknown);
}

}  // namespace
}  // namespace imp
