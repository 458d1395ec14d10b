#include <string>
#include <string_view>
#include <vector>

#include <gtest/gtest.h>

#include "src/support/text.hpp"
#include "tests/language/samples.hpp"

namespace imp {
namespace {

class Derivations : public testing::Test {
 protected:
  Derivation derive(std::string_view text, const Values& start = {}) {
    program_ = parse(text);
    return Deriver().derive(semantics(), program_.body(), store_of(start, program_.names));
  }
  [[nodiscard]] bool is_valid(const Derivation& d) const {
    return !RuleChecker().first_flaw(semantics(), d).has_value();
  }
  [[nodiscard]] std::string result(const Derivation& d) const {
    return result_of(d.run, program_.names);
  }

  static std::string rules(const Derivation& d) {
    std::vector<std::string> names;
    names.reserve(d.judgements.size());
    for (const Derivation::Judgement& j : d.judgements) names.emplace_back(name(j.rule));
    return joined(names, " ");
  }

  static constexpr std::string_view kEveryRule =
      "skip; while x < 2 do if x = 0 then x := 1 else x := 2 end done";
  static constexpr std::string_view kEveryEndlessRule =
      "skip; if true then while true do while true do x := 1 - x done; skip done end";

 private:
  [[nodiscard]] Semantics semantics() const { return {eval_, {{}, {.steps = 1000}}}; }

  Evaluator eval_;
  Program program_;
};

TEST_F(Derivations, FollowBertotsExample) {
  const Derivation d = derive("x := x + y; y := x + (- 4); x := x + (- 3)", {{"x", 3}, {"y", 4}});
  EXPECT_EQ(rules(d), "exec_seq exec_assign exec_seq exec_assign exec_assign");
  EXPECT_EQ(result(d), "{x = 4, y = 3}");
  EXPECT_EQ(d.height(), 3U);
  EXPECT_TRUE(is_valid(d));
}

TEST_F(Derivations, OfDivergenceAreCycles) {
  const Derivation d = derive(kEveryEndlessRule);
  EXPECT_EQ(rules(d),
            "execinf_seq_right exec_skip execinf_if execinf_while_body execinf_seq_left "
            "execinf_while_loop exec_assign execinf_while_loop exec_assign");
  EXPECT_EQ(d.judgements[7].premises[1], 5U);
  EXPECT_TRUE(is_valid(d));
}

TEST_F(Derivations, DoNotExistForARunThatGoesWrongOrIsUndecided) {
  for (const char* text : {"x := 1; x := x / 0", "while true do x := x + 1 done"}) {
    const Derivation d = derive(text);
    EXPECT_TRUE(d.judgements.empty()) << text;
    EXPECT_FALSE(is_valid(d)) << text;
  }
}

TEST_F(Derivations, AreRejectedWithAnyOtherRule) {
  for (const std::string_view text : {kEveryRule, kEveryEndlessRule}) {
    const Derivation d = derive(text);
    for (std::size_t j = 0; j < d.judgements.size(); ++j) {
      for (int rule = 0; rule <= int(ExecRule::execinf_while_loop); ++rule) {
        Derivation changed = d;
        changed.judgements[j].rule = ExecRule(rule);
        EXPECT_EQ(is_valid(changed), ExecRule(rule) == d.judgements[j].rule) << j << ", " << rule;
      }
    }
  }
}

TEST_F(Derivations, AreRejectedWithAnyOtherStore) {
  const Derivation d = derive(kEveryRule);
  for (std::size_t i = 0; i < d.stores.size(); ++i) {
    Derivation changed = d;
    changed.stores[i].set(Var{0}, 7);
    EXPECT_FALSE(is_valid(changed)) << i;
  }
}

TEST_F(Derivations, MayNotProveTerminationByACycle) {
  Derivation d = derive("while true do skip done");
  d.judgements[0].rule = ExecRule::exec_while_loop;
  d.judgements[0].after = 0;
  EXPECT_FALSE(is_valid(d));
}

TEST_F(Derivations, AreRejectedWithAPremiseThatIsNotThere) {
  Derivation d = derive("skip; skip");
  d.judgements[0].premises[1] = 99;
  EXPECT_FALSE(is_valid(d));
}

}  // namespace
}  // namespace imp
