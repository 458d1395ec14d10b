#pragma once

// The text of a case for a parser. It follows from the case's tree and its `choice`.

#include <functional>

#include "generators/parameters.hpp"
#include "generators/text/style.hpp"

namespace imp {

class TextWriter {
 public:
  /// For parameters that ask for a text.
  explicit TextWriter(const GeneratorParameters& parameters)
      : TextWriter(parameters.text.value(),
                   parameters.dialect == nullptr ? own_dialect() : *parameters.dialect) {}
  TextWriter(TextKind kind, const Dialect& of) : dialect(of), kind_(kind) {}

  /// At times, makes a generated program one that is harder to parse.
  void vary_tree(Rng& rng, Constructs allowed, Case& c) const;
  /// Makes a new case one for a parser, which may give it awkward names.
  void prepare(Rng& rng, Constructs allowed, Case& c) const;
  [[nodiscard]] Text write(const Case& c) const;
  [[nodiscard]] Text write(const Case& c, TextStyle& style) const;
  /// A saved case keeps its text, unless that was written for another purpose or syntax.
  void adopt(Case& c) const;
  /// `bytes`, as a text of this kind and dialect.
  [[nodiscard]] Text labelled(std::string bytes) const;

  /// With its tree as it is, makes the names and the layout of a failing case plain. Where the text
  /// need mean nothing, its tokens and characters go too.
  void shrink(Case& c, const std::function<bool(Case&)>& fails) const;

  const Dialect& dialect;

 private:
  TextKind kind_;
};

}  // namespace imp
