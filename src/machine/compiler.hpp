#pragma once

#include <cstdint>

#include "src/core/tree.hpp"
#include "src/machine/code.hpp"

namespace imp {

/// The compilation scheme of leroy09 3.2. Each rule appends to `code`. Where the paper computes an
/// offset from the length of code that follows, the jump is filled in once that code is there,
/// which gives the same instructions in linear time.
class Compiler {
 public:
  virtual ~Compiler() = default;

  [[nodiscard]] Code compile_program(Com c) const;
  void compile_cmd(Com c, Code& code) const;
  virtual void compile_expr(Aexp e, Code& code) const;
  /// Falls through if `b` is true, and jumps `offset` past its own end if not.
  void compile_bool_expr(Bexp b, Pc offset, Code& code) const;

 protected:
  /// Jumps that wait for one target. They are linked through their operands.
  struct Label {
    std::int32_t last_jump = -1;
  };

  static void jump(Opcode opcode, Label& label, Code& code);
  void place(Label label, Pc target, Code& code) const;
  [[nodiscard]] virtual std::int32_t offset(Pc jump, Pc target) const;

  /// Jumps to `label` if `b` evaluates to `when`, and falls through if not.
  virtual void compile_test(Bexp b, bool when, Label& label, Code& code) const;
  virtual void compile_assign(Com c, Code& code) const;
  virtual void compile_seq(Com c, Code& code) const;
  virtual void compile_if(Com c, Code& code) const;
  virtual void compile_while(Com c, Code& code) const;
};

}  // namespace imp
