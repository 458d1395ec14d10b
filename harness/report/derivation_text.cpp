#include "harness/report/derivation_text.hpp"

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"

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

/// The start of each store's text. A store may be too large to write out for each judgement.
std::vector<std::string> store_texts(const Derivation& d, const Names& names) {
  constexpr std::size_t kShownBytes = 400;
  std::vector<std::pair<std::string, Var>> order;
  for (const Var x : names.all()) order.emplace_back(names[x], x);
  std::ranges::sort(order);
  std::vector<std::string> texts;
  for (const Store& store : d.stores) {
    std::string text = "{";
    for (const auto& [name, x] : order) {
      if (text.size() > kShownBytes) break;
      if (store.has(x))
        text.append(text.size() > 1 ? ", " : "").append(name).append(" = ").append(store[x].str());
    }
    texts.push_back(abbreviated(text + "}", kShownBytes));
  }
  return texts;
}

class ProofTree {
 public:
  ProofTree(const Derivation& d, const Program& program)
      : d_(d), program_(program), stores_(store_texts(d, program.names)) {}

  void write(Derivation::Index at, std::string& out) const {
    const Derivation::Judgement& j = d_.judgements[at];
    std::size_t premises = 0;
    for (const Derivation::Index premise : j.premises) {
      if (premise == Derivation::kNone) continue;
      ++premises;
      if (premise > at) {
        write(premise, out);
      } else {
        out += fmt::format("\\AxiomC{{{} (again)}}\n", formula(d_.judgements[premise]));
      }
    }
    if (premises == 0) out += "\\AxiomC{}\n";
    out += fmt::format("\\RightLabel{{{}}}\n\\{}InfC{{{}}}\n", typewriter(name(j.rule)),
                       premises == 2 ? "Binary" : "Unary", formula(j));
  }

 private:
  [[nodiscard]] std::string formula(const Derivation::Judgement& j) const {
    return fmt::format("${},\\ {} \\Rightarrow {}$", typewriter(to_short_line(j.command, program_)),
                       typewriter(stores_[j.before]),
                       j.diverges() ? "\\infty" : typewriter(stores_[j.after]));
  }

  const Derivation& d_;
  const Program& program_;
  std::vector<std::string> stores_;
};

}  // namespace

std::string derivation_as_text(const Derivation& d, const Program& program) {
  constexpr std::size_t kMaxDepth = 30;  // A loop's derivation is as deep as it has turns.
  const std::vector<std::string> stores = store_texts(d, program.names);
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
                        to_short_line(j.command, program), stores[j.before],
                        j.diverges() ? "∞" : stores[j.after], name(j.rule),
                        premises.empty() ? "" : " from ", joined(premises, ", "));
  }
  return text;
}

std::string derivation_as_latex(const Derivation& d, const Program& program) {
  std::string text = "% \\usepackage{bussproofs}\n\\begin{prooftree}\n";
  ProofTree(d, program).write(0, text);
  return text + "\\end{prooftree}\n";
}

}  // namespace imp
