#include "harness/targets/analysed_files.hpp"

#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "harness/targets/c_function.hpp"
#include "harness/targets/files.hpp"

namespace imp {
namespace {

// These enclose a term's number, until the whole text is there and its places are known.
constexpr char kMarkBegins = '\x01';
constexpr char kMarkEnds = '\x02';

class MarkedFunction final : public CFunction {
 public:
  MarkedFunction(const Target& target, const TargetTrial& trial, std::string name,
                 std::string_view probe, std::vector<Term>& marked)
      : CFunction(target, trial, std::move(name)), probe_(probe), marked_(marked) {}

 private:
  std::string decorated(Term t, std::string pattern) override {
    if (t.is(Op::print)) return fmt::format("{}($value);", probe_);
    if (is_command(t.op())) return pattern;
    marked_.push_back(t);
    return pattern.insert(is_binary(t.op()) ? pattern.find(' ') + 1 : 0,
                          fmt::format("{}{}{}", kMarkBegins, marked_.size() - 1, kMarkEnds));
  }

  std::string_view probe_;
  std::vector<Term>& marked_;
};

class WatchedFunction final : public CFunction {
 public:
  WatchedFunction(const Target& target, const TargetTrial& trial, Term watched)
      : CFunction(target, trial, "test"), watched_(watched) {}

 private:
  std::string decorated(Term t, std::string pattern) override {
    if (t.is(Op::print)) return "(void)($value);";
    return t.id() == watched_.id() ? "seen(" + pattern + ")" : pattern;
  }

  Term watched_;
};

Listing listing_from(std::string_view text, const std::vector<Term>& marked) {
  Listing listing;
  Place place = {1, 1};
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == kMarkBegins) {
      const std::size_t end = text.find(kMarkEnds, i);
      listing.terms.emplace(place,
                            marked[std::stoul(std::string(text.substr(i + 1, end - i - 1)))]);
      i = end;
    } else {
      listing.text += text[i];
      place = text[i] == '\n' ? Place{place.first + 1, 1} : Place{place.first, place.second + 1};
    }
  }
  return listing;
}

}  // namespace

Listing c_for_analyser(const Target& target, std::span<const TargetTrial> trials) {
  // Eva follows calls from `main`. Cppcheck takes each function by itself.
  const bool is_eva = target.reader == ClaimReader::eva;
  std::string functions;
  std::string calls;
  std::vector<Term> marked;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const std::string name = trials.size() == 1 ? "test" : fmt::format("test{}", i);
    functions +=
        MarkedFunction(target, trials[i], name, is_eva ? "Frama_C_show_each" : "use", marked)
            .text();
    calls +=
        fmt::format("  if (any) {}({});\n", name,
                    joined(std::vector<std::string>(trials[i].arguments().size(), "any"), ", "));
  }
  const std::string text = is_eva
                               ? fmt::format("volatile {} any;\n{}int main(void) {{\n{}{}",
                                             target.type, functions, calls, c_end_of_main(target))
                               : fmt::format("void use({});\n{}", target.type, functions);
  // The prelude is the user's, and could have a mark in it.
  return listing_from(printable(target.prelude) + text, marked);
}

std::string c_witness(const Target& target, const TargetTrial& trial, const Call& call,
                      Term watched) {
  return fmt::format(
      "#include <stdio.h>\n{5}{0} seen({0} value) {{ printf(\"{1} {2}\\n\", value); return value; "
      "}}\n"
      "{3}int main(void) {{ test({4}); return 0; }}\n",
      target.type, kResultMark, c_format(target), WatchedFunction(target, trial, watched).text(),
      arguments_text(target, trial, call),
      target.type.ends_with("_t") ? "#include <stdint.h>\n" : "");
}

}  // namespace imp
