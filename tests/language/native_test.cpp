#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "src/machine/fast_machine.hpp"
#include "src/syntax/read/parser.hpp"
#include "tests/language/samples.hpp"

namespace imp {
namespace {

class NativeCode : public testing::Test {
 protected:
  void SetUp() override {
    if (const auto reason = native_skip_reason()) GTEST_SKIP() << *reason;
  }
};

std::string state_of(const Run& run, const Names& names) {
  return fmt::format("{} after {} in {}", name(run.stop), run.steps, show(run.store, names));
}

/// Expects the very result of the threaded engine, and gives the share of steps that were native.
double native_share(const std::string& text, Model model = {}, std::uint64_t steps = 20'000'000) {
  const Program program = parse(text);
  const Code code = Compiler().compile_program(program.body());
  const Store start(program.names.size(), model.unset);
  const Setting setting{model, {.steps = steps}};
  const NativeRun native = run_native(Translator(), Backend(), setting, code, start);
  EXPECT_EQ(state_of(native.run, program.names),
            state_of(run_fast(Translator(), setting, code, start), program.names))
      << text;
  return double(native.native_steps) / double(native.run.steps);
}

std::vector<Int> edges_of(Model model) {
  std::vector<Int> edges = {
      0, 1, -1, 3, -7, 10, model.least_word(), model.greatest_word(), model.least_word() + 1};
  for (const unsigned exponent : {31U, 32U})
    edges.insert(edges.end(), {Int::power_of_two(exponent), -Int::power_of_two(exponent) - 1});
  std::erase_if(edges, [&](const Int& n) { return !model.contains(n); });
  return edges;
}

/// `a op b` with b in a variable, and in the code.
void expect_exact(Model model, Opcode opcode, const Int& a, const Int& b) {
  const Var x{0};
  const Var y{1};
  const Code code = {Instruction::on(Opcode::var, x),
                     {Opcode::const_, 0, b},
                     {opcode},
                     Instruction::on(Opcode::setvar, Var{2}),
                     Instruction::on(Opcode::var, x),
                     Instruction::on(Opcode::var, y),
                     {opcode},
                     Instruction::on(Opcode::setvar, Var{3}),
                     {Opcode::halt}};
  Store start(4, Unset::zero);
  start.set(x, a);
  start.set(y, b);
  const Names names = Names::standard(4);
  EXPECT_EQ(
      state_of(run_native_at_once(Translator(), Backend(), {model, {}}, code, start).run, names),
      state_of(Machine().run({model, {}}, code, start), names))
      << name(opcode) << ' ' << to_flags(model);
}

TEST_F(NativeCode, ComputesAsThePlainMachineAtTheEdgesOfEveryModel) {
  for (const Model model : every_model()) {
    if (model.unset != Unset::zero) continue;
    for (const Opcode opcode : {Opcode::add, Opcode::sub, Opcode::mul, Opcode::div, Opcode::mod}) {
      if (!is_division(op_of(opcode)) && model.division != Division::floor) continue;
      for (const Int& a : edges_of(model)) {
        for (const Int& b : edges_of(model)) expect_exact(model, opcode, a, b);
      }
    }
  }
}

TEST_F(NativeCode, TakesOverLongRunsOnly) {
  EXPECT_EQ(native_share("while x < 100 do x := x + 1 done"), 0);
  EXPECT_GT(native_share("while x < 1000000 do x := x + 1 done"), 0.9);
}

TEST_F(NativeCode, StopsExactlyAtItsBudget) {
  for (std::uint64_t steps = 500'000; steps < 500'030; ++steps)
    EXPECT_GT(
        native_share("while true do x := x + 1; if x % 3 = 0 then y := y + x end done", {}, steps),
        0.5);
}

TEST_F(NativeCode, ShowsDivergenceAtTheSameStep) {
  EXPECT_GT(
      native_share("while x < 100000 do x := x + 1 done; while true do x := (x + 1) % 1000 done"),
      0.5);
  EXPECT_GT(native_share("while true do x := x + 1 done", {.ints = Ints::wrap8}) +
                native_share("while true do if x < 99999 then x := x + 1 end done"),
            0.5);
}

TEST_F(NativeCode, GoesOnAfterAValueOutgrowsAWord) {
  EXPECT_GT(native_share("x := 1; while i < 400000 do i := i + 1; if i % 4000 = 0 then x := x * 3 "
                         "% 100000000000000000000 end; if i = 300000 then x := 2 end done"),
            0.8);
  EXPECT_GT(native_share("while i < 400000 do i := i + 1; x := x + 46116860184273 done"), 0.3);
}

TEST_F(NativeCode, GoesWrongAtTheSameStep) {
  EXPECT_GT(native_share("x := 100000; while true do x := x - 1; y := 7 / x done"), 0.5);
  EXPECT_GT(native_share("while true do x := x + 9999 done", {.ints = Ints::checked32}), 0.5);
  EXPECT_GT(native_share("x := 0; while x < 99999 or y = 0 do x := x + 1 done",
                         {.unset = Unset::read_error}),
            0.5);
}

TEST_F(NativeCode, HasRoomForMoreValuesThanThereAreRegisters) {
  std::string body;
  for (int i = 0; i < 20; ++i)
    body += fmt::format("v{} := (v{} + 1) * ((i + 2) - (v{} + 3) * ((i - 4) / (v{} + 5))) % 1009; ",
                        i, (i + 1) % 20, (i + 7) % 20, (i + 3) % 20);
  EXPECT_GT(native_share("while i < 10000 do " + body + "i := i + 1 done"), 0.5);
}

}  // namespace
}  // namespace imp
