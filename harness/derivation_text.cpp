#include "harness/derivation_text.hpp"

#include <fmt/core.h>

#include "src/syntax/printer.hpp"
#include "src/syntax/text.hpp"

namespace imp {
namespace {

std::string typewriter(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("_%{}&#$").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return "\\texttt{" + escaped + "}";
}

std::string store_of(const Derivation& d, Derivation::Index store, const Program& program) {
  return abbreviated(show(d.stores[store], program.names), 400);
}

std::string latex_judgement(const Derivation& d, Derivation::Index at, const Program& program) {
  const Derivation::Judgement& j = d.judgements[at];
  return fmt::format("${},\\ {} \\Rightarrow {}$", typewriter(to_short_line(j.command, program)),
                     typewriter(store_of(d, j.before, program)),
                     j.diverges() ? "\\infty" : typewriter(store_of(d, j.after, program)));
}

void write_latex(const Derivation& d, Derivation::Index at, const Program& program,
                 std::string& out) {
  const Derivation::Judgement& j = d.judgements[at];
  std::size_t premises = 0;
  for (const Derivation::Index premise : j.premises) {
    if (premise == Derivation::kNone) continue;
    ++premises;
    if (premise > at) {
      write_latex(d, premise, program, out);
    } else {
      out += fmt::format("\\AxiomC{{{} (again)}}\n", latex_judgement(d, premise, program));
    }
  }
  if (premises == 0) out += "\\AxiomC{}\n";
  out += fmt::format("\\RightLabel{{{}}}\n\\{}InfC{{{}}}\n", typewriter(name(j.rule)),
                     premises == 2 ? "Binary" : "Unary", latex_judgement(d, at, program));
}

}  // namespace

std::string derivation_as_text(const Derivation& d, const Program& program) {
  constexpr std::size_t kMaxDepth = 30;  // A loop's derivation is as deep as it has turns.
  std::vector<std::size_t> depths(d.judgements.size());
  std::string text;
  for (Derivation::Index at = 0; at < d.judgements.size(); ++at) {
    const Derivation::Judgement& j = d.judgements[at];
    std::vector<std::string> premises;
    for (const Derivation::Index premise : j.premises) {
      if (premise == Derivation::kNone) continue;
      if (premise > at) depths[premise] = std::min(depths[at] + 1, kMaxDepth);
      premises.push_back(fmt::format("{}{}", premise + 1, premise > at ? "" : " again"));
    }
    text += fmt::format("{:>4}. {:{}}{}, {} ⇒ {}   [{}{}{}]\n", at + 1, "", 2 * depths[at],
                        to_short_line(j.command, program), store_of(d, j.before, program),
                        j.diverges() ? "∞" : store_of(d, j.after, program), name(j.rule),
                        premises.empty() ? "" : " from ", joined(premises, ", "));
  }
  return text;
}

std::string derivation_as_latex(const Derivation& d, const Program& program) {
  std::string text = "% \\usepackage{bussproofs}\n\\begin{prooftree}\n";
  write_latex(d, 0, program, text);
  return text + "\\end{prooftree}\n";
}

}  // namespace imp
