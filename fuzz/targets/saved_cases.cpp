// Any bytes give an error with a place, or a case that is saved and read back unchanged, and that
// its property can judge.

#include <optional>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "fuzz/targets/reading.hpp"
#include "properties/property.hpp"
#include "properties/saved_case.hpp"

namespace imp {
namespace {

bool same_case(const SavedCase& a, const SavedCase& b) {
  return a.property == b.property && a.c.model == b.c.model && a.c.store == b.c.store &&
         a.c.choice == b.c.choice && describe_inputs(a.c) == describe_inputs(b.c) &&
         meaning_of(a.c.program) == meaning_of(b.c.program);
}

}  // namespace

FuzzFinding fuzz_saved_cases(const Toolchain& tools, std::string_view bytes) {
  return check_reader(bytes, [&](const Source& source) -> FuzzFinding {
    const SavedCase saved = read_saved_case(source);
    const std::string text = to_text(saved);
    try {
      if (!same_case(saved, read_saved_case({"saved", text}))) return "saving changes it:\n" + text;
    } catch (const InputError& error) {
      return fmt::format("once saved, it is refused: {}\n{}", error.what(), text);
    }
    const Property* property = find_property(saved.property);
    if (property == nullptr || property->is_slow()) return std::nullopt;
    return check_no_exception(property->judge(tools, saved.c));
  });
}

}  // namespace imp
