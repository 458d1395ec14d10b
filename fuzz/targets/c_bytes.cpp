// Any bytes give an error with a place in the input, or IMP that prints and reads back.

#include "fuzz/targets/reading.hpp"
#include "src/c/reader.hpp"

namespace imp {

FuzzFinding fuzz_c_bytes(const Toolchain& /*tools*/, std::string_view bytes) {
  return check_reader(bytes, [&](const Source& source) -> FuzzFinding {
    const c::Includer no_headers = [](const std::string&) { return std::nullopt; };
    const std::optional<c::File> file = c::File::read(source, {}, no_headers);
    if (!file) return std::nullopt;
    for (const c::Purpose purpose : {c::Purpose::run, c::Purpose::verify, c::Purpose::compare}) {
      const Program program = file->lower({purpose}).program;
      const std::string text = to_text(program);
      try {
        if (to_text(parse(text)) != text)
          return "this is not read back as it was written:\n" + text;
      } catch (const SyntaxError& error) {
        return error.what();
      }
    }
    return std::nullopt;
  });
}

}  // namespace imp
