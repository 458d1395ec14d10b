// The reference against results that the authors' Coq definitions computed.

#include <cstdint>
#include <string>
#include <string_view>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "src/support/text.hpp"
#include "tests/language/samples.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

struct Vector {
  Json expected;
  Setting setting;
  Program program;
  Store store;

  [[nodiscard]] Run run(Engine engine) const {
    return Toolchain().run(engine, setting, program.body(), store);
  }
  [[nodiscard]] Run run_with_fuel(Fuel n) const {
    const Evaluator eval;
    return Interpreter().run({eval, setting}, n, program.body(), store);
  }
  [[nodiscard]] VarSet variables(const char* key) {
    VarSet set;
    for (const Json& name : expected[key])
      set.insert(program.names.intern(name.get<std::string>()));
    return set;
  }
};

Vector read_vector(std::string_view line, Unset unset) {
  Vector v{parse_json(line), {{.unset = unset}, {}}, {}, {}};
  v.program = parse(v.expected["text"].get<std::string>());
  Values start;
  for (const auto& [name, value] : v.expected["store"].items()) start[name] = read_int(value);
  v.store = store_of(start, v.program.names, unset);
  return v;
}

/// Checks each vector that has `key`, and counts them.
std::size_t check_vectors(const char* key, void (*check)(Vector&)) {
  std::size_t count = 0;
  for (const std::string file : {"leroy09", "leroy19", "bertot"}) {
    const std::string lines =
        read_bytes(project_file("corpus/vectors/" + file + ".jsonl").string());
    for (const std::string_view line : split(lines, '\n')) {
      Vector v = read_vector(line, file == "bertot" ? Unset::error : Unset::zero);
      if (!v.expected.contains(key)) continue;
      SCOPED_TRACE(line);
      check(v);
      ++count;
    }
  }
  return count;
}

void expect_final(const Vector& v, const Run& run, std::string_view engine) {
  if (v.expected["final"] == "wrong") {
    EXPECT_EQ(name(run.stop), "unset-variable") << engine;
    return;
  }
  EXPECT_TRUE(run.terminates()) << engine;
  EXPECT_EQ(dump(to_json(run.store, v.program.names)), dump(v.expected["final"])) << engine;
}

TEST(Vectors, EndInTheirFinalStoreInEveryEngine) {
  EXPECT_EQ(check_vectors("final",
                          [](Vector& v) {
                            for (const Engine engine : kAllEngines)
                              expect_final(v, v.run(engine), name(engine));
                            const Evaluator eval;
                            const Derivation d =
                                Deriver().derive({eval, v.setting}, v.program.body(), v.store);
                            expect_final(v, d.run, "derivation");
                            EXPECT_EQ(RuleChecker().first_flaw({eval, v.setting}, d).has_value(),
                                      d.run.goes_wrong());
                          }),
            430U);
}

TEST(Vectors, HaveAFinalStoreUnlessTheirFuelRunsOut) {
  EXPECT_EQ(check_vectors("text",
                          [](Vector& v) {
                            if (v.expected.contains("final")) return;
                            const imp::Run run = v.run_with_fuel(400);
                            EXPECT_TRUE(run.stop == Stop::out_of_fuel || run.diverges())
                                << name(run.stop);
                          }),
            450U);
}

TEST(Vectors, NeedExactlyTheirLeastFuel) {
  EXPECT_EQ(check_vectors("least_fuel",
                          [](Vector& v) {
                            const auto least = v.expected["least_fuel"].get<Fuel>();
                            expect_final(v, v.run_with_fuel(least), "fuel");
                            EXPECT_EQ(name(v.run_with_fuel(least - 1).stop), "out-of-fuel");
                          }),
            280U);
}

TEST(Vectors, TakeTheirNumberOfReductions) {
  EXPECT_EQ(check_vectors(
                "reductions",
                [](Vector& v) {
                  for (const Engine engine :
                       {Engine::small_step, Engine::big_step, Engine::fuel, Engine::denotational}) {
                    EXPECT_EQ(v.run(engine).steps, v.expected["reductions"].get<std::uint64_t>())
                        << name(engine);
                  }
                }),
            140U);
}

TEST(Vectors, TakeTheirNumberOfTransitions) {
  EXPECT_EQ(check_vectors(
                "transitions",
                [](Vector& v) {
                  for (const Engine engine : {Engine::vm, Engine::fast_vm, Engine::native}) {
                    EXPECT_EQ(v.run(engine).steps, v.expected["transitions"].get<std::uint64_t>())
                        << name(engine);
                  }
                }),
            140U);
}

TEST(Vectors, CompileToTheirCode) {
  EXPECT_EQ(check_vectors("code",
                          [](Vector& v) {
                            const Code code = Compiler().compile_program(v.program.body());
                            EXPECT_EQ(joined(to_text(code, v.program.names), "; "),
                                      v.expected["code"].get<std::string>());
                          }),
            150U);
}

TEST(Vectors, HaveTheirLiveVariables) {
  EXPECT_EQ(check_vectors("live_before",
                          [](Vector& v) {
                            const VarSet expected = v.variables("live_before");
                            const VarSet before =
                                Liveness().live(v.program.body(), v.variables("live_after"));
                            EXPECT_EQ(show(before, v.program.names),
                                      show(expected, v.program.names));
                          }),
            300U);
}

TEST(Vectors, OptimizeToTheirProgram) {
  EXPECT_EQ(check_vectors("dce_text",
                          [](Vector& v) {
                            const Program result = DeadCode().eliminate(Liveness(), v.program,
                                                                        v.variables("live_after"));
                            EXPECT_EQ(to_line(result),
                                      to_line(parse(v.expected["dce_text"].get<std::string>())));
                          }),
            150U);
}

}  // namespace
}  // namespace imp
