// Any bytes give an error with a place in the input, or a tree that prints and reads back.

#include "fuzz/targets/reading.hpp"

namespace imp {

FuzzFinding fuzz_parser_bytes(const Toolchain& tools, std::string_view bytes) {
  return check_reader(bytes, [&](const Source& source) {
    const Program program =
        parse(source, std::nullopt, tools.rules<Lexer>(), tools.rules<Grammar>());
    return check_round_trip(tools, program,
                            builtin_notations()[bytes.size() % builtin_notations().size()]);
  });
}

}  // namespace imp
