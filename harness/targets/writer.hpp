#pragma once
// Expressions and commands in C, Lua, JavaScript and Python.

#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "harness/targets/trial.hpp"

namespace imp {

/// A line and a column, both from 1.
using Place = std::pair<std::size_t, std::size_t>;

/// The text of a file, and where each variable, literal and operator of its programs stands.
struct Listing {
  std::string text;
  std::map<Place, Term> terms;
};

/// A name that is no keyword and no other name of the file, in any of the languages.
std::string target_name(const Names& names, Var x);

std::string_view file_extension(Language language);

class TargetWriter {
 public:
  explicit TargetWriter(const Target& target) : target_(target) {}

  void put(std::string_view text);
  void line(std::string_view text, std::size_t depth = 0);
  /// The trial's commands, indented once. It must outlive the listing.
  void body(const TargetTrial& trial);
  [[nodiscard]] std::string literal(const Int& n) const;
  /// The first values of the trial's arguments in one call, with commas between them.
  [[nodiscard]] std::string arguments(const TargetTrial& trial, const Call& call) const;
  Listing finish() { return std::move(listing_); }

  /// The function that `print` calls.
  std::string_view probe;
  /// This term is written as an argument of the function `seen`.
  Term watched;

 private:
  [[nodiscard]] bool has_braces() const {
    return target_.language == Language::c || target_.language == Language::javascript;
  }
  [[nodiscard]] std::string_view symbol(Op op) const;
  void mark(Term t, std::string_view text);
  void term(Term t);
  void bare_term(Term t);
  void operand(Term t, Level least);
  bool idiom(Term t);
  void assignment(Com c);
  void block(Com c, std::size_t depth);
  void statement(Com c, std::size_t depth);
  void heading(Com c);

  const Target& target_;
  const TargetTrial* trial_ = nullptr;
  Listing listing_;
  Place place_ = {1, 1};
};

}  // namespace imp
