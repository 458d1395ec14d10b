#include <cstdint>
#include <vector>

#include "properties/faults/catalogue.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

struct BackJumpOffByOne final : Compiler {
  [[nodiscard]] std::int32_t offset(Pc jump, Pc target) const override {
    return Compiler::offset(jump, target) + (target <= jump ? 1 : 0);
  }
};

struct BackJumpInAByte final : Compiler {
  [[nodiscard]] std::int32_t offset(Pc jump, Pc target) const override {
    const std::int32_t exact = Compiler::offset(jump, target);
    return exact < 0 ? -(-exact % 256) : exact;
  }
};

struct TimesZeroFolded final : Compiler {
  void compile_expr(Aexp e, Code& code) const override {
    const bool is_zero = e.is(Op::mul) && e.right().is(Op::num) && e.right().value() == 0;
    Compiler::compile_expr(is_zero ? e.right() : e, code);
  }
};

struct OperandsSwapped final : Compiler {
  void compile_expr(Aexp e, Code& code) const override {
    Tree tree;
    Compiler::compile_expr(Aexp(e.is(Op::sub) ? tree.make(Op::sub, e.right(), e.left()) : e), code);
  }
};

struct FoldedIn64Bits final : Compiler {
  void compile_expr(Aexp e, Code& code) const override {
    Tree tree;
    const bool is_constant = e.is(Op::mul) && e.left().is(Op::num) && e.right().is(Op::num);
    const bool is_long = is_constant && (e.left().value() * e.right().value()).bits() > 63;
    Compiler::compile_expr(
        Aexp(is_long ? tree.num((e.left().value() * e.right().value()).wrapped(64)) : e), code);
  }
};

struct NegatedBySwapping final : Compiler {
  void compile_test(Bexp b, bool when, Label& label, Code& code) const override {
    Tree tree;
    const bool is_not_less = b.is(Op::not_) && b.operand().is(Op::lt);
    Compiler::compile_test(
        is_not_less ? Bexp(tree.make(Op::gt, b.operand().lhs(), b.operand().rhs())) : b, when,
        label, code);
  }
};

struct NoJumpOverElse final : Compiler {
  void compile_if(Com c, Code& code) const override {
    Label otherwise;
    compile_test(c.guard(), false, otherwise, code);
    compile_cmd(c.then_branch(), code);
    place(otherwise, length(code), code);
    compile_cmd(c.else_branch(), code);
  }
};

struct EmptyLoopDropped final : Compiler {
  void compile_while(Com c, Code& code) const override {
    if (!c.body().is(Op::skip)) Compiler::compile_while(c, code);
  }
};

struct SharedBackJump final : Compiler {
  void compile_while(Com c, Code& code) const override {
    Compiler::compile_while(c, code);
    if (statement_list(c.body()).back().is(Op::while_)) code.back().operand = 0;
  }
};

/// Leaves out each statement that `is_needless` next to the one after it.
template <class Rule>
struct Peephole final : Compiler {
  void compile_seq(Com c, Code& code) const override {
    const std::vector<Com> parts = statement_list(c);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const bool is_pair =
          i + 1 < parts.size() && parts[i].is(Op::assign) && parts[i + 1].is(Op::assign);
      if (!is_pair || !Rule::is_needless(parts[i], parts[i + 1])) compile_cmd(parts[i], code);
    }
  }
};

struct Repeated {
  static bool is_needless(Com first, Com second) { return same(first, second); }
};

struct Overwritten {
  static bool is_needless(Com first, Com second) {
    const Aexp e = second.expression();
    const bool reads_it_last =
        is_arithmetic(e.op()) && e.right().is(Op::var) && e.right().var() == first.var();
    return first.var() == second.var() && reads_it_last &&
           !free_variables(e.left()).contains(first.var());
  }
};

}  // namespace

Faults compiler_faults() {
  using enum Part;
  return {
      fault<BackJumpOffByOne>(compiler, "compiler.back_jump_off_by_one",
                              "A backward jump lands one instruction late."),
      fault<BackJumpInAByte>(compiler, "compiler.back_jump_in_a_byte",
                             "The length of a backward jump is kept in a byte.", Depth::large_body),
      fault<TimesZeroFolded>(compiler, "compiler.times_zero_folded",
                             "e * 0 is folded to 0, although e may fail."),
      fault<OperandsSwapped>(compiler, "compiler.operands_swapped",
                             "The operands of - are pushed in the wrong order."),
      fault<FoldedIn64Bits>(compiler, "compiler.folded_in_64_bits",
                            "A product of constants is folded in 64 bits.", Depth::word_boundary),
      fault<NegatedBySwapping>(compiler, "compiler.negated_by_swapping",
                               "not a < b is compiled as a > b."),
      fault<NoJumpOverElse>(compiler, "compiler.no_jump_over_else",
                            "The then branch runs on into the else branch."),
      fault<EmptyLoopDropped>(compiler, "compiler.empty_loop_dropped",
                              "A loop whose body is skip gets no code.", Depth::divergence),
      fault<SharedBackJump>(compiler, "compiler.shared_back_jump",
                            "A loop that ends in another loop has no backward jump of its own.",
                            Depth::nested_loops),
      fault<Peephole<Repeated>>(compiler, "compiler.repeated_assignment_dropped",
                                "Of two equal assignments side by side, one is dropped.",
                                Depth::neighbours),
      fault<Peephole<Overwritten>>(
          compiler, "compiler.overwritten_store_dropped",
          "x := e is dropped before x := a + x, whose right operand is overlooked.",
          Depth::neighbours),
  };
}

}  // namespace imp
