#include "src/machine/code.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include "src/support/error.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

namespace imp {

std::string to_text(const Instruction& instruction, const Names& names) {
  std::string text(name(instruction.opcode));
  if (instruction.opcode == Opcode::const_) text += " " + instruction.value.str();
  if (names_variable(instruction.opcode)) text += " " + names[instruction.var()];
  if (is_jump(instruction.opcode)) text += " " + std::to_string(instruction.operand);
  return text;
}

std::vector<std::string> to_text(const Code& code, const Names& names) {
  std::vector<std::string> lines;
  lines.reserve(code.size());
  for (const Instruction& instruction : code) lines.push_back(to_text(instruction, names));
  return lines;
}

Instruction read_instruction(std::string_view text, Names& names) {
  const auto malformed = [&](std::string_view why) {
    return InputError(fmt::format("'{}' is not an instruction: {}", abbreviated(text, 60), why));
  };
  const std::vector<std::string_view> words = split(text, ' ');
  const auto* const known = std::ranges::find(kEvery<Opcode>, words.empty() ? "" : words[0],
                                              [](Opcode code) { return name(code); });
  if (known == kEvery<Opcode>.end()) throw malformed("no such operation");
  const Opcode opcode = *known;
  const bool has_operand = !is_arithmetic(opcode) && opcode != Opcode::halt;
  if (words.size() != (has_operand ? 2 : 1))
    throw malformed(has_operand ? "it takes one operand" : "it takes no operand");
  if (!has_operand) return {opcode};
  if (names_variable(opcode)) return Instruction::on(opcode, read_variable(words[1], names));
  const std::optional<Int> n = Int::parse(words[1]);
  if (!n) throw malformed("expected an integer");
  if (opcode == Opcode::const_) return {opcode, 0, *n};
  if (abs(*n) > INT32_MAX) throw malformed("the offset is too large");
  return {opcode, std::int32_t(n->small())};
}

Code read_code(std::string_view text, Names& names) {
  Code code;
  for (const std::string_view line : split(text, '\n')) {
    for (const std::string_view part : split(line, ';'))
      code.push_back(read_instruction(part, names));
  }
  return code;
}

}  // namespace imp
