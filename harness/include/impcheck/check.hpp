#pragma once

// Checking a pass or a property of your own. See docs/library.md.

#include <chrono>
#include <functional>
#include <optional>

#include <impcheck/language.hpp>

namespace impcheck {

/// An end that is missing is unbounded, and so is a variable that is.
struct Range {
  std::optional<Integer> low;
  std::optional<Integer> high;
};
using Ranges = std::map<std::string, Range>;

/// The operations of docs/protocol.md. Each that is given is held to its theorems, and an exception
/// fails the case.
struct Implementation {
  /// Gives up, with `unknown`, after that many iterations of loops.
  std::function<Run(const Term& program, const Store& store, std::uint64_t max_iterations)> run =
      {};
  /// Instructions such as `const 1`.
  std::function<std::vector<std::string>(const Term& program)> compile = {};
  std::function<Term(const Term& program, const Variables& live)> optimize = {};
  /// Nothing where the end cannot be reached.
  std::function<std::optional<Ranges>(const Term& program, const Ranges& start)> analyze = {};
  std::function<std::vector<Term>(const Term& pre, const Term& program, const Term& post)> vcg = {};
  /// Refuses a text by giving nothing, or by an exception.
  std::function<std::optional<Term>(const std::string& text)> parse = {};
};

struct Case {
  Model model;
  Term program;
  Store store;
  Variables live;
};

namespace detail {
std::string show(const Case& c);
}  // namespace detail

template <std::same_as<Case> C>
bool operator==(const C& a, const C& b) {
  return a.model == b.model && a.program == b.program && a.store == b.store && a.live == b.live;
}
template <class Char, class Traits>
std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out, const Case& c) {
  return out << detail::show(c);
}

/// A case whose premise is false is undecided, which is never a pass.
enum class Verdict : std::uint8_t { holds, fails, undecided };

struct Options {
  std::uint64_t seed = 1;
  std::uint64_t cases = 10'000;  // For each property.
  Model model = {};
  std::string without = {};  // As for `--without`.
  std::size_t jobs = 1;      // With more, your functions are called on several threads at once.
  std::string corpus = {};  // A directory whose cases are replayed first, and which failures go to.
  /// How long to search. If `cases` is left as it is, all the time is used.
  std::chrono::duration<double> time = {};
  /// Runs your code in child processes, so that a crash or an endless loop is shrunk too.
  bool isolate = false;
  std::chrono::duration<double> timeout{3};  // For one case, with `isolate` or under libFuzzer.
  std::size_t size = 0;                 // The most nodes. Programs then have over half as many.
  std::optional<Outcome> outcome = {};  // Of each case. The theorems choose their own.
  std::string syntax = "done";          // That `parse` reads: a built-in one, or a template file.
};

enum class Status : std::uint8_t { pass, fail, inconclusive };

struct Result {
  Status status = Status::inconclusive;
  std::string report;                  // For people to read.
  std::optional<Case> counterexample;  // Shrunk.
};

// Both throw std::runtime_error for options that make no sense. Environment variables such as
// IMPCHECK_SEED override the options.
Result check(const Implementation& implementation, const Options& options = {});
Result check(const std::function<Verdict(const Case&)>& property, const Options& options = {});

}  // namespace impcheck
