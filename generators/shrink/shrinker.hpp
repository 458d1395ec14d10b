#pragma once

#include <functional>
#include <span>
#include <vector>

#include "generators/case.hpp"
#include "generators/parameters.hpp"
#include "generators/triggers/trigger.hpp"

namespace imp {

struct ShrinkOptions {
  /// Whether a case still fails in the same way.
  /// It may give the case another store, from which it does.
  std::function<bool(Case&)> fails;
  /// No step brings in a construct that is outside this and not in the first case.
  Constructs allowed = Constructs::all();
  /// Nor one of these triggers, by which the case would slip to another fault.
  Triggers avoided = {};
  /// Where it allows that, each part of the model moves to its default.
  std::function<bool(Model)> allows_model = [](Model) { return false; };
  /// How to annotate a smaller program afresh, where its old annotations no longer fit it.
  Annotations annotations = Annotations::none;
  /// The most calls of `fails`.
  std::size_t attempts = 30'000;
  /// How many random steps in a row may bring no progress.
  std::size_t idle_steps = 4000;
  std::function<bool()> must_stop = {};
  /// Where many cases cost little more than one: is told which are about to be tried.
  std::function<void(std::span<const Case>)> expect = {};
  std::size_t batch_size = 1;
};

struct Shrunk {
  Case smallest;
  std::vector<std::size_t>
      sizes;  // Of the first program, and after each step that made it smaller.
  std::size_t attempts = 0;
};

/// Takes every step of `Shrinks` that keeps the failure. Where none does, a seeded random walk
/// among failing cases of about the same size looks for one from which the steps lead further.
Shrunk shrink(Case failing, const ShrinkOptions& options);

}  // namespace imp
